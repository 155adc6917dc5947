#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

namespace wraith {

/// The unknowns, in the order in which upstream initialises and forces them.
enum class Unknown { velocity, scalar, potential };
inline constexpr std::array all_unknowns{Unknown::velocity, Unknown::scalar, Unknown::potential};

/// One item for each unknown.
template <class Item>
struct ByUnknown : std::array<Item, 3> {
  Item& operator[](Unknown unknown) { return this->at(static_cast<int>(unknown)); }
  const Item& operator[](Unknown unknown) const { return this->at(static_cast<int>(unknown)); }
};

enum class VelocityWall { no_slip, free_slip };
enum class ScalarWall { constant, flux };
enum class MagneticWall { conducting, vacuum };

struct Wall {
  VelocityWall velocity_kind = VelocityWall::no_slip;
  std::array<double, 2> velocity{};
  ScalarWall scalar_kind = ScalarWall::constant;
  double scalar = 0;  ///< theta, or d theta/dz at a flux wall
  MagneticWall magnetic_kind = MagneticWall::vacuum;
};

/// The bottom wall, then the top one.
using Walls = std::array<Wall, 2>;

/// The sides, 0 for the bottom and 1 for the top, whose walls exert friction.
inline std::vector<int> no_slip_sides(const Walls& walls) {
  std::vector<int> sides;
  for (const int side : {0, 1}) {
    if (walls[side].velocity_kind == VelocityWall::no_slip) sides.push_back(side);
  }
  return sides;
}

/// The terms of the one system that Wraith solves. With b = curl a + B0 and j = curl b:
///
///     dv/dt     = -v.grad v - 2 Omega x v + buoyancy theta z + j x b - grad p + nu lap v + f
///     dtheta/dt = -v.grad theta + heating vz + kappa lap theta + fs
///     da/dt     = (v + hall lap a) x b - grad phi + mu lap a + m
struct Equations {
  bool has_scalar = false;
  bool has_magnetic_field = false;

  double viscosity = 0;
  double scalar_diffusivity = 0;
  double magnetic_diffusivity = 0;
  double buoyancy = 0;
  double heating = 0;
  double hall = 0;
  std::array<double, 3> rotation{};
  std::array<double, 3> uniform_field{};

  Walls walls;
  std::optional<double> flow_rate;  ///< the bulk velocity to hold
  bool filters_scalar = false;      ///< after setting its wall values
  bool evolves_means = true;        ///< false where the dealiasing mask drops k = 0 too

  bool has(Unknown unknown) const {
    return unknown == Unknown::velocity ||
           (unknown == Unknown::scalar ? has_scalar : has_magnetic_field);
  }
  /// Of the fastest inertial wave, and of the fastest gravity wave or overturning.
  double inertial_frequency() const {
    return 2 * std::hypot(rotation[0], rotation[1], rotation[2]);
  }
  double buoyancy_frequency() const { return std::sqrt(std::abs(buoyancy * heating)); }
  double diffusivity(Unknown unknown) const {
    return ByUnknown<double>{{viscosity, scalar_diffusivity, magnetic_diffusivity}}[unknown];
  }
};

}  // namespace wraith
