// The unknowns that &unknowns adds to a solver.

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr Index most_added_unknowns = 1000;
constexpr Index longest_name = 40;

/// No built-in field, fragment or key is meant for it.
NamedUnknown added(NamedUnknown unknown, const std::string& name) {
  unknown.name = name;
  unknown.is_added = true;
  unknown.input = {};
  unknown.damping = {};
  unknown.blends.clear();
  unknown.file_tag = "_" + name;
  for (Index i = 0; i < unknown.size(); ++i) {
    unknown.components[i] = unknown.size() == 1 ? name : name + "xyz"[i];
    unknown.forces[i] = "f_" + unknown.components[i];
    unknown.time_means[i] = "mean_" + unknown.components[i];
  }
  if (unknown.is_solenoidal) unknown.multiplier = "pr_" + name;
  return unknown;
}

}  // namespace

std::string Reader::meaning_of_name(const std::string& name) const {
  if (contains({"x", "y", "z", "t", "pi"}, name))
    return "a part of the language, in which case does not matter";
  if (result_.parameters.count(name) > 0 || result_.equations.has_coefficient(name) || name == "dt")
    return "a coefficient of this solver";
  for (const NamedUnknown& unknown : result_.unknowns) {
    if (unknown.name == name || contains(unknown.components, name) ||
        contains(unknown.components, name + "y"))
      return "an unknown";
  }
  return {};
}

void Reader::add_named_unknown(const NamelistEntry& entry, const std::string& name) {
  const Setting setting(entry);
  const bool is_vector = entry.key != "scalars";
  setting.require(
      is_name(name) && length(name) <= longest_name,
      fmt::format("a name is a letter, and then up to {} letters, digits or _", longest_name - 1));
  setting.require(length(result_.unknowns) < most_added_unknowns,
                  fmt::format("a run takes at most {} unknowns", most_added_unknowns));
  setting.require(entry.key != "solenoidal" || !result_.grid.is_planar,
                  "the 2D code has stream functions for that; use one, or a three-dimensional "
                  "solver with ny = 1");
  std::vector<std::string> files{"time", "number", "fields"};
  for (const NamedUnknown& unknown : result_.unknowns) {
    for (const auto* names : {&unknown.forces, &unknown.time_means})
      files.insert(files.end(), names->begin(), names->end());
    files.push_back(unknown.multiplier);
    if (unknown.is_added || unknown.kind == Unknown::Kind::scalar) continue;
    for (const std::string& derived :
         split(unknown.kind == Unknown::Kind::velocity ? "wx wy wz" : "bx by bz jx jy jz", " "))
      files.push_back(derived);
  }
  for (const std::string& part :
       is_vector ? std::vector{name, name + "x", name + "y", name + "z"} : std::vector{name}) {
    const std::string meaning = contains(files, part) && (part != name || !is_vector)
                                    ? "a name in this solver's files"
                                    : meaning_of_name(part);
    setting.require(meaning.empty(),
                    fmt::format("{} is already {}; choose another name", part, meaning));
  }

  const auto add = [&](NamedUnknown unknown) {
    if (!result_.grid.walled()) unknown.multiplier.clear();
    result_.unknowns.push_back(std::move(unknown));
  };
  if (entry.key == "solenoidal" && name == "v" && has(Solver::custom)) {
    NamedUnknown velocity = velocity_unknown();
    velocity.damping = {};
    add_unknown(velocity);
    read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  } else if (entry.key == "solenoidal") {
    add(added(velocity_unknown(), name));
  } else {
    for (const std::string& part :
         is_vector ? std::vector{name + "x", name + "y", name + "z"} : std::vector{name})
      add(added(scalar_unknown(part, "", ""), part));
  }
}

void Reader::read_added_unknowns() {
  const std::vector<NamelistEntry> entries = input_.entries("unknowns");
  const std::vector<std::string> keys{"solenoidal", "scalars", "vectors", "fresh"};
  for (const NamelistEntry& entry : entries) {
    if (!contains(keys, entry.key))
      refuse("{}: unknown key {} in &unknowns; the nearest known key is {}", entry.origin,
             entry.key, nearest(entry.key, keys));
  }
  for (const std::string& key : keys) {
    for (const NamelistEntry& entry : entries) {
      for (const std::string& name :
           split(entry.key == key ? lower_case(Setting(entry).text()) : "", " ,;")) {
        if (key != "fresh") {
          add_named_unknown(entry, name);
          continue;
        }
        const Index before = length(fresh_);
        for (const NamedUnknown& unknown : result_.unknowns) {
          if (unknown.is_added &&
              contains({name, name + "x", name + "y", name + "z"}, unknown.name))
            fresh_.push_back(unknown.name);
        }
        Setting(entry).require(
            length(fresh_) > before,
            name + " is not among the unknowns that this group adds; list it there too");
      }
    }
  }
  if (result_.unknowns.empty())
    refuse(
        "{}: the CUSTOM solver has no unknowns of its own; list some in &unknowns, as in scalars = "
        "\"u\"",
        input_.file_name());
}

}  // namespace wraith
