#pragma once

#include <optional>

#include "backend/lists.hpp"
#include "sweeps/plane_sweep.hpp"
#include "sweeps/spline_bands.hpp"
#include "sweeps/spline_guests.hpp"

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
        grid_(space().grid(), heights_.data()),
        bands_(space(), grid_.stencil()) {}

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
    if constexpr (Backend::on_host) bands_.sort(located_.data(), all_);
  }

  /// values[point * stride + field], for the `operands` of a plan whose columns have been
  /// dispatched. Collective.
  void sample(const PlanePlan& plan, const std::vector<Index>& operands, double* values,
              Index stride) {
    const Index fields = length(operands);
    const Index width = grid_.stencil() * fields;
    make_room(backend(), shares_, all_ * width);
    if (guests_) clear_items(backend(), shares_.data(), all_ * width);
    sweep_.run_on_planes(
        plan, wanted_planes(), [&](const auto& worker, const auto& batch, auto portion) {
          VectorLines<Pack> planes{};
          for (Index f = 0; f < fields; ++f) planes[f] = batch.whole_operands[operands[f]];
          evaluate(worker, {batch.geometry, planes, fields, shares_.data(), width}, portion);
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

  void evaluate([[maybe_unused]] const Worker<Backend>& worker, const SplineBatch<Pack>& batch,
                [[maybe_unused]] typename PlaneSteps<Backend>::Portion portion) const {
    if constexpr (Backend::on_host) {
      bands_.evaluate(worker, batch, portion.of(bands_.count()));
    } else {
      evaluate_splines(backend(), grid_, batch, located_.data(), all_,
                       space().planes().first + batch.geometry.planes.first);
    }
  }

  std::vector<bool> wanted_planes() const {
    std::vector<bool> wanted(space().planes().count, true);
    for (Index z = 0; z < length(wanted) && Backend::on_host; ++z)
      wanted[z] = bands_.is_wanted(z, {0, bands_.count()});
    return wanted;
  }

  SweepContext<Backend>& context_;
  PlaneSweep<Backend>& sweep_;
  Buffer<double> heights_;
  PointGrid grid_;
  SplineBands<Backend> bands_;

  std::vector<PointList> lists_;
  Index own_ = 0;  // points
  Index all_ = 0;  // with the guests
  std::optional<SplineGuests> guests_;
  // These are kept from call to call, so that their pages are not mapped anew.
  Buffer<SplinePoint> located_;
  Buffer<double> shares_;  // [point][place in its stencil][field]
  Buffer<Index> selection_;
};

}  // namespace wraith
