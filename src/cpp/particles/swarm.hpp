#pragma once

#include "particles/motion.hpp"
#include "stepping/scheme.hpp"

namespace wraith {

/// A set of particles, each on the rank whose slab it is in, and their advance by the fluid's
/// stages. Every call that takes a flow or a space is collective.
class Swarm {
 public:
  Swarm(const ParticleSettings& settings, const Problem& problem)
      : settings_(settings), problem_(problem), law_(settings, problem) {}

  const ParticleSettings& settings() const { return settings_; }
  const Particles& particles() const { return particles_; }
  /// Replaces all particles. Each rank may give any of them.
  void set(Space& space, Particles particles);

  /// As [particle][expression].
  std::vector<double> sample(const Flow& flow, const std::vector<Expression>& expressions) const;

  /// Gives the longest step that the particles allow, if it `measures`.
  double begin_step(const Flow& flow, const StagePlan& plan, bool measures);
  /// `flow` is the result of that stage of the fluid.
  void take_stage(const Flow& flow, const StagePlan& plan, const Scheme& scheme, Index number,
                  double dt);
  /// Moves the particles to where the stages have taken them, once the step stands.
  void finish_step(Space& space, double dt);
  bool is_finite() const { return is_finite_; }

  /// Notes the position and the fluid's velocity at this nominal step, for the history.
  void remember(const Flow& flow, Index step);
  /// The steps to which Particle::earlier_flow belongs.
  std::array<Index, 2> remembered{};

 private:
  /// Sets the rates, and gives the longest step that they allow.
  /// With the fluid's acceleration from its equation.
  double find_present_rates(const Flow& flow, const StagePlan& plan, bool measures);
  double find_rates(const Flow& flow, const Vector& acceleration, bool measures);
  void migrate(Space& space);

  const ParticleSettings& settings_;
  const Problem& problem_;
  ParticleLaw law_;
  Particles particles_;
  bool is_finite_ = true;
  mutable std::vector<double> shares_;  // the sampler's

  // During a step, in the order of the particles.
  std::vector<Motion> inputs_, rates_, sums_;
  std::vector<double> samples_;        // from which the rates were found
  std::vector<Field> start_velocity_;  // of the fluid
};

}  // namespace wraith
