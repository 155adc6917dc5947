#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/namelist.hpp"

namespace wraith {

/// One key's value, if it has one, read as a type.
class Setting {
 public:
  Setting() = default;
  explicit Setting(NamelistEntry entry) : entry_(std::move(entry)) {}

  explicit operator bool() const { return entry_.has_value(); }
  /// This setting if it has a value, else the other.
  Setting operator|(const Setting& other) const { return *this ? *this : other; }

  double real(double fallback = 0) const;
  Index integer(Index fallback = 0) const;
  bool logical(bool fallback = false) const;
  std::string text(const std::string& fallback = "") const;
  /// Text in lower case, which must be one of `choices`; gives its position there.
  Index choice(const std::vector<std::string>& choices, Index fallback = 0) const;
  /// The value as it was written.
  std::string written() const { return entry_ ? entry_->value : ""; }

  /// Refuses a value that is present unless `holds`. `rule` says what would be right.
  const Setting& require(bool holds, const std::string& rule) const;
  const Setting& positive() const { return require(real(1) > 0, "it must be above 0"); }
  const Setting& not_negative() const { return require(real() >= 0, "it must not be negative"); }
  const Setting& between(Index lowest, Index highest) const;

 private:
  std::optional<NamelistEntry> entry_;
};

/// A namelist file with its overrides. It remembers what is asked of it, and those are the keys it
/// knows: no second list has to be kept in step.
class Input {
 public:
  Input(std::string_view text, std::string file_name);

  /// Applies "group.key=value".
  void override_with(const std::string& assignment);

  /// Asks for a key, which puts its group in use.
  Setting operator()(const std::string& group, const std::string& key);
  /// The same for one of `count` elements. A single value stands for all of them.
  Setting element(const std::string& group, const std::string& key, Index element, Index count);
  /// Takes a group out of use again.
  void skip(const std::string& group) { asked_.erase(group); }
  /// Looks without asking.
  bool mentions(const std::string& group, const std::string& key = "") const;

  /// Refuses any key of a group in use, and any override, that nothing asked for.
  void refuse_unknown_keys() const;
  /// Remarks on skipped text: groups that are not `known`, and second copies of groups in use.
  std::vector<std::string> remarks(const std::vector<std::string>& known) const;

  const std::string& file_name() const { return file_name_; }

 private:
  const NamelistGroup* find(const std::string& name) const;

  std::string file_name_;
  std::vector<NamelistGroup> groups_;
  std::multimap<std::string, NamelistEntry> overrides_;
  std::map<std::string, std::vector<std::string>> asked_;
};

/// A value from the command line or a makefile, where text needs no quotes.
Setting loose_setting(const std::string& key, const std::string& value, const std::string& origin);

}  // namespace wraith
