// trajectories.nc: a RecordFile of (time, trajectory). Every call is collective.
#pragma once

#include "io/console.hpp"
#include "io/particle_files.hpp"

namespace wraith {

/// Adds a time, or starts the file. `names` has one for each column. Whatever the file holds of
/// that time or later, or of other particles, is set aside.
void append_trajectories(const Communicator& communicator, const Path& path,
                         const ParticleTable& table, const std::vector<std::string>& names,
                         double time, const std::string& input, const Console& console);

/// The positions at that time; an empty table if the file has none for so many particles.
ParticleTable read_trajectory_positions(const Communicator& communicator, const Path& path,
                                        Index count, double time);

/// Takes back the records from that time on, which a resumed run will write again.
void rewind_trajectories(const Communicator& communicator, const Path& path, double time,
                         const Console& console);
/// Ends the file with that time, and sets a copy aside if it went on.
void end_trajectories_at(const Communicator& communicator, const Path& path, double time,
                         const Console& console);

}  // namespace wraith
