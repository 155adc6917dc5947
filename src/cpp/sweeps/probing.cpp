#include "sweeps/probing.hpp"

#include "backend/cpu/fourier_series.hpp"

namespace wraith {
namespace {

constexpr Index positions_at_once = 16;
/// A sum along z is this many times as quick as one across the columns.
constexpr Index z_advantage = 8;

/// The functions along one axis that the stored amplitudes multiply. A field is the real part of
/// the sum.
class AxisSeries {
 public:
  AxisSeries(const Space& space, int axis) : space_(space), grid_(space.grid()), axis_(axis) {}

  Index size() const { return space_.amplitudes(axis_); }

  /// As [position][amplitude].
  std::vector<Complex> at(const std::vector<double>& positions) const {
    std::vector<Complex> factors;
    for (const double position : positions) {
      const double angle = grid_.is_polynomial(axis_)
                               ? 2 * std::asin(std::sqrt(position / grid_.side(axis_)))
                               : position * grid_.wavenumber_step(axis_);
      for (Index i = 0; i < size(); ++i) {
        const Complex wave =
            std::polar(weight(i), angle * static_cast<double>(grid_.mode(axis_, place(i))));
        factors.push_back(grid_.is_polynomial(axis_) ? wave.real() : wave);
      }
    }
    return factors;
  }

  /// Takes [row][amplitude] to [position][row].
  std::vector<Complex> sum(const Complex* amplitudes, Index rows,
                           const std::vector<double>& positions) const {
    if (positions.empty()) return sum_on_grid(amplitudes, rows);
    const std::vector<Complex> factors = at(positions);
    const Index count = size();
    std::vector<Complex> sums(length(positions) * rows);
    for (Index n = 0; n < length(sums); ++n) {
      const Complex* left = &factors[n / rows * count];
      const Complex* right = amplitudes + n % rows * count;
      double real = 0;
      double imaginary = 0;
      for (Index i = 0; i < count; ++i) {  // without the library's slow care for infinities
        real += left[i].real() * right[i].real() - left[i].imag() * right[i].imag();
        imaginary += left[i].real() * right[i].imag() + left[i].imag() * right[i].real();
      }
      sums[n] = {real, imaginary};
    }
    return sums;
  }

 private:
  /// In a transform.
  Index place(Index i) const { return axis_ == z_axis ? space_.decomposition().kz_index(i) : i; }

  /// A kx stands for its opposite too, and so does a degree.
  double weight(Index i) const {
    if (axis_ == x_axis) return i == 0 || 2 * i == grid_.nx ? 1 : 2;
    return grid_.is_polynomial(axis_) && i > 0 && i + 1 < size() ? 2 : 1;
  }

  std::vector<Complex> sum_on_grid(const Complex* amplitudes, Index rows) const {
    const Index period = axis_ == z_axis ? grid_.period() : grid_.size(axis_);
    std::vector<Complex> lines(rows * period);
    for (Index i = 0, count = size(); i < count; ++i) {
      const bool is_mirrored = grid_.is_polynomial(axis_) && weight(i) == 2;
      const double scale = is_mirrored ? 1 : weight(i);
      for (Index row = 0, own = place(i); row < rows; ++row) {
        lines[row * period + own] = scale * amplitudes[row * count + i];
        if (is_mirrored) lines[row * period + period - own] = amplitudes[row * count + i];
      }
    }
    sum_fourier_series(lines.data(), period, rows);
    std::vector<Complex> sums(grid_.points(axis_) * rows);
    for (Index point = 0; point < grid_.points(axis_); ++point) {
      for (Index row = 0; row < rows; ++row) sums[point * rows + row] = lines[row * period + point];
    }
    return sums;
  }

  const Space& space_;
  const Grid& grid_;
  int axis_;
};

/// The axis along which the space sums, which leaves a plane of amplitudes for each position.
int cheapest_axis(const Positions& positions) {
  const auto cost = [&](int axis) {
    const Index count = length(positions.along[axis]);
    return count == 0 ? INT64_MAX : count * (axis == z_axis ? 1 : z_advantage);
  };
  return std::min({z_axis, y_axis, x_axis}, [&](int a, int b) { return cost(a) < cost(b); });
}

}  // namespace

std::array<Index, 3> Positions::counts(const Grid& grid) const {
  if (are_paired) return {length(along[x_axis]), 1, 1};
  std::array<Index, 3> result{};
  for (int axis = 0; axis < 3; ++axis)
    result[axis] = along[axis].empty() ? grid.points(axis) : length(along[axis]);
  return result;
}

std::array<double, 3> Positions::point(const Grid& grid, Index index) const {
  const auto [nx, ny, nz] = counts(grid);
  const std::array indices{index % nx, index / nx % ny, index / (nx * ny)};
  std::array<double, 3> result{};
  for (int axis = 0; axis < 3; ++axis)
    result[axis] = along[axis].empty() ? grid.coordinate(axis, indices[axis])
                                       : along[axis][are_paired ? index : indices[axis]];
  return result;
}

std::vector<double> values_at(Space& space, const Expression& expression,
                              const Positions& positions) {
  const int first = cheapest_axis(positions);
  const int inner = first == x_axis ? y_axis : x_axis;
  const int outer = first == z_axis ? y_axis : z_axis;
  const std::array<Index, 3> counts = positions.counts(space.grid());
  const std::array<Index, 3> strides{1, counts[x_axis], counts[x_axis] * counts[y_axis]};
  const bool is_root = space.communicator().is_root();
  std::vector<double> values(is_root ? strides[z_axis] * counts[z_axis] : 0);

  const auto finish = [&](const Complex* plane, Index number) {
    const auto own = [&](int axis) {
      const std::vector<double>& all = positions.along[axis];
      return positions.are_paired && !all.empty() ? std::vector{all[number]} : all;
    };
    const Index rows = space.amplitudes(outer);
    const std::vector<Complex> lines = AxisSeries(space, inner).sum(plane, rows, own(inner));
    const Index columns = length(lines) / rows;
    const std::vector<Complex> sums =
        AxisSeries(space, outer).sum(lines.data(), columns, own(outer));
    double* start = &values[number * (positions.are_paired ? 1 : strides[first])];
    for (Index row = 0; row < length(sums) / columns; ++row) {
      for (Index i = 0; i < columns; ++i)
        start[row * strides[outer] + i * strides[inner]] = sums[row * columns + i].real();
    }
  };
  const std::vector<double>& all = positions.along[first];
  for (Index done = 0; done < length(all); done += positions_at_once) {
    const Index count = std::min(positions_at_once, length(all) - done);
    const std::vector<Complex> planes = space.sum_along(
        expression, first,
        AxisSeries(space, first).at({all.begin() + done, all.begin() + done + count}));
    for (Index i = 0; i < count && is_root; ++i)
      finish(&planes[i * length(planes) / count], done + i);
  }
  return values;
}

std::vector<Complex> amplitudes_at(Space& space, const Expression& expression, double height) {
  return space.sum_along(expression, z_axis, AxisSeries(space, z_axis).at({height}));
}

}  // namespace wraith
