#pragma once

// Which files of a user's tree give way to the bridge.

#include "compat/configuration.hpp"

namespace wraith {

/// A source file, after preprocessing and with all that it includes.
struct TreeFile {
  Path path;
  std::string text;
  bool is_changed = false;  ///< from every version that upstream has published
};

enum class Choice {
  replaced,   ///< the bridge has all of it
  completes,  ///< linked behind the bridge, for the routines that this lacks
  own,        ///< linked before the bridge
};

struct OperatorChoice {
  std::vector<Choice> of_files;
  bool uses_operators = true;  ///< false if GHOST's modules are changed, which leaves layer 1
  std::string report;
};

/// Whether it is of the transforms, the timers or the I/O, for which the bridge always stands.
bool is_of_layer_1(const Path& path);

/// `bridge` is the text of the bridge with its operators.
OperatorChoice choose_operators(const std::vector<TreeFile>& files, const std::string& bridge,
                                Dialect dialect);

}  // namespace wraith
