// The keys and the files of the solvers of problem/systems/shallow_water.hpp.

#include <cmath>

#include "compat/families/planar_files.hpp"
#include "problem/systems/shallow_water.hpp"

namespace wraith {
namespace shallow_water {
namespace {

using planar::along_x;
using planar::along_y;
using planar::bare_spectrum;

void declare(Reader& reader) {
  NamedUnknown bottom = scalar_unknown("fs", "scalar", "bottom");
  bottom.input.amplitude = "s0";
  bottom.input.band_prefix = "s";
  bottom.input.fragment = "initialfs";
  bottom.is_stepped = bottom.has_force = false;
  bottom.is_given = true;
  bottom.damping = {};

  NamedUnknown v = velocity_unknown();
  v.components.pop_back();
  v.forces.pop_back();
  v.blends.clear();
  v.is_solenoidal = false;

  NamedUnknown surface = theta_unknown();
  surface.has_force = false;
  surface.forces = {"fth"};
  surface.input.force_fragment.clear();

  for (NamedUnknown unknown : {bottom, v, surface}) {
    unknown.time_means.clear();
    reader.add_unknown(unknown, unknown.name == "v").mean_rule =
        unknown.name == "v" ? Unknown::MeanRule::erased : Unknown::MeanRule::held;
  }
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  reader.read_fragment_keys("scalar", "s0 skdn skup", "c s");
  const double depth = reader.coefficient("scalar", "c0").real();
  if (depth > 0) reader.set_usual_start("th", "constant_s", depth);
  reader.coefficient("gravity", "g");
  reader.coefficient("gravity", "switch");
}

Expression vorticity(const ReportedFlow& flow) {
  return along_x(velocity(flow)[z_axis]) - along_y(velocity(flow)[x_axis]);
}

Series series(const ReportedFlow& flow) {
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

SpectralOutput spectra(const ReportedFlow& flow) {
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
Spectra transfers(const ReportedFlow& flow, const RightSides& /*sides*/) {
  const Vector v = velocity(flow);
  return {bare_spectrum("ktransfer", dot(v, advection(v, v), -1))};
}

DerivedFields derived(const ReportedFlow& flow) { return {{"wz", 1, vorticity(flow)}}; }

}  // namespace
}  // namespace shallow_water

extern const Family shallow_water_family{shallow_water::declare,   &shallow_water::system,
                                         shallow_water::series,    shallow_water::spectra,
                                         shallow_water::transfers, shallow_water::derived};

}  // namespace wraith
