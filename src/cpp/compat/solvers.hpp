#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace wraith {

/// Whose input files, output files and Fortran names a run uses.
enum class Dialect { specter, ghost };

constexpr const char* dialect_name(Dialect dialect) {
  return dialect == Dialect::specter ? "SPECTER" : "GHOST";
}

class Reader;
struct Family;

/// A solver name stands for a family, and for switches on its terms and its files.
struct Solver {
  enum Feature : unsigned {
    scalar = 1U << 0,
    buoyancy = 1U << 1,
    rotation = 1U << 2,
    magnetic = 1U << 3,
    uniform_field = 1U << 4,
    hall = 1U << 5,
    filters_scalar = 1U << 6,
    anisotropic_spectra = 1U << 7,
    anisotropic_transfers = 1U << 8,
    helicity_transfer = 1U << 9,
    stratified_output = 1U << 10,
    cross_spectra = 1U << 11,
    sparse_output = 1U << 12,       ///< no maximum.txt and no jtransfer
    two_more_scalars = 1U << 13,    ///< steps th1 and th2 of &mscalar
    three_more_scalars = 1U << 14,  ///< and th3
    newest_format = 1U << 15,       ///< for input with a group of this name, as the newest GHOST's
    divergence_output = 1U << 16,
    planar = 1U << 17,  ///< of the 2D code
    trap = 1U << 18,    ///< an external potential, in a rotating frame
    classical_stages =
        1U << 19,  ///< upstream takes the midpoint rule or the classical Runge-Kutta one
    one_stage = 1U << 20,
    /// Its series and spectra are of quotients, which have modes that the 2/3 rule drops.
    unmasked_output = 1U << 21,
    unmasked_terms = 1U << 22,  ///< its step has such modes too, and so cannot be pruned
    /// Its transfers are the changes of some spectra over a step.
    transfers_by_difference = 1U << 23,
    custom = 1U << 24,  ///< has no unknowns and no terms but those that the input types
  };

  std::string_view name;
  Dialect dialect = Dialect::specter;
  const Family* family = nullptr;
  unsigned features = 0;
  std::string_view name_of_2020{};

  bool has(Feature feature) const { return (features & feature) != 0; }
};

// The families supply these two, in families/solvers.cpp.
const std::vector<Solver>& all_solvers();
void declare_family(const Solver& solver, Reader& reader);

/// Null if the dialect has no such solver. Case does not matter. The `edition` is 0, or one of the
/// features newest_format and planar.
const Solver* find_solver(std::string_view name, Dialect dialect, unsigned edition = 0);
std::vector<std::string> solver_names(Dialect dialect, bool is_planar = false);

/// Whether GHOST has a solver of this name that only runs on the bridge.
bool is_bridge_only_solver(std::string_view name);

}  // namespace wraith
