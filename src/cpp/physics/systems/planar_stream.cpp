// Two-dimensional flow with a stream function: v = (d/dy, -d/dx) psi, and b likewise from a. With
// the bracket [p, q] = p_x q_y - p_y q_x, and besides the damping and the forces:
//
//     d lap psi/dt = [psi, lap psi] - [a, lap a]
//     da/dt        = [psi, a] + ep [a, bz]
//     dvz/dt       = [psi, vz] - [a, bz]                      with the Hall term only
//     dbz/dt       = [psi, bz] - [a, vz] - ep [a, lap a]
//
// Surface quasi-geostrophy carries the temperature -|k| psi: |k| dpsi/dt = [psi, -|k| psi].

#include <cmath>

#include "physics/systems/planar.hpp"

namespace wraith {
namespace planar {
namespace {

/// A gradient. That of a may have a uniform part.
struct Slopes {
  Expression x, y;
};

Slopes slopes(const Expression& field) { return {along_x(field), along_y(field)}; }

Expression bracket(const Slopes& p, const Slopes& q) {
  return on_grid(Sum<Expression>{{p.x, q.y}, {p.y, q.x, -1}});
}

/// One component of a three-dimensional unknown's kind, with its keys and its fragments.
void add_component(Reader& reader, Unknown unknown, const std::string& name,
                   const std::string& force, bool is_potential) {
  unknown.name = name;
  unknown.components = {name};
  unknown.forces = {force};
  unknown.time_means.clear();
  unknown.blends.clear();
  unknown.is_solenoidal = false;
  unknown.kind = is_potential ? Unknown::Kind::potential : Unknown::Kind::scalar;
  unknown.input.injection_key.clear();
  if (!is_potential) {
    unknown.input.amplitude = unknown.input.force_amplitude = "";
    unknown.input.suffixes = {name};
    unknown.phase_rule = Unknown::PhaseRule::shared;
  }
  reader.add_unknown(unknown).mean_rule = Unknown::MeanRule::erased;
}

void declare(Reader& reader) {
  add_component(reader, velocity_unknown(), "ps", "fk", true);
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  reader.set_usual_start("ps", "merger_v");
  if (!reader.has(Solver::magnetic)) return;
  if (reader.has(Solver::hall)) {
    add_component(reader, velocity_unknown(), "vz", "fz", false);
    add_component(reader, potential_unknown(), "bz", "mz", false);
    reader.coefficient("hallparam", "ep");
  }
  add_component(reader, potential_unknown(), "az", "mk", true);
  reader.read_fragment_keys("magfield", "m0 a0 mkdn mkup", "m a");
  reader.define("corr", reader.shared("magfield", "corr").real());
  if (reader.has(Solver::uniform_field)) reader.coefficient("uniformb", "by0", 0);
}

Slopes magnetic_slopes(const Flow& flow) {
  const Slopes a = slopes(flow.scalar("az"));
  return {a.x - Expression::uniform(flow.equations().or_zero("by0")), a.y};
}

/// Only magnitudes count for a speed, and these operands are on the grid already.
Vector speed_of(const Slopes& stream) { return {stream.y, {}, stream.x}; }

/// [p, lap p]. Once the 2/3 rule holds, Basdevant's form gives the same with a transform fewer.
Expression self_advection(const Flow& flow, const Slopes& p) {
  if (flow.space == nullptr || flow.space->settings().sharing != Sharing::pruned ||
      flow.has(Solver::magnetic))
    return bracket(p, slopes(laplacian(flow.scalar("ps"))));
  const Expression shear = on_grid(Sum<Expression>{{p.x, p.y}});
  const Expression strain = on_grid(Sum<Expression>{{p.x, p.x}, {p.y, p.y, -1}});
  return along_y(along_y(shear)) - along_x(along_x(shear)) + along_x(along_y(strain));
}

RightSides right_sides(const Flow& flow) {
  const Slopes psi = slopes(flow.scalar("ps"));
  RightSides sides;
  sides["ps"] += inverse_laplacian(self_advection(flow, psi));
  sides.speeds.flow = speed_of(psi);
  if (!flow.has(Solver::magnetic)) return sides;

  const Slopes a = magnetic_slopes(flow);
  const Expression tension = bracket(a, slopes(laplacian(flow.scalar("az"))));
  sides["ps"] += inverse_laplacian(-1 * tension);
  sides["az"] += bracket(psi, a);
  sides.speeds.alfven = speed_of(a);
  if (!flow.has(Solver::hall)) return sides;

  const Slopes vz = slopes(flow.scalar("vz"));
  const Slopes bz = slopes(flow.scalar("bz"));
  sides["az"] += flow["ep"] * bracket(a, bz);
  sides["vz"] += bracket(psi, vz) - bracket(a, bz);
  sides["bz"] += bracket(psi, bz) - bracket(a, vz) - flow["ep"] * tension;
  sides.speeds.dispersion_length = std::abs(flow["ep"]);
  return sides;
}

/// The sums of a vector with a potential in the plane, and perhaps a component across it.
struct Moments {
  Moments(const Flow& flow, const char* potential, const char* across) {
    const Expression p = flow.scalar(potential);
    energy = gradients(p, p);
    curl_square = square(laplacian(p));
    injection = gradients(p, flow.source(potential));
    if (!flow.has(Solver::hall)) return;
    const Expression q = flow.scalar(across);
    energy = energy + square(q);
    curl_square = curl_square + gradients(q, q);
    injection = injection + product(q, flow.source(across));
    helicity = gradients(2 * p, q);
  }

  Sum<Expression> energy, curl_square, injection, helicity;
};

Vector curl_magnitude(const Flow& flow, const char* potential) {
  return {laplacian(flow.scalar(potential)), {}, {}};
}

Series series(const Flow& flow) {
  const Moments v(flow, "ps", "vz");
  if (!flow.has(Solver::magnetic)) {
    return {{row_of_means("balance.txt", long_format,
                          {{"velocity_square", v.energy},
                           {"vorticity_square", v.curl_square},
                           {"injection", v.injection}})}};
  }
  const Moments b(flow, "az", "bz");
  const Expression a = flow.scalar("az");
  return {{row_of_means("balance.txt", short_format,
                        {{"total_square", v.energy + b.energy},
                         {"vorticity_square", v.curl_square},
                         {"current_square", b.curl_square}}),
           row_of_means("energy.txt", short_format,
                        {{"velocity_square", v.energy}, {"magnetic_square", b.energy}}),
           row_of_means("inject.txt", short_format,
                        {{"injection", v.injection}, {"magnetic_injection", b.injection}}),
           flow.has(Solver::hall)
               ? row_of_means("helicity.txt", short_format,
                              {{"helicity", v.helicity}, {"current_helicity", b.helicity}})
               : row_of_means("cross.txt", short_format,
                              {{"cross_helicity", gradients(flow.scalar("ps"), a)},
                               {"potential_square", square(a)}}),
           maximum_row({{"max_vorticity", curl_magnitude(flow, "ps")},
                        {"max_current", curl_magnitude(flow, "az")}})}};
}

SpectralOutput spectra(const Flow& flow) {
  Spectra result;
  for (const Unknown& unknown : flow.equations().unknowns) {
    const std::string stem = flow.has(Solver::hall) ? unknown.name
                             : unknown.name == "ps" ? "k"
                                                    : "m";
    result.push_back(bare_spectrum(stem + "spectrum",
                                   square(energy_carrier(unknown, flow.fields.at(unknown.name)))));
  }
  return {result};
}

Spectra transfers(const Flow& flow, const RightSides& sides) {
  if (!flow.has(Solver::magnetic))
    return {bare_spectrum("ktransfer", gradients(flow.scalar("ps"), sides.of.at("ps").terms[0]))};
  if (flow.has(Solver::hall)) return {};
  return {bare_spectrum("vectransf", product(flow.scalar("az"), sides.of.at("az").terms[0]))};
}

/// As upstream's, these are minus the curls.
DerivedFields derived(const Flow& flow) {
  DerivedFields fields{{"wz", 1, laplacian(flow.scalar("ps"))}};
  if (flow.has(Solver::magnetic)) fields.push_back({"jz", 1, laplacian(flow.scalar("az"))});
  return fields;
}

Expression times_k(const Flow& flow, const Expression& field) {
  return weighted(
      flow.store.weight("|k|", [](const Wavevector& k) { return std::sqrt(square_of(k)); }), field);
}

RightSides surface_sides(const Flow& flow) {
  const Expression psi = flow.scalar("ps");
  RightSides sides;
  sides["ps"] += inverse_laplacian(times_k(flow, bracket(slopes(psi), slopes(times_k(flow, psi)))));
  sides.speeds.flow = speed_of(slopes(psi));
  return sides;
}

Series surface_series(const Flow& flow) {
  const Expression psi = flow.scalar("ps");
  const Expression k_psi = times_k(flow, psi);
  return {{row_of_means("balance.txt", long_format,
                        {{"energy", product(k_psi, psi)},
                         {"velocity_square", gradients(psi, psi)},
                         {"injection", product(k_psi, flow.source("ps"))}}),
           maximum_row({{"max_vorticity", curl_magnitude(flow, "ps")}})}};
}

SpectralOutput surface_spectra(const Flow& flow) {
  return {
      {bare_spectrum("kspectrum", product(times_k(flow, flow.scalar("ps")), flow.scalar("ps")))}};
}

}  // namespace
}  // namespace planar

extern const System stream_system{planar::declare, planar::right_sides, planar::series,
                                  planar::spectra, planar::transfers,   planar::derived};
extern const System surface_system{
    planar::declare, planar::surface_sides, planar::surface_series, planar::surface_spectra,
    nullptr,         planar::derived};

}  // namespace wraith
