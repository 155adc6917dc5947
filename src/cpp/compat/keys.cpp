#include "compat/keys.hpp"

#include <map>

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

/// The groups whose keys may stand in another one too.
const std::map<std::string_view, std::string_view> borrowed{
    {"status", "parameter"},
    {"forcing", "parameter"},
    {"passive", "scalar scabound"},
    {"pstatus", "plagpart"},
    {"inerpart", "pinerpart lagpart"},
    {"testpart", "ptestpart lagpart"},
    {"thermal_v", "ptestpart"},
    {"SOLVER",
     "velocity scalar mscalar passive boussinesq rotation magfield uniformb hallparam wavefunction "
     "compressible cmhdb alphav alphab penalty gravity"},
    {"FIELD", "velocity scalar mscalar magfield"}};

bool matches(const std::string& pattern, const std::string& name) {
  return pattern == Key::any_name ||
         std::equal(pattern.begin(), pattern.end(), name.begin(), name.end(),
                    [](char wanted, char letter) {
                      return wanted == letter || (wanted == '#' && letter >= '0' && letter <= '9');
                    });
}

const Key* find_in(std::string_view group, const std::string& name) {
  for (const Key& key : all_keys()) {
    if (key.group != group) continue;
    for (const std::string& pattern : split(key.names, " ")) {
      if (matches(pattern, name)) return &key;
    }
  }
  return nullptr;
}

bool is_named_after_solver(const std::string& group) {
  const auto is_named = [&](const Solver& solver) { return solver.name == upper_case(group); };
  return std::any_of(all_solvers().begin(), all_solvers().end(), is_named);
}

/// The group under which the table has it; empty if there is none.
std::string declared_group(const std::string& group) {
  const auto is_it = [&](const Key& key) { return key.group == group; };
  if (borrowed.count(group) > 0 || std::any_of(all_keys().begin(), all_keys().end(), is_it))
    return group;
  if (is_named_after_solver(group)) return "SOLVER";
  return contains(recipe_names(), group) ? "FIELD" : "";
}

std::string in_code(std::string_view words, std::string_view prefix = "") {
  std::vector<std::string> parts = split(words, " ");
  for (std::string& part : parts) part = fmt::format("`{}{}`", prefix, part);
  return join(parts);
}

std::string heading_of(std::string_view group) {
  const std::string title = group == "SOLVER"  ? "The group that is named after the solver"
                            : group == "FIELD" ? "The group of a built-in field"
                                               : in_code(group, "&");
  std::string text = "\n## " + title + "\n\n";
  if (borrowed.count(group) > 0)
    text += fmt::format("It also takes the keys of {}.\n\n", in_code(borrowed.at(group), "&"));
  if (group == "plagpart") text += "GHOST's newest format has these keys in `&pstatus`.\n\n";
  return text + "| key | default | range | meaning |\n|---|---|---|---|\n";
}

}  // namespace

std::string KeyRange::describe() const {
  switch (kind) {
    case Kind::any: return {};
    case Kind::not_negative: return "0 or more";
    case Kind::positive: return "above 0";
    case Kind::whole:
      return lowest == highest ? std::to_string(lowest) : fmt::format("{} to {}", lowest, highest);
  }
  unknown_case();
}

const Key& declaration_of(const std::string& group, const std::string& name) {
  std::vector<std::string> groups{declared_group(group)};
  // A group of physics may bear a solver's name, as &cmhdb does.
  if (is_named_after_solver(group)) groups.emplace_back("SOLVER");
  if (const auto lenders = borrowed.find(groups.back()); lenders != borrowed.end()) {
    for (const std::string& other : split(lenders->second, " ")) groups.push_back(other);
  }
  for (const std::string& candidate : groups) {
    if (const Key* key = find_in(candidate, name)) return *key;
  }
  throw std::logic_error(fmt::format("{} of &{} is not declared in key_table.cpp", name, group));
}

bool is_known_group(const std::string& group) {
  return !declared_group(group).empty() ||
         contains({"edqnmles", "ppic", "phybrid", "picinitflds", "elecstat"},
                  group);  // for wraith-fc
}

std::string group_meant_by(const std::string& unknown) {
  for (const Key& key : all_keys()) {
    if (edit_distance(unknown, key.group) == 1) return std::string(key.group);
  }
  return {};
}

std::string describe_keys() {
  std::string text =
      "# Keys\n\n"
      "This page is the output of `wraith keys`. [Input](input.md) tells how a file is laid out. "
      "In a name, `#` stands for a\n"
      "digit, and `NAME` for a name of your choice. A key without a default takes one that follows "
      "from other keys. GHOST's newest "
      "format requires no\n"
      "physical key: one that is required below is 0 there, unless the solver's own group gives it "
      "a default.\n";
  std::string_view group;
  for (const Key& key : all_keys()) {
    if (std::exchange(group, key.group) != key.group) text += heading_of(group);
    text += fmt::format("| {} | {} | {} | {} |\n", in_code(key.names), key.fallback,
                        key.range.describe(), key.meaning);
  }
  return text;
}

}  // namespace wraith
