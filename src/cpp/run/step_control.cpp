#include "run/step_control.hpp"

#include <cmath>

#include "stepping/stability.hpp"
#include "stepping/waves.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

// Measuring the waves costs part of a step. The interval grows up to these, since a flow changes
// fastest at its start.
constexpr Index adaptive_interval = 32;
constexpr Index fixed_interval = 256;

}  // namespace

void StepControl::watch(Space& space, const StagePlan& plan, Index version) {
  if (std::exchange(version_, version) != version && steers()) {
    steps_to_watch_ = 0;
    watch_interval_ = 1;
    errors_.state_changed();
  }
  if (steps_to_watch_-- > 0 || (!steers() && (has_warned_ || configuration_.output.benchmark > 0)))
    return;
  steps_to_watch_ = watch_interval_ - 1;
  watch_interval_ = steers() ? std::min(4 * watch_interval_, adaptive_interval)
                             : std::min(16 * watch_interval_, fixed_interval);
  if (steps_ >= adaptive_interval) advise();

  Speeds speeds = plan.speeds;
  const Discretisation& discretisation = configuration_.discretisation;
  if (discretisation.limits_mean_flow) {
    for (const int axis : {x_axis, y_axis}) speeds.flow[axis].constant = 0;
    mean_flow_ = measure_mean_flow(space, plan.equations, speeds.flow, discretisation.moves_frame);
    for (const int axis : {x_axis, y_axis}) speeds.flow[axis].constant = -frame()[axis];
  }
  watch_waves(space, plan, speeds);
}

void StepControl::watch_waves(Space& space, const StagePlan& plan, const Speeds& speeds) {
  const Schedule& schedule = configuration_.schedule;
  const bool adapts = configuration_.discretisation.cfl > 0;
  const Index order = configuration_.discretisation.order;
  // A program that does its own stepping may go past the last step.
  const double duration = std::abs(timeline_.time_at(schedule.last_step + 1) - timeline_.time());
  accurate_step_ = 0;
  third_order_step_ = HUGE_VAL;
  for (const Wave& wave : measure_waves(space, plan.equations, speeds, order)) {
    const double step = wave.accurate_step(order);
    if (!is_finite(step)) continue;  // the check of the fields will tell
    if (accurate_step_ == 0 || step < accurate_step_) accurate_step_ = step;
    third_order_step_ = std::min(third_order_step_, wave.accurate_step(3));
    const double growth = wave.numerical_growth(order, schedule.dt);
    // Less than a percent of the energy over the rest of the run is not worth a warning.
    if (adapts || has_warned_ || 2 * (std::abs(growth) - wave.damping) * duration < 0.01) continue;
    has_warned_ = true;
    console_.warning(fmt::format(
        "at t = {:g}, {} stages with dt = {:g} make waves of frequency {:.3g} {} at the rate "
        "{:.2g}, "
        "which outweighs their physical damping, {:.2g}. Use dt = {:.2g}, {}or cfl = 0.5 in "
        "&wraith",
        timeline_.time(), order, schedule.dt, wave.frequency, growth > 0 ? "grow" : "fade",
        std::abs(growth), wave.damping, step, order < 4 ? "--ord 4, " : ""));
  }
}

double StepControl::choose(const StagePlan& plan, const std::optional<Peaks>& peaks,
                           double remaining, double last_dt, double particle_step) {
  const Schedule& schedule = configuration_.schedule;
  const bool is_first = steps_++ == 0;
  if (!peaks) return remaining;
  const Stability stability(configuration_, plan, *peaks, mean_flow_.frequency);
  double dt = remaining;
  if (configuration_.discretisation.cfl > 0) {
    const double stable = stability.step_for(configuration_.discretisation.cfl);
    // From rest nothing limits the step but the force, so it starts at dt and may only double.
    const std::array<std::pair<double, const char*>, 5> limits{
        {{stable, "stability"},
         {2 * std::max(schedule.dt, last_dt), "growth from the last step"},
         {particle_step, "the particles"},
         {errors_.limit(), "the error estimate"},
         {accurate_step_ > 0 ? accurate_step_ : HUGE_VAL, "known waves"}}};
    const auto [longest, name] =
        *std::min_element(limits.begin(), limits.end(),
                          [](const auto& a, const auto& b) { return a.first < b.first; });
    if (!(std::min({stable, particle_step, errors_.limit()}) > 1e-6 * schedule.dt)) {
      fail(Status::diverged,
           "at step {} (t = {:g}) the limit of {} fell below a millionth of dt, so the run is "
           "blowing up; lower cfl in &wraith, or use a finer grid{}",
           timeline_.current_step(), timeline_.time(), name,
           configuration_.formulas.describe_suspects());
    }
    dt /= std::max(1.0, std::ceil(remaining / longest - 1e-9));
    const bool lands_again = dt == remaining && timeline_.is_on_step();
    limit_ = lands_again ? "the next output" : name;
    // Where a term may be faster than the known speeds, the estimate stands in for stability too.
    const bool is_for_accuracy =
        longest == accurate_step_ || (longest == errors_.limit() && plan.speeds.are_complete);
    stable_steps_ += is_for_accuracy ? dt / stable : 1;
  } else if (const std::string limit = stability.broken_limit(dt); is_first && !limit.empty()) {
    console_.warning(
        fmt::format("dt = {:g} is past {}; dt = {:.2g} would be safe, or set cfl = 0.5 in &wraith",
                    dt, limit, stability.safe_step()));
  }
  const double courant = stability.courant(dt);
  if (is_finite(courant) && courant > 0) courant_ = courant;
  if (is_first || (courant_ < 1 && courant > 0)) advised_dt_ = stability.safe_step();
  gain_ = estimate_gain(plan, *peaks, dt);
  return dt;
}

/// It leaves out what a moving frame would add.
double StepControl::estimate_gain(const StagePlan& plan, const Peaks& peaks, double dt) const {
  if (configuration_.has_own_scheme() || !(peaks.crossing > 0) || has_advised_) return 0;
  const Schedule& schedule = configuration_.schedule;
  const bool is_walled = configuration_.grid.walled();
  const Stability stability(configuration_, plan, peaks, 0);
  const double cfl = usual_cfl(3, configuration_.grid);
  double step = std::min(is_walled ? stability.step_for(cfl) : stability.advective_step(cfl),
                         third_order_step_);
  for (const Index interval :
       {schedule.field_interval, schedule.series_interval, schedule.last_step}) {
    if (interval > 0) step = std::min(step, schedule.dt * static_cast<double>(interval));
  }
  const double stage_cost = is_walled && !plan.speeds.alfven ? 0.75 : 1;  // of the rotational form
  return step / dt * static_cast<double>(configuration_.discretisation.order) / (3 * stage_cost);
}

void StepControl::advise() {
  if (gain_ < 2 || std::exchange(has_advised_, true)) return;
  console_.notice(fmt::format(
      "scheme = \"rk3\" in &wraith would reach the same time about {:.0f} times as fast, or more",
      gain_));
}

void StepControl::count_step(bool has_stood) {
  if (!limit_.empty()) ++(has_stood ? steps_by_limit_[limit_] : steps_taken_again_);
}

std::string StepControl::describe_limits() const {
  std::vector<std::string> parts;
  parts.reserve(steps_by_limit_.size());
  for (const auto& [limit, steps] : steps_by_limit_)
    parts.push_back(fmt::format("{} by {}", steps, limit));
  if (parts.empty()) return {};
  return fmt::format(
      "Steps were limited: {}{}", join(parts),
      steps_taken_again_ > 0
          ? fmt::format("; {} failed the error estimate and were taken again", steps_taken_again_)
          : "");
}

std::string StepControl::describe_cost() const {
  const auto steps = static_cast<double>(steps_);
  if (configuration_.discretisation.cfl == 0 || steps <= 1.2 * stable_steps_) return {};
  return fmt::format(
      "keeping the scheme accurate took {:.2g} times the steps that cfl alone allows{}",
      steps / stable_steps_,
      configuration_.discretisation.order < 4 ? "; scheme = \"rk4\" would take fewer" : "");
}

void StepControl::save(NamedNumbers& numbers) const {
  errors_.save(numbers);
  if (!steers()) return;
  numbers["mean_flow"] = {
      frame()[x_axis], frame()[y_axis], mean_flow_.frequency,
      (configuration_.has_own_scheme() ? configuration_.discretisation.order - 2.0 : 0),
      configuration_.discretisation.moves_frame ? 1.0 : 0.0};
  numbers["step_control"] = {static_cast<double>(configuration_.discretisation.order),
                             accurate_step_, static_cast<double>(steps_to_watch_),
                             static_cast<double>(watch_interval_)};
}

void StepControl::restore(const NamedNumbers& numbers) {
  errors_.restore(numbers);
  const auto found = numbers.find("step_control");
  if (found == numbers.end() ||
      found->second.at(0) != static_cast<double>(configuration_.discretisation.order))
    return;
  const Discretisation& discretisation = configuration_.discretisation;
  const std::vector<double> flow =
      numbers.count("mean_flow") > 0 ? numbers.at("mean_flow") : std::vector<double>(5);
  if (flow.at(3) !=
          (configuration_.has_own_scheme() ? configuration_.discretisation.order - 2.0 : 0) ||
      (flow.at(4) > 0) != discretisation.moves_frame)
    return;
  mean_flow_ = {{flow[0], flow[1]}, flow[2]};
  accurate_step_ = found->second.at(1);
  steps_to_watch_ = static_cast<Index>(found->second.at(2));
  watch_interval_ = static_cast<Index>(found->second.at(3));
}

}  // namespace wraith
