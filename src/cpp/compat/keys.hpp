// Every key of an input file is declared once, in key_table.cpp.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/index.hpp"

namespace wraith {

/// The numbers that a key may take.
struct KeyRange {
  enum class Kind { any, not_negative, positive, whole };
  Kind kind = Kind::any;
  Index lowest = 0, highest = 0;  ///< of a whole number

  /// Empty for any.
  std::string describe() const;
};

/// Keys that share a meaning. Reading, --set, set_coefficient, the record of a run and the manual
/// all take them from here.
struct Key {
  /// Stands for the default of a key that must be given.
  static constexpr std::string_view required = "required";

  /// Stands for the keys whose names the user chooses.
  static constexpr std::string_view any_name = "NAME";

  /// "SOLVER" stands for the group that is named after the solver, and "FIELD" for that of a
  /// built-in field.
  std::string_view group;
  std::string_view names;     ///< with blanks between them; # stands for a digit
  std::string_view fallback;  ///< as the input would give it; empty where it follows from others
  KeyRange range;
  std::string_view meaning;
};

const std::vector<Key>& all_keys();
/// The declaration of a key, which may be that of another group where the same key can stand.
const Key& declaration_of(const std::string& group, const std::string& name);
/// Whether any run reads a group of this name.
bool is_known_group(const std::string& group);
/// A known group from which that one differs by a letter; empty if there is none.
std::string group_meant_by(const std::string& unknown);
/// The manual's page of keys, in Markdown.
std::string describe_keys();

}  // namespace wraith
