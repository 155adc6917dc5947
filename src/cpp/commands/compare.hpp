#pragma once

#include <optional>

#include "support/files.hpp"

namespace wraith {

struct CompareOptions {
  std::vector<Path> runs;
  std::optional<double> tolerance;  ///< by default from the precision of the fields
  bool only_common = false;         ///< passes files and rows that one run lacks
};

/// `wraith compare`: prints the differences, and says whether the runs agree. It needs no MPI.
bool compare_runs(const CompareOptions& options);

}  // namespace wraith
