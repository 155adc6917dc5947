#include "config/makefile.hpp"

#include <fmt/core.h>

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

}  // namespace

Variables parse_makefile(std::string_view text, const std::string& file_name) {
  Variables variables;
  std::istringstream lines{std::string(text)};
  std::string statement;
  Index number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    statement += line;
    if (ends_with(statement, "\\")) {
      statement.back() = ' ';
      continue;
    }
    assign(statement.substr(0, statement.find('#')), fmt::format("{}:{}", file_name, number),
           variables);
    statement.clear();
  }
  Variables result = variables;
  for (auto& [name, variable] : result) variable.value = expanded(variable.value, variables);
  return result;
}

}  // namespace wraith
