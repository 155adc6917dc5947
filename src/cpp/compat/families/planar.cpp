// The keys and the files of the solvers of problem/systems/planar.hpp.

#include <cmath>

#include "compat/families/planar_files.hpp"
#include "problem/systems/planar.hpp"

namespace wraith {
namespace planar {
namespace {

/// One component of a three-dimensional unknown's kind, with its keys and its fragments.
void add_component(Reader& reader, NamedUnknown unknown, const std::string& name,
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
  if (reader.has(Solver::uniform_field)) reader.coefficient("uniformb", "by0");
}

/// The sums of a vector with a potential in the plane, and perhaps a component across it.
struct Moments {
  Moments(const ReportedFlow& flow, const char* potential, const char* across) {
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

Vector curl_magnitude(const ReportedFlow& flow, const char* potential) {
  return {laplacian(flow.scalar(potential)), {}, {}};
}

Series series(const ReportedFlow& flow) {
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

SpectralOutput spectra(const ReportedFlow& flow) {
  Spectra result;
  for (const NamedUnknown& unknown : flow.configuration.unknowns) {
    const std::string stem = flow.has(Solver::hall) ? unknown.name
                             : unknown.name == "ps" ? "k"
                                                    : "m";
    result.push_back(bare_spectrum(stem + "spectrum",
                                   square(energy_carrier(unknown, flow.fields.at(unknown.name)))));
  }
  return {result};
}

Spectra transfers(const ReportedFlow& flow, const RightSides& sides) {
  if (!flow.has(Solver::magnetic))
    return {bare_spectrum("ktransfer", gradients(flow.scalar("ps"), sides.of.at("ps").terms()[0]))};
  if (flow.has(Solver::hall)) return {};
  return {bare_spectrum("vectransf", product(flow.scalar("az"), sides.of.at("az").terms()[0]))};
}

/// As upstream's, these are minus the curls.
DerivedFields derived(const ReportedFlow& flow) {
  DerivedFields fields{{"wz", 1, laplacian(flow.scalar("ps"))}};
  if (flow.has(Solver::magnetic)) fields.push_back({"jz", 1, laplacian(flow.scalar("az"))});
  return fields;
}

Series surface_series(const ReportedFlow& flow) {
  const Expression psi = flow.scalar("ps");
  const Expression k_psi = times_k(flow, psi);
  return {{row_of_means("balance.txt", long_format,
                        {{"energy", product(k_psi, psi)},
                         {"velocity_square", gradients(psi, psi)},
                         {"injection", product(k_psi, flow.source("ps"))}}),
           maximum_row({{"max_vorticity", curl_magnitude(flow, "ps")}})}};
}

SpectralOutput surface_spectra(const ReportedFlow& flow) {
  return {
      {bare_spectrum("kspectrum", product(times_k(flow, flow.scalar("ps")), flow.scalar("ps")))}};
}

}  // namespace
}  // namespace planar

extern const Family stream_family{planar::declare, &planar::stream_system, planar::series,
                                  planar::spectra, planar::transfers,      planar::derived};
extern const Family surface_family{
    planar::declare, &planar::surface_system, planar::surface_series, planar::surface_spectra,
    nullptr,         planar::derived};

}  // namespace wraith
