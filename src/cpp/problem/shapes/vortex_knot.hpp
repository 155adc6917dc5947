#pragma once

#include "problem/problem.hpp"
#include "problem/state.hpp"

namespace wraith {

/// Closed quantum vortices in the middle of a cube: a ring, a trefoil or two linked rings. Their
/// velocity follows from the law of Biot and Savart, and the phase from integrating that. Every
/// call is collective.
class VortexKnot {
 public:
  VortexKnot(Space& space, const Recipe& recipe);

  /// Smoothed over the cores.
  void set_velocity(const std::vector<Field>& fields) const;
  void set_wavefunction(const std::vector<Field>& fields) const;

 private:
  using Point = std::array<double, 3>;
  struct Segment {
    Point position, tangent;
  };

  void trace_lines();
  Field vorticity(int axis) const;
  /// The values along the line through the origin.
  std::vector<double> along_axis(const RealArray& slab, int axis) const;
  double modulus(const Point& point) const;

  Space& space_;
  const Recipe& recipe_;
  std::vector<Segment> segments_;
  std::vector<Field> velocity_;
};

}  // namespace wraith
