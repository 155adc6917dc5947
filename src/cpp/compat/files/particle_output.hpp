// The files of particles, under GHOST's names. Every call is collective.
#pragma once

#include "compat/families/family.hpp"
#include "particles/swarm.hpp"

namespace wraith {

/// The number and the time of the files that a restart goes on from.
struct ParticleStart {
  Index number = 0;
  double time = 0;
};

ParticleStart find_particle_start(const Configuration& configuration,
                                  const Communicator& communicator, const Console& console);
/// For a checkpoint that does not tell it.
Index last_particle_number_before(const ParticleSettings& settings,
                                  const Communicator& communicator, double time);

/// The first particles of a set: at random, from its seed file or from restart files.
void seed_particles(Swarm& swarm, const ReportedFlow& flow, const ParticleStart& start);
/// Refuses a file that seed_particles would refuse.
void check_particle_files(const Configuration& configuration, const Communicator& communicator,
                          const Console& console);

/// Makes trajectories.nc end where particles that were just seeded begin, or sets it aside.
void begin_trajectories(const Swarm& swarm, const Flow& flow, const ParticleStart& start,
                        const Console& console);
/// The same for particles from a checkpoint of that time.
void resume_trajectories(const Swarm& swarm, const Flow& flow, double time, const Console& console);
/// Writes all files of a set for that nominal step.
void write_particles(const Swarm& swarm, const ReportedFlow& flow, Index number, Index step,
                     double time, const Console& console);

}  // namespace wraith
