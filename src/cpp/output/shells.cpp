#include "output/shells.hpp"

namespace wraith {
namespace {

/// Over the first so many axes.
Shells radial_shells(const Grid& grid, BinRule::Key key, int axes) {
  double width = HUGE_VAL;
  double radius = 0;
  for (int axis = 0; axis < axes; ++axis) {
    if (grid.highest_wavenumber(axis) == 0) continue;
    width = std::min(width, grid.wavenumber_step(axis));
    radius = grid.walled() ? std::hypot(radius, grid.highest_wavenumber(axis))
                           : std::max(radius, grid.reach() * static_cast<double>(grid.size(axis)) /
                                                  3 * grid.wavenumber_step(axis));
  }
  if (radius == 0) width = 1;
  return {{key, static_cast<Index>(radius / width + 1.5), BinRule::Level::none, 1, width, 1.5},
          width};
}

}  // namespace

Shells Shells::of_spheres(const Grid& grid) { return radial_shells(grid, BinRule::Key::shell, 3); }
Shells Shells::of_rings(const Grid& grid) { return radial_shells(grid, BinRule::Key::ring, 2); }

Shells Shells::along(const Grid& grid, int axis) {
  const double width = grid.wavenumber_step(axis);
  const Index count = 1 + std::llround(grid.highest_wavenumber(axis) / width);
  if (axis == z_axis) return {{BinRule::Key::none, 1, BinRule::Level::kz, count}, width};
  return {{axis == x_axis ? BinRule::Key::kx : BinRule::Key::ky, count}, width};
}

std::vector<double> Shells::wavenumbers() const {
  std::vector<double> values(count());
  for (Index i = 0; i < count(); ++i) values[i] = width * static_cast<double>(i);
  return values;
}

WavenumberSquares wavenumber_squares(const Grid& grid) {
  WavenumberSquares squares;
  for (int axis = 0; axis < 3; ++axis) {
    for (Index i = 0; i < grid.size(axis); ++i)
      squares[axis].push_back(std::pow(grid.wavenumber(axis, i), 2));
  }
  return squares;
}

}  // namespace wraith
