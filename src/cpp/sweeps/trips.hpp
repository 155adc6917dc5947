#pragma once

#include <map>
#include <vector>

#include "algebra/evaluation_plan.hpp"
#include "backend/lists.hpp"
#include "sweeps/column_sweep.hpp"
#include "sweeps/evaluation.hpp"
#include "sweeps/plane_powers.hpp"
#include "sweeps/plane_sweep.hpp"

namespace wraith {

/// Carries out an EvaluationPlan. Each of its trips goes from the columns to real space and back.
template <class Backend>
class Trips {
 public:
  using Pack = typename Backend::Pack;
  using Block = ColumnBlock<Backend>;
  using Tile = typename PlaneSteps<Backend>::Tile;

  Trips(SweepContext<Backend>& context, ColumnSweep<Backend>& columns, PlaneSweep<Backend>& planes)
      : context_(context), columns_(columns), planes_(planes) {}

  EvaluationPlan plan(const std::vector<Expression>& values, const std::vector<Expression>& shown) {
    return plan_evaluation(
        values, [&] { return space().make_field(); }, shown, {}, space().grid().is_shifted);
  }

  /// The grid shifted by that part of a cell; null for 0.
  const GridShift<Backend>* shift(double cells) {
    return cells == 0 ? nullptr
                      : &shifts_.try_emplace(cells, backend(), space(), cells).first->second;
  }

  /// The column sweep that starts an evaluation.
  void dispatch(const EvaluationPlan& plan, const GridShift<Backend>* shift = nullptr) {
    dispatch(plan.trips[0].planes, plan.exchange_buffers(), shift);
  }
  void dispatch(const PlanePlan& plan) { dispatch(plan, plan.exchange_buffers(), nullptr); }

  /// Takes all of a dispatched plan's trips but the last, and dispatches that.
  void form_auxiliaries(const EvaluationPlan& plan) {
    for (Index i = 0; i + 1 < length(plan.trips); ++i) {
      const Trip& trip = plan.trips[i];
      const PlanePlan& next = plan.trips[i + 1].planes;
      sweep_planes(trip, {});
      std::vector<Expression> reads = trip.values;
      reads.insert(reads.end(), next.carried().begin(), next.carried().end());
      columns_.run(fields_of(reads), {}, [&](const Block& block) {
        receive_results(block, trip.planes);
        for (Index k = 0; k < length(trip.values); ++k)
          evaluate(block, trip.values[k], block.lines(trip.targets[k].view()));
        send_carried(block, next);
      });
    }
  }

  /// Takes a dispatched plan's trips, and leaves the results of the last one in the exchange.
  /// Returns the peaks of its operands.
  std::vector<double> form_results(const EvaluationPlan& plan,
                                   const std::vector<PlanePlan::Peak>& peaks = {}) {
    form_auxiliaries(plan);
    return sweep_planes(plan.last(), peaks);
  }

  /// Calls work(block, linear), where `linear` are the expressions in a form that the block can
  /// evaluate.
  template <class Work>
  void sweep_columns(const std::vector<Expression>& expressions,
                     const std::vector<FieldView>& writes, const Work& work,
                     Assignment assignment = Assignment::balanced) {
    sweep_columns(plan(expressions, {}), writes, work, assignment);
  }

  /// The same for a plan's values. `powers`, unless null, gets those of what the plan shows.
  template <class Work>
  void sweep_columns(const EvaluationPlan& plan, const std::vector<FieldView>& writes,
                     const Work& work, Assignment assignment,
                     PlanePowers<Backend>* powers = nullptr) {
    const Trip& trip = plan.last();
    const std::vector<Field> shifted = results_on_shifted_grid(plan);
    if (!trip.planes.results().empty() || !trip.shown.empty()) {
      dispatch(plan);
      form_auxiliaries(plan);
      sweep_planes(trip, {}, trip.shown.empty() ? nullptr : powers);
    }
    const std::vector<FieldView> reads = fields_of(trip.values);
    const auto on_block = [&](const Block& block) {
      receive_results(block, trip.planes);
      block.expect_next(writes);
      for (Index i = 0; i < length(shifted); ++i)
        average_with(block, block.lines(shifted[i].view()), block.results[i]);
      work(block, trip.values);
    };
    columns_.run(reads, writes, on_block, assignment);
  }

 private:
  Space& space() const { return context_.space; }
  const Backend& backend() const { return context_.backend; }

  void dispatch(const PlanePlan& plan, Index buffers, const GridShift<Backend>* shift) {
    context_.exchange.claim(buffers);
    const std::vector<FieldView> fields = fields_of(plan.carried());
    columns_.run(fields, {}, [&](const Block& block) {
      block.expect_next(fields);
      send_carried(block, plan, shift);
    });
  }

  /// Where the grid is shifted, the mean of these and of those on the grid itself has no aliasing.
  std::vector<Field> results_on_shifted_grid(const EvaluationPlan& plan) {
    const PlanePlan& planes = plan.last().planes;
    if (!space().grid().is_shifted || planes.carried().empty() || !plan.suits_shifts()) return {};
    std::vector<Field> results(planes.results().size());
    for (Field& result : results) result = space().make_field();
    const GridShift<Backend>* half = shift(0.5);
    dispatch(plan, half);
    form_results(plan);
    columns_.run({}, {}, [&](const Block& block) {
      receive_results(block, planes, half);
      for (Index i = 0; i < length(results); ++i)
        copy_points(block, block.results[i], block.lines(results[i].view()), block.geometry.modes);
    });
    return results;
  }

  /// The plane sweep, with an exchange on either side.
  std::vector<double> sweep_planes(const Trip& trip, const std::vector<PlanePlan::Peak>& peaks,
                                   PlanePowers<Backend>* powers = nullptr) {
    const PlanePlan& plan = trip.planes;
    const Index extent = planes_.steps().tile_extent();
    const Index per_peak = backend().workers() * extent;
    make_room(backend(), records_, length(peaks) * per_peak);
    Pack* records = records_.data();
    clear_lines(backend(), Lines<Pack>{records}, 1, {0, length(peaks) * per_peak});
    const std::vector<ProductPass> passes = product_passes(plan);
    const auto visit = [&](const Tile& tile, const auto& give) {
      for (Index i = 0; powers != nullptr && i < length(trip.shown); ++i)
        powers->add(tile, tile.operands[trip.shown[i]], i);
      for (Index i = 0; i < length(peaks); ++i) {
        raise_record(
            backend(), tile.geometry, peaks[i], tile.operands, tile.groups,
            planes_.steps().tile_lines(records + i * per_peak + tile.worker.number * extent));
      }
      for (Index i = 0; i < length(trip.point_tables); ++i) {
        stream_rows(
            backend(), tile.operands[trip.shown[i]], tile.groups.count, space().grid().nx,
            planes_.steps().table_lines(trip.point_tables[i].view(), tile.geometry, tile.groups));
      }
      for (const ProductPass& pass : passes) form_products(plan, pass, tile, give);
    };
    planes_.run(plan, length(plan.results()), visit,
                powers != nullptr ? Assignment::fixed : Assignment::balanced);
    std::vector<double> results(peaks.size());
    for (Index i = 0; i < length(results); ++i) {
      results[i] = backend().reduce(records + i * per_peak, per_peak, Larger());
    }
    space().communicator().maximum(results);
    return results;
  }

  template <class Give>
  void form_products(const PlanePlan& plan, const ProductPass& pass, const Tile& tile,
                     const Give& give) const {
    const Index groups = tile.groups.count;
    if (pass.crosses.empty()) {
      multiply_rows<PlanePlan::most_products>(backend(), plan.results()[pass.first], tile.operands,
                                              groups, space().grid().nx, tile.spare);
      give(pass.first, tile.spare);
    } else {
      cross_rows<ProductPass::most_crosses>(backend(), pass, tile.operands, groups,
                                            space().grid().nx);
      for (int axis = 0; axis < 3; ++axis)
        give(pass.first + axis, tile.operands[pass.targets[axis]]);
    }
  }

  SweepContext<Backend>& context_;
  ColumnSweep<Backend>& columns_;
  PlaneSweep<Backend>& planes_;
  std::map<double, GridShift<Backend>> shifts_;
  Buffer<Pack> records_;  // of the peaks
};

}  // namespace wraith
