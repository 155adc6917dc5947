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
  const ParticleLaw& law() const { return law_; }
  const Particles& particles() const { return particles_; }
  /// Replaces all particles. Each rank may give any of them.
  void set(Space& space, Particles particles);

  /// As [particle][expression].
  std::vector<double> sample(const Flow& flow, const std::vector<Expression>& expressions) const;

  // The parts of a step, which a Cohort calls. None is collective but the last.
  void begin_step();
  /// Those at the input of the next stage.
  void add_positions(std::vector<Point>& positions) const;
  /// Of the law's fields there, with `width` for each particle. They must last until the next ones.
  void take_samples(const double* samples, Index width);
  double longest_step() const;
  void take_stage(const Scheme& scheme, Index number, double dt);
  /// Moves the particles to where the stages have taken them, once the step stands.
  void finish_step(Space& space, double dt);
  bool is_finite() const { return is_finite_; }

  /// Notes the position and the fluid's velocity at this nominal step, for the history.
  void remember(const Flow& flow, Index step);
  /// The steps to which Particle::earlier_flow belongs.
  std::array<Index, 2> remembered{};

 private:
  void migrate(Space& space);

  const ParticleSettings& settings_;
  const Problem& problem_;
  ParticleLaw law_;
  Particles particles_;
  bool is_finite_ = true;
  // During a step, in the order of the particles.
  std::vector<Motion> inputs_, sums_;
  const double* samples_ = nullptr;
  Index width_ = 0;
};

}  // namespace wraith
