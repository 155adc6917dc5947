#include "compat/makefile.hpp"

#include <fmt/format.h>

#include <sstream>

#include "support/index.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Variables = std::map<std::string, MakeVariable>;

/// Replaces $(NAME) and ${NAME}. The bounds keep circular definitions finite.
std::string expanded(std::string value, const Variables& variables) {
  for (int round = 0; round < 32 && length(value) < 4096; ++round) {
    const auto open = std::min(value.find("$("), value.find("${"));
    const auto close = value.find_first_of(")}", open);
    if (close == std::string::npos) break;
    const auto known = variables.find(value.substr(open + 2, close - open - 2));
    if (known == variables.end()) break;
    value.replace(open, close - open + 1, known->second.value);
  }
  return value;
}

void assign(const std::string& statement, const std::string& origin, Variables& variables) {
  const auto equals = statement.find('=');
  if (equals == std::string::npos || equals == 0) return;
  const std::vector<std::string> words = split(statement.substr(0, equals), " \t:?+");
  const bool qualified = words.size() == 2 && (words[0] == "export" || words[0] == "override");
  if (words.size() != 1 && !qualified) return;
  const char kind = statement[equals - 1];
  if (kind == '?' && variables.count(words.back()) > 0) return;
  std::string value = trimmed(statement.substr(equals + 1));
  if (kind == ':') value = expanded(value, variables);
  MakeVariable& variable = variables[words.back()];
  if (kind == '+' && !variable.value.empty()) value = variable.value + " " + value;
  variable = {value, origin};
}

/// The test of an ifeq, ifneq, ifdef or ifndef.
bool holds(const std::string& keyword, const std::string& rest, const Variables& variables) {
  const bool is_negated = starts_with(keyword, "ifn");
  if (ends_with(keyword, "def")) {
    const auto found = variables.find(rest);
    return (found != variables.end() && !found->second.value.empty()) != is_negated;
  }
  std::string text = expanded(rest, variables);
  for (auto open = text.find("$("); open != std::string::npos; open = text.find("$(")) {
    text.erase(open, std::min(text.find(')', open), text.size() - 1) - open + 1);  // unset is empty
  }
  const std::vector<std::string> sides = split(text, "(),\"'");
  return (sides.empty() || (sides.size() == 2 && sides[0] == sides[1])) != is_negated;
}

/// Follows the conditionals, to tell which lines count.
class Branches {
 public:
  bool is_active() const {
    return std::all_of(open_.begin(), open_.end(),
                       [](State state) { return state == State::taken; });
  }

  /// False if the statement is no part of a conditional.
  bool follow(const std::string& statement, const Variables& variables) {
    const auto end = std::min(statement.find_first_of(" \t("), statement.size());
    const std::string keyword = statement.substr(0, end);
    const std::string rest = trimmed(statement.substr(end));
    if (contains({"ifeq", "ifneq", "ifdef", "ifndef"}, keyword)) {
      open_.push_back(holds(keyword, rest, variables) ? State::taken : State::waiting);
    } else if (keyword == "endif" && !open_.empty()) {
      open_.pop_back();
    } else if (keyword == "else" && !open_.empty()) {
      Branches chained;
      if (starts_with(rest, "if")) chained.follow(rest, variables);
      open_.back() = open_.back() != State::waiting ? State::past
                     : chained.is_active()          ? State::taken
                                                    : State::waiting;
    } else {
      return false;
    }
    return true;
  }

 private:
  enum class State { waiting, taken, past };
  std::vector<State> open_;
};

}  // namespace

Variables parse_makefile(std::string_view text, const std::string& file_name) {
  Variables variables;
  std::istringstream lines{std::string(text)};
  std::string statement;
  Index number = 0;
  Branches branches;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    statement += line;
    if (ends_with(statement, "\\")) {
      statement.back() = ' ';
      continue;
    }
    const std::string code = trimmed(statement.substr(0, statement.find('#')));
    const std::string origin = fmt::format("{}:{}", file_name, number);
    statement.clear();
    if (branches.follow(code, variables) || !branches.is_active()) continue;
    const std::vector<std::string> words = split(code, " \t");
    if (length(words) > 1 && contains({"include", "-include", "sinclude"}, words[0])) {
      variables["include"] = {words[1], origin};
    } else {
      assign(code, origin, variables);
    }
  }
  Variables result = variables;
  for (auto& [name, variable] : result) {
    variable.value = expanded(variable.value, variables);
    variable.is_referred_to = text.find("$(" + name + ")") != std::string_view::npos ||
                              text.find("${" + name + "}") != std::string_view::npos;
  }
  return result;
}

}  // namespace wraith
