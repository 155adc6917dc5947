#pragma once

#include "sweeps/bin_rule.hpp"

namespace wraith {

/// In each plane, the sum over the columns but kx = ky = 0 of kx^a ky^b Re(left conj right), with
/// i left in place of left where a + b is odd.
struct PlaneMoment {
  Index left, right;  ///< operands
  int x_power, y_power;
  BinRule::Key key;  ///< none, kx or ky
  Index keys;
  Index first_bin = 0;  ///< of its totals, which lie as [key][plane]

  friend bool operator==(const PlaneMoment& a, const PlaneMoment& b) {
    return a.left == b.left && a.right == b.right && a.x_power == b.x_power &&
           a.y_power == b.y_power && a.key == b.key && a.keys == b.keys;
  }
};

/// Tallies over planes as sums of moments, which many of them share. A derivative in x or y is
/// only a power in a moment, so it needs no transform of its own.
class MomentPlan {
 public:
  /// Whether a tally is one over planes, which add() takes.
  static bool suits(const Tally& tally);

  /// Gives the number by which add_totals() knows it.
  Index add(const Tally& tally);
  /// Adds all of a tally but its column kx = ky = 0, from the totals of the moments.
  void add_totals(Index tally, const double* of_moments, std::vector<double>& totals) const;

  const std::vector<Expression>& operands() const { return operands_; }
  const std::vector<PlaneMoment>& moments() const { return moments_; }
  Index bins() const { return bins_; }
  int highest_power() const { return highest_power_; }

 private:
  struct Share {
    Index moment;
    double factor;
  };

  std::vector<Expression> operands_;
  std::vector<PlaneMoment> moments_;
  std::vector<std::vector<Share>> shares_;  // of each tally
  Index bins_ = 0;
  int highest_power_ = 0;
};

}  // namespace wraith
