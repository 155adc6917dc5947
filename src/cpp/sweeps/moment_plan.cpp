#include "sweeps/moment_plan.hpp"

#include <algorithm>

namespace wraith {
namespace {

/// Takes from an expression the derivatives along an axis that all its terms have, and counts them.
int factor_out(Expression& expression, int axis) {
  int order = expression.terms[0].derivatives[axis];
  for (const Term& term : expression.terms) order = std::min(order, term.derivatives[axis]);
  for (Term& term : expression.terms) term.derivatives[axis] -= order;
  return order;
}

}  // namespace

bool MomentPlan::suits(const Tally& tally) {
  const BinRule& rule = tally.rule;
  return rule.level == BinRule::Level::plane && rule.key != BinRule::Key::ring &&
         rule.key != BinRule::Key::shell && !tally.only_first_point && !tally.counts_nyquist_twice;
}

Index MomentPlan::add(const Tally& tally) {
  std::vector<Share>& shares = shares_.emplace_back();
  for (auto [left, right, factor] : tally.sum) {
    if (tally.rule.key == BinRule::Key::mean || left.terms.empty() || right.terms.empty()) continue;
    left.constant = right.constant = 0;
    const std::array of_left{factor_out(left, x_axis), factor_out(left, y_axis)};
    const std::array of_right{factor_out(right, x_axis), factor_out(right, y_axis)};
    PlaneMoment moment{find_or_add(operands_, left),
                       find_or_add(operands_, right),
                       of_left[0] + of_right[0],
                       of_left[1] + of_right[1],
                       tally.rule.key,
                       tally.rule.keys,
                       bins_};
    int turns = of_left[0] + of_left[1] - of_right[0] - of_right[1];  // the power of i
    if (moment.left > moment.right) {
      std::swap(moment.left, moment.right);
      turns = -turns;
    }
    const Index known = length(moments_);
    shares.push_back({find_or_add(moments_, moment), (turns % 4 + 4) % 4 < 2 ? factor : -factor});
    if (length(moments_) > known) bins_ += tally.rule.count();
    highest_power_ = std::max({highest_power_, moment.x_power, moment.y_power});
  }
  return length(shares_) - 1;
}

void MomentPlan::add_totals(Index tally, const double* of_moments,
                            std::vector<double>& totals) const {
  for (const auto& [moment, factor] : shares_[tally]) {
    const double* own = of_moments + moments_[moment].first_bin;
    for (Index bin = 0; bin < length(totals); ++bin) totals[bin] += factor * own[bin];
  }
}

}  // namespace wraith
