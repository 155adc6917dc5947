// Each column of M is a trigonometric polynomial fitted by least squares to one Lagrange
// polynomial on the d matching points, and to zero on a stretch beyond the continuation.

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "grid/continuation.hpp"

namespace wraith {
namespace {

/// The normal equations lose a little over two digits for each continuation point.
using Number = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<240>,
                                             boost::multiprecision::et_off>;
using Numbers = std::vector<Number>;

constexpr Index samples_per_step = 20;

/// The functions cos + sin of 2 pi k (x - centre) / period. About the centre of the matching
/// points the samples are symmetric, so the normal equations are real and Toeplitz.
class HartleyBasis {
 public:
  HartleyBasis(Index period, Index order)
      : centre_((order - 1) * samples_per_step / 2), values_(period * samples_per_step) {
    const Number angle = 8 * atan(Number(1)) / length(values_);
    const Number twice_cosine = 2 * cos(angle);
    values_[0] = 1;
    values_[1] = cos(angle) + sin(angle);
    for (Index i = 2; i < length(values_); ++i) {
      values_[i] = twice_cosine * values_[i - 1] - values_[i - 2];
    }
  }

  const Number& operator()(Index mode, Index sample) const {
    const Index count = length(values_);
    return values_[(mode * (sample - centre_) % count + count) % count];
  }

 private:
  Index centre_;
  Numbers values_;
};

/// Solves symmetric Toeplitz systems through L D L^T.
class ToeplitzSolver {
 public:
  explicit ToeplitzSolver(const Numbers& first_row) {
    for (Index i = 0; i < length(first_row); ++i) {
      Numbers scaled(i + 1);  // row i of L D
      Numbers& row = lower_.emplace_back(i + 1);
      for (Index j = 0; j <= i; ++j) {
        scaled[j] = first_row[i - j];
        for (Index k = 0; k < j; ++k) scaled[j] -= scaled[k] * lower_[j][k];
        row[j] = j < i ? scaled[j] * lower_[j][j] : 1 / scaled[j];
      }
    }
  }

  void solve(Numbers& values) const {
    const Index size = length(values);
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < i; ++j) values[i] -= lower_[i][j] * values[j];
    }
    for (Index i = size - 1; i >= 0; --i) {
      values[i] *= lower_[i][i];
      for (Index j = i + 1; j < size; ++j) values[i] -= lower_[j][i] * values[j];
    }
  }

 private:
  std::vector<Numbers> lower_;  // L, with 1/D on its diagonal
};

Number lagrange(Index order, Index node, Index sample) {
  Number numerator = 1;
  Number denominator = 1;
  for (Index other = 0; other < order; ++other) {
    if (other == node) continue;
    numerator *= sample - other * samples_per_step;
    denominator *= (node - other) * samples_per_step;
  }
  return numerator / denominator;
}

Range samples_on(Index first_point, Index points) {
  return {first_point * samples_per_step, (points - 1) * samples_per_step + 1};
}

}  // namespace

Continuation compute_continuation(Index points, Index order) {
  const Index zeros = points / 2;
  const Index period = order + 2 * points + zeros;
  const Index highest = period / 2 - 4;
  const Index modes = 2 * highest + 1;
  const HartleyBasis basis(period, order);
  const Range matched = samples_on(0, order);

  Numbers first_row(modes);
  for (const Range& samples : {matched, samples_on(order + points, zeros)}) {
    for (Index mode = 0; mode < modes; ++mode) {
      for (Index s = samples.first; s < samples.end(); ++s) first_row[mode] += basis(mode, s);
    }
  }
  const ToeplitzSolver solver(first_row);

  Continuation result{points, order, std::vector<double>(points * order)};
  for (Index node = 0; node < order; ++node) {
    Numbers fit(modes);
    for (Index sample = 0; sample < matched.count; ++sample) {
      const Number wanted = lagrange(order, node, sample);
      for (Index k = 0; k < modes; ++k) fit[k] += wanted * basis(k - highest, sample);
    }
    solver.solve(fit);
    for (Index i = 0; i < points; ++i) {
      Number value = 0;
      for (Index k = 0; k < modes; ++k) {
        value += fit[k] * basis(k - highest, (order + i) * samples_per_step);
      }
      result.matrix[i * order + node] = value.convert_to<double>();
    }
  }
  return result;
}

}  // namespace wraith
