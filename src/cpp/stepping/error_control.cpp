#include "stepping/error_control.hpp"

#include <cmath>

#include "stepping/pruning.hpp"
#include "support/finite.hpp"

namespace wraith {

namespace {

constexpr Index longest_interval = 32;
/// The next step aims this far below what would just pass.
constexpr double safety = 0.9;
constexpr double deepest_cut = 0.2;
/// A step this much longer than the last checked one is checked too.
constexpr double trusted_growth = 1.5;

}  // namespace

bool ErrorControl::is_due(double dt, bool are_speeds_known) const {
  return problem_->discretisation.checks_error() &&
         (steps_to_check_ <= 0 || !are_speeds_known || dt > trusted_growth * checked_dt_);
}

void ErrorControl::state_changed() {
  limit_ = HUGE_VAL;
  steps_to_check_ = 0;
  interval_ = 1;
  noise_.clear();
  was_loud_ = false;
}

/// A wave keeps its error for as long as it lasts, but an eddy forgets it within a turn. So up to
/// ten times as much is allowed where the flow's own advection fills the step.
double ErrorControl::tolerance_at(double courant) const {
  // Rounded, so that round-off in the peak speed cannot show in the steps.
  const double share = std::floor(16 * std::min(1.0, 2 * courant)) / 16;
  return problem_->discretisation.tolerance * (1 + 9 * share * share);
}

/// The estimate tells the angle z by which a wave with this error would turn in the step. A scheme
/// of order p errs by z^p/(p + 1)! in each radian of that wave.
double ErrorControl::margin(double error, double tolerance,
                            const Scheme::Estimate& estimate) const {
  const auto order = static_cast<double>(std::min<Index>(problem_->discretisation.order, 4));
  const double angle = std::pow(error / estimate.factor, 1.0 / estimate.power);
  return std::pow(tolerance * std::tgamma(order + 2), 1 / order) / angle;
}

/// A shorter step cannot cure everything. Round-off stays, and so does the jump by which a first
/// stage meets the walls. What grows from nothing has the same relative error at any step.
bool ErrorControl::is_excused(Index part, const PartError& found, double dt) {
  if (failures_ == 0) return false;
  if (failures_ > 1 && found.before < 1e-3 * found.after) return true;
  const double last = failed_errors_[part].error;
  if (dt > 0.7 * failed_dt_ || !(found.error > last * std::pow(dt / failed_dt_, 1.5))) return false;
  noise_[part] = 4 * last;
  return true;
}

bool ErrorControl::accepts(const StepErrors& errors, const Scheme::Estimate& estimate, double dt,
                           double courant) {
  double largest = 0;
  for (const PartError& found : errors) largest = std::max(largest, found.before);
  noise_.resize(errors.size());

  double least = HUGE_VAL;
  for (Index part = 0; part < length(errors); ++part) {
    const PartError& found = errors[part];
    if (!is_finite(found.error + found.after)) least = 0;
    if (least == 0 ||
        found.error <= std::max(noise_[part], round_off(problem_->precision) * largest))
      continue;
    // A background must not hide a weak departure from it, but a weak background may be hidden.
    const PartError& departure = errors[part | 1];
    const double size = std::max({found.before, found.after, departure.before, departure.after});
    const double own = margin(found.error / size, tolerance_at(courant), estimate);
    if (own >= 1 || !is_excused(part, found, dt)) least = std::min(least, own);
  }

  if (least < 1) {
    // A second failure cuts deep enough to show whether cutting helps.
    limit_ = dt * std::clamp(safety * least, deepest_cut, failures_ > 0 ? 0.5 : safety);
    failed_errors_ = errors;
    failed_dt_ = dt;
    ++failures_;
    interval_ = 1;
    steps_to_check_ = 0;
    return false;
  }
  // Noise is remembered only while it is faint and lasts, and for a few checks at most. Loud noise
  // that comes again is let pass once more, or else no step could ever reach the next output.
  const bool is_loud = *std::max_element(noise_.begin(), noise_.end()) > 1e-4 * largest;
  const bool has_come_again = std::exchange(was_loud_, is_loud) && failures_ > 0;
  for (Index part = 0; part < length(errors); ++part)
    noise_[part] = noise_[part] > 1e-4 * largest && !has_come_again
                       ? 0
                       : std::min(0.9 * noise_[part], 32 * errors[part].error);
  plan_next_check(least, dt);
  return true;
}

void ErrorControl::plan_next_check(double margin, double dt) {
  // Rounded, so that the order of the sums cannot show in the steps.
  const double growth = std::floor(64 * safety * std::min(margin, 4.0)) / 64;
  const double limit = growth > 2 ? HUGE_VAL : dt * std::max(1.0, growth);
  const bool is_settled =
      failures_ == 0 && (growth > trusted_growth || std::abs(limit / limit_ - 1) < 0.15);
  interval_ = is_settled ? std::min(2 * interval_, longest_interval) : 1;
  steps_to_check_ = interval_ - 1;
  limit_ = limit;
  checked_dt_ = dt;
  failures_ = 0;
}

void ErrorControl::save(NamedNumbers& numbers) const {
  const Discretisation& discretisation = problem_->discretisation;
  if (!discretisation.checks_error()) return;
  numbers["error.method"] = {discretisation.tolerance, static_cast<double>(discretisation.order)};
  numbers["error.limit"] = {limit_};
  numbers["error.checked_dt"] = {checked_dt_};
  numbers["error.interval"] = {static_cast<double>(interval_)};
  numbers["error.steps_to_check"] = {static_cast<double>(steps_to_check_)};
  numbers["error.noise"] = noise_;
  if (was_loud_) numbers["error.was_loud"] = {};
}

void ErrorControl::restore(const NamedNumbers& numbers) {
  NamedNumbers own;
  save(own);
  const auto method = numbers.find("error.method");
  if (own.empty() || method == numbers.end() || method->second != own.at("error.method")) return;
  limit_ = numbers.at("error.limit").at(0);
  checked_dt_ = numbers.at("error.checked_dt").at(0);
  interval_ = static_cast<Index>(numbers.at("error.interval").at(0));
  steps_to_check_ = static_cast<Index>(numbers.at("error.steps_to_check").at(0));
  noise_ = numbers.at("error.noise");
  was_loud_ = numbers.count("error.was_loud") > 0;
}

}  // namespace wraith
