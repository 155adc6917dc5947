#pragma once

#include <array>
#include <vector>

#include "analysis/series.hpp"

namespace wraith {

/// The eleven plane means of GHOST's tbouss files, each against z; docs/output.md lists them.
using StratifiedProfiles = std::array<std::vector<double>, 11>;

/// Collective.
StratifiedProfiles stratified_profiles(Space& space, const Vector& v, const Expression& theta,
                                       double rotation, double frequency);

inline constexpr std::array stratified_files{"tboussavg.txt", "tboussmax.txt", "tboussmin.txt"};

/// Their mean, largest and smallest values over z, already measured.
Rows stratified_rows(const StratifiedProfiles& profiles);

}  // namespace wraith
