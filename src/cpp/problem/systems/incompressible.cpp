#include "problem/systems/incompressible.hpp"

#include <cmath>

namespace wraith::incompressible {

namespace {

void add_buoyancy(const Flow& flow, RightSides& sides) {
  const double buoyancy = flow.equations().buoyancy();
  const double heating = flow.equations().heating();
  sides["v"].add_balanced("buoyancy", Vector{{{}, {}, buoyancy * flow.scalar("th")}});
  const Expression vz = flow.vector("v")[z_axis];
  const bool is_unstable_box = buoyancy * heating > 0 && !flow.grid().walled();
  sides["th"].add("heating", heating * (is_unstable_box ? real_part(vz) : vz));
  sides.speeds.buoyancy_frequency = std::sqrt(std::abs(buoyancy * heating));
}

void add_magnetic_field(const Flow& flow, RightSides& sides) {
  const Vector a = flow.vector("a");
  const Vector field = magnetic_field(flow);
  const double hall = flow.equations().or_zero("ep");
  // The Hall term needs the current on the grid in any case.
  if (flow.allows_any_form && hall == 0) {
    sides["v"].named_terms.push_back(
        {"lorentz", components_of(-1 * advection_by_stresses(field)), NamedTerm::Kind::plain,
         0.5 * on_grid(square(field)) - field[z_axis] * field[z_axis]});
  } else {
    sides["v"].add("lorentz", cross(curl(field), field));
  }
  sides["a"].add("induction", cross(flow.vector("v") + hall * laplacian(a), field));
  // A continued a is not quite solenoidal, and -mu j = mu lap a - mu grad div a.
  if (flow.grid().basis() == Basis::continuation)
    sides["a"].unfiltered_terms = components_of(-flow["mu"] * gradient(divergence(a)));
  sides.speeds.alfven = field;
  sides.speeds.dispersion_length = std::abs(hall);
}

}  // namespace

Vector magnetic_field(const Flow& flow) {
  return curl(flow.vector("a")) + uniform_vector(flow.equations().uniform_field());
}

/// The forms differ by gradients, but alias differently. The rotational one conserves energy even
/// so, and Basdevant's is the cheapest.
NamedTerm self_advection(const Flow& flow, const Vector& v) {
  constexpr auto plain = NamedTerm::Kind::plain;
  if (flow.allows_any_form && flow.equations().or_zero("ep") == 0)
    return {"advection", components_of(advection_by_stresses(v)), plain, v[z_axis] * v[z_axis]};
  if (flow.problem.discretisation.is_rotational)
    return {"advection", components_of(cross(v, curl(v))), plain, 0.5 * on_grid(square(v))};
  return {"advection", components_of(advection(v, v))};
}

RightSides transport(const Flow& flow, const Vector& velocity) {
  RightSides sides;
  for (const Unknown& scalar : flow.scalars())
    sides[scalar.name].add("advection", advection(velocity, flow.scalar(scalar.name)));
  sides.speeds.flow = velocity;

  const std::array<double, 3> rotation = flow.equations().rotation();
  sides["v"].add("coriolis", -2 * cross(rotation, velocity));
  sides.speeds.frequency = 2 * std::sqrt(square_of(rotation));
  return sides;
}

RightSides right_sides(const Flow& flow) {
  RightSides sides = transport(flow, flow.vector("v"));
  sides["v"].named_terms.push_back(self_advection(flow, flow.vector("v")));
  if (flow.equations().has_coefficient("xmom")) add_buoyancy(flow, sides);
  if (flow.has("a")) add_magnetic_field(flow, sides);
  return sides;
}

const System system{right_sides};

}  // namespace wraith::incompressible
