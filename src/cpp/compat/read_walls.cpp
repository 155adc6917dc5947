// The walls of each unknown. Their keys are read without walls too, since fragments see them.

#include "compat/reader.hpp"

namespace wraith {
namespace {

std::string end_name(int side) { return side == 0 ? "sta" : "end"; }
std::string end_name_of_2020(int side) { return side == 0 ? "bot" : "top"; }

}  // namespace

Setting Reader::wall_kind(const std::string& group, const std::string& stem, int side) {
  input_(group, stem + "x" + end_name(side));  // periodic directions have no walls to describe
  input_(group, stem + "y" + end_name(side));
  return input_(group, stem + "z" + end_name(side));
}

template <class Wall>
void Reader::read_wall_kind(const Setting& setting, Wall& wall) {
  if (result_.grid.walled())
    wall.kind = static_cast<typename Wall::Kind>(setting.choice(Wall::kind_names()));
}

void Reader::read_wall(const NamedUnknown& /*unknown*/, int side, VelocityWall& wall) {
  read_wall_kind(wall_kind("velbound", "vbc", side), wall);
  for (int axis = 0; axis < 2; ++axis) {
    const std::string key = fmt::format("v{}z{}", "xy"[axis], end_name(side));
    const std::string old_key = fmt::format("v{}{}", "xy"[axis], end_name_of_2020(side));
    const Setting speed = parameter(key, input_("velbound", key) | input_("velocity", old_key));
    wall.velocity[axis] = result_.legacy_values[key] = result_.legacy_values[old_key] =
        speed.real();
    if (wall.velocity[axis] == 0) continue;
    speed.require(result_.grid.walled(), "with Cz = 0 there is no wall to move; set it to 0");
    speed.require(!has(Solver::magnetic), "the magnetic walls hold only at rest; set it to 0");
    speed.require(wall.grips(),
                  "a free-slip wall cannot drag the fluid; set it to 0 or use \"noslip\"");
  }
}

void Reader::read_wall(const NamedUnknown& unknown, int side, ScalarWall& wall) {
  const InputNames& names = unknown.input;
  const std::string key = "sz" + end_name(side);
  if (names.group != "scalar") {
    read_wall_kind(input_.element(names.group, "sbcz" + end_name(side), names.element, names.count),
                   wall);
    wall.value = input_.element(names.group, key, names.element, names.count).real();
    return;
  }
  const std::string old_key = "th" + end_name_of_2020(side);
  read_wall_kind(wall_kind("scabound", "sbc", side), wall);
  wall.value = parameter(key, input_("scabound", key) | input_("scalar", old_key)).real();
  result_.legacy_values[key] = result_.legacy_values[old_key] = wall.value;
}

void Reader::read_wall(const NamedUnknown& /*unknown*/, int side, MagneticWall& wall) {
  const Setting kind = wall_kind("magbound", "bbc", side);
  if (result_.grid.walled()) needed(kind, "magbound", "bbcz" + end_name(side));
  read_wall_kind(kind, wall);
}

}  // namespace wraith
