#pragma once

#include <functional>

#include "grid/grid.hpp"
#include "problem/equations.hpp"
#include "problem/recipe.hpp"
#include "problem/typed/formulas.hpp"

namespace wraith {

struct System;

/// How a run is advanced in time.
struct Discretisation {
  /// The table of stages. A nested one has its order for linear terms only.
  enum class Tableau { nested, runge_kutta, implicit_diffusion };

  Tableau tableau = Tableau::nested;
  Index order = 2;
  bool is_exponential = false;  ///< takes the diagonal linear terms of a periodic box exactly
  bool is_rotational = true;    ///< writes the advection of v as v x curl v
  bool shifts_grid = false;     ///< from stage to stage, so that their aliasing cancels
  bool moves_frame = false;     ///< with the mean flow between walls
  /// Lets a few points pass the stable Courant number, and limits what lasts instead.
  bool limits_mean_flow = false;
  /// Holds a blended force for a whole step, and mirrors a particle that a step has taken into a
  /// wall. Otherwise each happens at its own time.
  bool is_stepwise = false;
  double cfl = 0;        ///< 0 keeps dt fixed
  double tolerance = 0;  ///< of the error in a radian of the motion; 0 leaves it unchecked

  bool has_true_order() const { return tableau != Tableau::nested; }
  bool diffuses_implicitly() const { return tableau == Tableau::implicit_diffusion; }
  bool adapts() const { return cfl > 0; }
  bool checks_error() const { return adapts() && tolerance > 0; }
};

/// The default cfl of a Runge-Kutta table of third or fourth order. In a periodic box it keeps the
/// shortest wave of a uniform flow stable. Between walls the fastest points are few and brief, and
/// Stability guards against those that are not.
inline double usual_cfl(Index order, const Grid& grid) {
  if (grid.walled()) return order == 3 ? 1.5 : grid.is_chebyshev ? 2.6 : 2.0;
  return order == 3 ? 0.8 : 1.3;
}

/// What is to be solved, and how. It does not tell whose input it was read from.
struct Problem {
  Grid grid;
  Precision precision = Precision::float64;
  const System* system = nullptr;
  Equations equations;
  Formulas formulas;
  Discretisation discretisation;
  Recipes initial;
  Recipes forces;
  ByUnknown<ForcingUpdate> forcing_updates;
  Index seed = 0;
  bool keeps_budgets = false;  ///< among its statistics
  std::string input_text;      ///< for the files to carry

  bool has_update(ForcingUpdate update) const {
    return std::any_of(forcing_updates.begin(), forcing_updates.end(),
                       [&](const auto& pair) { return pair.second == update; });
  }
  bool has_formulas() const {
    return formulas.act() || !formulas.start.empty() || !formulas.definitions.empty() ||
           !formulas.numbers.empty() ||
           std::any_of(equations.unknowns.begin(), equations.unknowns.end(),
                       std::mem_fn(&Unknown::is_added));
  }
  /// Statistics are those of a three-dimensional velocity that is stepped.
  bool has_statistics() const {
    const Unknown* velocity = equations.find("v");
    return equations.has("v") && velocity->is_stepped && velocity->size() == 3;
  }
};

}  // namespace wraith
