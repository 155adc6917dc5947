#include "run/suitability.hpp"

#include "io/namelist.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

constexpr std::string_view key_prefix = "key:";
/// Stands for Cz in the signature of a grid of Chebyshev points.
constexpr Index chebyshev_mark = -1;

std::vector<double> signature(const Configuration& configuration) {
  const Grid& grid = configuration.grid;
  const std::array<Index, 7> whole{grid.nx,
                                   grid.ny,
                                   grid.nz,
                                   grid.is_chebyshev ? chebyshev_mark : grid.continuation,
                                   grid.wall_order,
                                   configuration.equations.has("th") ? 1 : 0,
                                   configuration.equations.has("a") ? 1 : 0};
  std::vector<double> numbers(whole.begin(), whole.end());
  numbers.insert(numbers.end(), grid.box.begin(), grid.box.end());
  return numbers;
}

std::string describe_signature(const std::vector<double>& n) {
  return fmt::format(
      "a {} x {} x {} grid ({}) in a {} x {} x {} box with v{}{}", n.at(0), n.at(1), n.at(2),
      n.at(3) == chebyshev_mark ? "Chebyshev in z" : fmt::format("Cz {}, oz {}", n.at(3), n.at(4)),
      n.at(7), n.at(8), n.at(9), n.at(5) > 0 ? ", theta" : "", n.at(6) > 0 ? ", a" : "");
}

/// The signature tells only of v, theta and a.
void check_unknowns(const StoredState& checkpoint, const Configuration& configuration) {
  const std::vector<Unknown>& unknowns = configuration.equations.unknowns;
  const auto count = checkpoint.numbers().find("unknowns");
  bool suits = count == checkpoint.numbers().end() ||
               count->second.at(0) == static_cast<double>(unknowns.size());
  std::vector<std::string> names;
  for (const Unknown& unknown : unknowns) {
    suits = suits && checkpoint.has_field(unknown.components[0]);
    names.push_back(unknown.name);
  }
  if (suits) return;
  refuse(
      "{} holds other unknowns than this run's {}; give the same solver and npassive, or another "
      "odir",
      checkpoint.name(), join(names));
}

/// As "velocity.nu", with their values as text.
std::map<std::string, std::string> keys_in(const NamedNumbers& numbers) {
  std::map<std::string, std::string> keys;
  for (const auto& [name, values] : numbers) {
    const auto equals = name.find('=');
    if (starts_with(name, key_prefix))
      keys[name.substr(key_prefix.size(), equals - key_prefix.size())] = name.substr(equals + 1);
  }
  return keys;
}

}  // namespace

void describe_input(const Configuration& configuration, NamedNumbers& numbers) {
  numbers["signature"] = signature(configuration);
  numbers["unknowns"] = {static_cast<double>(configuration.equations.unknowns.size())};
  for (const auto& [group, keys] : configuration.keys) {
    for (const auto& [key, value] : keys)
      numbers[fmt::format("{}{}.{}={}", key_prefix, group, key, value)] = {};
  }
}

void compare_input(const Configuration& configuration, const StoredState& stored,
                   const Console& console) {
  NamedNumbers present;
  describe_input(configuration, present);
  if (stored.numbers().at("signature") != present.at("signature")) {
    refuse("{} is of {}, but this run is of {}; give the same set-up, or another odir",
           stored.name(), describe_signature(stored.numbers().at("signature")),
           describe_signature(present.at("signature")));
  }
  check_unknowns(stored, configuration);

  std::map<std::string, std::string> then = keys_in(stored.numbers());
  std::map<std::string, std::string> now = keys_in(present);
  if (then.empty())
    return console.notice(stored.name() +
                          " does not tell the input that it ran with, so its forces are kept, "
                          "whatever the input now gives");
  for (const auto& [key, value] : then) now.emplace(key, "nothing");
  std::vector<std::string> changes;
  std::vector<std::string> for_fragments;
  for (const auto& [key, value] : now) {
    const std::string& old = then.emplace(key, "nothing").first->second;
    if (old == value || (parse_real(old) && parse_real(old) == parse_real(value))) continue;
    changes.push_back(fmt::format("{} from {} to {}", key, old, value));
    const std::vector<std::string> names = split(key, ".");
    if (!contains({"status", "parameter", "let"}, names[0]) &&
        configuration.legacy_values.count(names[1]) > 0 &&
        configuration.parameters.count(names[1]) == 0)
      for_fragments.push_back(key);
  }
  if (!changes.empty()) console.notice("the input has changed " + join(changes));
  if (!configuration.user_directory.empty() && !for_fragments.empty())
    console.warning(
        fmt::format("the fields and forces that fragments have made stay as they were, although "
                    "the input has changed {}; "
                    "to run the fragments of the forces again, go on from field files with stat",
                    join(for_fragments)));
}

}  // namespace wraith
