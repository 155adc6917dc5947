#pragma once

#include "particles/swarm.hpp"

namespace wraith {

/// Advances swarms of one kind by the fluid's stages. They feel the same fields, and so share the
/// splines of each stage. Every call is collective.
class Cohort {
 public:
  /// It must outlast the cohort.
  void add(Swarm& swarm) { swarms_.push_back(&swarm); }

  /// Gives the longest step that the particles allow, if it `measures`.
  double begin_step(const Flow& flow, const StagePlan& plan, bool measures);
  /// `flow` is the result of that stage of the fluid.
  void take_stage(const Flow& flow, const StagePlan& plan, const Scheme& scheme, Index number,
                  double dt);
  /// Moves the particles to where the stages have taken them, once the step stands.
  void finish_step(Space& space, double dt);

 private:
  bool is_light() const { return swarms_[0]->settings().is_light; }
  /// With the fluid's acceleration from its equation.
  void sample_present(const Flow& flow, const StagePlan& plan);
  void sample(const Flow& flow, const Vector& acceleration);

  std::vector<Swarm*> swarms_;
  SamplerMemory memory_;
  std::vector<double> samples_;
  std::vector<Field> start_velocity_;  // of the fluid, during a step
};

}  // namespace wraith
