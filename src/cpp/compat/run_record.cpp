#include "compat/run_record.hpp"

#include <fmt/ranges.h>

#include "io/netcdf_file.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace wraith {

namespace {

std::string group_text(const std::string& group, const std::map<std::string, std::string>& keys) {
  std::string text = "&" + group + "\n";
  for (const auto& [key, value] : keys) text += fmt::format("  {} = {}\n", key, value);
  return text + "/\n";
}

}  // namespace

std::string record_text(const Configuration& configuration, const Values& coefficients,
                        const Path& folder) {
  const auto from_here = [&](const Path& path) {
    return in_quotes(std::filesystem::proximate(path, folder).string());
  };
  const OutputSettings& output = configuration.output;
  const Equations& equations = configuration.equations;
  const Grid& grid = configuration.grid;
  std::string text = "! Wraith writes here what the last run in this folder ran with.\n";
  text += group_text(
      "run", {{"format", std::to_string(NetcdfFile::format_version)},
              {"version", in_quotes(version)},
              {"command", in_quotes(configuration.command)},
              {"flags", in_quotes(describe_as_flags(configuration.build))},
              {"overrides", in_quotes(join(configuration.overrides, "`"))},
              {"dimensions", grid.is_planar ? "2" : "3"},
              {"has_walls", grid.walled() ? "1" : "0"},
              {"conducting_slope", fmt::format("{}", grid.walled() ? 0 - equations.heating() : 0)},
              {"field_folder", from_here(output.field_directory)},
              {"text_folder", from_here(output.text_directory)},
              {"particle_folder", from_here(configuration.particles.empty()
                                                ? output.field_directory
                                                : configuration.particles[0].output_directory)}});
  for (const auto& [group, keys] : configuration.keys) text += group_text(group, keys);
  std::map<std::string, std::string> present;
  for (const auto& [name, value] : coefficients) present[name] = fmt::format("{}", value);
  return text + group_text("coefficients", present);
}

std::string describe_physics(const Configuration& configuration) {
  std::vector<std::string> words;
  for (const auto& [name, value] : configuration.parameters)
    words.push_back(fmt::format("{}={}", name, value));
  const std::optional<double>& flow_rate = configuration.equations.flow_rate;
  words.push_back("solver=" + configuration.build.solver_name);
  words.push_back("flowrate=" + (flow_rate ? fmt::format("{}", *flow_rate) : "free"));
  words.push_back(fmt::format("box={}", fmt::join(configuration.grid.box, ",")));
  words.emplace_back(configuration.grid.is_chebyshev ? "planes=chebyshev" : "planes=even");
  for (const std::string group : {"let", "terms", "bottom", "top", "solid"}) {
    std::string text;
    const auto keys = configuration.keys.find(group);
    if (keys != configuration.keys.end()) text = group_text(group, keys->second);
    if (group != "let" || configuration.formulas.act())
      words.push_back(fmt::format("&{}={}", group, fingerprint(text)));
  }
  for (const NamedUnknown& unknown : configuration.unknowns) {
    std::visit(
        [&](const auto& walls) {
          words.push_back(fmt::format("walls_of_{}={},{}", unknown.name,
                                      static_cast<int>(walls[0].kind),
                                      static_cast<int>(walls[1].kind)));
        },
        unknown.walls);
    const std::vector<Recipe>& recipes = configuration.forces.at(unknown.name);
    std::vector<double> force = signature_of(recipes);
    if (const auto amplitude = configuration.legacy_values.find(unknown.input.force_amplitude);
        uses(recipes, Recipe::Shape::fragment) && amplitude != configuration.legacy_values.end())
      force.push_back(amplitude->second);
    words.push_back(fmt::format("force_on_{}={}", unknown.name,
                                fingerprint(fmt::format("{}", fmt::join(force, ",")))));
  }
  return join(words, " ");
}

std::vector<std::string> differences_between(const std::string& first, const std::string& second) {
  std::vector<std::string> names;
  const std::vector<std::string> others = split(second, " ");
  for (const std::string& word : split(first, " ")) {
    const std::string name = word.substr(0, word.find('='));
    for (const std::string& other : others) {
      if (starts_with(other, name + "=") && other != word) names.push_back(name);
    }
  }
  return names;
}

}  // namespace wraith
