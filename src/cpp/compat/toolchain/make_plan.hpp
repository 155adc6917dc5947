#pragma once

#include "compat/toolchain/process.hpp"

namespace wraith {

/// What a user's own make would build.
struct MakePlan {
  std::vector<Path> sources;  ///< before preprocessing, in the order in which it compiles them
  Command macros;             ///< -DNAME=VALUE
  Command flags;              ///< the folders of the tree that it includes from, and libraries
  Path program;
};

/// Asks make in `folder` for its commands, and runs none. `arguments` are a target and assignments.
MakePlan plan_make(const Path& folder, const Command& arguments);

}  // namespace wraith
