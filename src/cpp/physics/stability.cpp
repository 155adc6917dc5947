#include "physics/stability.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace wraith {
namespace {

constexpr double courant_limit = 1;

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

Stability::Stability(const Configuration& configuration, const StagePlan& plan,
                     const std::vector<double>& crossing_rates)
    : advection_(crossing_rates.at(0)) {
  const Grid& grid = configuration.grid();
  const Speeds& speeds = plan.speeds;
  // A mode of the highest wavenumber turns by this angle in a step of Courant number 1.
  const double angle = grid.walled() ? pi : 2 * pi / 3;
  waves_ = (speeds.frequency + speeds.buoyancy_frequency) / angle;
  if (speeds.alfven)
    waves_ +=
        crossing_rates.at(1) * (1 + speeds.dispersion_length * std::sqrt(largest_square(grid)));

  double damping = 0;
  for (const Equation& equation : plan.equations)
    damping = std::max(damping, equation.damping.fastest);
  damping += speeds.drag;
  diffusive_step_ = damping > 0 ? real_reach(configuration.build.stages) / damping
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
