// Flow around a sphere, inside which a strong friction stops the fluid:
//
//     dv/dt = -v.grad v - inveta chi v,    chi = (1 + tanh(75 (1 - distance/radius)))/2
#pragma once

#include "problem/system.hpp"

namespace wraith::penalised {

extern const System system;

}  // namespace wraith::penalised
