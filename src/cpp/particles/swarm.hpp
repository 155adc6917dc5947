#pragma once

#include "particles/felt_fields.hpp"
#include "stepping/engine.hpp"

namespace wraith {

/// A set of particles, each in the back end's memory on the rank whose slab it is in. Every call
/// that may change them or that takes a flow is collective.
class Swarm {
 public:
  explicit Swarm(const ParticleSettings& settings) : settings_(settings) {}

  const ParticleSettings& settings() const { return settings_; }
  /// The count on this rank.
  Index size() const { return arrays_.count; }
  /// A copy of those, for the host.
  Particles particles(const Space& space) const;
  /// Replaces all particles. Each rank may give any of them.
  void set(const Space& space, const Particles& particles);
  /// As [particle][expression], for the host.
  std::vector<double> sample(const Flow& flow, const std::vector<Expression>& expressions) const;

  /// For the stages, which a Cohort takes.
  ParticleArrays& arrays() { return arrays_; }
  /// Moves the particles to where the stages have taken them, once the step stands.
  void finish_step(Engine& engine, const ParticleLaw& law, ParticleSamples samples, double dt);
  bool is_finite() const { return is_finite_; }

  /// Notes the position and the fluid's velocity at this nominal step, for the history.
  void remember(Engine& engine, const Flow& flow, Index step);
  /// The steps to which Particle::earlier_flow belongs.
  std::array<Index, 2> remembered{};

 private:
  void append(const Space& space, const Particles& particles);
  void replace_sorted(const Space& space, const Particles& particles);

  const ParticleSettings& settings_;
  ParticleArrays arrays_;
  bool is_finite_ = true;
};

}  // namespace wraith
