// A spline's coefficients are the field times a weight in spectral space. Each plane of them exists
// only while the plane sweep passes, and gives its share to the points whose stencils reach it.

#include "particles/sampler.hpp"

#include <cmath>
#include <numeric>

#include "problem/state.hpp"
#include "support/finite.hpp"
#include "sweeps/spline_weights.hpp"

namespace wraith {
namespace {

constexpr Index spline_points = 4;
constexpr Index wall_points = 6;

/// Where a coordinate lies along a periodic axis: in which cell, and how far into it.
struct Place {
  Index cell = 0;
  double fraction = 0;

  Place(double coordinate, double per_cell, Index cells) {
    const double position = coordinate * per_cell;
    if (!(std::abs(position) < 1e15)) return;  // the checks of the state will tell
    const double below = std::floor(position);
    fraction = position - below;
    cell = static_cast<Index>(below);
    if (cell < 0 || cell >= cells) cell = (cell % cells + cells) % cells;
  }
};

/// The planes that a height draws on.
class Stencils {
 public:
  explicit Stencils(const Grid& grid)
      : grid_(grid),
        heights_(grid.walled() ? grid.planes() : 0),
        planes_(grid.planes()),
        per_cell_(1 / grid.spacing(z_axis)),
        is_walled_(grid.walled()),
        size_(is_walled_ ? std::min(wall_points, planes_) : spline_points) {
    for (Index z = 0; z < length(heights_); ++z) heights_[z] = grid.coordinate(z_axis, z);
  }

  Index size() const { return size_; }
  Index first(double z) const {
    if (is_walled_)
      return std::clamp<Index>(
          static_cast<Index>(grid_.plane_number(between_walls(z))) - size_ / 2 + 1, 0,
          planes_ - size_);
    const Index cell = Place(z, per_cell_, planes_).cell;
    return cell > 0 ? cell - 1 : planes_ - 1;
  }
  Index plane(Index first, Index i) const {
    return first + i < planes_ ? first + i : (first + i) % planes_;
  }

  std::array<double, wall_points> weights(double z) const {
    std::array<double, wall_points> result{};
    if (!is_walled_) {
      const auto spline = spline_weights(Place(z, per_cell_, planes_).fraction);
      std::copy_n(spline.items, spline_points, result.begin());
      return result;
    }
    const double height = between_walls(z);
    const double* nodes = &heights_[first(z)];
    for (Index i = 0; i < size_; ++i) {
      double above = 1;
      double below = 1;
      for (Index j = 0; j < size_; ++j) {
        above *= j == i ? 1 : height - nodes[j];
        below *= j == i ? 1 : nodes[i] - nodes[j];
      }
      result[i] = above / below;
    }
    return result;
  }

 private:
  /// A stage may step a little past a wall, where the polynomial still holds.
  double between_walls(double z) const {
    return is_finite(z) ? std::clamp(z, -heights_[1] / 2, heights_.back() + heights_[1] / 2) : 0;
  }

  const Grid& grid_;
  std::vector<double> heights_;  // between walls
  Index planes_;
  double per_cell_;
  bool is_walled_;
  Index size_;
};

/// Sorts the points by the first planes of their stencils, and within those by bands of rows, so
/// that neighbours in the list read the same lines of the cache.
void fill_request(const Grid& grid, const Stencils& stencils, const std::vector<Point>& points,
                  SamplerMemory& memory) {
  constexpr Index band_rows = 8;
  const Index bands = divide_up(grid.ny, band_rows);
  const std::array per_cell{1 / grid.spacing(x_axis), 1 / grid.spacing(y_axis)};
  const auto key_of = [&](const SplineRequest::Point& point) {
    return point.first_plane * bands + point.y_cell / band_rows;
  };
  std::vector<Index> next(grid.planes() * bands + 1);
  memory.unsorted.resize(points.size());
  for (Index i = 0; i < length(points); ++i) {
    const Place x(points[i][x_axis], per_cell[x_axis], grid.nx);
    const Place y(points[i][y_axis], per_cell[y_axis], grid.ny);
    memory.unsorted[i] = {static_cast<std::int32_t>(i),
                          static_cast<std::int32_t>(stencils.first(points[i][z_axis])),
                          static_cast<std::int32_t>(x.cell),
                          static_cast<std::int32_t>(y.cell),
                          x.fraction,
                          y.fraction};
    ++next[key_of(memory.unsorted[i])];
  }
  std::exclusive_scan(next.begin(), next.end(), next.begin(), Index{0});
  SplineRequest& request = memory.request;
  request.stencil = stencils.size();
  request.starts.resize(grid.planes() + 1);
  for (Index z = 0; z <= grid.planes(); ++z) request.starts[z] = next[z * bands];
  request.points.resize(points.size());
  for (const SplineRequest::Point& point : memory.unsorted)
    request.points[next[key_of(point)]++] = point;
}

/// Adds to this rank's points those of other ranks whose stencils reach its planes.
class Requests {
 public:
  Requests(const Space& space, std::vector<Point>& points)
      : communicator_(space.communicator()),
        own_count_(length(points)),
        sent_(communicator_.size()) {
    const Stencils stencils(space.grid());
    const std::vector<int> owners = plane_owners(space);
    std::vector<std::vector<double>> parcels(communicator_.size());
    for (Index n = 0; n < own_count_ && communicator_.size() > 1; ++n) {
      const Index first = stencils.first(points[n][z_axis]);
      for (Index i = 0; i < stencils.size(); ++i) {
        const int rank = owners[stencils.plane(first, i)];
        if (rank == communicator_.rank() || (!sent_[rank].empty() && sent_[rank].back() == n))
          continue;
        sent_[rank].push_back(n);
        parcels[rank].insert(parcels[rank].end(), points[n].begin(), points[n].end());
      }
    }
    for (const std::vector<double>& parcel : communicator_.exchange(std::move(parcels), 3)) {
      received_.push_back(length(parcel) / 3);
      for (Index i = 0; i < length(parcel); i += 3)
        points.push_back({parcel[i], parcel[i + 1], parcel[i + 2]});
    }
  }

  /// Adds the other ranks' shares to this rank's, of which each point has `width`. Only one rank
  /// has a share that is not zero, so the sum is exact.
  void answer(std::vector<double>& shares, Index width) const {
    std::vector<std::vector<double>> parcels;
    auto next = shares.begin() + own_count_ * width;
    for (const Index count : received_) {
      parcels.emplace_back(next, next + count * width);
      next += count * width;
    }
    parcels = communicator_.exchange(std::move(parcels), width);
    for (int rank = 0; rank < communicator_.size(); ++rank) {
      for (Index i = 0; i < length(parcels[rank]); ++i)
        shares[sent_[rank][i / width] * width + i % width] += parcels[rank][i];
    }
  }

 private:
  Communicator communicator_;
  Index own_count_;
  std::vector<std::vector<Index>> sent_;
  std::vector<Index> received_;
};

/// Undoes the smoothing of the B-spline, whose weights at the grid points are 1/6, 2/3 and 1/6.
Weight prefilter(FieldStore& store, const Grid& grid) {
  return store.weight("spline prefilter", [&](const Wavevector& k) {
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) {
      if (grid.periodic(axis)) weight *= 3 / (2 + std::cos(k[axis] * grid.spacing(axis)));
    }
    return weight;
  });
}

}  // namespace

Index plane_below(const Grid& grid, double z) {
  const double inside = grid.walled() ? std::clamp(z, 0.0, grid.side(z_axis)) : z;
  return Place(grid.plane_number(inside), 1, grid.planes()).cell;
}

std::vector<int> plane_owners(const Space& space) {
  std::vector<int> owners;
  for (int rank = 0; rank < space.communicator().size(); ++rank)
    owners.resize(length(owners) + space.decomposition().planes_of(rank).count, rank);
  return owners;
}

void sample(Space& space, FieldStore& store, const std::vector<Expression>& expressions,
            SamplerMemory& memory, std::vector<double>& values) {
  const Stencils stencils(space.grid());
  std::vector<Point>& points = memory.points;
  const Index count = length(points);
  const Index width = length(expressions);
  const Requests requests(space, points);
  fill_request(space.grid(), stencils, points, memory);
  values.resize(count * width);
  for (Index first = 0; first < width; first += SplineRequest::most_fields) {
    const Index fields = std::min(SplineRequest::most_fields, width - first);
    std::vector<Expression> coefficients;
    std::vector<Field> products;
    for (Index f = 0; f < fields; ++f)
      coefficients.push_back(weighted(prefilter(store, space.grid()), expressions[first + f]));
    if (!std::all_of(coefficients.begin(), coefficients.end(),
                     std::mem_fn(&Expression::is_linear))) {
      for (Index f = 0; f < fields; ++f) products.push_back(space.make_field());
      space.assign(views_of(products), coefficients);
      coefficients.assign(products.begin(), products.end());
    }
    space.sample_splines(coefficients, memory.request, memory.shares);
    requests.answer(memory.shares, stencils.size() * fields);
    for (Index n = 0; n < count; ++n) {
      const auto weights = stencils.weights(points[n][z_axis]);
      const double* shares = &memory.shares[n * stencils.size() * fields];
      for (Index f = 0; f < fields; ++f) {
        double sum = 0;
        for (Index i = 0; i < stencils.size(); ++i) sum += weights[i] * shares[i * fields + f];
        values[n * width + first + f] = sum;
      }
    }
  }
}

}  // namespace wraith
