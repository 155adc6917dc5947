#include "algebra/product_passes.hpp"

#include <gmock/gmock.h>

namespace wraith {
namespace {

PlanePlan with_nine_operands() {
  PlanePlan plan;
  for (int i = 1; i <= 9; ++i) plan.value(Expression::uniform(i));
  return plan;
}

void add_cross(PlanePlan& plan, const PlanePlan::Operands& a, const PlanePlan::Operands& b) {
  for (int axis = 0; axis < 3; ++axis) plan.add_result(cross(a, b, axis));
}

TEST(ProductPasses, ACrossProductOverwritesOnlyWhatNoLaterProductReads) {
  PlanePlan plan = with_nine_operands();
  add_cross(plan, {0, 1, 2}, {3, 4, 5});
  plan.add_result(dot<Index>({0, 1, 2}, {6, 7, 8}));
  const std::vector<ProductPass> passes = product_passes(plan);
  ASSERT_EQ(passes.size(), 2U);
  EXPECT_EQ(passes[0].crosses.size(), 1U);
  EXPECT_THAT(passes[0].targets, testing::ElementsAre(3, 4, 5));
  EXPECT_EQ(passes[1].first, 3);
  EXPECT_TRUE(passes[1].crosses.empty());
}

TEST(ProductPasses, ProductsAreFormedSinglyIfTheyAreNoCrossOrHaveNowhereToGo) {
  PlanePlan plan = with_nine_operands();
  add_cross(plan, {0, 1, 2}, {3, 4, 5});
  add_cross(plan, {3, 4, 5}, {0, 1, 2});
  EXPECT_EQ(product_passes(plan).size(), 4U);
  plan = with_nine_operands();
  for (int axis = 0; axis < 3; ++axis) plan.add_result(dot<Index>({0, 1, 2}, {3 + axis, 6, 7}));
  EXPECT_EQ(product_passes(plan).size(), 3U);
}

}  // namespace
}  // namespace wraith
