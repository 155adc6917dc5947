#include "grid/continuation.hpp"

#include <cmath>
#include <numeric>

#include "support/finite.hpp"

namespace wraith {

double continuation_error(const Continuation& continuation) {
  const Index count = 64 + continuation.points % 2;
  const Index period = count + continuation.points;
  const double spacing = 1 / static_cast<double>(count - 1);
  const double half_angle = pi / static_cast<double>(period);
  double worst = 0;
  for (int degree = 0; degree < continuation.order; ++degree) {
    std::vector<double> values(period);
    for (Index i = 0; i < period; ++i) {
      values[i] = i < count ? std::pow(static_cast<double>(i) * spacing, degree)
                            : continued_value(values, count, continuation.matrix.data(),
                                              continuation.points, continuation.order, i - count);
    }
    double slope = 0;  // at the top wall, by the cotangent form of the spectral derivative
    for (Index shift = 1; shift < period; ++shift) {
      slope += (shift % 2 == 0 ? -1 : 1) * values[(count - 1 + shift) % period] /
               std::tan(half_angle * static_cast<double>(shift));
    }
    const double error = std::abs(slope * half_angle / spacing - degree);
    if (!(error <= worst)) worst = error;
    if (is_nan(error)) break;
  }
  return worst;
}

std::vector<double> wall_weights(Index order, int derivative) {
  std::vector<double> weights;
  for (Index node = 0; node < order; ++node) {
    // The lowest Taylor coefficients of the Lagrange polynomial on the points 0, -1, -2, ...
    std::vector<long double> taylor(derivative + 1);
    taylor[0] = 1;
    for (Index other = 0; other < order; ++other) {
      if (other == node) continue;
      for (Index power = derivative; power >= 0; --power) {
        taylor[power] = (other * taylor[power] + (power > 0 ? taylor[power - 1] : 0)) /
                        static_cast<long double>(other - node);
      }
    }
    weights.push_back(static_cast<double>(std::tgamma(derivative + 1.0L) * taylor[derivative]));
  }
  return weights;
}

std::vector<double> reconstruction_weights(Index order, int derivative, double spacing) {
  const std::vector<double> difference = wall_weights(order, derivative);
  std::vector<double> weights;
  for (Index point = order - 1; point > 0; --point)
    weights.push_back(-difference[point] / difference[0]);
  weights.push_back(std::pow(spacing, derivative) / difference[0]);
  return weights;
}

std::vector<double> gram_polynomials(Index order) {
  std::vector<double> table(order * order);
  std::vector<long double> previous(order);
  std::vector<long double> current(order, 1);
  for (Index degree = 0; degree < order; ++degree) {
    const long double norm =
        std::sqrt(std::inner_product(current.begin(), current.end(), current.begin(), 0.0L));
    for (Index point = 0; point < order; ++point) {  // the three-term recurrence
      const long double value = current[point] / norm;
      table[point * order + degree] = static_cast<double>(value);
      current[point] = (point - (order - 1) / 2.0L) * value - norm * previous[point];
      previous[point] = value;
    }
  }
  return table;
}

}  // namespace wraith
