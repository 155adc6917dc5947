#include "problem/shapes/shapes.hpp"

#include <cmath>

#include "problem/flow.hpp"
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

Shape laminar_profile(const Grid& grid, const Recipe& recipe, const VelocityWalls& walls) {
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
double mean_square(Space& space, const Unknown& unknown,
                   const std::vector<Expression>& components) {
  FieldStore store(&space);
  Sum<Expression> sum = square(energy_carrier(unknown, components));
  for (Product<Expression>& product : sum) {
    if (unknown.norm_width != 0)
      product.right = weighted(helmholtz_filter(store, unknown.norm_width), product.right);
  }
  return space.mean(sum);
}

/// exp(-d^4/radius^2), with the distance d in fractions of the box from its first point to its
/// last.
void add_puff(Space& space, const Recipe& recipe, const Field& field) {
  const Field puff = field_of(space, [&](const std::array<Index, 3>& point) {
    double square = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const auto last = static_cast<double>(space.grid().points(axis) - 1);
      if (last == 0) continue;
      const double share =
          space.grid().is_polynomial(axis)
              ? space.grid().coordinate(axis, point[axis]) / space.grid().side(axis)
              : static_cast<double>(point[axis]) / last;
      square += std::pow(share - recipe.centre[axis], 2);
    }
    return std::exp(-std::pow(square / recipe.radius, 2));
  });
  const double found = space.mean(square(Expression(puff)));
  if (!(found > 0))
    refuse("{} is zero at every point of the grid; widen r0, or move it into the box", recipe.name);
  space.assign({field.view()}, {field + recipe.amplitude / std::sqrt(found) * Expression(puff)});
}

/// The stream function of three Gaussian vortices, of which the two of like sign merge.
void add_merger(Space& space, const Recipe& recipe, const Field& field) {
  const Field vorticity = field_of(space, [&](const std::array<Index, 3>& point) {
    const auto vortex = [&](double x, double y) {
      const double distance = std::hypot(space.grid().coordinate(x_axis, point[x_axis]) - pi * x,
                                         space.grid().coordinate(z_axis, point[z_axis]) - pi * y);
      return std::exp(-std::pow(distance / recipe.radius, 2));
    };
    return vortex(0.75, 1) + vortex(1.25, 1) - vortex(1.25, 1 + std::sqrt(0.125)) / 2;
  });
  space.assign({field.view()},
               {field - recipe.amplitude * dealiased(inverse_laplacian(vorticity))});
}

}  // namespace

Field field_of(Space& space, const PointFunction& function) {
  RealArray slab = space.tabulate(function);
  Field field = space.make_field();
  space.from_real(slab.view(), field.view(), Domain::spectral);
  return field;
}

void add_shape(Space& space, const Recipe& recipe, const Unknown& unknown, Index seed,
               const std::vector<Field>& fields) {
  using Kind = Recipe::Shape;
  const Grid& grid = space.grid();
  if (recipe.shape == Kind::couette || recipe.shape == Kind::poiseuille) {
    return add_scaled(space, laminar_profile(grid, recipe, std::get<VelocityWalls>(unknown.walls)),
                      1, fields);
  }
  if (recipe.shape == Kind::condensate || recipe.shape == Kind::trap)
    return set_quantum_shape(space, recipe, unknown, fields);
  if (recipe.amplitude == 0) return;
  if (recipe.shape == Kind::merger) return add_merger(space, recipe, fields[0]);
  if (recipe.shape == Kind::uniform)
    return space.assign({fields[0].view()}, {fields[0] + Expression::uniform(recipe.amplitude)});
  if (recipe.shape == Kind::puff) return add_puff(space, recipe, fields[0]);
  const Shape shape = grid.walled() ? wall_noise(grid, recipe, unknown.kind, seed)
                                    : periodic_shape(space, recipe, unknown, seed);
  const std::vector<Field> unscaled = make_fields(space, unknown);
  add_scaled(space, shape, 1, unscaled);
  const double found = mean_square(space, unknown, {unscaled.begin(), unscaled.end()});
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

void correlate(Space& space, const Recipe& recipe, const Unknown& unknown, const Vector& mechanical,
               const std::vector<Field>& fields) {
  const double strength = std::sqrt(space.mean(square(mechanical)));
  if (!(strength > 0))
    refuse("corr of {} needs a velocity or a force to follow; name one, or set corr to 0",
           recipe.name);
  FieldStore store(&space);
  const Weight uncurl = store.weight("1/k^2 in the band", [&](const Wavevector& k) {
    return recipe.in_band(std::sqrt(square_of(k))) ? 1 / square_of(k) : 0;
  });
  const double share = recipe.correlation;
  const Vector mixed = std::sqrt(1 - share * share) * vector_of(fields) +
                       share * recipe.amplitude / strength * weighted(uncurl, curl(mechanical));
  const double found = mean_square(space, unknown, components_of(mixed));
  if (!(found > 0))
    refuse("the mechanical force has no modes in the band of {}; lower its corr", recipe.name);
  space.assign(views_of(fields), components_of(recipe.amplitude / std::sqrt(found) * mixed));
}

}  // namespace wraith
