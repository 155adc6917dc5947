#pragma once

#include <vector>

#include "backend/kernel.hpp"

namespace wraith {

/// The FC-Gram continuation, which extends N samples by C more to make them smoothly periodic:
/// f[N + i] = sum over j of M[i][j] f[N - d + j] + M[C - 1 - i][j] f[d - 1 - j].
struct Continuation {
  static constexpr Index most_points = 80;
  static constexpr Index highest_order = 10;

  Index points = 0;            ///< C
  Index order = 0;             ///< d
  std::vector<double> matrix;  ///< M, row by row

  double operator()(Index row, Index column) const { return matrix[row * order + column]; }
};

/// The i-th continuation value of `samples[0..count-1]`, whatever their type.
template <class Samples, class Real>
WRAITH_INLINE auto continued_value(const Samples& samples, Index count, const Real* matrix,
                                   Index points, Index order, Index i) {
  const Real* from_top = matrix + i * order;
  const Real* from_bottom = matrix + (points - 1 - i) * order;
  auto top = from_top[0] * samples[count - order];
  auto bottom = from_bottom[0] * samples[order - 1];
  for (Index j = 1; j < order; ++j) {
    top += from_top[j] * samples[count - order + j];
    bottom += from_bottom[j] * samples[order - 1 - j];
  }
  return top + bottom;
}

/// Fits the matrix in high precision; docs/method.md gives the fit.
Continuation compute_continuation(Index points, Index order);

/// The largest error in the spectral derivative of the polynomials that the continuation should
/// carry exactly, on a unit interval.
double continuation_error(const Continuation& continuation);

/// Weights of the one-sided difference for an outward derivative, for unit spacing, from the
/// wall point inwards. Derivative 0 gives the wall value itself.
std::vector<double> wall_weights(Index order, int derivative);

/// The same difference solved for the wall value: weights of the inner points, from the farthest
/// to the nearest, and last of the derivative.
std::vector<double> reconstruction_weights(Index order, int derivative, double spacing);

/// The wall value for which the one-sided difference with `weights`, plus `robin` times that value,
/// equals `target`. `own_weight` is weights[0] + robin, and all are for unit spacing.
template <class Samples, class Real, class Value, class Factor>
WRAITH_INLINE Value reconstructed_value(const Samples& samples, Index wall, Index inward,
                                        const Real* weights, Index order, Value target,
                                        Factor own_weight) {
  auto inner = weights[1] * samples[wall + inward];
  for (Index j = 2; j < order; ++j) inner += weights[j] * samples[wall + j * inward];
  return (target - inner) / own_weight;
}

/// The weight of a physical point in the mean across the gap, by Gregory's fourth-order rule.
WRAITH_INLINE double quadrature_weight(Index point, Index points) {
  const Tuple<double, 3> corrections{{-5.0 / 8, 1.0 / 6, -1.0 / 24}};
  const Index from_top = points - 1 - point;
  return (1 + (point < 3 ? corrections[point] : 0) + (from_top < 3 ? corrections[from_top] : 0)) /
         static_cast<double>(points - 1);
}

/// Q[point][degree]: the orthonormal polynomials on `order` points, row by row.
std::vector<double> gram_polynomials(Index order);

}  // namespace wraith
