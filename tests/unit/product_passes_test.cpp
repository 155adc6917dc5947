#include "spectral/product_passes.hpp"

#include <gmock/gmock.h>

namespace wraith {
namespace {

void add_cross(PlanePlan& plan, const PlanePlan::Operands& a, const PlanePlan::Operands& b) {
  for (int axis = 0; axis < 3; ++axis) plan.products.push_back(cross(a, b, axis));
}

TEST(ProductPasses, ACrossProductOverwritesOnlyWhatNoLaterProductReads) {
  PlanePlan plan;
  add_cross(plan, {0, 1, 2}, {3, 4, 5});
  plan.products.push_back(dot<Index>({0, 1, 2}, {6, 7, 8}));
  const std::vector<ProductPass> passes = product_passes(plan);
  ASSERT_EQ(passes.size(), 2U);
  EXPECT_EQ(passes[0].crosses.size(), 1U);
  EXPECT_THAT(passes[0].targets, testing::ElementsAre(3, 4, 5));
  EXPECT_EQ(passes[1].first, 3);
  EXPECT_TRUE(passes[1].crosses.empty());
}

TEST(ProductPasses, ProductsAreFormedSinglyIfTheyAreNoCrossOrHaveNowhereToGo) {
  PlanePlan plan;
  add_cross(plan, {0, 1, 2}, {3, 4, 5});
  add_cross(plan, {3, 4, 5}, {0, 1, 2});
  EXPECT_EQ(product_passes(plan).size(), 4U);
  plan.products[5][0].factor = 2;
  EXPECT_EQ(product_passes(plan).size(), 6U);
}

}  // namespace
}  // namespace wraith
