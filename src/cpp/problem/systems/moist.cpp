#include "problem/systems/moist.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::moist {

namespace {

RightSides right_sides(const Flow& flow) {
  std::vector<Unknown> phases;
  for (const Unknown& scalar : flow.scalars()) {
    if (!scalar.buoyancy_factor.empty()) phases.push_back(scalar);
  }
  const Unknown& dry = phases.at(0);
  const Unknown& wet = phases.at(1);
  const double c1 = flow[dry.buoyancy_factor];
  const double c2 = flow[wet.buoyancy_factor];
  const double buoyancy = flow.equations().buoyancy();
  const double heating = flow.equations().heating();
  const Vector v = flow.vector("v");
  const Expression bu = flow.scalar(dry.name);
  const Expression bs = flow.scalar(wet.name);

  RightSides sides = incompressible::transport(flow, v);
  sides["v"].named_terms.push_back(incompressible::self_advection(flow, v));
  sides["v"].add_balanced("buoyancy", Vector{{{}, {}, buoyancy * maximum(c1 * bu, c2 * bs)}});
  sides[dry.name].add("heating", c1 * heating * v[z_axis]);
  sides[wet.name].add("heating", c2 * heating * v[z_axis]);
  sides.speeds.buoyancy_frequency =
      std::sqrt(std::abs(buoyancy * heating)) * std::max(std::abs(c1), std::abs(c2));
  return sides;
}

}  // namespace

const System system{right_sides};

}  // namespace wraith::moist
