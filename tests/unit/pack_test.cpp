#include <gtest/gtest.h>

#include <vector>

#include "backend/cpu/vector_pack.hpp"

namespace wraith {
namespace {

template <class Pack>
struct Packs : testing::Test {
  /// Number i is first + i step.
  static Pack ramp(int first, int step) {
    std::vector<typename Pack::Real> numbers(Pack::reals);
    for (int i = 0; i < Pack::reals; ++i)
      numbers[i] = static_cast<typename Pack::Real>(first + i * step);
    return Pack::load(numbers.data());
  }
};
using PackKinds = testing::Types<RegisterPack<float>, RegisterPack<double>,
                                 PairedPack<RegisterPack<float>>, PairedPack<RegisterPack<double>>>;
TYPED_TEST_SUITE(Packs, PackKinds, );

TYPED_TEST(Packs, EachLaneIsAComplexNumberOfItsOwn) {
  const TypeParam a = this->ramp(1, 1);
  const TypeParam b = this->ramp(7, -2);
  for (int i = 0; i < TypeParam::reals; ++i) {
    const auto sign = static_cast<typename TypeParam::Real>(i % 2 == 0 ? -1 : 1);
    EXPECT_EQ(a[i], 1 + i);
    EXPECT_EQ(times_i(a)[i], sign * a[i ^ 1]);
    EXPECT_EQ(multiply_alternate(a, b, a)[i], a[i] * b[i] + sign * a[i]);
    EXPECT_EQ(larger(a, b)[i], std::max(a[i], b[i]));
    EXPECT_EQ(where_at_most(a, b, b)[i], a[i] <= b[i] ? b[i] : 0);
    EXPECT_NEAR(reciprocal(a)[i] * a[i], 1, 3e-7);
  }
}

TYPED_TEST(Packs, ATranspositionExchangesLanesAndPacks) {
  Tuple<TypeParam, TypeParam::lanes> packs;
  for (int i = 0; i < TypeParam::lanes; ++i) packs[i] = this->ramp(100 * i, 1);
  transpose(packs);
  for (int i = 0; i < TypeParam::lanes; ++i) {
    for (int number = 0; number < TypeParam::reals; ++number)
      EXPECT_EQ(packs[i][number], 100 * (number / 2) + 2 * i + number % 2);
  }
}

}  // namespace
}  // namespace wraith
