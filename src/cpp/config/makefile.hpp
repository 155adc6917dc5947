#pragma once

#include <map>
#include <string>
#include <string_view>

namespace wraith {

struct MakeVariable {
  std::string value;
  std::string origin;  ///< "file:line"
};

/// The variables that a Makefile.in assigns, with references to one another expanded.
std::map<std::string, MakeVariable> parse_makefile(std::string_view text,
                                                   const std::string& file_name);

}  // namespace wraith
