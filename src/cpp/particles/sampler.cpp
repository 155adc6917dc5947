// A spline's coefficients are the field times a weight in spectral space.

#include "particles/sampler.hpp"

#include <cmath>

#include "backend/lists.hpp"

namespace wraith {
namespace {

/// Undoes the smoothing of the B-spline, whose weights at the grid points are 1/6, 2/3 and 1/6.
Weight prefilter(FieldStore& store, const Grid& grid) {
  return store.weight("spline prefilter", [&](const Wavevector& k) {
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if (grid.periodic(axis)) weight *= 3 / (2 + std::cos(k[axis] * grid.spacing(axis)));
    }
    return weight;
  });
}

}  // namespace

void sample(const Flow& flow, const std::vector<Expression>& expressions,
            const std::vector<PointList>& points, Buffer<double>& values) {
  Space& space = *flow.space;
  std::vector<Expression> coefficients;
  std::vector<Expression> nonlinear;
  std::vector<Field> formed;
  for (const Expression& expression : expressions) {
    Expression& own =
        coefficients.emplace_back(weighted(prefilter(flow.store, space.grid()), expression));
    if (!own.is_linear())
      nonlinear.push_back(std::exchange(own, formed.emplace_back(space.make_field())));
  }
  if (!formed.empty()) space.assign(views_of(formed), nonlinear);

  Index count = 0;
  for (const PointList& list : points) count += list.count;
  make_room(space, values, count * length(expressions));
  space.sample_splines(coefficients, points, values.data());
}

}  // namespace wraith
