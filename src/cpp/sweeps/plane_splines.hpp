#pragma once

#include "sweeps/plane_sweep.hpp"
#include "sweeps/spline_kernels.hpp"

namespace wraith {

/// Answers a SplineRequest in a plane sweep, so that no plane of the coefficients leaves the back
/// end, or lasts longer than its batch.
template <class Backend>
class PlaneSplines {
 public:
  using Pack = typename Backend::Pack;

  PlaneSplines(SweepContext<Backend>& context, PlaneSweep<Backend>& sweep)
      : context_(context), sweep_(sweep) {}

  /// The plan's columns must have been dispatched. See Space::sample_splines.
  void sample(const PlanePlan& plan, const std::vector<Index>& operands,
              const SplineRequest& request, std::vector<double>& shares) {
    const Space& space = context_.space;
    const Index fields = length(operands);
    shares.resize(length(request.points) * request.stencil * fields);
    if (space.planes().count < space.grid().planes()) std::fill(shares.begin(), shares.end(), 0.0);
    const SplineRequest::Point* points =
        on_back_end(request.points.data(), length(request.points), points_);
    double* found = on_back_end(shares.data(), length(shares), shares_,
                                space.planes().count < space.grid().planes());

    const auto evaluate = [&](const Worker<Backend>& worker, const auto& batch, auto portion) {
      VectorLines<Pack> planes{};
      for (Index f = 0; f < fields; ++f) planes[f] = batch.whole_operands[operands[f]];
      for_each_reader(request, batch.geometry.planes,
                      [&](Range readers, Index place, Index offset) {
                        const Range own = portion.of(readers.count);
                        evaluate_splines(worker.backend, batch.geometry, planes, fields,
                                         points + readers.first + own.first, own.count, offset,
                                         found + place * fields, request.stencil * fields);
                      });
    };
    std::vector<bool> wanted(space.planes().count);
    for (Index z = 0; z < length(wanted); ++z)
      for_each_reader(request, {z, 1}, [&](Range, Index, Index) { wanted[z] = true; });
    sweep_.run_on_planes(plan, wanted, evaluate);
    if constexpr (!Backend::on_host)
      context_.backend.download(shares.data(), found, length(shares) * Index{sizeof(double)});
  }

 private:
  /// Calls visit(points, place, offset) for each run of points that have one of some planes of this
  /// rank at one place of their stencils. With the offset, their first plane counts from those.
  template <class Visit>
  void for_each_reader(const SplineRequest& request, Range own_planes, const Visit& visit) const {
    const Grid& grid = context_.space.grid();
    const Index first = context_.space.planes().first + own_planes.first;
    for (Index place = 0; place < request.stencil; ++place) {
      for (Index start = first - place; start < grid.planes(); start += grid.planes()) {
        if (const Range readers = request.starting_on({start, own_planes.count}); readers.count > 0)
          visit(readers, place, -start);
        if (grid.walled()) break;
      }
    }
  }

  /// The host's array on the CPU, and elsewhere memory that is kept from call to call.
  template <class Item, class Kept>
  Item* on_back_end(Item* items, Index count, Buffer<Kept>& kept, bool is_read = true) const {
    if (Backend::on_host) return items;
    if (kept.size() < count) kept = {context_.backend, count + count / 8};
    if (is_read && count > 0)
      context_.backend.upload(kept.data(), items, count * Index{sizeof(Item)});
    return kept.data();
  }

  SweepContext<Backend>& context_;
  PlaneSweep<Backend>& sweep_;
  Buffer<SplineRequest::Point> points_;
  Buffer<double> shares_;
};

}  // namespace wraith
