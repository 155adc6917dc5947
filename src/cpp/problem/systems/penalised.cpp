#include "problem/systems/penalised.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::penalised {

namespace {

Expression obstacle(const Flow& flow) {
  const Grid& grid = flow.grid();
  const std::array centre{flow["x0"], flow["y0"], flow["z0"]};
  const double radius = flow["radius"];
  return flow.store.point_table("obstacle", [&](const std::array<Index, 3>& point) {
    double square = 0;
    for (int axis = 0; axis < 3; ++axis)  // the centre is given with the points counted from 1
      square +=
          std::pow(grid.coordinate(axis, point[axis] + 1) - centre[axis] * grid.side(axis), 2);
    return (1 + std::tanh(75 * (1 - std::sqrt(square) / radius))) / 2;
  });
}

RightSides right_sides(const Flow& flow) {
  const Vector v = flow.vector("v");
  RightSides sides = incompressible::transport(flow, v);
  sides["v"].add("advection", advection(v, v));
  sides["v"].add_balanced("penalty", -flow["inveta"] * (obstacle(flow) * v));
  sides["v"].is_forced = false;
  sides.speeds.drag = flow["inveta"];
  return sides;
}

}  // namespace

const System system{right_sides};

}  // namespace wraith::penalised
