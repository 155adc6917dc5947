#pragma once

#include "compat/families/family.hpp"
#include "particles/swarm.hpp"

namespace wraith {

/// The first particles of a set: at random, from its seed file or from restart files. Collective.
void seed_particles(Swarm& swarm, const ReportedFlow& flow);
/// Refuses a file that seed_particles would refuse. Collective.
void check_particle_files(const Configuration& configuration, const Communicator& communicator);

/// Writes all files of a set for that nominal step. Collective.
void write_particles(const Swarm& swarm, const ReportedFlow& flow, Index step, double time);

}  // namespace wraith
