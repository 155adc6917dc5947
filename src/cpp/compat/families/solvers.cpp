// Every solver name, with its system and its switches.

#include "compat/families/family.hpp"

namespace wraith {

extern const Family incompressible_family, moist_family, penalised_family, leray_family,
    lagrangian_family, clark_family, polytropic_family, ideal_gas_family, gross_pitaevskii_family,
    ginzburg_landau_family, stream_family, surface_family, shallow_water_family, custom_family;

const std::vector<Solver>& all_solvers() {
  using S = Solver;
  constexpr Dialect specter = Dialect::specter;
  constexpr Dialect ghost = Dialect::ghost;
  constexpr const Family* plain = &incompressible_family;
  constexpr unsigned boussinesq = S::scalar | S::buoyancy;
  constexpr unsigned guided = S::magnetic | S::uniform_field;
  constexpr unsigned anisotropic = S::anisotropic_spectra | S::anisotropic_transfers;
  constexpr unsigned rotating = S::rotation | anisotropic | S::helicity_transfer;
  constexpr unsigned stratified = boussinesq | anisotropic | S::stratified_output;
  constexpr const Family* polytropic = &polytropic_family;
  constexpr unsigned quantum = S::unmasked_output;
  constexpr unsigned condensate = quantum | S::transfers_by_difference;

  static const std::vector<Solver> solvers{
      {"HD", specter, plain, 0, "CHANNEL"},
      {"BOUSS", specter, plain, boussinesq | S::filters_scalar, "RAYBEN"},
      {"ROTBOUSS", specter, plain, boussinesq | S::rotation, "ROTCON"},
      {"MHD", specter, plain, guided},
      {"MHDBOUSS", specter, plain, guided | boussinesq},
      {"CUSTOM", specter, &custom_family, S::custom},
      {"CUSTOM", ghost, &custom_family, S::custom},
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
      {"MOIST", ghost, &moist_family, stratified},
      {"MHD", ghost, plain, S::magnetic | S::cross_spectra},
      {"MHDB", ghost, plain, guided | S::anisotropic_spectra},
      {"RMHDB", ghost, plain, guided | S::rotation | S::anisotropic_spectra},
      {"HMHD", ghost, plain, S::magnetic | S::hall},
      {"HMHDB", ghost, plain, guided | S::hall | S::anisotropic_spectra},
      {"ROTBOUMHDB", ghost, plain,
       guided | boussinesq | S::rotation | S::anisotropic_spectra | S::sparse_output},
      {"HDPNLT", ghost, &penalised_family},
      {"LHD", ghost, &leray_family},
      {"LAHD", ghost, &lagrangian_family},
      {"CAHD", ghost, &clark_family},
      {"LAMHD", ghost, &lagrangian_family, S::magnetic},
      {"COMPRHD", ghost, polytropic},
      {"COMPIHD", ghost, &ideal_gas_family, S::unmasked_terms},
      {"CMHD", ghost, polytropic, S::magnetic},
      {"CMHDB", ghost, polytropic, guided},
      {"CHMHD", ghost, polytropic, S::magnetic | S::hall},
      {"CHMHDB", ghost, polytropic, guided | S::hall},
      {"GPE", ghost, &gross_pitaevskii_family, condensate | S::classical_stages},
      {"RGPE", ghost, &gross_pitaevskii_family, condensate | S::classical_stages | S::trap},
      {"ARGL", ghost, &ginzburg_landau_family, quantum | S::one_stage},
      {"RARGL", ghost, &ginzburg_landau_family, quantum | S::one_stage | S::trap},
      {"HD", ghost, &stream_family, S::planar},
      {"MHD", ghost, &stream_family, S::planar | S::magnetic},
      {"MHDB", ghost, &stream_family, S::planar | guided},
      {"HMHD", ghost, &stream_family, S::planar | S::magnetic | S::hall},
      {"SQG", ghost, &surface_family, S::planar},
      {"SWHD", ghost, &shallow_water_family, S::planar},
      {"CMHD", ghost, polytropic, S::newest_format | S::magnetic},
      {"GPE", ghost, &gross_pitaevskii_family, S::newest_format | condensate},
      {"GL", ghost, &ginzburg_landau_family, S::newest_format | quantum | S::one_stage},
      {"HD", ghost, plain, S::newest_format},
      {"BOUSS", ghost, plain, S::newest_format | boussinesq | S::anisotropic_transfers},
      {"MOIST", ghost, &moist_family, S::newest_format | S::buoyancy | S::divergence_output},
      {"MHD", ghost, plain, S::newest_format | S::magnetic | S::cross_spectra},
  };
  return solvers;
}

void declare_family(const Solver& solver, Reader& reader) { solver.family->declare(reader); }

}  // namespace wraith
