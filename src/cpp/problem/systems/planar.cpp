#include "problem/systems/planar.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::planar {

Expression times_k(const Flow& flow, const Expression& field) {
  return weighted(
      flow.store.weight("|k|", [](const Wavevector& k) { return std::sqrt(square_of(k)); }), field);
}

namespace {

/// A gradient. That of a may have a uniform part.
struct Slopes {
  Expression x, y;
};

Slopes slopes(const Expression& field) { return {along_x(field), along_y(field)}; }

Expression bracket(const Slopes& p, const Slopes& q) {
  return on_grid(Sum<Expression>{{p.x, q.y}, {p.y, q.x, -1}});
}

Slopes magnetic_slopes(const Flow& flow) {
  const Slopes a = slopes(flow.scalar("az"));
  return {a.x - Expression::uniform(flow.equations().or_zero("by0")), a.y};
}

/// Only magnitudes count for a speed, and these operands are on the grid already.
Vector speed_of(const Slopes& stream) { return {stream.y, {}, stream.x}; }

/// [p, lap p]. Once the 2/3 rule holds, Basdevant's form gives the same with a transform fewer.
Expression self_advection(const Flow& flow, const Slopes& p) {
  if (flow.space == nullptr || flow.space->settings().sharing != Sharing::pruned || flow.has("az"))
    return bracket(p, slopes(laplacian(flow.scalar("ps"))));
  const Expression shear = on_grid(Sum<Expression>{{p.x, p.y}});
  const Expression strain = on_grid(Sum<Expression>{{p.x, p.x}, {p.y, p.y, -1}});
  return along_y(along_y(shear)) - along_x(along_x(shear)) + along_x(along_y(strain));
}

RightSides right_sides(const Flow& flow) {
  const Slopes psi = slopes(flow.scalar("ps"));
  RightSides sides;
  sides["ps"].add("advection", inverse_laplacian(self_advection(flow, psi)));
  sides.speeds.flow = speed_of(psi);
  if (!flow.has("az")) return sides;

  const Slopes a = magnetic_slopes(flow);
  const Expression tension = bracket(a, slopes(laplacian(flow.scalar("az"))));
  sides["ps"].add("lorentz", inverse_laplacian(-1 * tension));
  sides["az"].add("induction", bracket(psi, a));
  sides.speeds.alfven = speed_of(a);
  if (!flow.has("bz")) return sides;

  const Slopes vz = slopes(flow.scalar("vz"));
  const Slopes bz = slopes(flow.scalar("bz"));
  sides["az"].add("hall", flow["ep"] * bracket(a, bz));
  sides["vz"].add("transport", bracket(psi, vz) - bracket(a, bz));
  sides["bz"].add("transport", bracket(psi, bz) - bracket(a, vz) - flow["ep"] * tension);
  sides.speeds.dispersion_length = std::abs(flow["ep"]);
  return sides;
}

RightSides surface_sides(const Flow& flow) {
  const Expression psi = flow.scalar("ps");
  RightSides sides;
  sides["ps"].add("advection", inverse_laplacian(times_k(
                                   flow, bracket(slopes(psi), slopes(times_k(flow, psi))))));
  sides.speeds.flow = speed_of(slopes(psi));
  return sides;
}

}  // namespace

const System stream_system{right_sides};
const System surface_system{surface_sides};

}  // namespace wraith::planar
