// Every solver name, with its system and its switches.

#include "physics/systems/system.hpp"

namespace wraith {

extern const System incompressible_system, moist_system, penalised_system, leray_system,
    lagrangian_system, clark_system, polytropic_system, ideal_gas_system, gross_pitaevskii_system,
    ginzburg_landau_system, stream_system, surface_system, shallow_water_system;

const std::vector<Solver>& all_solvers() {
  using S = Solver;
  constexpr Dialect specter = Dialect::specter;
  constexpr Dialect ghost = Dialect::ghost;
  constexpr const System* plain = &incompressible_system;
  constexpr unsigned boussinesq = S::scalar | S::buoyancy;
  constexpr unsigned guided = S::magnetic | S::uniform_field;
  constexpr unsigned anisotropic = S::anisotropic_spectra | S::anisotropic_transfers;
  constexpr unsigned rotating = S::rotation | anisotropic | S::helicity_transfer;
  constexpr unsigned stratified = boussinesq | anisotropic | S::stratified_output;
  constexpr const System* polytropic = &polytropic_system;
  constexpr unsigned quantum = S::unmasked_output;
  constexpr unsigned condensate = quantum | S::transfers_by_difference;

  static const std::vector<Solver> solvers{
      {"HD", specter, plain, 0, "CHANNEL"},
      {"BOUSS", specter, plain, boussinesq | S::filters_scalar, "RAYBEN"},
      {"ROTBOUSS", specter, plain, boussinesq | S::rotation, "ROTCON"},
      {"MHD", specter, plain, guided},
      {"MHDBOUSS", specter, plain, guided | boussinesq},
      {"HD", ghost, plain},
      {"PHD", ghost, plain, S::scalar},
      {"MPHD", ghost, plain, S::three_more_scalars},
      {"ROTH", ghost, plain, rotating},
      {"PROTH", ghost, plain, rotating | S::scalar},
      {"MPROTH", ghost, plain, rotating | S::two_more_scalars},
      {"BOUSS", ghost, plain, stratified},
      {"MPBOUSS", ghost, plain, stratified | S::two_more_scalars},
      {"ROTBOUSS", ghost, plain, stratified | rotating},
      {"MPROTBOUSS", ghost, plain, stratified | rotating | S::two_more_scalars},
      {"MOIST", ghost, &moist_system, stratified},
      {"MHD", ghost, plain, S::magnetic | S::cross_spectra},
      {"MHDB", ghost, plain, guided | S::anisotropic_spectra},
      {"RMHDB", ghost, plain, guided | S::rotation | S::anisotropic_spectra},
      {"HMHD", ghost, plain, S::magnetic | S::hall},
      {"HMHDB", ghost, plain, guided | S::hall | S::anisotropic_spectra},
      {"ROTBOUMHDB", ghost, plain,
       guided | boussinesq | S::rotation | S::anisotropic_spectra | S::sparse_output},
      {"HDPNLT", ghost, &penalised_system},
      {"LHD", ghost, &leray_system},
      {"LAHD", ghost, &lagrangian_system},
      {"CAHD", ghost, &clark_system},
      {"LAMHD", ghost, &lagrangian_system, S::magnetic},
      {"COMPRHD", ghost, polytropic},
      {"COMPIHD", ghost, &ideal_gas_system, S::unmasked_terms},
      {"CMHD", ghost, polytropic, S::magnetic},
      {"CMHDB", ghost, polytropic, guided},
      {"CHMHD", ghost, polytropic, S::magnetic | S::hall},
      {"CHMHDB", ghost, polytropic, guided | S::hall},
      {"GPE", ghost, &gross_pitaevskii_system, condensate | S::classical_stages},
      {"RGPE", ghost, &gross_pitaevskii_system, condensate | S::classical_stages | S::trap},
      {"ARGL", ghost, &ginzburg_landau_system, quantum | S::one_stage},
      {"RARGL", ghost, &ginzburg_landau_system, quantum | S::one_stage | S::trap},
      {"HD", ghost, &stream_system, S::planar},
      {"MHD", ghost, &stream_system, S::planar | S::magnetic},
      {"MHDB", ghost, &stream_system, S::planar | guided},
      {"HMHD", ghost, &stream_system, S::planar | S::magnetic | S::hall},
      {"SQG", ghost, &surface_system, S::planar},
      {"SWHD", ghost, &shallow_water_system, S::planar},
      {"CMHD", ghost, polytropic, S::newest_format | S::magnetic},
      {"GPE", ghost, &gross_pitaevskii_system, S::newest_format | condensate},
      {"GL", ghost, &ginzburg_landau_system, S::newest_format | quantum | S::one_stage},
      {"HD", ghost, plain, S::newest_format},
      {"BOUSS", ghost, plain, S::newest_format | boussinesq | S::anisotropic_transfers},
      {"MOIST", ghost, &moist_system, S::newest_format | S::buoyancy | S::divergence_output},
      {"MHD", ghost, plain, S::newest_format | S::magnetic | S::cross_spectra},
  };
  return solvers;
}

void declare_system(const Solver& solver, Reader& reader) { solver.system->declare(reader); }

}  // namespace wraith
