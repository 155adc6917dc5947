// A spline's coefficients are the field times a weight in spectral space. Each plane of them exists
// only while the plane sweep passes, and gives its share to the points whose stencils reach it.

#include "particles/sampler.hpp"

#include <atomic>
#include <cmath>
#include <mutex>
#include <numeric>

#include "problem/state.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

constexpr Index spline_points = 4;
constexpr Index wall_points = 6;
constexpr Index fields_at_once = 3;

/// Where a coordinate lies along a periodic axis: in which cell, and how far into it.
struct Place {
  Index cell = 0;
  double fraction = 0;

  Place(double coordinate, double per_cell, Index cells) {
    const double position = coordinate * per_cell;
    if (!is_finite(position) || std::abs(position) > 1e15)
      return;  // the checks of the state will tell
    const double below = std::floor(position);
    fraction = position - below;
    cell = static_cast<Index>(below);
    if (cell < 0 || cell >= cells) cell = (cell % cells + cells) % cells;
  }
};

/// For the cells from the one before to the second after.
std::array<double, spline_points> spline_weights(double t) {
  const double s = 1 - t;
  return {s * s * s / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - s * s * (1 - s / 2),
          t * t * t / 6};
}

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
      std::copy(spline.begin(), spline.end(), result.begin());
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

/// Evaluates, for some points, the splines in x and y on those planes of their stencils that this
/// rank holds.
class PlaneSampler {
 public:
  PlaneSampler(Space& space, const std::vector<Point>& points)
      : space_(space),
        grid_(space.grid()),
        stencils_(grid_),
        starts_(grid_.planes() + 1),
        order_(points.size()) {
    std::vector<Index> firsts(points.size());
    for (Index i = 0; i < length(points); ++i)
      ++starts_[firsts[i] = stencils_.first(points[i][z_axis])];
    std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), Index{0});
    std::vector<Index> next = starts_;
    const std::array per_cell{1 / grid_.spacing(x_axis), 1 / grid_.spacing(y_axis)};
    for (Index i = 0; i < length(points); ++i) {
      const Place x(points[i][x_axis], per_cell[x_axis], grid_.nx);
      const Place y(points[i][y_axis], per_cell[y_axis], grid_.ny);
      order_[next[firsts[i]]++] = {i, y.cell * row_length() + x.cell, x.fraction, y.fraction};
    }
  }

  /// Gives [point][plane of its stencil][field], with zeros for the planes of other ranks.
  void evaluate(const std::vector<Expression>& coefficients, std::vector<double>& shares) {
    PlanePlan plan;
    std::vector<Index> operands;
    operands.reserve(coefficients.size());
    for (const Expression& field : coefficients) operands.push_back(plan.value(field));
    const Range planes = space_.planes();
    std::vector<bool> wanted(planes.count);
    for (Index z = 0; z < planes.count; ++z) {
      for (Index i = 0; i < stencils_.size(); ++i)
        wanted[z] = wanted[z] || readers(planes.first + z, i).count > 0;
    }

    shares.resize(length(order_) * stencils_.size() * length(operands));
    if (planes.count < grid_.planes()) std::fill(shares.begin(), shares.end(), 0.0);
    std::vector<Plane> open(planes.count);
    const auto take_row = [&](Index z, Index y, int, const std::vector<const double*>& rows) {
      if (!wanted[z - planes.first]) return;
      Plane& plane = open[z - planes.first];
      std::call_once(plane.opened, [&] { plane.values = take_buffer(); });
      for (Index f = 0; f < length(operands); ++f)
        store_row(rows[operands[f]], y, &plane.values[f * plane_length()]);
      if (++plane.rows < grid_.ny) return;
      give_shares(z, plane.values, length(operands), shares);
      const std::lock_guard lock(mutex_);
      spare_buffers_.push_back(std::move(plane.values));
    };
    space_.visit_rows(plan, take_row, wanted);
  }

 private:
  struct Entry {
    Index point, corner;
    double x_fraction, y_fraction;
  };
  /// Several threads may fill it. The one that brings the last row samples it.
  struct Plane {
    std::once_flag opened;
    std::vector<double> values;
    std::atomic<Index> rows{0};
  };

  // A plane has periodic copies around it: one cell before, and two after.
  Index row_length() const { return grid_.nx + spline_points - 1; }
  Index plane_length() const { return row_length() * (grid_.ny + spline_points - 1); }

  /// The entries that have plane z at position i of their stencil.
  Range readers(Index z, Index i) const {
    if (grid_.walled() && z < i) return {0, 0};
    const Index first = ((z - i) % grid_.planes() + grid_.planes()) % grid_.planes();
    return {starts_[first], starts_[first + 1] - starts_[first]};
  }

  std::vector<double> take_buffer() {
    const std::lock_guard lock(mutex_);
    if (spare_buffers_.empty()) return std::vector<double>(fields_at_once * plane_length());
    std::vector<double> buffer = std::move(spare_buffers_.back());
    spare_buffers_.pop_back();
    return buffer;
  }

  void store_row(const double* row, Index y, double* plane) const {
    const Index nx = grid_.nx;
    for (Index copy = (y + 1) % grid_.ny; copy < grid_.ny + spline_points - 1; copy += grid_.ny) {
      double* target = plane + copy * row_length();
      target[0] = row[nx - 1];
      std::copy_n(row, nx, target + 1);
      std::copy_n(row, 2, target + nx + 1);
    }
  }

  void give_shares(Index z, const std::vector<double>& plane, Index fields,
                   std::vector<double>& shares) const {
    const Index stride = row_length();
    const Index field_stride = plane_length();
    for (Index i = 0; i < stencils_.size(); ++i) {
      const Range range = readers(z, i);
      for (Index n = range.first; n < range.end(); ++n) {
        const Entry& entry = order_[n];
        const auto along_x = spline_weights(entry.x_fraction);
        const auto along_y = spline_weights(entry.y_fraction);
        double* share = &shares[(entry.point * stencils_.size() + i) * fields];
        for (Index f = 0; f < fields; ++f) {
          const double* corner = &plane[f * field_stride + entry.corner];
          std::array<double, spline_points> terms{};
#pragma omp simd
          for (Index x = 0; x < spline_points; ++x) {
            terms[x] = along_x[x] *
                       (along_y[0] * corner[x] + along_y[1] * corner[stride + x] +
                        along_y[2] * corner[2 * stride + x] + along_y[3] * corner[3 * stride + x]);
          }
          share[f] = (terms[0] + terms[2]) + (terms[1] + terms[3]);
        }
      }
    }
  }

  Space& space_;
  const Grid& grid_;
  Stencils stencils_;
  std::vector<Index> starts_;  // in order_, by the first plane of the stencil
  std::vector<Entry> order_;
  std::mutex mutex_;
  std::vector<std::vector<double>> spare_buffers_;
};

/// This rank's points, followed by those of other ranks whose stencils reach its planes.
class Requests {
 public:
  Requests(const Space& space, std::vector<Point> own)
      : points(std::move(own)),
        communicator_(space.communicator()),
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

  std::vector<Point> points;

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

std::vector<double> sample(Space& space, FieldStore& store,
                           const std::vector<Expression>& expressions, std::vector<Point> points,
                           std::vector<double>& shares) {
  const Stencils stencils(space.grid());
  const Index count = length(points);
  const Requests requests(space, std::move(points));
  PlaneSampler sampler(space, requests.points);
  std::vector<double> values(count * length(expressions));
  for (Index first = 0; first < length(expressions); first += fields_at_once) {
    const Index fields = std::min(fields_at_once, length(expressions) - first);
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

    sampler.evaluate(coefficients, shares);
    requests.answer(shares, stencils.size() * fields);
    for (Index n = 0; n < count; ++n) {
      const auto weights = stencils.weights(requests.points[n][z_axis]);
      for (Index f = 0; f < fields; ++f) {
        double sum = 0;
        for (Index i = 0; i < stencils.size(); ++i)
          sum += weights[i] * shares[(n * stencils.size() + i) * fields + f];
        values[n * length(expressions) + first + f] = sum;
      }
    }
  }
  return values;
}

}  // namespace wraith
