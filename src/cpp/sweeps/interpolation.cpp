#include "sweeps/interpolation.hpp"

#include <cmath>

#include "sweeps/redistribution.hpp"

namespace wraith {
namespace {

struct Share {
  Index index;
  double weight;
};

/// Where a mode goes in a transform of another length. A Nyquist mode is a cosine: on a finer grid
/// it splits into two halves, and on a coarser one both signs fall on it.
std::vector<Share> destinations(Index index, Index from, Index to) {
  const Index mode = signed_mode(index, from);
  if (2 * std::abs(mode) > to) return {};
  if (2 * index == from && to > from) return {{index, 0.5}, {to - index, 0.5}};
  return {{(mode + to) % to, 1}};
}

/// The same for the half spectrum along x, where the negative modes are implied.
std::vector<Share> half_destinations(Index index, Index from, Index to) {
  if (2 * index > to) return {};
  if (from == to) return {{index, 1}};
  return {{index, 2 * index == from ? 0.5 : 2 * index == to ? 2 : 1}};
}

/// matrix[new point][old point], by the cardinal functions of the old grid's whole period.
std::vector<double> wall_matrix(const Space& from, Index new_points) {
  const Continuation& continuation = from.settings().continuation;
  const Index old_points = from.grid().planes();
  const Index period = from.grid().nz;
  const auto cardinal = [&](Index new_point, Index old_point) {
    const Index offset = new_point * (old_points - 1) - old_point * (new_points - 1);
    if (offset % (new_points - 1) == 0) return offset == 0 ? 1.0L : 0.0L;
    const long double angle = std::acos(-1.0L) * offset / (new_points - 1);
    return std::sin(angle) / (period * std::tan(angle / period));
  };
  std::vector<double> matrix;
  for (Index point = 0; point < new_points; ++point) {
    std::vector<long double> row(old_points);
    for (Index j = 0; j < old_points; ++j) row[j] = cardinal(point, j);
    for (Index i = 0; i < continuation.points; ++i) {
      const long double weight = cardinal(point, old_points + i);
      for (Index j = 0; j < continuation.order; ++j) {
        row[old_points - continuation.order + j] += weight * continuation(i, j);
        row[continuation.order - 1 - j] += weight * continuation(continuation.points - 1 - i, j);
      }
    }
    matrix.insert(matrix.end(), row.begin(), row.end());
  }
  return matrix;
}

ColumnList::Conversion along_z(const Space& from, const Grid& to) {
  const Index old_points = from.grid().planes();
  if (!to.walled()) {
    return [=](const Complex* listed, Complex* target) {
      for (Index k = 0; k < old_points; ++k) {
        for (const Share& z : destinations(k, old_points, to.nz))
          target[z.index] += z.weight * listed[k];
      }
    };
  }
  return [=, matrix = wall_matrix(from, to.planes())](const Complex* listed, Complex* target) {
    for (Index point = 0; point < to.planes(); ++point) {
      Complex sum = 0;
      for (Index j = 0; j < old_points; ++j) sum += matrix[point * old_points + j] * listed[j];
      target[point] = sum;
    }
  };
}

}  // namespace

void interpolate(Space& from, FieldView source, Space& to, FieldView target) {
  const Domain domain = from.grid().walled() ? Domain::mixed : Domain::spectral;
  const ColumnList old_columns = ColumnList::of(from, source, domain);
  ColumnList moved(from.column_length(domain));
  for (Index i = 0; i < old_columns.size(); ++i) {
    for (const Share& x :
         half_destinations(old_columns.kx_index(i), from.grid().nx, to.grid().nx)) {
      for (const Share& y : destinations(old_columns.ky_index(i), from.grid().ny, to.grid().ny)) {
        moved.append(x.index, y.index, old_columns.values(i), x.weight * y.weight);
      }
    }
  }
  moved.add_to(to, target, domain, along_z(from, to.grid()));
}

}  // namespace wraith
