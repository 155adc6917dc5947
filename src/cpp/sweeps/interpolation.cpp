#include "sweeps/interpolation.hpp"

#include <cmath>

#include "grid/chebyshev.hpp"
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

/// The weights of the planes in the value at z/Lz = `height`, by the cardinal functions of the
/// whole period.
std::vector<double> continued_cardinals(const Space& from, long double height) {
  const Continuation& continuation = from.settings().continuation;
  const Index points = from.grid().planes();
  const Index period = from.grid().nz;
  const auto cardinal = [&](Index point) {
    const long double angle = std::acos(-1.0L) * (height * (points - 1) - point);
    return std::abs(angle) < 1e-12L ? 1.0L : std::sin(angle) / (period * std::tan(angle / period));
  };
  std::vector<long double> row(points);
  for (Index j = 0; j < points; ++j) row[j] = cardinal(j);
  const long double place = height * (points - 1);
  const bool is_on_a_plane = std::abs(place - std::round(place)) < 1e-13L;
  for (Index i = 0; i < continuation.points && !is_on_a_plane; ++i) {
    const long double weight = cardinal(points + i);
    for (Index j = 0; j < continuation.order; ++j) {
      row[points - continuation.order + j] += weight * continuation(i, j);
      row[continuation.order - 1 - j] += weight * continuation(continuation.points - 1 - i, j);
    }
  }
  return {row.begin(), row.end()};
}

/// matrix[new point][old point]
std::vector<double> wall_matrix(const Space& from, const Grid& to) {
  const Index last = to.planes() - 1;
  std::vector<double> matrix;
  for (Index point = 0; point <= last; ++point) {
    const std::vector<double> row =
        plane_weights_at(from, to.is_chebyshev ? chebyshev_point(point, last)
                                               : static_cast<long double>(point) / last);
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
  return [=, matrix = wall_matrix(from, to)](const Complex* listed, Complex* target) {
    for (Index point = 0; point < to.planes(); ++point) {
      Complex sum = 0;
      for (Index j = 0; j < old_points; ++j) sum += matrix[point * old_points + j] * listed[j];
      target[point] = sum;
    }
  };
}

}  // namespace

std::vector<double> plane_weights_at(const Space& space, long double height) {
  if (space.grid().is_chebyshev)
    return chebyshev_cardinals(static_cast<double>(height), space.grid().nz - 1);
  return continued_cardinals(space, height);
}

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
