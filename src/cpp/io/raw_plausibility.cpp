#include "io/raw_plausibility.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>
#include <set>

#include "support/finite.hpp"

namespace wraith {
namespace {

using Points = std::array<Index, 3>;

/// The mean square of the fourth differences along each axis, added up; negative if the excerpt has
/// too few planes. On the wrong grid a field jumps where its true rows or planes end.
double roughness(const Excerpt& excerpt, const Points& points) {
  const Index nx = points[0];
  const Index ny = points[1];
  const Index plane = nx * ny;
  const Index first = divide_up(excerpt.first, plane) + 2;
  const Index end = (excerpt.first + excerpt.values.size()) / plane - 2;
  if (end <= first) return -1;
  const Index stride = std::max<Index>(1, (end - first) * plane >> 18);
  double sum = 0;
  double count = 0;
  for (Index z = first; z < end; z += stride, count += static_cast<double>(plane)) {
    const Index start = z * plane - excerpt.first;
    for (Index y = 0; y < ny; ++y) {
      for (Index x = 0; x < nx; ++x) {
        const auto add = [&](const auto& at) {
          const double difference = at(-2) - 4 * at(-1) + 6 * at(0) - 4 * at(1) + at(2);
          sum += difference * difference;
        };
        add([&](Index i) { return excerpt.values[start + y * nx + (x + i + 2 * nx) % nx]; });
        add([&](Index i) { return excerpt.values[start + (y + i + 2 * ny) % ny * nx + x]; });
        add([&](Index i) { return excerpt.values[start + i * plane + y * nx + x]; });
      }
    }
  }
  return sum / count;
}

/// The grids that are likeliest to be confused with this one: sizes swapped, or one doubled and
/// another halved.
std::set<Points> grids_like(const Points& points) {
  std::set<Points> grids;
  Points order = points;
  std::sort(order.begin(), order.end());
  do {
    grids.insert(order);
  } while (std::next_permutation(order.begin(), order.end()));
  for (int doubled = 0; doubled < 3; ++doubled) {
    for (int halved = 0; halved < 3; ++halved) {
      Points grid = points;
      grid[doubled] *= 2;
      grid[halved] /= 2;
      if (points[halved] % 2 == 0) grids.insert(grid);
    }
  }
  grids.erase(points);
  return grids;
}

}  // namespace

// Both halves of a double that is made of two floats are floats of like size. In a true double
// the lower half holds the end of the mantissa, whose exponent as a float is arbitrary.
bool are_pairs_of_singles(const RealArray& values) {
  std::array<double, 2> squares{};
  double product = 0;
  std::set<float> distinct;
  for (Index i = 0; i < values.size(); ++i) {
    std::array<float, 2> halves{};
    std::memcpy(halves.data(), values.bytes().data() + i * sizeof halves, sizeof halves);
    const double first = halves[0];
    const double second = halves[1];
    if (!is_finite(first + second)) return false;
    squares = {squares[0] + first * first, squares[1] + second * second};
    product += first * second;
    if (distinct.size() < 64) distinct.insert(std::abs(halves[0]));
  }
  const bool are_alike = squares[0] > squares[1] / 16 && squares[0] < 16 * squares[1];
  const bool are_neighbours = product > 0.6 * std::sqrt(squares[0] * squares[1]);
  return are_alike && (distinct.size() >= 64 || (are_neighbours && distinct.size() >= 3));
}

Range Excerpt::range_for(const std::array<Index, 3>& points) {
  const Index all = points[0] * points[1] * points[2];
  const Index count =
      std::min(all, std::clamp<Index>(16 * points[0] * points[1], Index{1} << 19, Index{1} << 23));
  return {(all - count) / 2, count};
}

std::string describe_misfit(const Excerpt& excerpt, const std::array<Index, 3>& points) {
  const RealArray& values = excerpt.values;
  if (values.precision() == Precision::float64 && are_pairs_of_singles(values))
    return "seem to be in single precision, on a grid of twice the points";
  double largest = 0;
  for (Index i = 0; i < values.size(); ++i) {
    if (is_finite(values[i])) largest = std::max(largest, std::abs(values[i]));
  }
  if (largest > 1e18) {
    return values.precision() == Precision::float32
               ? "are huge, as those in double precision of a grid of half the points would be"
               : "are too large for any field";
  }

  const double own = roughness(excerpt, points);
  if (!is_finite(own) || own < 1e-10 * largest * largest) return {};
  double smoothest = own / 30;
  std::string verdict;
  for (const Points& grid : grids_like(points)) {
    const double other = grid[0] % 2 == 0 && grid[0] >= 4 ? roughness(excerpt, grid) : -1;
    if (other < 0 || !(other < smoothest)) continue;
    smoothest = other;
    verdict = fmt::format("jump from point to point, but are smooth on {} x {} x {} points",
                          grid[0], grid[1], grid[2]);
  }
  return verdict;
}

}  // namespace wraith
