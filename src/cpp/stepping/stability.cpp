#include "stepping/stability.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace wraith {
namespace {

/// The longest step for which the scheme, a truncated exponential, lets no mode with this rate
/// grow.
double stable_step(Complex rate, Index stages) {
  constexpr double increment = 1e-3;
  const Complex direction = rate / std::abs(rate);
  for (int steps = 1;; ++steps) {
    Complex growth = 1;
    for (Index o = stages; o >= 1; --o)
      growth = 1.0 + steps * increment * direction * growth / static_cast<double>(o);
    if (std::norm(growth) > 1 + 1e-12) return (steps - 1) * increment / std::abs(rate);
  }
}

/// Implicit diffusion holds Alfven waves of any length while dt B^2 is below this. The factors lie
/// just under those at which a step's matrix for one wave first has an eigenvalue above 1. The
/// trapezoidal stages of the fourth order hardly damp a stiff mode.
double held_alfven_step(const Problem& problem) {
  const double nu = problem.equations.viscosity();
  const double mu = problem.equations.or_zero("mu");
  if (nu + mu == 0) return 0;
  const double ratio = std::min(nu, mu) / std::max(nu, mu);
  return (problem.discretisation.order == 3 ? 0.14 + 0.5 * std::sqrt(ratio) : 0.014) * (nu + mu);
}

/// Whether the limit is that of the scheme's own stable range, and not a cautious one.
bool is_tuned(const Discretisation& discretisation) {
  return discretisation.is_exponential || discretisation.limits_mean_flow;
}

}  // namespace

Stability::Stability(const Problem& problem, const StagePlan& plan, const Peaks& peaks,
                     double mean_flow_frequency)
    : advection_(peaks.crossing + std::sqrt(peaks.crossing_square)),
      courant_limit_(std::max(1.0, is_tuned(problem.discretisation)
                                       ? usual_cfl(problem.discretisation.order, problem.grid)
                                       : 0)) {
  const Grid& grid = problem.grid;
  const Speeds& speeds = plan.speeds;
  // A mode of the highest wavenumber turns by this angle in a step of Courant number 1.
  const double angle = grid.walled() ? pi : 2 * pi / 3;
  waves_ = (speeds.frequency + speeds.buoyancy_frequency) / angle;
  const double volume = peaks.specific_volume > 0 ? peaks.specific_volume : 1;
  const double highest = std::sqrt(grid.largest_square());
  double alfven =
      peaks.alfven_crossing * (std::sqrt(volume) + volume * speeds.dispersion_length * highest);
  // Orders 3 and 4 are stable along the imaginary axis up to sqrt(3) and sqrt(8), and the five
  // stages of the fourth order with implicit diffusion up to 3.34.
  const bool is_third = problem.discretisation.order == 3;
  const bool has_five = !is_third && problem.discretisation.diffuses_implicitly();
  const double reach = has_five ? 3.34 : std::sqrt(is_third ? 3 : 8);
  if (const double held = held_alfven_step(problem); peaks.alfven_square > 0 && held > 0)
    alfven = std::min(alfven, reach / angle * peaks.alfven_square / held);
  waves_ += alfven;
  waves_ += (std::sqrt(peaks.sound_square) + speeds.dispersion * highest) * highest / angle;

  double damping = 0;
  for (const Equation& equation : plan.equations)
    damping = std::max(damping, equation.damping.fastest);
  damping = (plan.integrates_damping ? 0 : damping) + speeds.drag +
            speeds.viscosity * volume * highest * highest;
  diffusive_step_ = damping > 0 ? stable_step(-damping, problem.discretisation.order)
                                : std::numeric_limits<double>::infinity();

  const double frequency =
      is_tuned(problem.discretisation) ? mean_flow_frequency + angle * waves_ : 0;
  oscillatory_step_ = frequency > 0 ? reach / frequency : std::numeric_limits<double>::infinity();
  // A plume carries the shortest waves in z for many steps, so there even the peak counts, together
  // with the diffusion. The waves leave it in the end, which allows this Courant number.
  if (peaks.crossing_in_z > 0) {
    const double plume_step = (is_third ? 0.82 : has_five ? 1.05 : 0.92) / peaks.crossing_in_z;
    oscillatory_step_ = std::min(oscillatory_step_, plume_step);
    if (!has_five)
      oscillatory_step_ = std::min(oscillatory_step_, stable_step({-damping, reach / plume_step},
                                                                  problem.discretisation.order));
  }
}

double Stability::step_for(double cfl) const {
  return std::min({advective_step(cfl), 0.8 * diffusive_step_, oscillatory_step_});
}

std::string Stability::broken_limit(double dt) const {
  if (dt > diffusive_step_) return fmt::format("the viscous limit, {:.3g}", diffusive_step_);
  if (dt > oscillatory_step_)
    return fmt::format("the limit of the fastest wave, {:.3g}", oscillatory_step_);
  if (courant(dt) > courant_limit_) {
    return fmt::format("the advective limit, with a CFL number of {:.3g}", courant(dt));
  }
  if (dt * waves_ > courant_limit_) {
    return fmt::format("the limit of the fastest wave, {:.3g}", courant_limit_ / waves_);
  }
  return {};
}

}  // namespace wraith
