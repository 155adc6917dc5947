#include "grid/chebyshev.hpp"

#include <cmath>

namespace wraith {
namespace {

/// How often an amplitude, or a point, occurs in the whole period.
double multiplicity(Index n, Index degree) { return n == 0 || n == degree ? 1 : 2; }

/// Of T_n over z.
double polynomial_mean(Index n) { return n % 2 == 1 ? 0 : 1 / static_cast<double>(1 - n * n); }

}  // namespace

double chebyshev_point(Index j, Index degree) {
  if (2 * j == degree) return 0.5;
  if (2 * j > degree) return 1 - chebyshev_point(degree - j, degree);
  return std::pow(std::sin(pi * static_cast<double>(j) / static_cast<double>(2 * degree)), 2);
}

double clenshaw_curtis_weight(Index j, Index degree) {
  const auto period = static_cast<double>(2 * degree);
  double sum = 0;
  for (Index n = degree - degree % 2; n >= 0; n -= 2) {
    const double angle = 2 * pi * static_cast<double>(n * j % (2 * degree)) / period;
    sum += multiplicity(n, degree) * polynomial_mean(n) * std::cos(angle);
  }
  return multiplicity(j, degree) * sum / period;
}

/// The barycentric formula (Berrut and Trefethen 2004).
std::vector<double> chebyshev_cardinals(double height, Index degree) {
  std::vector<double> weights(degree + 1);
  double sum = 0;
  for (Index j = 0; j <= degree; ++j) {
    const double distance = height - chebyshev_point(j, degree);
    if (std::abs(distance) < 1e-100) {
      weights.assign(degree + 1, 0);
      weights[j] = 1;
      return weights;
    }
    sum += weights[j] = (j % 2 == 0 ? 1 : -1) * multiplicity(j, degree) / distance;
  }
  for (double& weight : weights) weight /= sum;
  return weights;
}

template <class Real>
std::vector<ChebyshevRow<Real>> chebyshev_rows(Index degree, double gap) {
  const double half = gap / 2;
  std::vector<ChebyshevRow<Real>> rows(degree + 1);
  for (Index index = 0; index <= degree; ++index) {
    const auto n = static_cast<double>(index);
    const double count = multiplicity(index, degree);
    ChebyshevRow<Real>& row = rows[index];
    row.value = static_cast<Real>(count);
    row.slope = static_cast<Real>(count * n * n / half);
    row.mean = static_cast<Real>(count * polynomial_mean(index));
    row.derivative = static_cast<Real>(-count * n / half);
    if (index < 2) continue;
    // A second derivative lacks the last two amplitudes.
    row.below = static_cast<Real>(half * half / (2 * count * n * (n - 1)));
    if (index + 2 <= degree) row.here = static_cast<Real>(-half * half / (2 * (n * n - 1)));
    if (index + 4 <= degree) row.above = static_cast<Real>(half * half / (4 * n * (n + 1)));
  }
  return rows;
}

template std::vector<ChebyshevRow<float>> chebyshev_rows(Index, double);
template std::vector<ChebyshevRow<double>> chebyshev_rows(Index, double);

}  // namespace wraith
