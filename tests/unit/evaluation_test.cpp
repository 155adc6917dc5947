#include <gmock/gmock.h>

#include <cmath>

#include "stepping/engine.hpp"

namespace wraith {
namespace {

/// Two low waves on a periodic grid, so that products of a few factors are exact on it.
class Evaluation : public testing::TestWithParam<Index> {
 protected:
  using Function = std::function<double(double x, double z)>;

  PointFunction on_points(const Function& function) const {
    return [=, grid = space.grid()](const std::array<Index, 3>& point) {
      return function(grid.coordinate(x_axis, point[0]) + grid.coordinate(y_axis, point[1]),
                      grid.coordinate(z_axis, point[2]));
    };
  }

  Field field_of(const Function& function) {
    RealArray slab = space.tabulate(on_points(function));
    Field field = space.make_field();
    space.from_real(slab.view(), field.view(), Domain::spectral);
    return field;
  }

  double error(const Expression& expression, const Function& exact) {
    return std::sqrt(space.mean(square(expression - field_of(exact))));
  }

  static double first(double x, double z) { return 2 + std::sin(x + z); }
  static double second(double x, double z) { return 2 + std::cos(x - z); }

  std::unique_ptr<Engine> engine =
      make_engine({{18, GetParam(), 14}, {}}, Communicator(MPI_COMM_WORLD));
  Space& space = engine->space();
  FieldStore store{&space};
  Field a_field = field_of(first);
  Field b_field = field_of(second);
  Expression a = a_field;
  Expression b = b_field;
};

TEST_P(Evaluation, ASumMayHaveAnyNumberOfProducts) {
  Expression sum;
  for (int i = 1; i <= 11; ++i) sum = sum + (a + Expression::uniform(i)) * b;
  EXPECT_LT(error(sum, [](double x, double z) { return (11 * first(x, z) + 66) * second(x, z); }),
            1e-12);
}

TEST_P(Evaluation, QuotientsPowersAndMaximaNestOnTheGrid) {
  EXPECT_LT(error(maximum(a, b) * power(a * b + a, 1.5) / b,
                  [](double x, double z) {
                    const double p = first(x, z);
                    const double q = second(x, z);
                    return std::max(p, q) * std::pow(p * q + p, 1.5) / q;
                  }),
            1e-12);
}

TEST_P(Evaluation, DerivativesOfAnyOrderAndSeveralWeightsAllAct) {
  Expression steep = a;
  for (int i = 0; i < 7; ++i) steep = derivative(steep, z_axis);
  const Weight along_z =
      store.weight("2 + kz^2", [](const Wavevector& k) { return 2 + k[2] * k[2]; });
  const double square = GetParam() > 1 ? 3 : 2;
  EXPECT_LT(error(inverse_laplacian(weighted(along_z, weighted(along_z, steep))),
                  [&](double x, double z) { return 9 * std::cos(x + z) / square; }),
            1e-8);
}

TEST_P(Evaluation, AnOperandUnderAnOperatorTakesATripOfItsOwn) {
  const Expression nested = b * derivative(a * dealiased(a * a), z_axis);
  EXPECT_EQ(plan_evaluation({nested}, [&] { return store.make_field(); }).trips.size(), 3U);
  const Field inner = space.make_field();
  space.assign({inner.view()}, {a * a});
  space.assign({inner.view()}, {a * dealiased(inner)});
  EXPECT_LT(space.mean(square(nested - b * derivative(inner, z_axis))), 1e-24);
  EXPECT_GT(space.mean(square(nested)), 1);
}

TEST_P(Evaluation, APointTableKeepsAllItsModes) {
  const Function step = [](double x, double z) { return x > z ? 1 : 0; };
  EXPECT_LT(error(a * store.point_table("step", on_points(step)),
                  [&](double x, double z) { return first(x, z) * step(x, z); }),
            1e-13);
}

INSTANTIATE_TEST_SUITE_P(RowsOfAPlane, Evaluation, testing::Values(1, 10));

TEST(EvaluationPlan, HorizontalDerivativesAreNotCarried) {
  FieldStore store;
  const Vector v{store.make_field(), store.make_field(), store.make_field()};
  const auto carried = [&](const Vector& terms) {
    return plan_evaluation(components_of(terms), {}).last().planes.carried().size();
  };
  EXPECT_EQ(carried(cross(v, curl(v))), 5U);
  EXPECT_EQ(carried(advection(v, v)), 6U);
  EXPECT_EQ(plan_evaluation(components_of(solenoidal(cross(v, curl(v)))), {})
                .last()
                .planes.results()
                .size(),
            3U);
  EXPECT_THROW(PlanePlan().value(v[0] * v[1]), std::logic_error);
}

TEST(EvaluationPlan, WhatTwoTripsShareIsKeptUnlessItIsCarriedAnyway) {
  FieldStore store;
  const Expression a = store.make_field();
  const Expression b = store.make_field();
  const Expression cubic = a * dealiased(a * a + b * b);
  const auto plan_of = [&](const Expression& expression) {
    return plan_evaluation(
        {expression}, [&] { return store.make_field(); }, {},
        [&](Index number) { return store.scratch_table(number); });
  };
  const EvaluationPlan keeping = plan_of(cubic);
  ASSERT_EQ(keeping.trips.size(), 2U);
  EXPECT_EQ(keeping.trips[0].point_tables.size(), 1U);
  EXPECT_EQ(keeping.last().planes.carried().size(), 1U);

  const EvaluationPlan carrying = plan_of(cubic + derivative(a, y_axis) * derivative(a, x_axis));
  EXPECT_TRUE(carrying.trips[0].point_tables.empty());
  EXPECT_EQ(carrying.last().planes.carried().size(), 2U);
}

}  // namespace
}  // namespace wraith
