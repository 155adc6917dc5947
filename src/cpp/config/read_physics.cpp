// The box, the terms of the equations, and the walls.

#include <algorithm>

#include "config/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

Setting Reader::physical(const std::string& group, const std::string& key, double fallback) {
  const Setting newer = input_(lower_case(result_.solver.name), key == "kappa" ? "bkappa" : key);
  Setting setting = newer | input_(group, key);
  result_.legacy_values[key] = setting.real(fallback);
  return setting;
}

void Reader::read_fragment_keys(const std::string& group, const std::string& keys,
                                const std::string& families) {
  for (const std::string& key : split(keys, " ")) shared(group, key);
  for (const char family : families) {
    for (int digit = 0; digit < 10; ++digit) shared(group, fmt::format("{}param{}", family, digit));
  }
}

void Reader::read_box() {
  Grid& grid = result_.build.grid;
  double shell_width = 0;
  if (result_.build.any_box) {
    for (int axis = 0; axis < 3; ++axis) {
      grid.box[axis] = input_("boxparams", fmt::format("l{}", "xyz"[axis])).positive().real(1);
    }
    shell_width = input_("boxparams", "dkk").not_negative().real();
  } else if (input_.mentions("boxparams")) {
    result_.notices.emplace_back("skipping &boxparams, as GHOST does without --arbsize");
  }
  const double longest = *std::max_element(grid.box.begin(), grid.box.end());
  result_.output.shell_width = shell_width < 1e-5 ? 1 / longest : shell_width;
}

void Reader::read_equations() {
  Equations& equations = result_.equations;
  const auto diffusivity = [&](const std::string& group, const std::string& key) {
    return needed(physical(group, key), group, key).not_negative().real();
  };
  const auto vector = [&](const std::string& group, const std::string& stem,
                          const std::string& end) {
    return std::array{physical(group, stem + "x" + end).real(),
                      physical(group, stem + "y" + end).real(),
                      physical(group, stem + "z" + end).real()};
  };
  const std::string own_group = lower_case(result_.solver.name);

  equations.evolves_means = !is_ghost();
  equations.has_scalar = has(Solver::scalar);
  equations.has_magnetic_field = has(Solver::magnetic);
  equations.filters_scalar = has(Solver::filters_scalar);
  equations.viscosity = diffusivity("velocity", "nu");
  read_fragment_keys("velocity", "f0 u0 kdn kup", "fv");
  if (has(Solver::scalar)) {
    equations.scalar_diffusivity = diffusivity("scalar", "kappa");
    read_fragment_keys("scalar", "c0 s0 skdn skup", "cs");
  }
  if (has(Solver::buoyancy)) {
    const std::string key = is_ghost() ? "bvfreq" : "gama";
    const double scale = needed(physical("boussinesq", key), "boussinesq", key).real();
    equations.buoyancy = scale * physical("boussinesq", "xmom").real(1);
    equations.heating = scale * physical("boussinesq", "xtemp").real(1);
    result_.legacy_values["xmom"] = equations.buoyancy;
    result_.legacy_values["xtemp"] = equations.heating;
    if (is_ghost())
      equations.buoyancy *= -1;  // GHOST's theta is a density, and its layering stable
  }
  if (has(Solver::rotation)) {
    if (!input_.mentions("rotation") && !input_.mentions(own_group))
      needed({}, "rotation", "omegaz");
    equations.rotation = vector("rotation", "omega", "");
    if (const Setting rate = input_("rotation", "omega"); rate) {  // GHOST 1's name
      rate.require(equations.rotation[z_axis] == 0, "it is the old name of omegaz; give only one");
      result_.legacy_values["omegaz"] = equations.rotation[z_axis] = rate.real();
    }
    result_.legacy_values["omega"] = equations.rotation[z_axis];
  }
  if (has(Solver::magnetic)) {
    equations.magnetic_diffusivity = diffusivity("magfield", "mu");
    read_fragment_keys("magfield", "m0 a0 mkdn mkup", "ma");
    if (is_ghost()) result_.force_correlation = shared("magfield", "corr").real();
  }
  if (has(Solver::uniform_field)) equations.uniform_field = vector("uniformb", "b", "0");
  if (has(Solver::hall)) {
    equations.hall = needed(shared("hallparam", "ep"), "hallparam", "ep").real();
    result_.output.generalized_spectra = shared("hallparam", "gspe").integer() == 1;
  }

  if (!is_ghost()) return;
  // GHOST's newer files switch these terms on inside the solver's group.
  const Setting rotates = input_(own_group, "dorot");
  const Setting passive = input_(own_group, "npassive");
  passive.require(passive.integer() == 0, "for one passive scalar use the PHD or PROTH solver");
  input_(own_group, "spectlod");
  if (!has(Solver::rotation)) {
    for (int axis = 0; axis < 3; ++axis) {
      const double rate = input_(own_group, fmt::format("omega{}", "xyz"[axis])).real();
      equations.rotation[axis] = rotates.logical() ? rate : 0;
    }
  }
}

std::vector<std::string> wall_kinds(Unknown unknown) {
  if (unknown == Unknown::velocity) return {"noslip", "freeslip"};
  if (unknown == Unknown::scalar) return {"constant", "flux"};
  return {"conducting", "vacuum"};
}

void Reader::read_walls() {
  if (is_ghost()) return;
  const bool walled = result_.grid().walled();
  for (int side = 0; side < 2; ++side) {
    Wall& wall = result_.equations.walls[side];
    const std::string end = side == 0 ? "sta" : "end";
    const std::string end_of_2020 = side == 0 ? "bot" : "top";
    const auto kind = [&](const std::string& group, const std::string& stem, Unknown unknown) {
      input_(group, stem + "x" + end);  // periodic directions have no walls to describe
      input_(group, stem + "y" + end);
      const Setting setting = input_(group, stem + "z" + end);
      if (walled && group == "magbound") needed(setting, group, stem + "z" + end);
      return walled ? setting.choice(wall_kinds(unknown)) : 0;
    };
    const auto value = [&](const Setting& setting, const std::string& key,
                           const std::string& old_key) {
      return result_.legacy_values[key] = result_.legacy_values[old_key] = setting.real();
    };

    wall.velocity_kind = static_cast<VelocityWall>(kind("velbound", "vbc", Unknown::velocity));
    for (int axis = 0; axis < 2; ++axis) {
      const std::string key = fmt::format("v{}z{}", "xy"[axis], end);
      const std::string old_key = fmt::format("v{}{}", "xy"[axis], end_of_2020);
      const Setting speed = input_("velbound", key) | input_("velocity", old_key);
      wall.velocity[axis] = value(speed, key, old_key);
      if (wall.velocity[axis] == 0) continue;
      speed.require(walled, "with Cz = 0 there is no wall to move; set it to 0");
      speed.require(!has(Solver::magnetic), "the magnetic walls hold only at rest; set it to 0");
      speed.require(wall.velocity_kind == VelocityWall::no_slip,
                    "a free-slip wall cannot drag the fluid; set it to 0 or use \"noslip\"");
    }
    if (has(Solver::scalar)) {
      wall.scalar_kind = static_cast<ScalarWall>(kind("scabound", "sbc", Unknown::scalar));
      wall.scalar = value(input_("scabound", "sz" + end) | input_("scalar", "th" + end_of_2020),
                          "sz" + end, "th" + end_of_2020);
    }
    if (has(Solver::magnetic)) {
      wall.magnetic_kind = static_cast<MagneticWall>(kind("magbound", "bbc", Unknown::potential));
    }
  }
}

}  // namespace wraith
