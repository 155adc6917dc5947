#pragma once

#include "problem/problem.hpp"

namespace wraith {

/// The equations that a run will solve, for people to read.
std::vector<std::string> describe_equations(const Problem& problem);

}  // namespace wraith
