#include "problem/shapes/vortex_knot.hpp"

#include <cmath>
#include <numeric>

#include "support/error.hpp"

namespace wraith {

VortexKnot::VortexKnot(Space& space, const Recipe& recipe) : space_(space), recipe_(recipe) {
  const Grid& grid = space.grid();
  if (grid.nx != grid.ny || grid.nx != grid.nz || grid.box != Point{1, 1, 1})
    refuse("{} needs a cube of side 2 pi; give equal nx, ny and nz, and no &boxparams",
           recipe.name);
  trace_lines();
  const std::vector<Field> lines{vorticity(x_axis), vorticity(y_axis), vorticity(z_axis)};
  const Vector induced = curl(vector_of(lines));
  for (int axis = 0; axis < 3; ++axis) {
    const Field& part = velocity_.emplace_back(space.make_field());
    space.assign({part.view()}, {-1 * inverse_laplacian(induced[axis])});
    // A uniform flow cancels the circulation around the box, which makes the phase periodic.
    RealArray slab = space.make_slab();
    space.to_real(part, slab.view(), Domain::spectral);
    const std::vector<double> line = along_axis(slab, axis);
    const double mean =
        std::accumulate(line.begin(), line.end(), 0.0) / static_cast<double>(grid.nx);
    space.assign({part.view()}, {part - Expression::uniform(mean)});
  }
}

void VortexKnot::trace_lines() {
  const double size = recipe_.numbers.at("r0");
  const Index count = 4 * space_.grid().nx;
  const double step = 2 * pi / static_cast<double>(count);
  const auto add = [&](const Point& position, const Point& tangent) {
    Segment& segment = segments_.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      segment.position[axis] = pi + size * position[axis];
      segment.tangent[axis] = step * size * tangent[axis];
    }
  };
  for (Index i = 0; i < count; ++i) {
    const auto cos = [&](int turns) { return std::cos(step * static_cast<double>(turns * i)); };
    const auto sin = [&](int turns) { return std::sin(step * static_cast<double>(turns * i)); };
    if (recipe_.name == "trefoil_z") {
      add({(sin(1) + 2 * sin(2)) / 3, (cos(1) - 2 * cos(2)) / 3, -sin(3) / 3},
          {(cos(1) + 4 * cos(2)) / 3, (4 * sin(2) - sin(1)) / 3, -cos(3)});
      continue;
    }
    const bool is_linked = recipe_.name == "tworings_z";
    add({cos(1) - (is_linked ? 0.5 : 0), sin(1), 0}, {-sin(1), cos(1), 0});
    if (is_linked) add({cos(1) + 0.5, 0, sin(1)}, {-sin(1), 0, cos(1)});
  }
}

/// Each line carries the quantum of circulation, 4 pi alpha.
Field VortexKnot::vorticity(int axis) const {
  const Grid& grid = space_.grid();
  const double strength = 4 * pi * recipe_.numbers.at("alpha") / std::pow(2 * pi, 3);
  Field field = space_.make_field();
  space_.add_columns(field.view(), Domain::spectral, [&](const Column& column, Complex* values) {
    const double kx = grid.wavenumber(x_axis, column.kx_index);
    const double ky = grid.wavenumber(y_axis, column.ky_index);
    const Index modes = space_.decomposition().modes();
    const double room =
        std::pow(grid.reach() * static_cast<double>(grid.nx) / 3, 2) - kx * kx - ky * ky;
    for (Index i = 0; i < length(segments_) && room > 0; ++i) {
      const auto& [position, tangent] = segments_[i];
      const Complex flat = strength * tangent[axis] *
                           std::polar(1.0, -kx * position[x_axis] - ky * position[y_axis]);
      const Complex turn = std::polar(1.0, -position[z_axis]);
      values[0] += flat;
      Complex phase = turn;
      for (Index kz = 1; static_cast<double>(kz * kz) < room; ++kz, phase *= turn) {
        values[kz] += flat * phase;
        values[modes - kz] += flat * std::conj(phase);
      }
    }
    return room > 0;
  });
  return field;
}

std::vector<double> VortexKnot::along_axis(const RealArray& slab, int axis) const {
  const Index n = space_.grid().nx;
  const Range planes = space_.planes();
  std::vector<double> line(n);
  for (Index i = 0; i < n; ++i) {
    if (axis == z_axis && planes.contains(i)) line[i] = slab[(i - planes.first) * n * n];
    if (axis != z_axis && planes.contains(0)) line[i] = slab[axis == x_axis ? i : i * n];
  }
  space_.communicator().sum(line);
  return line;
}

void VortexKnot::set_velocity(const std::vector<Field>& fields) const {
  const double width = recipe_.numbers.at("lambda") / recipe_.numbers.at("sig");
  FieldStore store(&space_);
  const Weight filter = store.weight(
      "core", [&](const Wavevector& k) { return std::exp(-width * width * square_of(k) / 2); });
  space_.assign(views_of(fields), components_of(weighted(filter, vector_of(velocity_))));
}

/// A Pade approximant to the profile of a straight vortex, at the distance to the nearest line.
double VortexKnot::modulus(const Point& point) const {
  double nearest = 4 * pi * pi;
  for (const Segment& segment : segments_) {
    const Point& at = segment.position;
    nearest = std::min(nearest, square_of({point[0] - at[0], point[1] - at[1], point[2] - at[2]}));
  }
  const double s = nearest / std::pow(recipe_.numbers.at("lambda"), 2);
  const double quartic = 11 * s * s / 384;
  return std::sqrt(recipe_.numbers.at("rho0") * (11 * s / 32 + quartic) / (1 + s / 3 + quartic));
}

/// The path to a point runs from the origin along z, then along x, then along y.
void VortexKnot::set_wavefunction(const std::vector<Field>& fields) const {
  const Grid& grid = space_.grid();
  const Index n = grid.nx;
  const double per_cell = grid.spacing(x_axis) / (2 * recipe_.numbers.at("alpha"));
  std::vector<RealArray> slabs(3, space_.make_slab());
  for (int axis = 0; axis < 3; ++axis)
    space_.to_real(velocity_[axis], slabs[axis].view(per_cell), Domain::spectral);
  const std::vector<double> rising = along_axis(slabs[z_axis], z_axis);

  std::vector<RealArray> parts(2, space_.make_slab());
  for (Index plane = 0; plane < space_.planes().count; ++plane) {
    const Index z = space_.planes().first + plane;
    double edge = std::accumulate(rising.begin(), rising.begin() + z, 0.0);
    for (Index x = 0; x < n; ++x) {
      double phase = edge;
      for (Index y = 0; y < n; ++y) {
        const Index at = (plane * n + y) * n + x;
        const double size = modulus(
            {grid.coordinate(x_axis, x), grid.coordinate(y_axis, y), grid.coordinate(z_axis, z)});
        parts[0].set(at, size * std::cos(phase));
        parts[1].set(at, size * std::sin(phase));
        phase += slabs[y_axis][at];
      }
      edge += slabs[x_axis][plane * n * n + x];
    }
  }
  for (Index i = 0; i < 2; ++i) {
    space_.from_real(parts[i].view(), fields[i].view(), Domain::spectral);
    space_.assign({fields[i].view()}, {dealiased(fields[i])});
  }
}

}  // namespace wraith
