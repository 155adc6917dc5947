#include "problem/systems/filtered.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::filtered_models {

Vector smoothed(const Flow& flow, const char* width, const Vector& field) {
  return weighted(helmholtz_filter(flow.store, flow[width]), field);
}

Vector smooth_velocity(const Flow& flow) { return smoothed(flow, "alpk", flow.vector("v")); }

Vector smooth_field(const Flow& flow) { return smoothed(flow, "alpm", curl(flow.vector("a"))); }

Vector lorentz_force(const Flow& flow) {
  return cross(curl(curl(flow.vector("a"))), smooth_field(flow));
}

namespace {

RightSides leray(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  RightSides sides = incompressible::transport(flow, u);
  sides["v"].add("advection", advection(u, flow.vector("v")));
  return sides;
}

RightSides lagrangian(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  RightSides sides = incompressible::transport(flow, u);
  sides["v"].add("advection", cross(u, curl(flow.vector("v"))));
  if (!flow.has("a")) return sides;
  const double square = std::pow(flow["alpm"], 2);
  sides["v"].add("lorentz", lorentz_force(flow));
  sides["a"].add("induction", cross(u, smooth_field(flow)));
  sides["a"].gain = [square](const Wavevector& k) { return 1 + square * square_of(k); };
  sides.speeds.alfven = smooth_field(flow);
  sides.speeds.dispersion_length = std::sqrt(std::max(0.0, square - std::pow(flow["alpk"], 2)));
  return sides;
}

RightSides clark(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  const Vector o = curl(u);
  const double h = std::pow(flow["alpk"], 2) / 2;
  const Weight sharpen =
      flow.store.weight("1 - h lap", [h](const Wavevector& k) { return 1 + h * square_of(k); });
  // As h lap u = (u - v)/2, the last two terms need no further filter.
  const Vector excess = 0.5 * (u - flow.vector("v"));
  RightSides sides = incompressible::transport(flow, u);
  sides["v"].add("advection",
                 weighted(sharpen, cross(u, o)) + cross(curl(excess), u) + cross(o, excess));
  return sides;
}

}  // namespace

const System leray_system{leray};
const System lagrangian_system{lagrangian};
const System clark_system{clark};

}  // namespace wraith::filtered_models
