#include <gtest/gtest.h>

#include <complex>
#include <numeric>
#include <random>

#include "backend/cpu/line_transform.hpp"

namespace wraith {
namespace {

/// Keeps two thirds of the spectrum, in a scrambled order.
template <class Real, class Pack>
void expect_selections_to_agree(const LineTransform<Real>& transform,
                                const std::vector<Pack>& values, std::vector<Pack> spectrum) {
  const Index points = length(values);
  const Real tolerance = 100 * std::numeric_limits<Real>::epsilon();
  std::vector<std::int32_t> places(points);
  std::iota(places.begin(), places.end(), -static_cast<std::int32_t>(points / 3));
  std::shuffle(places.begin(), places.end(), std::mt19937(points));
  std::vector<Pack> stored(points - points / 3);
  std::vector<Pack> spare(2 * points);
  Lookahead nothing;

  transform.forward(values.data(), stored.data(), places.data(), spare.data(), nothing);
  for (Index k = 0; k < points; ++k) {
    if (places[k] < 0) spectrum[k] = Pack{};
    ASSERT_NEAR(places[k] < 0 ? 0 : stored[places[k]][1], spectrum[k][1], tolerance);
  }
  std::vector<Pack> restored(points);
  transform.backward(stored.data(), restored.data(), places.data(), spare.data(), nothing);
  transform.backward(spectrum.data(), spectrum.data(), nullptr, spare.data(), nothing);
  for (Index x = 0; x < points; ++x) ASSERT_NEAR(restored[x][1], spectrum[x][1], tolerance);
}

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
  std::vector<Pack> spare(2 * points);
  Lookahead nothing;

  transform.forward(input.data(), output.data(), nullptr, spare.data(), nothing);
  for (Index k = 0; k < points; ++k) {
    std::complex<double> sum;
    const double angle = -2 * pi / static_cast<double>(points);
    for (Index x = 0; x < points; ++x)
      sum += last_lane(input[x]) * std::polar(1.0, angle * static_cast<double>(k * x % points));
    ASSERT_LT(std::abs(last_lane(output[k]) - sum / static_cast<double>(points)), tolerance);
  }
  expect_selections_to_agree(transform, input, output);
  transform.backward(output.data(), output.data(), nullptr, spare.data(), nothing);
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
  for (const Index points : {640, 768, 1024, 1536, 2048}) {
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
