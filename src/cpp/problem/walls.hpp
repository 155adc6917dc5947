#pragma once

// The conditions at the walls. Whatever depends on a kind is a switch without a default, so the
// compiler lists the places that a new kind must be added to.

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "support/error.hpp"

namespace wraith {

struct VelocityWall {
  enum class Kind { no_slip, free_slip };
  static std::vector<std::string> kind_names() { return {"noslip", "freeslip"}; }

  Kind kind = Kind::no_slip;
  std::array<double, 2> velocity{};

  /// Whether the fluid moves with the wall, which then exerts friction.
  bool grips() const {
    switch (kind) {
      case Kind::no_slip: return true;
      case Kind::free_slip: return false;
    }
    unknown_case();
  }
};

struct ScalarWall {
  /// A scalar that does not diffuse takes no condition, which no key can ask for.
  enum class Kind { constant, flux, none };
  static std::vector<std::string> kind_names() { return {"constant", "flux"}; }

  Kind kind = Kind::constant;
  double value = 0;  ///< of the scalar, or at a flux wall of its z derivative
};

struct MagneticWall {
  enum class Kind { conducting, vacuum };
  static std::vector<std::string> kind_names() { return {"conducting", "vacuum"}; }

  Kind kind = Kind::vacuum;
};

// The bottom wall, then the top one.
using VelocityWalls = std::array<VelocityWall, 2>;
using ScalarWalls = std::array<ScalarWall, 2>;
using MagneticWalls = std::array<MagneticWall, 2>;

/// Those of one unknown.
using Walls = std::variant<VelocityWalls, ScalarWalls, MagneticWalls>;

/// 0 stands for the bottom and 1 for the top.
inline std::vector<int> no_slip_sides(const VelocityWalls& walls) {
  std::vector<int> sides;
  for (const int side : {0, 1}) {
    if (walls[side].grips()) sides.push_back(side);
  }
  return sides;
}

}  // namespace wraith
