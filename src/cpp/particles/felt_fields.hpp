#pragma once

// What particles feel of a flow.

#include "particles/particle_settings.hpp"
#include "problem/system.hpp"
#include "stepping/particles/law.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {

/// The velocity of any system that has one in three dimensions.
Vector fluid_velocity(const Flow& flow);
/// Dv/Dt in a periodic box, from the equation of motion.
Vector fluid_acceleration(const Flow& flow, const StagePlan& plan);

/// Those whose samples ParticleLaw::rate needs. Only light particles feel the `acceleration`.
std::vector<Expression> felt_fields(const ParticleSettings& settings, const Flow& flow,
                                    const Vector& acceleration);
/// With the coefficients as they are now.
ParticleLaw law_of(const ParticleSettings& settings, const Problem& problem);

}  // namespace wraith
