#include "config/solvers.hpp"

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace wraith {
namespace {

using S = Solver;
constexpr unsigned boussinesq = S::scalar | S::buoyancy;
constexpr unsigned guided = S::magnetic | S::uniform_field;
constexpr unsigned anisotropic = S::anisotropic_spectra | S::anisotropic_transfers;
constexpr unsigned rotating = S::rotation | anisotropic | S::helicity_transfer;

constexpr std::array<Solver, 17> solvers{{
    {"HD", Dialect::specter, 0, "CHANNEL"},
    {"BOUSS", Dialect::specter, boussinesq | S::filters_scalar, "RAYBEN"},
    {"ROTBOUSS", Dialect::specter, boussinesq | S::rotation, "ROTCON"},
    {"MHD", Dialect::specter, guided},
    {"MHDBOUSS", Dialect::specter, guided | boussinesq},
    {"HD", Dialect::ghost, 0},
    {"PHD", Dialect::ghost, S::scalar},
    {"ROTH", Dialect::ghost, rotating},
    {"PROTH", Dialect::ghost, rotating | S::scalar},
    {"BOUSS", Dialect::ghost, boussinesq | anisotropic | S::stratified_output},
    {"ROTBOUSS", Dialect::ghost, boussinesq | rotating | S::stratified_output},
    {"MHD", Dialect::ghost, S::magnetic | S::cross_spectra},
    {"MHDB", Dialect::ghost, guided | S::anisotropic_spectra},
    {"RMHDB", Dialect::ghost, guided | S::rotation | S::anisotropic_spectra},
    {"HMHD", Dialect::ghost, S::magnetic | S::hall},
    {"HMHDB", Dialect::ghost, guided | S::hall | S::anisotropic_spectra},
    {"ROTBOUMHDB", Dialect::ghost,
     guided | boussinesq | S::rotation | S::anisotropic_spectra | S::sparse_output},
}};

constexpr std::string_view bridge_only =
    "MPHD COMPRHD COMPIHD CMHD CMHDB CHMHD CHMHDB MPROTH MPBOUSS MPROTBOUSS MOIST HDPNLT GPE ARGL "
    "RGPE RARGL LAHD CAHD LHD LAMHD EDQNMHD EDQNMROTH HPIC EHPIC";

}  // namespace

const Solver* find_solver(std::string_view name, Dialect dialect) {
  const std::string wanted = upper_case(trimmed(name));
  for (const Solver& solver : solvers) {
    const bool named = solver.name == wanted || solver.name_of_2020 == wanted;
    if (solver.dialect == dialect && named && !wanted.empty()) return &solver;
  }
  return nullptr;
}

std::vector<std::string> solver_names(Dialect dialect) {
  std::vector<std::string> names;
  for (const Solver& solver : solvers) {
    if (solver.dialect == dialect) names.emplace_back(solver.name);
  }
  return names;
}

bool is_bridge_only_solver(std::string_view name) {
  return contains(split(bridge_only, " "), upper_case(trimmed(name)));
}

}  // namespace wraith
