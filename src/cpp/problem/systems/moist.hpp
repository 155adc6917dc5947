// Moist convection, with an unsaturated and a saturated buoyancy of which the larger acts:
//
//     dv/dt  = -v.grad v + buoyancy max(c1 bu, c2 bs) z
//     dbu/dt = -v.grad bu + c1 heating vz
//     dbs/dt = -v.grad bs + c2 heating vz
#pragma once

#include "problem/system.hpp"

namespace wraith::moist {

extern const System system;

}  // namespace wraith::moist
