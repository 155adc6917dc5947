#pragma once

#include <deque>

#include "compat/files/particle_output.hpp"
#include "particles/cohort.hpp"
#include "run/named_view.hpp"

namespace wraith {

/// A run's particles: their start, their share of a step, and their place in a checkpoint. Every
/// call is collective.
class Populations {
 public:
  /// `checkpoint` is null unless the run goes on from a checkpoint.
  void start(const NamedView& view, Timeline& timeline, StoredState* checkpoint,
             const Console& console);

  /// In the order of the configuration's particles.
  std::deque<Swarm>& swarms() { return swarms_; }
  bool empty() const { return swarms_.empty(); }
  /// The files that they were read from, if they were.
  const ParticleStart& origin() const { return origin_; }
  /// Whether they came from the checkpoint, and were not made at its instant.
  bool are_resumed() const { return are_resumed_; }

  /// Gives the longest step that they allow, if it `measures`.
  double begin_step(const NamedView& view, const StagePlan& plan, bool measures);
  /// `view` shows the result of that stage of the fluid.
  void take_stage(const NamedView& view, const StagePlan& plan, const Stepper::Step& step,
                  Index number);
  void finish_step(Engine& engine, double dt);

  void save(NamedNumbers& numbers) const;
  void add_to(ColumnSources& sources, const Space& space) const;

 private:
  std::deque<Swarm> swarms_;
  Cohort cohort_;  // of those that move
  ParticleStart origin_;
  bool are_resumed_ = false;
};

}  // namespace wraith
