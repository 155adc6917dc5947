#pragma once

// The syntax of Fortran namelist files, as gfortran reads it, for scalars and arrays of rank 1.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/index.hpp"

namespace wraith {

struct NamelistEntry {
  std::string key;    ///< in lower case
  std::string value;  ///< without its quotes
  bool is_quoted = false;
  bool is_null = false;  ///< leaves the variable as it was
  std::string origin;    ///< "file:line"
  Index element = 0;     ///< from 0; each value of a list is an entry
};

struct NamelistGroup {
  std::string name;  ///< in lower case
  std::string origin;
  std::vector<NamelistEntry> entries;
  /// What is wrong with its syntax, if anything. That matters only if the group is read.
  std::string fault;
};

/// UTF-8 text with plain newlines, from a file that may have a byte-order mark, be in UTF-16 or
/// end its lines otherwise. Bytes of other 8-bit encodings pass through.
std::string decode_text(std::string_view bytes);

/// Never fails: see NamelistGroup::fault.
std::vector<NamelistGroup> parse_namelist(std::string_view text, const std::string& file_name);

/// Empty unless the whole text is a finite Fortran number, such as 5, .5, 5.e-3, 1D-3 or 1+3.
std::optional<double> parse_real(std::string_view text);
std::optional<bool> parse_logical(std::string_view text);

}  // namespace wraith
