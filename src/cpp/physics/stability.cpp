#include "physics/stability.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace wraith {
namespace {

constexpr double courant_limit = 1;

/// The largest k^2 that a step acts on.
double largest_square(const Grid& grid) {
  double sum = 0;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Index modes = grid.size(axis) / (grid.walled() ? 2 : 3);
    const double square = std::pow(static_cast<double>(modes) * grid.wavenumber_step(axis), 2);
    sum += square;
    largest = std::max(largest, square);
  }
  return grid.walled() ? sum : largest;  // a box's corner, or an ellipsoid's longest axis
}

/// How far along the negative real axis the scheme, a truncated exponential, is stable.
double real_reach(Index stages) {
  constexpr double increment = 1e-3;
  for (int steps = 1;; ++steps) {
    double growth = 1;
    for (Index o = stages; o >= 1; --o)
      growth = 1 - steps * increment * growth / static_cast<double>(o);
    if (std::abs(growth) > 1) return (steps - 1) * increment;
  }
}

}  // namespace

Stability::Stability(const Configuration& configuration, const std::vector<double>& crossing_rates)
    : advection_(crossing_rates.at(0)) {
  const Equations& equations = configuration.equations;
  const Grid& grid = configuration.grid();
  const double k_square = largest_square(grid);
  // A mode of the highest wavenumber turns by this angle in a step of Courant number 1.
  const double angle = grid.walled() ? pi : 2 * pi / 3;

  waves_ = (equations.inertial_frequency() + equations.buoyancy_frequency()) / angle;
  if (equations.has_magnetic_field) {  // Alfven and whistler waves
    waves_ += crossing_rates.at(1) * (1 + std::abs(equations.hall) * std::sqrt(k_square));
  }

  double diffusivity = 0;
  for (const Unknown unknown : all_unknowns) {
    diffusivity = std::max(diffusivity, equations.diffusivity(unknown));
  }
  const Index stages = configuration.build.stages;
  diffusive_step_ = diffusivity > 0 ? real_reach(stages) / (diffusivity * k_square)
                                    : std::numeric_limits<double>::infinity();
}

double Stability::step_for(double cfl) const {
  return std::min(cfl / (advection_ + waves_), 0.8 * diffusive_step_);
}

std::string Stability::broken_limit(double dt) const {
  if (dt > diffusive_step_) return fmt::format("the viscous limit, {:.3g}", diffusive_step_);
  if (courant(dt) > courant_limit) {
    return fmt::format("the advective limit, with a CFL number of {:.3g}", courant(dt));
  }
  if (dt * waves_ > courant_limit) {
    return fmt::format("the limit of the fastest wave, {:.3g}", courant_limit / waves_);
  }
  return {};
}

}  // namespace wraith
