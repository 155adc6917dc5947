#pragma once

#include "compat/configuration.hpp"
#include "compat/toolchain/process.hpp"

namespace wraith {

struct DriverRequest {
  Build build;
  Command arguments;  ///< sources, objects and compiler flags, as on a compiler's command line
  Path user_directory;
  std::vector<Path>
      source_folders;  ///< to search for changed operators, beside those of the sources
  bool uses_openmp = false;
  bool uses_cuda = false;
  bool is_named_as_in_2020 = false;  ///< the solver, as in that release of SPECTER
  /// Those of a whole tree. Where they are stock, the bridge takes their place.
  std::vector<Path> tree_sources{};
};

/// Compiles a user's sources against the bridge, and links them unless -c is among the arguments.
/// GHOST sources that define the module grid get layer 1 alone.
void build_driver(const DriverRequest& request);

}  // namespace wraith
