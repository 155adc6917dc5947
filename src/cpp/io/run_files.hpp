#pragma once

// The numbers in the files of a run, whichever code wrote them. Nothing is collective.

#include <functional>
#include <string>
#include <vector>

#include "algebra/field.hpp"
#include "support/files.hpp"

namespace wraith {

/// A text file of Fortran reals.
struct Table {
  std::vector<std::vector<double>> columns;
  std::vector<double> resolutions;  ///< of each column's last digit, against its value

  static Table read(const Path& path);
};

/// All of a binary file of particles, from the count and the time on.
RealArray read_particle_values(const Path& path);

/// A stored field of unknown grid, raw or in NetCDF, read a stretch at a time.
class StoredValues {
 public:
  /// A raw file in either layout, or else the variable of that name in fields.LABEL.nc.
  StoredValues(const Path& folder, const std::string& name, const std::string& label);

  Index bytes() const { return bytes_; }
  /// 4 or 8: as NetCDF says, or else as the values suggest.
  Index real_bytes() const { return real_bytes_; }
  void set_real_bytes(Index real_bytes) { real_bytes_ = real_bytes; }
  Index size() const { return bytes_ / real_bytes_; }
  std::vector<double> read(Range values) const;

 private:
  std::function<void(Range bytes, char* data)> read_bytes_;
  Index bytes_ = 0;
  Index real_bytes_ = 8;
};

}  // namespace wraith
