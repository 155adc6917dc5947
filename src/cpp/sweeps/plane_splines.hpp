#pragma once

#include <numeric>
#include <optional>

#include "backend/lists.hpp"
#include "sweeps/plane_sweep.hpp"
#include "sweeps/spline_guests.hpp"
#include "sweeps/spline_kernels.hpp"

namespace wraith {

/// Evaluates splines at points in a plane sweep. Each plane of their coefficients exists only while
/// the sweep passes, and gives its share to the points whose stencils reach it. Nothing leaves the
/// back end but the points that need another rank's planes.
template <class Backend>
class PlaneSplines {
 public:
  using Pack = typename Backend::Pack;
  static constexpr Index most_fields = 3;

  PlaneSplines(SweepContext<Backend>& context, PlaneSweep<Backend>& sweep)
      : context_(context),
        sweep_(sweep),
        heights_(backend(), space().grid().coordinates(z_axis)),
        grid_(space().grid(), heights_.data()) {}

  /// For kernels.
  const PointGrid& point_grid() const { return grid_; }

  /// Takes the points for the samples that follow. Collective.
  void locate(const std::vector<PointList>& lists) {
    lists_ = lists;
    own_ = 0;
    for (const PointList& list : lists) own_ += list.count;
    make_room(backend(), located_, own_);
    for_each_list([&](const PointList& list, Index first) {
      locate_points(backend(), grid_, list, first, located_.data());
    });
    all_ = own_;
    if (space().communicator().size() > 1) take_guests();
    if constexpr (Backend::on_host) sort_points();
  }

  /// values[point * stride + field], for the `operands` of a plan whose columns have been
  /// dispatched. Collective.
  void sample(const PlanePlan& plan, const std::vector<Index>& operands, double* values,
              Index stride) {
    const Index fields = length(operands);
    const Index width = grid_.stencil() * fields;
    make_room(backend(), shares_, all_ * width);
    if (guests_) clear_numbers(backend(), shares_.data(), all_ * width);
    sweep_.run_on_planes(plan, wanted_planes(), [&](const auto&, const auto& batch, auto portion) {
      VectorLines<Pack> planes{};
      for (Index f = 0; f < fields; ++f) planes[f] = batch.whole_operands[operands[f]];
      evaluate({batch.geometry, planes, fields, shares_.data(), width}, portion);
    });
    if (guests_) add_shares_of_others(width);
    for_each_list([&](const PointList& list, Index first) {
      sum_shares(backend(), grid_, list, shares_.data() + first * width, fields,
                 values + first * stride, stride);
    });
  }

 private:
  const Space& space() const { return context_.space; }
  const Backend& backend() const { return context_.backend; }

  /// Calls work(list, the number of its first point).
  template <class Work>
  void for_each_list(const Work& work) const {
    Index first = 0;
    for (const PointList& list : lists_) work(list, std::exchange(first, first + list.count));
  }

  void take_guests() {
    const std::vector<Index> leaving =
        select_leaving(backend(), grid_, located_.data(), own_, space().planes(), selection_);
    guests_.emplace(space(), grid_, gather_items(backend(), located_.data(), leaving), own_);
    all_ = own_ + length(guests_->arrived());
    make_room(backend(), located_, all_, own_);
    upload_items(backend(), guests_->arrived(), located_.data() + own_);
  }

  /// Only one rank has a share that is not zero, so the sum is exact.
  void add_shares_of_others(Index width) {
    const std::vector<double> found =
        download_items(backend(), shares_.data() + own_ * width, (all_ - own_) * width);
    for (SplineGuests::Answer& answer : guests_->answer(found, width))
      scatter_items<true>(backend(), std::move(answer.shares), std::move(answer.numbers),
                          shares_.data(), width);
  }

  /// A device has few batches of planes, and tries every point on each. The CPU takes a plane at a
  /// time, and so needs the points in order.
  void evaluate(const SplineBatch<Pack>& batch,
                [[maybe_unused]] typename PlaneSteps<Backend>::Portion portion) const {
    if constexpr (Backend::on_host) {
      for_each_reader(batch.geometry.planes, [&](Range readers, Index place, Index offset) {
        const Range own = portion.of(readers.count);
        evaluate_in_order(batch, sorted_.data() + readers.first + own.first, own.count, place,
                          offset);
      });
    } else {
      evaluate_in_any_order(backend(), grid_, batch, located_.data(), all_,
                            space().planes().first + batch.geometry.planes.first);
    }
  }

  /// By the first planes of their stencils, and within those by bands of rows, so that neighbours
  /// in the list read the same lines of the cache.
  void sort_points() {
    constexpr Index band_rows = 8;
    const Grid& grid = space().grid();
    const Index bands = divide_up(grid.ny, band_rows);
    const auto key_of = [&](const SplinePoint& point) {
      return point.first_plane * bands + point.y_cell / band_rows;
    };
    const SplinePoint* points = located_.data();
    std::vector<Index> next(grid.planes() * bands + 1);
    for (Index i = 0; i < all_; ++i) ++next[key_of(points[i])];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), Index{0});
    starts_.resize(grid.planes() + 1);
    for (Index z = 0; z <= grid.planes(); ++z) starts_[z] = next[z * bands];
    make_room(backend(), sorted_, all_);
    SplinePoint* sorted = sorted_.data();
    for (Index i = 0; i < all_; ++i) sorted[next[key_of(points[i])]++] = points[i];
  }

  /// Calls visit(points, place, offset) for each run of sorted points that have one of some planes
  /// of this rank at one place of their stencils. With the offset, their first plane counts from
  /// those.
  template <class Visit>
  void for_each_reader(Range own_planes, const Visit& visit) const {
    const Grid& grid = space().grid();
    const Index first = space().planes().first + own_planes.first;
    const auto start_of = [&](Index z) { return starts_[std::clamp<Index>(z, 0, grid.planes())]; };
    for (Index place = 0; place < grid_.stencil(); ++place) {
      for (Index z = first - place; z < grid.planes(); z += grid.planes()) {
        const Range readers{start_of(z), start_of(z + own_planes.count) - start_of(z)};
        if (readers.count > 0) visit(readers, place, -z);
        if (grid.walled()) break;
      }
    }
  }

  std::vector<bool> wanted_planes() const {
    std::vector<bool> wanted(space().planes().count, !Backend::on_host);
    for (Index z = 0; z < length(wanted) && Backend::on_host; ++z)
      for_each_reader({z, 1}, [&](Range, Index, Index) { wanted[z] = true; });
    return wanted;
  }

  SweepContext<Backend>& context_;
  PlaneSweep<Backend>& sweep_;
  Buffer<double> heights_;
  PointGrid grid_;

  std::vector<PointList> lists_;
  Index own_ = 0;  // points
  Index all_ = 0;  // with the guests
  std::optional<SplineGuests> guests_;
  // These are kept from call to call, so that their pages are not mapped anew.
  Buffer<SplinePoint> located_, sorted_;
  std::vector<Index> starts_;  // of the sorted points with each first plane, and their end
  Buffer<double> shares_;      // [point][place in its stencil][field]
  Buffer<Index> selection_;
};

}  // namespace wraith
