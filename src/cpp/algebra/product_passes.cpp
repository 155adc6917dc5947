#include "algebra/product_passes.hpp"

#include <set>

namespace wraith {
namespace {

/// The cross products whose sum has these three components, or none.
std::vector<ProductPass::Cross> find_crosses(const Sum<Index>* components) {
  const Sum<Index>& x = components[0];
  const Sum<Index>& y = components[1];
  if (x.size() != y.size() || length(x) > 2 * ProductPass::most_crosses) return {};
  std::vector<ProductPass::Cross> crosses;
  for (Index i = 0; i + 1 < length(x); i += 2) {
    crosses.push_back(
        {{y[i + 1].left, x[i].left, x[i + 1].left}, {y[i].right, x[i + 1].right, x[i].right}});
  }
  for (int axis = 0; axis < 3; ++axis) {
    Sum<Index> sum;
    for (const auto& [left, right] : crosses) sum = sum + cross(left, right, axis);
    if (sum != components[axis]) return {};
  }
  return crosses;
}

/// The operands that the products in `range` are the last to read.
std::set<Index> spent_operands(const PlanePlan& plan, Range range) {
  std::set<Index> spent;
  for (Index i = range.first; i < length(plan.results()); ++i) {
    for (const Product<Index>& product : plan.results()[i]) {
      for (const Index operand : {product.left, product.right}) {
        if (range.contains(i) && plan.operands()[operand].may_be_overwritten())
          spent.insert(operand);
        if (!range.contains(i)) spent.erase(operand);
      }
    }
  }
  return spent;
}

}  // namespace

std::vector<ProductPass> product_passes(const PlanePlan& plan) {
  std::vector<ProductPass> passes;
  for (Index i = 0; i < length(plan.results()); i += passes.back().crosses.empty() ? 1 : 3) {
    ProductPass& pass = passes.emplace_back(ProductPass{i});
    const std::set<Index> spent = spent_operands(plan, {i, 3});
    if (i + 3 > length(plan.results()) || spent.size() < 3) continue;
    pass.crosses = find_crosses(&plan.results()[i]);
    std::copy_n(spent.begin(), 3, pass.targets.begin());
  }
  return passes;
}

}  // namespace wraith
