#pragma once

// Files with some numbers for each particle. The ranks hold equal shares of them, in the order of
// the particles' numbers. Every call is collective.

#include <functional>
#include <optional>

#include "grid/grid.hpp"
#include "io/netcdf_file.hpp"

namespace wraith {

struct ParticleTable {
  Index count = 0;  ///< on all ranks
  Index width = 0;
  std::vector<double> values;  ///< [particle][column], of this rank's share

  /// From rows on any rank, each of which starts with its particle's number.
  static ParticleTable gather(const Communicator& communicator, Index count, Index width,
                              const std::vector<double>& rows);
  ParticleTable columns(Range range) const;
};

/// Gives the reason why a row of three numbers cannot be, or nothing.
using RowCheck = std::function<std::string(const double*)>;

/// Reads the count, one more number, and three numbers for each particle, from text or from raw
/// reals of either precision.
ParticleTable read_particle_text(const Communicator& communicator, const Path& path, Index count,
                                 const RowCheck& check);
ParticleTable read_particle_reals(const Communicator& communicator, const Path& path, Index count,
                                  const RowCheck& check);

/// The time in a file of either kind, if that can be read. Not collective.
std::optional<double> particle_file_time(const Path& path, Index count);

/// Writes the count, the time and the values: as text if there is no precision.
void write_particle_file(const Communicator& communicator, const Path& path,
                         const ParticleTable& table, double time,
                         std::optional<Precision> precision);

}  // namespace wraith
