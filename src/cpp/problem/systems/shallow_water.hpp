// Shallow water with the surface th over the bottom fs, and so with the depth h = th - fs:
//
//     (1 + switch c0^2 k^2/3) dv/dt = -v.grad v - g grad th + nu (lap v + (grad h . grad) v/h)
//     dth/dt = -div(h v)
#pragma once

#include "problem/system.hpp"
#include "problem/systems/planar.hpp"

namespace wraith::shallow_water {

extern const System system;

Vector in_space(const std::vector<Expression>& components);
Vector velocity(const Flow& flow);
Expression depth(const Flow& flow);

}  // namespace wraith::shallow_water
