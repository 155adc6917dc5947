#include <gtest/gtest.h>

#include <complex>
#include <random>

#include "backend/cpu/line_transform.hpp"

namespace wraith {
namespace {

template <class Real>
void expect_the_plain_sum(const LineTransform<Real>& transform, Index points) {
  using Pack = VectorPack<Real>;
  const double tolerance = 20 * std::numeric_limits<Real>::epsilon();
  std::mt19937 generator(points);
  std::vector<Pack> input(points);
  for (Pack& pack : input) {
    for (int i = 0; i < 2 * Pack::lanes; ++i)
      pack.set(i, std::uniform_real_distribution<Real>(-1, 1)(generator));
  }
  const auto last_lane = [](Pack pack) {
    return std::complex<double>(pack[2 * Pack::lanes - 2], pack[2 * Pack::lanes - 1]);
  };
  std::vector<Pack> output(points);
  std::vector<Pack> spare(points);
  Lookahead nothing;

  transform.forward(input.data(), output.data(), spare.data(), nothing);
  for (Index k = 0; k < points; ++k) {
    std::complex<double> sum;
    const double angle = -2 * pi / static_cast<double>(points);
    for (Index x = 0; x < points; ++x)
      sum += last_lane(input[x]) * std::polar(1.0, angle * static_cast<double>(k * x % points));
    ASSERT_LT(std::abs(last_lane(output[k]) - sum / static_cast<double>(points)), tolerance);
  }
  transform.backward(output.data(), output.data(), spare.data(), nothing);
  for (Index x = 0; x < points; ++x)
    ASSERT_LT(std::abs(last_lane(output[x]) - last_lane(input[x])), tolerance);
}

template <class Real>
struct Transform : testing::Test {};
using Precisions = testing::Types<float, double>;
TYPED_TEST_SUITE(Transform, Precisions, );

TYPED_TEST(Transform, StockhamPassesGiveThePlainSumAtEveryLengthTheyTake) {
  int taken = 0;
  for (Index points = 2; points <= 520; points += 2) {
    SCOPED_TRACE(points);
    if (const auto transform = make_stockham_transform<TypeParam>(points)) {
      expect_the_plain_sum(*transform, points);
      ++taken;
    }
  }
  EXPECT_GT(taken, 60);
  for (const Index points : {640, 768, 1024, 1536}) {
    expect_the_plain_sum(*make_stockham_transform<TypeParam>(points), points);
  }
}

TYPED_TEST(Transform, FftwGivesThePlainSum) {
  for (const Index points : {1, 2, 22, 48}) {
    std::string wisdom;
    expect_the_plain_sum(*make_fftw_transform<TypeParam>(points, wisdom), points);
  }
}

}  // namespace
}  // namespace wraith
