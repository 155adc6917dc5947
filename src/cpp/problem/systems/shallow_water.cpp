#include "problem/systems/shallow_water.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::shallow_water {

Vector in_space(const std::vector<Expression>& components) {
  return {components.at(0), {}, components.at(1)};
}

Vector velocity(const Flow& flow) { return in_space(flow.fields.at("v")); }

Expression depth(const Flow& flow) { return flow.scalar("th") - flow.scalar("fs"); }

namespace {

RightSides right_sides(const Flow& flow) {
  const Vector v = velocity(flow);
  const Expression h = depth(flow);
  RightSides sides;
  const auto add = [&](const char* name, const auto& along) {
    sides["v"].add_parts(name, {along(x_axis), along(z_axis)});
  };
  add("advection", [&](int axis) { return advection(v, v[axis]); });
  add("gravity", [&](int axis) { return -flow["g"] * derivative(flow.scalar("th"), axis); });
  add("stress",
      [&](int axis) { return flow["nu"] * (on_grid(planar::gradients(h, v[axis])) / h); });
  const double inertia = flow["switch"] * std::pow(flow["c0"], 2) / 3;
  if (inertia != 0)
    sides["v"].gain = [inertia](const Wavevector& k) { return 1 / (1 + inertia * square_of(k)); };
  sides["th"].add("continuity", -1 * divergence(h * v));
  sides["th"].diffuses_itself = true;  // which is not at all
  sides.positive["depth"] = h;
  sides.speeds.flow = v;
  sides.speeds.sound_square = flow["g"] * (h * Expression::uniform(1));
  return sides;
}

}  // namespace

const System system{right_sides};

}  // namespace wraith::shallow_water
