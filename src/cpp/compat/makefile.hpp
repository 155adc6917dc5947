#pragma once

#include <map>
#include <string>
#include <string_view>

namespace wraith {

struct MakeVariable {
  std::string value;
  std::string origin;           ///< "file:line"
  bool is_referred_to = false;  ///< by another line, so it may be only a helper
};

/// The variables that a Makefile.in assigns, with references to one another expanded and
/// conditionals followed. An include line is not followed, but shows as the variable "include".
std::map<std::string, MakeVariable> parse_makefile(std::string_view text,
                                                   const std::string& file_name);

}  // namespace wraith
