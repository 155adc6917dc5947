#include "output/resolution.hpp"

#include <cmath>

#include "support/text.hpp"

namespace wraith {
namespace {

// docs/method.md gives the runs by which these are set.
constexpr double good_tail = 1e-3;
constexpr double poor_tail = 5e-3;

constexpr int tail_derivatives = 8;

/// The slope along an axis, with each mode weighted by (k/highest)^7.
Expression tail_of(const Grid& grid, const Expression& field, int axis) {
  Expression tail = derivative(field, axis);
  for (int i = 1; i < tail_derivatives; ++i) {
    tail = grid.is_polynomial(axis) ? times_degree(tail)
                                    : 1 / grid.highest_wavenumber(axis) * derivative(tail, axis);
  }
  return tail;
}

}  // namespace

bool Resolution::is_poor() const { return worst() > poor_tail; }

std::string Resolution::describe() const {
  std::vector<std::string> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (tails[axis] > std::max(good_tail, worst() / 4)) axes.emplace_back(1, "xyz"[axis]);
  }
  const std::string figures = fmt::format(
      "at t = {:.4g} the tails of the spectra held {:.1e} (x), {:.1e} (y) and {:.1e} (z) of the "
      "dissipation",
      time, tails[0], tails[1], tails[2]);
  if (axes.empty()) return "well resolved: " + figures;
  return fmt::format("{}: {}; refine in {}", is_poor() ? "under-resolved" : "barely resolved",
                     figures, join(axes, " and "));
}

Resolution measure_resolution(Space& space, const Equations& equations, const Expressions& fields,
                              double time) {
  const Grid& grid = space.grid();
  Resolution resolution{{}, time};
  const double floor =
      grid.is_chebyshev ? std::pow(grid.highest_wavenumber(z_axis), 2) : grid.largest_square();
  for (const Unknown& unknown : equations.stepped()) {
    // A uniform field has only round-off for gradients, so its square sets a floor under them.
    std::vector<Mean> requests(4);
    for (const Expression& field : energy_carrier(unknown, fields.at(unknown.name))) {
      requests[3].sum =
          requests[3].sum + square(gradient(field)) + Sum<Expression>{{field, field, 1e-6 * floor}};
      for (int axis = 0; axis < 3; ++axis) {
        if (grid.highest_wavenumber(axis) > 0)
          requests[axis].sum = requests[axis].sum + square(tail_of(grid, field, axis));
      }
    }
    const std::vector<double> means = space.means(requests);
    for (int axis = 0; axis < 3 && means[3] > 0; ++axis)
      resolution.tails[axis] = std::max(resolution.tails[axis], means[axis] / means[3]);
  }
  if (grid.is_planar) std::swap(resolution.tails[y_axis], resolution.tails[z_axis]);
  return resolution;
}

}  // namespace wraith
