#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "problem/unknown.hpp"

namespace wraith {

/// The unknowns and the coefficients of a run. Its System says how they are related.
struct Equations {
  /// In the order in which they are started and forced.
  std::vector<Unknown> unknowns;
  /// As the terms take them. A term that the run lacks has none.
  std::map<std::string, double> coefficients;
  double typed_viscosity = 0;       ///< the factor of lap v among the typed terms
  std::optional<double> flow_rate;  ///< the bulk velocity to hold
  bool theta_is_density = false;    ///< so that it weighs and does not lift
  bool has_obstacle = false;        ///< a sphere of the `radius` at (x0, y0, z0) times the sides
  /// Holds a condensate's mass by its chemical potential where there is a trap, and not by scaling.
  bool steers_chemical_potential = false;

  const Unknown* find(const std::string& name) const {
    for (const Unknown& unknown : unknowns) {
      if (unknown.name == name) return &unknown;
    }
    return nullptr;
  }
  /// Whether the system has an unknown in the role that this name stands for.
  bool has(const std::string& name) const { return find(name) != nullptr && !find(name)->is_added; }
  /// Null for an incompressible fluid.
  const Unknown* density() const {
    for (const Unknown& unknown : unknowns) {
      if (unknown.is_density) return &unknown;
    }
    return nullptr;
  }
  bool has_coefficient(const std::string& name) const { return coefficients.count(name) > 0; }
  std::vector<Unknown> stepped() const {
    std::vector<Unknown> result;
    for (const Unknown& unknown : unknowns) {
      if (unknown.is_stepped) result.push_back(unknown);
    }
    return result;
  }
  /// Those of an unknown that the run has.
  template <class Pair>
  const Pair& walls(const std::string& name) const {
    return std::get<Pair>(find(name)->walls);
  }

  double or_zero(const std::string& name) const {
    const auto found = coefficients.find(name);
    return found == coefficients.end() ? 0 : found->second;
  }
  double viscosity() const { return or_zero("nu") + typed_viscosity; }
  /// The factors of theta in dvz/dt, and of vz in dtheta/dt.
  double buoyancy() const { return (theta_is_density ? -1 : 1) * or_zero("xmom"); }
  double heating() const { return or_zero("xtemp"); }
  std::array<double, 3> rotation() const {
    return {or_zero("omegax"), or_zero("omegay"), or_zero("omegaz")};
  }
  std::array<double, 3> uniform_field() const {
    return {or_zero("bx0"), or_zero("by0"), or_zero("bz0")};
  }
};

}  // namespace wraith
