#include "grid/continuation.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "stepping/engine.hpp"

namespace wraith {
namespace {

/// Of the engine's own z derivative of sin(15 z) sin(5.5 z) exp(0.3 z) on [0, 1].
double derivative_error(const Continuation& continuation, Index nz) {
  const Grid grid{2, 1, nz, continuation.points, continuation.order};
  const Communicator world(MPI_COMM_WORLD);
  const auto engine = make_engine(
      {grid, continuation, Precision::float64, Sharing::balanced, Device::cpu, 1}, world);
  Space& space = engine->space();
  const Range planes = share(grid.planes(), world.size(), world.rank());
  const auto height = [&](Index i) { return grid.coordinate(z_axis, planes.first + i / 2); };

  RealArray slab = space.make_slab();
  auto* values = static_cast<double*>(slab.view().data);
  for (Index i = 0; i < 2 * planes.count; ++i) {
    const double z = height(i);
    values[i] = std::sin(15 * z) * std::sin(5.5 * z) * std::exp(0.3 * z);
  }
  const Field field = space.make_field();
  space.from_real(slab.view(), field.view(), Domain::spectral);
  space.to_real(derivative(field, z_axis), slab.view(), Domain::spectral);

  double error = 0;
  for (Index i = 0; i < 2 * planes.count; ++i) {
    const double z = height(i);
    const double exact = std::exp(0.3 * z) *
                         (15 * std::cos(15 * z) * std::sin(5.5 * z) +
                          std::sin(15 * z) * (5.5 * std::cos(5.5 * z) + 0.3 * std::sin(5.5 * z)));
    error = std::max(error, std::abs(values[i] - exact));
  }
  return world.maximum(error);
}

TEST(Continuation, FifthOrderTableHasItsKnownEntriesAndErrors) {
  const Continuation table = compute_continuation(25, 5);
  EXPECT_DOUBLE_EQ(table(0, 4), 4.999999999982494);
  EXPECT_DOUBLE_EQ(table(9, 4), 752.1148400962026);
  EXPECT_DOUBLE_EQ(table(9, 0), 516.7368749244503);
  const double coarse = derivative_error(table, 512);
  const double fine = derivative_error(table, 1024);
  EXPECT_NEAR(derivative_error(table, 256), 1.7e-4, 0.05e-4);
  EXPECT_NEAR(coarse, 8.4e-6, 0.05e-6);
  EXPECT_NEAR(fine, 4.8e-7, 0.05e-7);
  EXPECT_NEAR(std::log(coarse / fine) / std::log(998.0 / 486), 4, 0.1);
}

TEST(Continuation, SeventhOrderTableHasItsKnownEntriesAndErrors) {
  const Continuation table = compute_continuation(33, 7);
  EXPECT_DOUBLE_EQ(table(9, 6), 7920.511457103063);
  EXPECT_DOUBLE_EQ(table(9, 0), 4952.621639651099);
  const double coarse = derivative_error(table, 128);
  const double fine = derivative_error(table, 256);
  EXPECT_NEAR(coarse, 1.7e-4, 0.05e-4);
  EXPECT_NEAR(fine, 1.2e-6, 0.05e-6);
  EXPECT_LT(derivative_error(table, 512), 1.5e-8);
  EXPECT_NEAR(std::log(coarse / fine) / std::log(222.0 / 94), 6, 0.3);
}

TEST(Continuation, WallWeightsDifferentiatePolynomialsExactly) {
  for (const int derivative : {1, 2}) {
    const std::vector<double> weights = wall_weights(5, derivative);
    double sum = 0;
    for (int j = 0; j < 5; ++j) sum += weights[j] * std::pow(2 - j, 4);
    EXPECT_NEAR(sum, derivative == 1 ? 32 : 48, 1e-12);
  }
}

TEST(Continuation, QuadratureIsExactForCubics) {
  double sum = 0;
  for (int i = 0; i < 11; ++i) sum += quadrature_weight(i, 11) * std::pow(i / 10.0, 3);
  EXPECT_NEAR(sum, 0.25, 1e-15);
}

}  // namespace
}  // namespace wraith
