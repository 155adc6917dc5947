#pragma once

#include <array>
#include <vector>

#include "output/series.hpp"

namespace wraith {

/// The eleven plane means of GHOST's tbouss files, each against z; docs/output.md lists them.
using StratifiedProfiles = std::array<std::vector<double>, 11>;

struct Stratification {
  Vector v;
  Expression theta;
  double rotation;
  double frequency;
};

/// Collective.
StratifiedProfiles stratified_profiles(Space& space, const Stratification& flow);

/// A coordinate, then one value of each profile, on each line. Collective.
void write_profiles(Space& space, int axis, const std::vector<std::vector<double>>& profiles,
                    const Path& path);
/// The first ten, each to a file of its own, such as shear.label.txt. Collective.
void write_stratified_profiles(Space& space, const Stratification& flow, const Path& folder,
                               const std::string& label);

inline constexpr std::array stratified_files{"tboussavg.txt", "tboussmax.txt", "tboussmin.txt"};

/// Their mean, largest and smallest values over z, already measured.
Rows stratified_rows(const StratifiedProfiles& profiles);

}  // namespace wraith
