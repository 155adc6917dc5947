#pragma once

#include "particles/swarm.hpp"

namespace wraith {

/// Advances swarms of one kind by the fluid's stages. They feel the same fields, and so share the
/// splines of each stage. Every call is collective.
class Cohort {
 public:
  /// It must outlast the cohort.
  void add(Swarm& swarm) { members_.push_back({&swarm}); }

  /// Gives the longest step that the particles allow, if it `measures`.
  double begin_step(Engine& engine, const Flow& flow, const StagePlan& plan, bool measures);
  /// `flow` is the result of that stage of the fluid.
  void take_stage(Engine& engine, const Flow& flow, const StagePlan& plan, const Scheme& scheme,
                  Index number, double dt);
  /// Moves the particles to where the stages have taken them, once the step stands.
  void finish_step(Engine& engine, double dt);

 private:
  struct Member {
    Swarm* swarm;
    ParticleLaw law{};          ///< for this step
    ParticleSamples samples{};  ///< for this stage
  };

  const ParticleSettings& settings() const { return members_[0].swarm->settings(); }
  /// These sample at the particles' input of a stage. The first takes the fluid's acceleration from
  /// its equation.
  void sample_present(const Flow& flow, const StagePlan& plan, Index stage);
  void sample(const Flow& flow, const Vector& acceleration, Index stage);

  std::vector<Member> members_;
  Buffer<double> samples_;
  std::vector<Field> start_velocity_;  // of the fluid, during a step
};

}  // namespace wraith
