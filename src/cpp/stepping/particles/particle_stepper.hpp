#pragma once

#include "backend/memory.hpp"
#include "stepping/particles/law.hpp"
#include "stepping/scheme.hpp"

namespace wraith {

/// One rank's particles of one population, in the memory of the back end.
struct ParticleArrays {
  Index count = 0;
  Buffer<Motion> motions;
  Buffer<ParticleLabel> labels;
  Buffer<Motion> inputs, sums;  ///< during a step: of the stages after the first, and the scheme's

  /// The positions at the input of a stage.
  PointList positions(Index stage = 0) const {
    return {(stage == 0 ? motions : inputs).data(), sizeof(Motion), count};
  }
};

/// The fields that particles feel, as [particle][field] in the memory of the back end.
struct ParticleSamples {
  const double* values = nullptr;
  Index width = 0;

  WRAITH_INLINE const double* operator[](Index particle) const { return values + particle * width; }
};

/// Advances particles where they lie. No call is collective.
class ParticleStepper {
 public:
  virtual ~ParticleStepper() = default;

  /// The largest ParticleLaw::pace at the start of a step.
  virtual double fastest_pace(const ParticleLaw& law, const ParticleArrays& particles,
                              ParticleSamples samples) = 0;
  /// It leaves the motions as they are, so that a step can be taken again.
  virtual void take_stage(const ParticleLaw& law, ParticleArrays& particles,
                          ParticleSamples samples, const Scheme& scheme, Index number,
                          double dt) = 0;
  /// Moves them to where the stages and their rebounds take them. False if any is not finite.
  virtual bool finish_step(const ParticleLaw& law, ParticleArrays& particles,
                           ParticleSamples samples, double dt) = 0;
  /// Notes the positions, and the fluid's velocities there, in the labels.
  virtual void remember(ParticleArrays& particles, ParticleSamples velocities) = 0;

  /// Takes those away that lie outside this rank's slab.
  virtual Particles remove_leavers(ParticleArrays& particles) = 0;
  /// Whether so many neighbours in memory lie far apart in z that sorting them would pay.
  virtual bool are_scattered(const ParticleArrays& particles) = 0;
};

}  // namespace wraith
