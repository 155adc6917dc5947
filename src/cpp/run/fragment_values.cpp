#include "run/fragment_values.hpp"

#include "run/timeline.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Where this solver keeps the variable, or null. Upstream declares some, such as mu and xmom, in
/// solvers that lack their terms, and there they are only scratch.
double* coefficient(const std::string& name, Configuration& configuration) {
  Equations& equations = configuration.equations;
  std::map<std::string, double*> known{{"nu", &equations.viscosity},
                                       {"dt", &configuration.schedule.dt}};
  const auto add = [&](Solver::Feature feature, const std::string& key, double& target) {
    if (configuration.solver.has(feature)) known[key] = &target;
  };
  add(Solver::scalar, "kappa", equations.scalar_diffusivity);
  add(Solver::magnetic, "mu", equations.magnetic_diffusivity);
  add(Solver::magnetic, "corr", configuration.force_correlation);
  add(Solver::buoyancy, "xmom", equations.buoyancy);
  add(Solver::buoyancy, "xtemp", equations.heating);
  add(Solver::hall, "ep", equations.hall);
  add(Solver::rotation, "omega", equations.rotation[z_axis]);
  if (configuration.solver.has(Solver::stratified_output))
    known["bvfreq"] = &configuration.legacy_values.at("bvfreq");
  for (int axis = 0; axis < 3; ++axis) {
    add(Solver::rotation, fmt::format("omega{}", "xyz"[axis]), equations.rotation[axis]);
    add(Solver::uniform_field, fmt::format("b{}0", "xyz"[axis]), equations.uniform_field[axis]);
  }
  for (int side = 0; side < 2 && configuration.grid().walled(); ++side) {
    Wall& wall = equations.walls[side];
    for (const std::string end : {side == 0 ? "zsta" : "zend", side == 0 ? "bot" : "top"}) {
      add(Solver::scalar, (end[0] == 'z' ? "s" : "th") + end, wall.scalar);
      if (equations.has_magnetic_field || wall.velocity_kind != VelocityWall::no_slip) continue;
      known["vx" + end] = &wall.velocity[x_axis];
      known["vy" + end] = &wall.velocity[y_axis];
    }
  }
  const auto found = known.find(name);
  return found == known.end() ? nullptr : found->second;
}

/// Those that upstream's main program would act on, and Wraith does not.
bool steers_upstream(const std::string& name) {
  return contains(
      split("step tstep cstep sstep fstep ini tind sind timet timec times timef stat "
            "rand outs mean trans bench iswap dyna injt creset gspe lx ly lz dkk vxzsta "
            "vyzsta vxzend vyzend vxbot vybot vxtop vytop",
            " "),
      name);
}

}  // namespace

Values start_values(const Configuration& configuration) {
  Values values = configuration.legacy_values;
  const Grid& grid = configuration.grid();
  const Timeline timeline(configuration);
  values.merge(timeline.counters());
  values.insert({{"lx", grid.box[0]},
                 {"ly", grid.box[1]},
                 {"lz", grid.box[2]},
                 {"t", 0},
                 {"ini", timeline.step()},
                 {"mu", 0}});
  if (configuration.build.dialect == Dialect::specter) return values;
  values.insert({{"dkk", configuration.output.shell_width}, {"ampl", 1}});
  for (const char* name : {"phase", "cort", "bvfreq", "xmom", "xtemp"}) values.emplace(name, 0);
  for (int i = 1; i <= 10; ++i) {
    values.insert({{fmt::format("faux1({})", i), 1}, {fmt::format("faux2({})", i), 0}});
  }
  return values;
}

bool adopt_value(const std::string& name, double value, Configuration& configuration,
                 const Console* console) {
  if (double* target = coefficient(name, configuration)) {
    if (!is_finite(value) || (name == "dt" && value <= 0))
      refuse("a fragment has set {} to {:g}; check its arithmetic and parameters", name, value);
    const bool is_density = name == "xmom" && configuration.build.dialect == Dialect::ghost;
    *target = is_density ? -value : value;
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
