// The syntax of formulas. docs/formulas.md describes the language.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "support/index.hpp"

namespace wraith {

/// Far above any real use. They bound the time and the stack that a formula can take.
inline constexpr Index longest_formula = 10000;
inline constexpr Index deepest_nesting = 200;

/// A node of a formula's tree.
struct Phrase {
  /// An operator is a call that bears its sign as its name. A sum is one call of "+" with all its
  /// terms, and a negation a call of "-" with one argument.
  enum class Kind { number, name, call };

  Kind kind = Kind::number;
  Index position = 0;  ///< in the text
  std::string name{};  ///< in lower case
  double number = 0;
  std::vector<Phrase> arguments{};
  Index depth = 0;
};

/// A formula, parsed, and where it was given.
class Formula {
 public:
  /// Refuses text that is no formula. `origin` is such as "parameter.inp:12".
  Formula(std::string origin, std::string group, std::string key, std::string text);

  const std::string& key() const { return key_; }
  const std::string& text() const { return text_; }
  const Phrase& root() const { return *root_; }
  /// Such as "v in &terms".
  std::string label() const { return group_.empty() ? key_ : key_ + " in &" + group_; }
  /// The label, after the origin.
  std::string place() const { return origin_ + ": " + label(); }

  /// Shows the text, with a caret under that position.
  [[noreturn]] void refuse_at(Index position, const std::string& fault) const;

 private:
  std::string origin_, group_, key_, text_;
  std::shared_ptr<const Phrase> root_;
};

/// Whether a formula could use this word as a name.
bool is_name(const std::string& word);

}  // namespace wraith
