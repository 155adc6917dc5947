#include "compat/fragment_values.hpp"

#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Where this solver keeps its variables. Upstream declares some, such as mu and xmom, in
/// solvers that lack their terms, and there they are only scratch.
std::map<std::string, double*> places_of_coefficients(Configuration& configuration) {
  Equations& equations = configuration.equations;
  std::map<std::string, double*> known{{"dt", &configuration.schedule.dt}};
  for (auto& [key, value] : equations.coefficients) known[key] = &value;
  if (known.count("omegaz") > 0) known["omega"] = known.at("omegaz");
  for (Unknown& unknown : equations.unknowns) {
    for (int side = 0; side < 2 && configuration.grid.walled(); ++side) {
      for (const std::string end : {side == 0 ? "zsta" : "zend", side == 0 ? "bot" : "top"}) {
        if (unknown.name == "th")
          known[(end[0] == 'z' ? "s" : "th") + end] =
              &std::get<ScalarWalls>(unknown.walls)[side].value;
        auto* walls = std::get_if<VelocityWalls>(&unknown.walls);
        if (walls == nullptr || !(*walls)[side].grips() || equations.has("a")) continue;
        known["vx" + end] = &(*walls)[side].velocity[x_axis];
        known["vy" + end] = &(*walls)[side].velocity[y_axis];
      }
    }
  }
  return known;
}

/// Those that upstream's main program would act on, and Wraith does not.
bool steers_upstream(const std::string& name) {
  return contains(split("step tstep cstep sstep fstep ini tind sind timet timec times timef stat "
                        "rand outs mean trans bench iswap dyna injt injtm ischi creset gspe cp1 "
                        "cp2 lx ly lz dkk vxzsta "
                        "vyzsta vxzend vyzend vxbot vybot vxtop vytop",
                        " "),
                  name);
}

}  // namespace

Values start_values(const Configuration& configuration) {
  Values values = configuration.legacy_values;
  const Grid& grid = configuration.grid;
  // The counters get their values when a fragment runs.
  for (const char* name : {"tind", "sind", "timet", "timec", "times", "timef", "t", "ini", "mu"})
    values.emplace(name, 0);
  values.insert({{"lx", grid.box[0]}, {"ly", grid.box[1]}, {"lz", grid.box[2]}});
  if (configuration.build.dialect == Dialect::specter) return values;
  values.insert({{"dkk", configuration.output.shell_width}, {"ampl", 1}});
  for (const char* name : {"phase", "ischi", "cort", "bvfreq", "xmom", "xtemp"})
    values.emplace(name, 0);
  for (int i = 1; i <= 10; ++i) {
    values.insert({{fmt::format("faux1({})", i), 1}, {fmt::format("faux2({})", i), 0}});
  }
  return values;
}

Values coefficients_of(Configuration configuration) {
  Values values;
  for (const auto& [name, place] : places_of_coefficients(configuration)) values[name] = *place;
  return values;
}

bool adopt_value(const std::string& name, double value, Configuration& configuration,
                 const Console* console) {
  if (const auto places = places_of_coefficients(configuration); places.count(name) > 0) {
    if (!is_finite(value) || (name == "dt" && value <= 0))
      refuse("a fragment has set {} to {:g}; check its arithmetic and parameters", name, value);
    *places.at(name) = value;
    if (console != nullptr)
      console->notice(fmt::format("a fragment has set {} to {:g}", name, value));
    return true;
  }
  if (steers_upstream(name) && console != nullptr) {
    console->warning(fmt::format(
        "a fragment has set {} to {:g}, which has no effect; set it in the input file, or compile "
        "your main program with wraith-fc",
        name, value));
  }
  return false;
}

}  // namespace wraith
