// What the explicit integrators share: the sum of a Scheme, and its estimate of the error.
#pragma once

#include "stepping/stage/stage.hpp"

namespace wraith {

/// target = first_weight first + second_weight second, plus `earlier` unless that is null.
template <class Block, class Pack, class Real>
void add_weighted(const Block& block, Lines<Pack> earlier, Real first_weight, Lines<Pack> first,
                  Real second_weight, Lines<Pack> second, Lines<Pack> target) {
  block.for_each_mode(
      [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        team.for_each(modes, [&](Index m) {
          const Pack sum = first_weight * first[c][m] + second_weight * second[c][m];
          target[c][m] = earlier ? earlier[c][m] + sum : sum;
        });
      });
}

/// The scheme's sum for one component. It is formed in scratch, since its register may still
/// hold u0.
template <class Block>
class WeightedSum {
 public:
  using Pack = typename Block::Pack;
  using Real = typename Block::Real;

  WeightedSum() = default;
  WeightedSum(const Block& block, const Stage& stage, const ComponentLines<Pack>& lines)
      : lines_(lines), base_(lines.start) {
    const Scheme::Stage& row = stage.row();
    const Lines<Pack> earlier =
        stage.number > stage.scheme().first_weighted() ? lines.history : Lines<Pack>();
    if (row.has_weights()) {
      sum_ = block.scratch();
      add_weighted(block, earlier, static_cast<Real>(row.start_weight),
                   row.start_weight != 0 ? lines.start : lines.now,
                   static_cast<Real>(row.input_weight), lines.now, sum_);
    }
    if (stage.is_last() && (sum_ || earlier)) base_ = sum_ ? sum_ : earlier;
  }

  /// What the stage adds its step to.
  Lines<Pack> base() const { return base_; }

  /// Once the target is written, keeps the sum or gives the error.
  void finish(const Block& block, const Stage& stage) const {
    if (sum_ && !stage.is_last()) copy_points(block, sum_, lines_.history, block.geometry.modes);
    if (!lines_.error) return;
    const Scheme::Estimate& estimate = stage.scheme().estimate;
    add_weighted(block, lines_.target, static_cast<Real>(estimate.start_weight), lines_.start,
                 static_cast<Real>(estimate.input_weight), lines_.now, lines_.error);
    if (estimate.sum_weight != 0)
      add_weighted(block, Lines<Pack>(), Real{1}, lines_.error,
                   static_cast<Real>(estimate.sum_weight), lines_.history, lines_.error);
  }

 private:
  ComponentLines<Pack> lines_{};
  Lines<Pack> base_, sum_;
};

}  // namespace wraith
