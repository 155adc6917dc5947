// Flow around a sphere, inside which a strong friction stops the fluid:
//
//     dv/dt = -v.grad v - inveta chi v,    chi = (1 + tanh(75 (1 - distance/radius)))/2

#include <cmath>

#include "physics/systems/incompressible.hpp"

namespace wraith {
namespace penalised {
namespace {

void declare(Reader& reader) {
  incompressible::declare(reader);
  Configuration& configuration = reader.configuration();
  configuration.equations.unknowns[0].mean_rule = Unknown::MeanRule::evolves;
  const Setting shape = reader.shared("penalty", "shape", 1);
  shape.require(shape.integer() == 1, "the only shape is 1, a sphere");
  reader.coefficient("penalty", "inveta", 1000).not_negative();
  reader.coefficient("penalty", "radius").positive();
  for (const char* key : {"x0", "y0", "z0"}) reader.coefficient("penalty", key, 0);
  if (configuration.legacy_values.at("f0") != 0 || reader.mentions("forcing")) {
    configuration.warnings.emplace_back(
        "as in GHOST, HDPNLT does not apply the mechanical force, though balance.txt reports "
        "<v.f>; "
        "set f0 = 0 and name no force, and give the flow its mean velocity at the start");
  }
}

Expression obstacle(const Flow& flow) {
  const Grid& grid = flow.grid();
  const std::array centre{flow["x0"], flow["y0"], flow["z0"]};
  const double radius = flow["radius"];
  return flow.store.point_table("obstacle", [&](const std::array<Index, 3>& point) {
    double square = 0;
    for (int axis = 0; axis < 3; ++axis)  // GHOST counts the points from 1 here
      square +=
          std::pow(grid.coordinate(axis, point[axis] + 1) - centre[axis] * grid.side(axis), 2);
    return (1 + std::tanh(75 * (1 - std::sqrt(square) / radius))) / 2;
  });
}

RightSides right_sides(const Flow& flow) {
  const Vector v = flow.vector("v");
  RightSides sides = incompressible::transport(flow, v);
  sides["v"] += advection(v, v) - flow["inveta"] * (obstacle(flow) * v);
  sides["v"].is_forced = false;
  sides.speeds.drag = flow["inveta"];
  return sides;
}

}  // namespace
}  // namespace penalised

extern const System penalised_system{penalised::declare, penalised::right_sides,
                                     incompressible::series, incompressible::spectra,
                                     incompressible::transfers};

}  // namespace wraith
