#pragma once

#include <array>
#include <deque>
#include <vector>

#include "spectral/sweeps/plane_steps.hpp"

namespace wraith {

/// Shares this rank's planes among its workers, between two exchanges.
template <class Backend>
class PlaneSweep {
 public:
  using Steps = PlaneSteps<Backend>;

  explicit PlaneSweep(SweepContext<Backend>& context) : context_(context), steps_(context) {}

  const Steps& steps() const { return steps_; }

  /// Calls visit(tile, give) with the plan's operands. It must call give(i, rows) for each of the
  /// `results` fields to send back, which destroys the rows. Without results, it skips batches in
  /// which no plane is `wanted`, unless that list is empty.
  template <class Visit>
  void run(const PlanePlan& plan, Index results, const Visit& visit,
           Assignment assignment = Assignment::balanced, const std::vector<bool>& wanted = {}) {
    const auto perform = [&](Step step, const Worker<Backend>& worker, const Batch& batch,
                             Portion portion) {
      const auto first = wanted.begin() + (wanted.empty() ? 0 : batch.geometry.planes.first);
      if (!wanted.empty() && std::count(first, first + batch.geometry.planes.count, true) == 0)
        return;
      if (step == Step::fill) steps_.fill_plane_buffers(worker, batch, plan, portion);
      if (step == Step::process) steps_.process_tiles(worker, batch, plan, portion, visit);
      if (step == Step::give_back) steps_.return_plane_buffers(worker, batch, results, portion);
    };
    const Index plane_buffers = std::max(length(plan.y_transforms()), results);
    const Range split = planes_to_split();
    context_.exchange.to_planes(length(plan.carried()));
    run_whole(split.first, plane_buffers, assignment, perform);
    if (split.count > 0) run_split(split, plane_buffers, assignment, perform);
    context_.exchange.to_columns(results);
  }

 private:
  using Batch = typename Steps::Batch;
  using Portion = typename Steps::Portion;

  enum class Step { fill, process, give_back };
  static constexpr std::array all_steps{Step::fill, Step::process, Step::give_back};

  /// The last round of batches, if it would leave half of the workers idle.
  Range planes_to_split() const {
    const Index planes = context_.space.planes().count;
    const Index batches = divide_up(planes, steps_.planes_at_once());
    const Index last_round = batches % context_.backend.workers();
    if (last_round == 0 || 2 * last_round > context_.backend.workers()) return {planes, 0};
    const Index first = (batches - last_round) * steps_.planes_at_once();
    return {first, planes - first};
  }

  /// Each worker takes whole batches.
  template <class Perform>
  void run_whole(Index planes, Index plane_buffers, Assignment assignment, const Perform& perform) {
    const auto on_batch = [&](Range range, const Worker<Backend>& worker) {
      const Batch batch = steps_.make_batch(worker.arena, range, plane_buffers);
      for (const Step step : all_steps) perform(step, worker, batch, Portion());
    };
    context_.for_each_batch(planes, steps_.planes_at_once(), assignment, seconds(), on_batch);
  }

  /// Several workers take each batch, and all wait for each other after every step.
  template <class Perform>
  void run_split(Range planes, Index plane_buffers, Assignment assignment, const Perform& perform) {
    const Index portions =
        context_.backend.workers() / divide_up(planes.count, steps_.planes_at_once());
    std::deque<typename Arena<Backend>::Frame> frames;
    std::vector<Batch> batches;
    for_each_chunk(planes, steps_.planes_at_once(), [&](Range range) {
      Arena<Backend>& arena = context_.arena_of(length(batches) * portions);
      frames.emplace_back(arena);
      batches.push_back(steps_.make_batch(arena, range, plane_buffers));
    });
    for (const Step step : all_steps) {
      const auto on_part = [&](Range task, const Worker<Backend>& worker) {
        perform(step, worker, batches[task.first / portions],
                Portion{task.first % portions, portions});
      };
      context_.for_each_batch(length(batches) * portions, 1, assignment, seconds(), on_part);
    }
  }

  double& seconds() const { return context_.space.profile().planes; }

  SweepContext<Backend>& context_;
  Steps steps_;
};

}  // namespace wraith
