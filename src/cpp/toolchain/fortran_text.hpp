#pragma once

// As much reading of Fortran as building it takes.

#include <string>
#include <vector>

#include "support/files.hpp"

namespace wraith {

/// The text of a file in `folder`, and of every file that it includes at any depth, from there or
/// from the folder include.
std::string with_includes(const Path& folder, const std::string& file);

/// The names in that text outside comments, in lower case.
std::vector<std::string> words_in(const Path& folder, const std::string& file);

struct ModuleUse {
  std::vector<std::string> defined;
  std::vector<std::string> used;
};
ModuleUse modules_in(const std::string& text);

}  // namespace wraith
