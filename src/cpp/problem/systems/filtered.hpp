// Models of turbulence in which a smoothed velocity u = H v carries the flow. The filter is
// H = 1/(1 + alpk^2 k^2), and Hm is the same with alpm. With o = curl u and h = alpk^2/2:
//
//     Leray (LHD)        dv/dt = -u.grad v
//     Lagrangian (LAHD)  dv/dt = u x curl v
//     Clark (CAHD)       dv/dt = (1 - h lap)(u x o) + h (lap o x u + o x lap u)
//     LAMHD              dv/dt = u x curl v + j x Hm b,    Hm da/dt = u x Hm b + mu lap a + m
#pragma once

#include "problem/system.hpp"

namespace wraith::filtered_models {

extern const System leray_system, lagrangian_system, clark_system;

Vector smoothed(const Flow& flow, const char* width, const Vector& field);
Vector smooth_velocity(const Flow& flow);
Vector smooth_field(const Flow& flow);
Vector lorentz_force(const Flow& flow);

}  // namespace wraith::filtered_models
