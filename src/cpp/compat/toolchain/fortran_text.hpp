#pragma once

// As much reading of Fortran as building it takes.

#include <string>
#include <vector>

#include "support/files.hpp"

namespace wraith {

/// A file in `folder`, and every file that it includes at any depth, from there or from the folder
/// include.
std::vector<Path> included_files(const Path& folder, const std::string& file);

/// The text of all those.
std::string with_includes(const Path& folder, const std::string& file);

/// The names in a text outside comments, in lower case.
std::vector<std::string> words_in(const std::string& text);
/// The subroutines and functions that it defines.
std::vector<std::string> routines_in(const std::string& text);

struct ModuleUse {
  std::vector<std::string> defined;
  std::vector<std::string> used;
};
ModuleUse modules_in(const std::string& text);

}  // namespace wraith
