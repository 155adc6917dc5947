#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compat/keys.hpp"
#include "io/namelist.hpp"

namespace wraith {

/// One key's value, if it has one, read as a type.
class Setting {
 public:
  Setting() = default;
  /// Refuses a value outside the range of the key's declaration, if there is one.
  explicit Setting(std::optional<NamelistEntry> entry, const Key* key = nullptr);

  explicit operator bool() const { return entry_.has_value(); }
  /// This setting if it has a value, else the other.
  Setting operator|(const Setting& other) const { return *this ? *this : other; }

  // Without a value these give the declared default, or else zero or nothing.
  double real() const { return or_default().real(0); }
  Index integer() const { return or_default().integer(0); }
  bool logical() const { return or_default().logical(false); }
  std::string text() const { return or_default().text(""); }
  // These are for a default that follows from other keys.
  double real(double fallback) const;
  Index integer(Index fallback) const;
  bool logical(bool fallback) const;
  std::string text(const std::string& fallback) const;
  /// Text in lower case, which must be one of `choices`; gives its position there.
  Index choice(const std::vector<std::string>& choices, Index fallback = 0) const;
  bool is_required() const { return key_ != nullptr && key_->fallback == Key::required; }
  /// The same key with another value, which `origin` has given.
  Setting with_value(const std::string& name, double value, const std::string& origin) const;
  std::string origin() const { return entry_ ? entry_->origin : ""; }
  /// The value as it was written.
  std::string written() const { return entry_ ? entry_->value : ""; }

  /// Refuses a value that is present unless `holds`. `rule` says what would be right.
  const Setting& require(bool holds, const std::string& rule) const;
  const Setting& positive() const { return require(real(1) > 0, "it must be above 0"); }
  const Setting& not_negative() const { return require(real() >= 0, "it must not be negative"); }
  const Setting& between(Index lowest, Index highest) const;

 private:
  Setting or_default() const;

  std::optional<NamelistEntry> entry_;
  const Key* key_ = nullptr;
};

/// Values as the input would give them, by group and key.
using ResolvedKeys = std::map<std::string, std::map<std::string, std::string>>;

/// In quotes, as a namelist takes text.
std::string in_quotes(const std::string& text);

/// A namelist file with its overrides. It remembers what is asked of it, and those are the keys
/// that the run reads.
class Input {
 public:
  Input(std::string_view text, std::string file_name);

  /// Applies "group.key=value".
  void override_with(const std::string& assignment);

  /// Asks for a key, which puts its group in use.
  Setting operator()(const std::string& group, const std::string& key);
  /// The same for one of `count` elements. A single value stands for all of them.
  Setting element(const std::string& group, const std::string& key, Index element, Index count);
  /// The same for a list of any length.
  std::vector<Setting> list(const std::string& group, const std::string& key);
  /// Takes out every copy of a group, each as an input of its own with all overrides of that group.
  std::vector<Input> take_copies(const std::string& group);
  /// Asks for all keys of a group whose keys the user chooses. Gives their values in order, from
  /// every copy of the group, with those of overrides in place of the file's.
  std::vector<NamelistEntry> entries(const std::string& group);
  /// Takes a group out of use again.
  void skip(const std::string& group) { asked_.erase(group); }
  /// The last value of a key as it was written, without asking. An empty group stands for any.
  std::string written(const std::string& group, const std::string& key) const;
  /// Looks without asking.
  bool mentions(const std::string& group, const std::string& key = "") const;

  /// Refuses any key of a group in use, and any override, that nothing asked for.
  void refuse_unknown_keys() const;
  /// Remarks on skipped text: groups that are not in use, and second copies of those that are.
  std::vector<std::string> remarks() const;

  /// Notes the value of a key that follows from flags or from other keys, as the input would give
  /// it.
  void resolve(const std::string& group, const std::string& key, const std::string& value) {
    resolved_[group][key] = value;
  }
  /// Every key that was asked for and has a value or a default.
  ResolvedKeys resolved() const;

  const std::string& file_name() const { return file_name_; }

 private:
  explicit Input(std::string file_name) : file_name_(std::move(file_name)) {}
  /// By their places, from the last override that gives the key, or else from the file.
  std::map<Index, NamelistEntry> elements(const std::string& group, const std::string& key,
                                          bool is_list);
  const NamelistGroup* find(const std::string& name) const;

  std::string file_name_;
  std::vector<NamelistGroup> groups_;
  std::multimap<std::string, NamelistEntry> overrides_;
  std::map<std::string, std::vector<std::string>> asked_;
  std::vector<std::string> taken_whole_;
  ResolvedKeys resolved_;
};

/// A value from the command line or a makefile, where text needs no quotes.
Setting loose_setting(const std::string& key, const std::string& value, const std::string& origin);

}  // namespace wraith
