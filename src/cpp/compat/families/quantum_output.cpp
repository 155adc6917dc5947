// The series and the spectra of a condensate. The current is J = Im(conj(z) grad z), and the
// velocity is u = 2 alpha J/|z|^2.

#include <cmath>

#include "compat/families/quantum.hpp"

namespace wraith::quantum {
namespace {

constexpr Format column_format{22, 14};

/// Keeps quotients finite on a vortex line.
Expression floor_of(const ReportedFlow& flow, double scale = 1) {
  return Expression::uniform(scale * 1e-20 * flow["omegag"] / flow["beta"]);
}

ComplexField slope(const ComplexField& z, int axis) {
  return z.under([&](const Expression& part) { return derivative(part, axis); });
}

/// Re(conj(w) grad z), which is J for w = i z.
Vector projected_gradient(const ComplexField& w, const ComplexField& z) {
  return {on_grid(inner(w, slope(z, x_axis))), on_grid(inner(w, slope(z, y_axis))),
          on_grid(inner(w, slope(z, z_axis)))};
}

Vector current(const ComplexField& z) { return projected_gradient(times_i(z), z); }

Expression density_to_the(const ReportedFlow& flow, double exponent) {
  const ComplexField z = wavefunction(flow);
  return power(on_grid(inner(z, z)) + floor_of(flow), exponent);
}

Vector velocity(const ReportedFlow& flow) {
  return 2 * flow["alpha"] * (density_to_the(flow, -1) * current(wavefunction(flow)));
}

/// The part of the velocity along the vortex lines, which is regular on them.
/// The lines run along w = grad Re z x grad Im z.
Vector regular_velocity(const ReportedFlow& flow) {
  const ComplexField z = wavefunction(flow);
  const Vector w = cross(gradient(z.real), gradient(z.imaginary));
  Expression twist;
  for (int axis = 0; axis < 3; ++axis) {
    const ComplexField along_w = slope(z, axis).under(
        [&](const Expression& part) { return on_grid(dot(w, gradient(part))); });
    twist = twist + derivative(z.real, axis) * along_w.imaginary -
            derivative(z.imaginary, axis) * along_w.real;
  }
  const double points = static_cast<double>(flow.grid().points());
  const Expression slope_square = on_grid(square(gradient(z.real)) + square(gradient(z.imaginary)));
  const Expression scale = twist / (on_grid(square(w)) + floor_of(flow, points * points)) /
                           (slope_square + floor_of(flow));
  return 2 * flow["alpha"] * (scale * w);
}

/// Its shells start at k = 0.
Spectrum from_zero(const std::string& name, const std::vector<Sum<Expression>>& sums,
                   Binning binning = Binning::isotropic) {
  Spectrum spectrum{name, binning, {}, 1};
  for (const Sum<Expression>& sum : sums) spectrum.densities.push_back({sum});
  return spectrum;
}

/// The internal and the quantum energy, and the two parts of the kinetic one.
Spectra energy_spectra(const ReportedFlow& flow, const std::string& ending, Binning binning) {
  const ComplexField z = wavefunction(flow);
  const double alpha = flow["alpha"];
  const double beta = flow["beta"];
  const Expression excess =
      dealiased(on_grid(inner(z, z))) - Expression::uniform(flow["omegag"] / beta);
  const Vector pressure = density_to_the(flow, -0.5) * projected_gradient(z, z);
  const Vector kinetic = density_to_the(flow, -0.5) * current(z);
  const Vector vortical = solenoidal(kinetic);
  const double scale = 2 * alpha * alpha;
  return {
      from_zero("int" + ending, {{{excess, excess, alpha * beta}}}, binning),
      from_zero("q" + ending, {dot(pressure, pressure, scale)}, binning),
      from_zero("kinc" + ending, {dot(vortical, vortical, scale)}, binning),
      from_zero("kcom" + ending, {dot(kinetic - vortical, kinetic - vortical, scale)}, binning)};
}

bool relaxes(const ReportedFlow& flow) { return flow.has(Solver::one_stage); }

}  // namespace

Series series(const ReportedFlow& flow) {
  const ComplexField z = wavefunction(flow);
  const double alpha = flow["alpha"];
  const double beta = flow["beta"];
  const double omega = flow["omegag"];
  const Expression density = dealiased(on_grid(inner(z, z)));
  const Sum<Expression> quartic{{density, density, alpha * beta}};
  const Sum<Expression> offset =
      inner(-2 * alpha * omega * z, z) + itself(Expression::uniform(alpha * omega * omega / beta));
  const Vector u = velocity(flow);

  NamedSums momenta;
  for (int axis = 0; axis < 3; ++axis)
    momenta.emplace_back(fmt::format("momentum_{}", "xyz"[axis]),
                         inner(2 * alpha * times_i(z), slope(z, axis)));
  Rows rows{
      row_of_means("balance.txt", column_format,
                   {{"mass", inner(z, z)},
                    {"gradient_energy",
                     dot(gradient(z.real), gradient(z.real), 2 * alpha * alpha) +
                         dot(gradient(z.imaginary), gradient(z.imaginary), 2 * alpha * alpha)},
                    {"potential_energy", quartic + offset},
                    {"quartic_energy", quartic}}),
      row_of_means("momentum.txt", column_format, momenta),
      row_of_means("helicity.txt", column_format,
                   {{"regular_helicity", dot(regular_velocity(flow), curl(u))},
                    {"helicity", dot(u, curl(u))}})};
  if (!flow.has(Solver::trap) || relaxes(flow)) return {rows};
  rows.push_back(row_of_means(
      "trenergy.txt", column_format,
      {{"trap_energy", product(2 * alpha * flow.scalar("trap"), on_grid(inner(z, z)))}}));
  rows.push_back(
      row_of_means("rotenergy.txt", column_format,
                   {{"rotation_energy", inner(2 * alpha * times_i(z), rotation_term(flow, z))}}));
  return {rows};
}

SpectralOutput spectra(const ReportedFlow& flow) {
  const ComplexField z = wavefunction(flow);
  const Vector u = velocity(flow);
  Spectra result = energy_spectra(flow, "spectrum", Binning::isotropic);
  result.push_back(from_zero("massspectrum", {inner(z, z)}));
  result.push_back(from_zero("hspectrum", {dot(regular_velocity(flow), curl(u)), dot(u, curl(u))}));
  if (!relaxes(flow) || flow.has(Solver::newest_format))
    result.push_back(
        from_zero("momtspectrum", {square(solenoidal(2 * flow["alpha"] * current(z)))}));
  if (flow.has(Solver::trap) && !relaxes(flow))
    result = result + energy_spectra(flow, "specperp", Binning::perpendicular);
  return {result};
}

Spectra transfers(const ReportedFlow& flow, const RightSides& /*sides*/) {
  return energy_spectra(flow, "transfer", Binning::isotropic);
}

DerivedFields derived(const ReportedFlow& flow) {
  const ComplexField z = wavefunction(flow);
  return {{"rho", 1, on_grid(inner(z, z))}};
}

}  // namespace wraith::quantum
