#pragma once

#include "config/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"
#include "physics/stage_plan.hpp"
#include "run/timeline.hpp"

namespace wraith {

/// Chooses the length of each step under `cfl`, and otherwise warns of a dt that is too long.
class StepControl {
 public:
  StepControl(const Configuration& configuration, const Timeline& timeline, const Console& console)
      : configuration_(configuration), timeline_(timeline), console_(console) {}

  /// Measures the waves of the state, if that is due. To be called before each step. Collective.
  void watch_waves(Space& space, const StagePlan& plan);
  /// Makes that due, because something else than a step has changed the state or the equations.
  void state_changed();

  /// `remaining` is the time to the next stop, and the result is that or an equal part of it.
  /// `crossing_rates` are the stepper's, which a fixed dt needs only now and then.
  double choose(const StagePlan& plan, const std::vector<double>& crossing_rates, double remaining,
                double last_dt);

  /// Of the last step in which it was measured.
  double courant() const { return courant_; }
  /// From the last measurement before any trouble.
  double advised_dt() const { return advised_dt_; }
  /// What the limit for accuracy has cost, or nothing if that is little.
  std::string describe_cost() const;

  void save(NamedNumbers& numbers) const;
  void restore(const NamedNumbers& numbers);

 private:
  const Configuration& configuration_;
  const Timeline& timeline_;
  Console console_;

  double accurate_step_ = 0;  // 0 for no limit
  Index steps_to_watch_ = 0;
  Index watch_interval_ = 1;
  bool has_warned_ = false;

  Index steps_ = 0;
  double stable_steps_ = 0;  // that stability alone would have needed
  double courant_ = 0;
  double advised_dt_ = 0;
};

}  // namespace wraith
