// With B = curl a + B0 and j = curl B, and besides the damping, the forces and the pressure:
//
//     dv/dt     = -v.grad v - 2 Omega x v + buoyancy theta z + j x B
//     dtheta/dt = -v.grad theta + heating vz
//     ds/dt     = -v.grad s                      for each passive scalar
//     da/dt     = (v - ep j) x B
#pragma once

#include "problem/system.hpp"

namespace wraith::incompressible {

extern const System system;

RightSides right_sides(const Flow& flow);
/// The parts of that. The first lets `velocity` carry the scalars, and adds the Coriolis force.
RightSides transport(const Flow& flow, const Vector& velocity);
NamedTerm self_advection(const Flow& flow, const Vector& v);
/// B = curl a + B0
Vector magnetic_field(const Flow& flow);

}  // namespace wraith::incompressible
