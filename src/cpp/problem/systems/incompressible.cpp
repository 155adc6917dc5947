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
  sides["v"].add("lorentz", cross(curl(field), field));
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

/// The two forms differ by a gradient, but alias differently. The rotational one is cheaper and
/// conserves energy.
Vector self_advection(const Flow& flow) {
  const Vector v = flow.vector("v");
  return flow.problem.discretisation.is_rotational ? cross(v, curl(v)) : advection(v, v);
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
  sides["v"].add("advection", self_advection(flow));
  // The multiplier is the pressure, or with a magnetic field the head.
  if (flow.grid().walled() && flow.problem.discretisation.is_rotational && !flow.has("a"))
    sides["v"].multiplier_excess = 0.5 * on_grid(square(flow.vector("v")));
  if (flow.equations().has_coefficient("xmom")) add_buoyancy(flow, sides);
  if (flow.has("a")) add_magnetic_field(flow, sides);
  return sides;
}

const System system{right_sides};

}  // namespace wraith::incompressible
