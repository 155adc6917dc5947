#include "compat/input.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

NamelistEntry loose_entry(const std::string& key, std::string value, const std::string& origin) {
  if (length(value) >= 2 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0]) {
    value = value.substr(1, value.size() - 2);
  }
  return {key, value, true, false, origin};
}

/// At the commas that stand outside any parentheses.
std::vector<std::string> split_list(std::string text) {
  Index depth = 0;
  for (char& letter : text) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (letter == ',' && depth == 0) letter = '\n';
  }
  return split(text, "\n");
}

}  // namespace

std::string in_quotes(const std::string& text) {
  std::string quoted = "\"";
  for (const char letter : text)
    quoted.append(letter == '"' ? 2 : 1, letter == '\n' ? ' ' : letter);
  return quoted + '"';
}

Setting::Setting(std::optional<NamelistEntry> entry, const Key* key)
    : entry_(std::move(entry)), key_(key) {
  if (!entry_ || key == nullptr) return;
  switch (key->range.kind) {
    case KeyRange::Kind::any: break;
    case KeyRange::Kind::not_negative: not_negative(); break;
    case KeyRange::Kind::positive: positive(); break;
    case KeyRange::Kind::whole: between(key->range.lowest, key->range.highest); break;
  }
}

Setting Setting::or_default() const {
  if (entry_ || key_ == nullptr || key_->fallback.empty() || is_required()) return *this;
  return Setting(loose_entry("", std::string(key_->fallback), "the default"));
}

Setting Setting::with_value(const std::string& name, double value,
                            const std::string& origin) const {
  return Setting(loose_entry(name, fmt::format("{}", value), origin), key_);
}

const Setting& Setting::require(bool holds, const std::string& rule) const {
  if (entry_ && !holds) refuse("{}: {} = {}: {}", entry_->origin, entry_->key, entry_->value, rule);
  return *this;
}

const Setting& Setting::between(Index lowest, Index highest) const {
  return require(lowest <= integer(lowest) && integer(lowest) <= highest,
                 fmt::format("it must be from {} to {}", lowest, highest));
}

double Setting::real(double fallback) const {
  if (!entry_) return fallback;
  const std::optional<double> value = parse_real(entry_->value);
  require(value.has_value(), "it must be a finite number, such as 2, 0.5 or 1e-3");
  return value.value_or(fallback);
}

Index Setting::integer(Index fallback) const {
  if (!entry_) return fallback;
  const double value = real();
  require(value == std::floor(value), "it must be a whole number");
  require(std::abs(value) < 1e12, "it must be below 1e12 in size");
  return static_cast<Index>(value);
}

bool Setting::logical(bool fallback) const {
  if (!entry_) return fallback;
  const std::optional<bool> value = parse_logical(entry_->value);
  require(value || written() == "0" || written() == "1", "it must be .true. or .false.");
  return value.value_or(written() == "1");
}

std::string Setting::text(const std::string& fallback) const {
  if (!entry_) return fallback;
  require(entry_->is_quoted, fmt::format("text and paths need straight quotes, as in {} = \"{}\"",
                                         entry_->key, entry_->value));
  return entry_->value;
}

Index Setting::choice(const std::vector<std::string>& choices, Index fallback) const {
  if (!entry_) return fallback;
  const auto found = std::find(choices.begin(), choices.end(), lower_case(trimmed(text())));
  require(found != choices.end(), "it must be one of: " + join(choices));
  return found - choices.begin();
}

Setting loose_setting(const std::string& key, const std::string& value, const std::string& origin) {
  return Setting(loose_entry(key, value, origin));
}

Input::Input(std::string_view text, std::string file_name)
    : file_name_(std::move(file_name)), groups_(parse_namelist(text, file_name_)) {
  if (groups_.empty()) {
    refuse("{} holds no namelist group; it should have groups such as &status ... /", file_name_);
  }
}

void Input::override_with(const std::string& assignment) {
  const auto equals = assignment.find('=');
  const std::vector<std::string> names = split(lower_case(assignment.substr(0, equals)), ".&");
  if (equals == std::string::npos || names.size() != 2) {
    refuse("--set {}: write it as group.key=value, such as parameter.dt=1e-3", assignment);
  }
  overrides_.emplace(names[0],
                     loose_entry(names[1], trimmed(assignment.substr(equals + 1)), "--set"));
}

/// Fortran reads the first group of a name. Prose that happens to hold "&name" does not count.
const NamelistGroup* Input::find(const std::string& name) const {
  const NamelistGroup* prose = nullptr;
  for (const NamelistGroup& group : groups_) {
    if (group.name != name) continue;
    if (group.fault.empty() || !group.entries.empty()) return &group;
    if (prose == nullptr) prose = &group;
  }
  return prose;
}

Setting Input::operator()(const std::string& group, const std::string& key) {
  return element(group, key, 0, 1);
}

std::map<Index, NamelistEntry> Input::elements(const std::string& group, const std::string& key,
                                               bool is_list) {
  find_or_add(asked_[group], key);
  std::map<Index, NamelistEntry> values;
  if (const NamelistGroup* found = find(group)) {
    if (!found->fault.empty()) throw Error(Status::input, found->fault);
    for (const NamelistEntry& entry : found->entries) {
      if (entry.key == key && !entry.is_null) values[entry.element] = entry;
    }
  }
  for (const auto& [name, entry] : overrides_) {
    if (name != group || entry.key != key) continue;
    values.clear();
    for (const std::string& value : is_list ? split_list(entry.value) : std::vector{entry.value}) {
      NamelistEntry own = entry;
      own.value = value;
      own.element = length(values);
      values[own.element] = own;
    }
  }
  std::vector<std::string> written;
  for (const auto& [place, entry] : values) {
    const bool is_plain = parse_real(entry.value) || parse_logical(entry.value);
    written.push_back(is_plain && !ends_with(key, "dir") ? entry.value : in_quotes(entry.value));
  }
  if (!values.empty()) resolve(group, key, join(written));
  return values;
}

Setting Input::element(const std::string& group, const std::string& key, Index element,
                       Index count) {
  const Key* declaration = &declaration_of(group, key);
  const std::map<Index, NamelistEntry> values = elements(group, key, count > 1);
  if (values.empty()) return Setting(std::nullopt, declaration);
  const NamelistEntry& last = values.rbegin()->second;
  if (last.element >= count && count == 1)
    refuse(
        "{}: {} has a decimal comma or a second value; write one value, and a number with a point",
        last.origin, key);
  const char* owners = ends_with(group, "inerpart") ? "populations" : "scalars";
  if (last.element >= count)
    refuse("{}: {} has more values than the {} {} that it is for; give one for each", last.origin,
           key, count, owners);
  Setting first(values.begin()->second, declaration);
  if (last.element == 0) return first;
  first.require(length(values) == count,
                fmt::format("give one value, or one for each of the {} {}", count, owners));
  return Setting(values.at(element), declaration);
}

std::vector<Setting> Input::list(const std::string& group, const std::string& key) {
  std::vector<Setting> settings;
  for (const auto& [place, entry] : elements(group, key, true))
    settings.emplace_back(entry, &declaration_of(group, key))
        .require(place + 1 == length(settings),
                 "a value before it in the list is missing; add that");
  return settings;
}

std::vector<Input> Input::take_copies(const std::string& group) {
  std::vector<Input> copies;
  const auto is_it = [&](const NamelistGroup& copy) { return copy.name == group; };
  for (const NamelistGroup& copy : groups_) {
    if (!is_it(copy) || (copy.entries.empty() && !copy.fault.empty())) continue;
    copies.push_back(Input(copy.origin));
    copies.back().groups_ = {copy};
  }
  if (copies.empty() && overrides_.count(group) > 0) copies.push_back(Input("--set"));
  const auto [first, last] = overrides_.equal_range(group);
  for (Input& copy : copies) copy.overrides_.insert(first, last);
  overrides_.erase(group);
  groups_.erase(std::remove_if(groups_.begin(), groups_.end(), is_it), groups_.end());
  return copies;
}

std::vector<NamelistEntry> Input::entries(const std::string& group) {
  std::vector<NamelistEntry> found;
  for (const NamelistGroup& copy : groups_) {
    if (copy.name != group || (copy.entries.empty() && find(group) != &copy)) continue;
    if (!copy.fault.empty()) refuse("{}. A formula stands in quotes, on one line", copy.fault);
    std::copy_if(copy.entries.begin(), copy.entries.end(), std::back_inserter(found),
                 [](const NamelistEntry& entry) { return !entry.is_null; });
  }
  for (const auto& pair : overrides_) {
    if (pair.first != group) continue;
    const auto is_replaced = [&](const NamelistEntry& entry) {
      return entry.key == pair.second.key;
    };
    const Index place = std::find_if(found.begin(), found.end(), is_replaced) - found.begin();
    found.erase(std::remove_if(found.begin(), found.end(), is_replaced), found.end());
    found.insert(found.begin() + place, pair.second);
  }
  find_or_add(taken_whole_, group);
  std::map<std::string, std::vector<std::string>> values;
  for (const NamelistEntry& entry : found) {
    find_or_add(asked_[group], entry.key);
    values[entry.key].push_back(entry.is_quoted ? in_quotes(entry.value) : entry.value);
    resolve(group, entry.key, join(values.at(entry.key)));
  }
  return found;
}

std::string Input::written(const std::string& group, const std::string& key) const {
  std::string value;
  for (const NamelistGroup& candidate : groups_) {
    for (const NamelistEntry& entry : candidate.entries) {
      if ((group.empty() || candidate.name == group) && entry.key == key) value = entry.value;
    }
  }
  return value;
}

bool Input::mentions(const std::string& group, const std::string& key) const {
  const auto matches = [&](const NamelistEntry& entry) { return key.empty() || entry.key == key; };
  const NamelistGroup* found = find(group);
  if (found != nullptr &&
      (key.empty() || std::any_of(found->entries.begin(), found->entries.end(), matches))) {
    return true;
  }
  return std::any_of(overrides_.begin(), overrides_.end(),
                     [&](const auto& pair) { return pair.first == group && matches(pair.second); });
}

void Input::refuse_unknown_keys() const {
  const auto check = [&](const std::string& group, const NamelistEntry& entry) {
    if (contains(asked_.at(group), entry.key)) return;
    std::string hint =
        fmt::format("the nearest known key is {}", nearest(entry.key, asked_.at(group)));
    for (const auto& [other, keys] : asked_) {
      if (contains(keys, entry.key)) hint += fmt::format(", and &{} has {}", other, entry.key);
    }
    refuse(
        "{}: unknown key {} in &{}; {}. Correct it, or remove it if this run needs nothing of it",
        entry.origin, entry.key, group, hint);
  };
  std::vector<std::string> in_use;
  for (const auto& [name, keys] : asked_) {
    in_use.push_back(name);
    if (const NamelistGroup* group = find(name)) {
      for (const NamelistEntry& entry : group->entries) check(name, entry);
    }
  }
  for (const auto& [name, entry] : overrides_) {
    if (!contains(in_use, name)) {
      refuse("--set {}.{}: this run reads no group &{}; the nearest that it reads is &{}", name,
             entry.key, name, nearest(name, in_use));
    }
    check(name, entry);
  }
}

ResolvedKeys Input::resolved() const {
  ResolvedKeys keys;
  std::set<std::pair<const Key*, std::string>> given;  // in any of the groups where they may stand
  for (const auto& [group, values] : resolved_) {
    if (asked_.count(group) == 0) continue;
    keys[group] = values;
    for (const auto& [name, value] : values) given.emplace(&declaration_of(group, name), name);
  }
  for (const auto& [group, names] : asked_) {
    for (const std::string& name : names) {
      const Key& key = declaration_of(group, name);
      const bool is_at_home = key.group == group || (key.group != "SOLVER" && mentions(group) &&
                                                     !mentions(std::string(key.group)));
      if (!key.fallback.empty() && key.fallback != Key::required && is_at_home &&
          given.emplace(&key, name).second)
        keys[group][name] = key.fallback;
    }
  }
  return keys;
}

std::vector<std::string> Input::remarks() const {
  std::vector<std::string> unused;
  std::vector<std::string> result;
  std::vector<std::string> unknown;
  for (const NamelistGroup& group : groups_) {
    if (group.entries.empty()) continue;
    if (asked_.count(group.name) > 0) {
      if (find(group.name) == &group || contains(taken_whole_, group.name)) continue;
      result.push_back(
          fmt::format("{}: skipping a second &{}; as in Fortran, only the first counts",
                      group.origin, group.name));
    } else if (is_known_group(group.name)) {
      find_or_add(unused, "&" + group.name);
    } else {
      const std::string meant = group_meant_by(group.name);
      unknown.push_back(fmt::format("&{} ({}{})", group.name, group.origin,
                                    meant.empty() ? "" : "; did you mean &" + meant + "?"));
    }
  }
  if (!unused.empty())
    result.push_back("skipping groups that this run does not use: " + join(unused));
  if (!unknown.empty()) result.push_back("skipping groups that no dialect knows: " + join(unknown));
  return result;
}

}  // namespace wraith
