// The limits of Stability and of Wave know only the physics that someone has listed. This one knows
// none: it judges the scheme's own estimate of its error.
#pragma once

#include "io/checkpoint_file.hpp"
#include "stepping/engine.hpp"

namespace wraith {

/// Decides which steps are checked, whether they stand, and how long the next may be. Its verdicts
/// depend only on sums over all ranks.
class ErrorControl {
 public:
  explicit ErrorControl(const Problem& problem) : problem_(&problem) {}

  /// The longest step that the last check allows.
  double limit() const { return limit_; }
  /// Every step is checked unless the other limits know all speeds, since nothing else would then
  /// keep it stable.
  bool is_due(double dt, bool are_speeds_known) const;
  /// Makes the next step a checked one.
  void state_changed();

  /// Whether a checked step stands. If not, the limit is now below it. `estimate` is that of the
  /// scheme which took it, and `courant` is the step's advective Courant number.
  bool accepts(const StepErrors& errors, const Scheme::Estimate& estimate, double dt,
               double courant);
  void count_unchecked_step() { --steps_to_check_; }

  void save(NamedNumbers& numbers) const;
  void restore(const NamedNumbers& numbers);

 private:
  double tolerance_at(double courant) const;
  /// By which factor the step could be longer, for the relative error of one part of an unknown.
  double margin(double error, double tolerance, const Scheme::Estimate& estimate) const;
  bool is_excused(Index part, const PartError& found, double dt);
  void plan_next_check(double margin, double dt);

  const Problem* problem_;
  double limit_ = HUGE_VAL;
  double checked_dt_ = 0;
  Index interval_ = 1;
  Index steps_to_check_ = 0;
  std::vector<double> noise_;  // for each part, the error that no shorter step would cure
  // While a step is being taken again.
  bool was_loud_ = false;  // the noise of the last step that was checked
  Index failures_ = 0;
  StepErrors failed_errors_;
  double failed_dt_ = 0;
};

}  // namespace wraith
