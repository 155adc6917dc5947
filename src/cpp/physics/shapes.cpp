#include "physics/shapes.hpp"

#include <cmath>

#include "support/error.hpp"

namespace wraith {
namespace {

void add_scaled(Space& space, const Shape& shape, double scale, const std::vector<Field>& fields) {
  const Domain domain = space.grid().walled() ? Domain::mixed : Domain::spectral;
  const Index points = space.column_length(domain);
  for (Index component = 0; component < length(fields); ++component) {
    space.add_columns(fields[component].view(), domain, [&](const Column& column, Complex* values) {
      if (!shape(component, column, values)) return false;
      for (Index z = 0; z < points; ++z) values[z] *= scale;
      return true;
    });
  }
}

Shape laminar_profile(const Grid& grid, const Recipe& recipe, const Walls& walls) {
  return [=](Index component, const Column& column, Complex* values) {
    if (column.kx_index != 0 || column.ky_index != 0 || component == z_axis) return false;
    std::array<double, 2> speeds = recipe.wall_speeds;
    if (component == y_axis && recipe.shape == Recipe::Shape::couette) {
      speeds = {walls[0].velocity[y_axis], walls[1].velocity[y_axis]};
    }
    const double curvature = component == x_axis ? recipe.amplitude : 0;
    const double gap = grid.side(z_axis);
    for (Index point = 0; point < grid.planes(); ++point) {
      const double z = grid.coordinate(z_axis, point);
      values[point] = speeds[0] + (speeds[1] - speeds[0]) * z / gap + curvature * z * (gap - z);
    }
    return true;
  };
}

/// The amplitude of a vector potential is that of its curl.
double mean_square(Space& space, const Shape& shape, Unknown unknown) {
  const std::vector<Field> fields = make_fields(space, unknown);
  add_scaled(space, shape, 1, fields);
  if (unknown == Unknown::scalar) return space.mean(square(Expression(fields[0])));
  const Vector vector = vector_of(fields);
  return space.mean(square(unknown == Unknown::potential ? curl(vector) : vector));
}

}  // namespace

void add_shape(Space& space, const Recipe& recipe, const Equations& equations, Unknown unknown,
               Index seed, const std::vector<Field>& fields) {
  using Kind = Recipe::Shape;
  const Grid& grid = space.grid();
  if (recipe.shape == Kind::couette || recipe.shape == Kind::poiseuille) {
    return add_scaled(space, laminar_profile(grid, recipe, equations.walls), 1, fields);
  }
  if (recipe.amplitude == 0) return;
  const Shape shape = grid.walled() ? wall_noise(grid, recipe, unknown, seed)
                                    : periodic_shape(space, recipe, unknown, seed);
  const double found = mean_square(space, shape, unknown);
  if (!(found > 0)) {
    refuse(
        "{} has amplitude {}, but the grid holds none of its modes between the wavenumbers {} "
        "and {}; widen that band, or set the amplitude to 0",
        recipe.name, recipe.amplitude, recipe.band[0], recipe.band[1]);
  }
  // Upstream scales these two to a mean square, and all others to an rms value.
  const bool is_square = recipe.shape == Kind::wall_noise || recipe.shape == Kind::orszag_tang;
  const double rms = is_square ? std::sqrt(recipe.amplitude) : recipe.amplitude;
  add_scaled(space, shape, rms / std::sqrt(found), fields);
}

}  // namespace wraith
