// Shallow water with the surface th over the bottom fs, and so with the depth h = th - fs:
//
//     (1 + switch c0^2 k^2/3) dv/dt = -v.grad v - g grad th + nu (lap v + (grad h . grad) v/h)
//     dth/dt = -div(h v)

#include <cmath>

#include "physics/systems/planar.hpp"

namespace wraith {
namespace shallow_water {
namespace {

using planar::along_x;
using planar::along_y;
using planar::bare_spectrum;

void declare(Reader& reader) {
  Unknown bottom = scalar_unknown("fs");
  bottom.input = {"scalar", "s0", "", "s", "", "initialfs", "", {"bottom"}};
  bottom.is_stepped = bottom.has_force = false;
  bottom.is_given = true;
  bottom.damping = {};

  Unknown v = velocity_unknown();
  v.components.pop_back();
  v.forces.pop_back();
  v.blends.clear();
  v.is_solenoidal = false;

  Unknown surface = theta_unknown();
  surface.has_force = false;
  surface.forces = {"fth"};
  surface.input.force_fragment.clear();

  for (Unknown unknown : {bottom, v, surface}) {
    unknown.time_means.clear();
    reader.add_unknown(unknown, unknown.name == "v").mean_rule =
        unknown.name == "v" ? Unknown::MeanRule::erased : Unknown::MeanRule::held;
  }
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  reader.read_fragment_keys("scalar", "s0 skdn skup", "c s");
  const double depth = reader.coefficient("scalar", "c0", 0).real();
  if (depth > 0) reader.set_usual_start("th", "constant_s", depth);
  reader.coefficient("gravity", "g").not_negative();
  reader.coefficient("gravity", "switch", 0).not_negative();
}

Vector in_space(const std::vector<Expression>& components) {
  return {components.at(0), {}, components.at(1)};
}
Vector velocity(const Flow& flow) { return in_space(flow.fields.at("v")); }
Expression depth(const Flow& flow) { return flow.scalar("th") - flow.scalar("fs"); }
Expression vorticity(const Flow& flow) {
  return along_x(velocity(flow)[z_axis]) - along_y(velocity(flow)[x_axis]);
}

RightSides right_sides(const Flow& flow) {
  const Vector v = velocity(flow);
  const Expression h = depth(flow);
  RightSides sides;
  std::vector<Expression> terms;
  for (const int axis : {x_axis, z_axis}) {
    terms.push_back(advection(v, v[axis]) - flow["g"] * derivative(flow.scalar("th"), axis) +
                    flow["nu"] * (on_grid(planar::gradients(h, v[axis])) / h));
  }
  sides["v"].add(terms);
  const double inertia = flow["switch"] * std::pow(flow["c0"], 2) / 3;
  if (inertia != 0)
    sides["v"].gain = [inertia](const Wavevector& k) { return 1 / (1 + inertia * square_of(k)); };
  sides["th"] += -1 * divergence(h * v);
  sides["th"].diffuses_itself = true;  // as in GHOST, not at all
  sides.positive["depth"] = h;
  sides.speeds.flow = v;
  sides.speeds.sound_square = flow["g"] * (h * Expression::uniform(1));
  return sides;
}

Series series(const Flow& flow) {
  const Vector v = velocity(flow);
  const Vector force = in_space(flow.forces.at("v"));
  const Expression th = flow.scalar("th");
  const Sum<Expression> kinetic = dot(depth(flow) * v, v);
  const Sum<Expression> potential = product(flow["g"] * th, th);
  return {{row_of_means("balance.txt", planar::long_format,
                        {{"velocity_square", square(v)},
                         {"vorticity_square", square(vorticity(flow))},
                         {"injection", dot(v, force)}}),
           row_of_means("swbalance.txt", planar::long_format,
                        {{"total_energy", kinetic + potential},
                         {"viscous_work", dot(th * v, laplacian(v))},
                         {"weighted_injection", dot(th * v, force)}}),
           row_of_means("energy.txt", planar::long_format,
                        {{"kinetic_energy", kinetic}, {"potential_energy", potential}}),
           row_of_means("scalar.txt", planar::short_format,
                        {{"scalar_square", square(th)},
                         {"scalar_gradient_square", planar::gradients(th, th)}})}};
}

SpectralOutput spectra(const Flow& flow) {
  const Vector v = velocity(flow);
  const Expression th = flow.scalar("th");
  Sum<Expression> kinetic;
  for (const int axis : {x_axis, z_axis})
    kinetic = kinetic + square(dealiased(power(depth(flow) * (v[axis] * v[axis]), 0.5)));
  return {{bare_spectrum("kspectrum", square(v)), bare_spectrum("sspectrum", square(th)),
           bare_spectrum("kinspectrum", kinetic),
           bare_spectrum("graspectrum", product(flow["g"] * th, th))}};
}

/// With upstream's sign, which is that of a loss.
Spectra transfers(const Flow& flow, const RightSides& /*sides*/) {
  const Vector v = velocity(flow);
  return {bare_spectrum("ktransfer", dot(v, advection(v, v), -1))};
}

DerivedFields derived(const Flow& flow) { return {{"wz", 1, vorticity(flow)}}; }

}  // namespace
}  // namespace shallow_water

extern const System shallow_water_system{shallow_water::declare,   shallow_water::right_sides,
                                         shallow_water::series,    shallow_water::spectra,
                                         shallow_water::transfers, shallow_water::derived};

}  // namespace wraith
