#pragma once

#include "compat/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"
#include "run/timeline.hpp"
#include "stepping/error_control.hpp"
#include "stepping/mean_flow.hpp"

namespace wraith {

/// Chooses the length of each step under `cfl`, and otherwise warns of a dt that is too long.
class StepControl {
 public:
  StepControl(const Configuration& configuration, const Timeline& timeline, const Console& console)
      : configuration_(configuration),
        timeline_(timeline),
        console_(console),
        errors_(configuration) {}

  /// Measures the mean flow and the waves of the state, if that is due, which it is whenever the
  /// `version` of the fields has changed. To be called before each step. Collective.
  void watch(Space& space, const StagePlan& plan, Index version);
  /// Takes that version for the one which it has last seen.
  void accept_version(Index version) { version_ = version; }
  bool has_seen(Index version) const { return version == version_; }
  const Frame& frame() const { return mean_flow_.frame; }
  ErrorControl& errors() { return errors_; }

  /// `remaining` is the time to the next stop, and the result is that or an equal part of it.
  /// The `peaks` are the stepper's, which a fixed dt needs only now and then.
  double choose(const StagePlan& plan, const std::optional<Peaks>& peaks, double remaining,
                double last_dt, double particle_step);
  /// Counts the step that was chosen last, which has stood or is to be taken again.
  void count_step(bool has_stood);
  /// What has limited the last step, and all of them. Both are empty for a fixed dt.
  const std::string& limit() const { return limit_; }
  std::string describe_limits() const;

  /// Of the last step in which it was measured.
  double courant() const { return courant_; }
  /// From the last measurement before any trouble.
  double advised_dt() const { return advised_dt_; }
  /// What the limit for accuracy has cost, or nothing if that is little.
  std::string describe_cost() const;

  /// Says once, if it is so, that one of Wraith's own schemes would be much faster.
  void advise();

  void save(NamedNumbers& numbers) const;
  void restore(const NamedNumbers& numbers);

 private:
  /// Whether the steps depend on what `watch` measures, and not only the warnings.
  bool steers() const {
    return configuration_.discretisation.cfl > 0 || configuration_.discretisation.moves_frame;
  }
  void watch_waves(Space& space, const StagePlan& plan, const Speeds& speeds);
  double estimate_gain(const StagePlan& plan, const Peaks& peaks, double dt) const;

  const Configuration& configuration_;
  const Timeline& timeline_;
  Console console_;

  ErrorControl errors_;
  Index version_ = 0;
  std::string limit_;
  std::map<std::string, Index> steps_by_limit_;
  Index steps_taken_again_ = 0;
  MeanFlow mean_flow_;
  double gain_ = 0;  // of rk3 over this run, at the last measurement
  bool has_advised_ = false;
  double third_order_step_ = 0;  // what accurate_step_ would be with rk3
  double accurate_step_ = 0;     // 0 for no limit
  Index steps_to_watch_ = 0;
  Index watch_interval_ = 1;
  bool has_warned_ = false;

  Index steps_ = 0;
  double stable_steps_ = 0;  // that stability alone would have needed
  double courant_ = 0;
  double advised_dt_ = 0;
};

}  // namespace wraith
