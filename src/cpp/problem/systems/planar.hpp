// Two-dimensional flow with a stream function: v = (d/dy, -d/dx) psi, and b likewise from a. With
// the bracket [p, q] = p_x q_y - p_y q_x, and besides the damping and the forces:
//
//     d lap psi/dt = [psi, lap psi] - [a, lap a]
//     da/dt        = [psi, a] + ep [a, bz]
//     dvz/dt       = [psi, vz] - [a, bz]                      with the Hall term only
//     dbz/dt       = [psi, bz] - [a, vz] - ep [a, lap a]
//
// Surface quasi-geostrophy carries the temperature -|k| psi: |k| dpsi/dt = [psi, -|k| psi].
#pragma once

#include "problem/system.hpp"

namespace wraith::planar {

extern const System stream_system, surface_system;

inline Expression along_x(const Expression& field) { return derivative(field, x_axis); }
/// The plane's y is the grid's z.
inline Expression along_y(const Expression& field) { return derivative(field, z_axis); }
/// grad a . grad b
inline Sum<Expression> gradients(const Expression& a, const Expression& b) {
  return product(along_x(a), along_x(b)) + product(along_y(a), along_y(b));
}

Expression times_k(const Flow& flow, const Expression& field);

}  // namespace wraith::planar
