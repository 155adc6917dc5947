// Compressible flow, with V(u) = nu lap u + nu2 grad div u. A polytropic gas has, with L = j x
// B/rho,
//
//     drho/dt = -div(rho v)
//     dv/dt   = v x curl v - grad(v^2/2 + rho^gam1/(gam1 smach^2)) + V(v)/rho + L/amach^2
//     da/dt   = v x B - ep L
//
// where gam1 = gamma - 1. An ideal gas steps the momentum s = rho v and the internal energy e:
//
//     drho/dt = -div s
//     ds/dt   = -div(v s) - gam1 grad e + V(s)
//     de/dt   = -div(e v) - gam1 e div v
#pragma once

#include "problem/system.hpp"

namespace wraith::compressible {

extern const System polytropic_system, ideal_gas_system;

std::string density_name(const Flow& flow);
Expression pressure_potential(const Flow& flow);
Vector velocity_of(const Flow& flow);
Expression sound_square_of(const Flow& flow);

}  // namespace wraith::compressible
