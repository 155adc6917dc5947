#pragma once

// What each kind of wall means for the kernels of each basis.

#include "stepping/engine.hpp"

namespace wraith {

/// How a wall point is chosen: so that the outward derivative of some order, plus kh times the
/// value if `robin`, meets a target. Order 0 sets the value itself.
struct WallRule {
  static constexpr int left_alone = -1;

  int derivative = left_alone;
  bool robin = false;
  double mean_target = 0;

  bool acts() const { return derivative != left_alone; }
};

/// How a velocity wall treats the tangential components before the projection.
struct TangentialRule {
  /// What the coming projection will take away there, and is therefore put in beforehand.
  enum class Expected {
    slip,   ///< the gradient of the last stage's potential, scaled to this stage's length
    shear,  ///< the gradient of the outward flux
  };

  WallRule rule;
  Expected expected;
};

inline TangentialRule tangential_rule(const VelocityWall& wall, int axis) {
  switch (wall.kind) {
    case VelocityWall::Kind::no_slip:
      return {{0, false, wall.velocity[axis]}, TangentialRule::Expected::slip};
    case VelocityWall::Kind::free_slip: return {{1}, TangentialRule::Expected::shear};
  }
  unknown_case();
}

/// `outward` is -1 at the bottom and 1 at the top.
inline WallRule scalar_rule(const ScalarWall& wall, double outward) {
  switch (wall.kind) {
    case ScalarWall::Kind::constant: return {0, false, wall.value};
    case ScalarWall::Kind::flux: return {1, false, outward * wall.value};
    case ScalarWall::Kind::none: return {};
  }
  unknown_case();
}

struct MagneticRules {
  WallRule before_projection;  ///< for the tangential components
  Vanishing gauge;
  WallRule tangential, normal;  ///< after it
};

/// A conductor carries no tangential a and no tangential current. At a vacuum each component
/// matches a harmonic field that decays outside.
inline MagneticRules magnetic_rules(const MagneticWall& wall) {
  switch (wall.kind) {
    case MagneticWall::Kind::conducting: return {{0}, Vanishing::value, {2}, {1}};
    case MagneticWall::Kind::vacuum: return {{}, Vanishing::robin, {1, true}, {1, true}};
  }
  unknown_case();
}

/// The conditions under which a solenoidal vector is found from its normal curl and its normal
/// component w, with no projection.
struct SolenoidalRules {
  std::array<WallRule, 2> tangential;  ///< for the means of the x and y components, and the curl
  WallRule normal;                     ///< for w
  WallRule second;                     ///< a second one for w, or
  WallRule laplacian;                  ///< one for its Laplacian
};

inline SolenoidalRules solenoidal_rules(const VelocityWall& wall) {
  const std::array tangential{tangential_rule(wall, x_axis).rule,
                              tangential_rule(wall, y_axis).rule};
  switch (wall.kind) {
    case VelocityWall::Kind::no_slip: return {tangential, {0}, {1}, {}};
    case VelocityWall::Kind::free_slip: return {tangential, {0}, {}, {0}};
  }
  unknown_case();
}

inline SolenoidalRules solenoidal_rules(const MagneticWall& wall) {
  constexpr WallRule robin{1, true};
  switch (wall.kind) {
    case MagneticWall::Kind::conducting: return {{{{0}, {0}}}, {1}, {}, {1}};
    case MagneticWall::Kind::vacuum: return {{robin, robin}, robin, {}, {0}};
  }
  unknown_case();
}

}  // namespace wraith
