#pragma once

#include <array>
#include <deque>
#include <vector>

#include "sweeps/plane_steps.hpp"

namespace wraith {

/// Shares this rank's planes among its workers, between two exchanges.
template <class Backend>
class PlaneSweep {
 public:
  using Steps = PlaneSteps<Backend>;

  explicit PlaneSweep(SweepContext<Backend>& context) : context_(context), steps_(context) {}

  const Steps& steps() const { return steps_; }

  /// Calls visit(tile, give) with the plan's operands. It must call give(i, rows) for each of the
  /// `results` fields to send back, which destroys the rows.
  template <class Visit>
  void run(const PlanePlan& plan, Index results, const Visit& visit,
           Assignment assignment = Assignment::balanced) {
    const auto give_back = [&](const Worker<Backend>& worker, const Batch& batch, Portion portion) {
      steps_.return_plane_buffers(worker, batch, results, portion);
    };
    sweep(plan, results, 0, {}, assignment, visit, give_back);
  }

  /// Calls work(worker, batch, portion) once a batch has the whole planes of all operands. Batches
  /// without a plane that is `wanted` are skipped.
  template <class Work>
  void run_on_planes(const PlanePlan& plan, const std::vector<bool>& wanted, const Work& work) {
    sweep(
        plan, 0, length(plan.operands()), wanted, Assignment::balanced,
        [](const auto&, const auto&) {}, work);
  }

 private:
  using Batch = typename Steps::Batch;
  using Portion = typename Steps::Portion;
  enum class Step { fill, process, finish };
  static constexpr std::array all_steps{Step::fill, Step::process, Step::finish};

  using Map = ExchangeMap<typename Backend::Pack>;

  struct Job {
    Range planes;
    Map map;
    Index plane_buffers;
    Index kept_operands;
    Assignment assignment;
  };

  template <class Visit, class Finish>
  void sweep(const PlanePlan& plan, Index results, Index kept_operands,
             const std::vector<bool>& wanted, Assignment assignment, const Visit& visit,
             const Finish& finish) {
    const auto perform = [&](Step step, const Worker<Backend>& worker, const Batch& batch,
                             Portion portion) {
      const auto first = wanted.begin() + (wanted.empty() ? 0 : batch.geometry.planes.first);
      if (!wanted.empty() && std::count(first, first + batch.geometry.planes.count, true) == 0)
        return;
      if (step == Step::fill) steps_.fill_plane_buffers(worker, batch, plan, portion);
      if (step == Step::process) steps_.process_tiles(worker, batch, plan, portion, visit);
      if (step == Step::finish) finish(worker, batch, portion);
      if (worker.number == 0) context_.exchange.poll();
    };
    const Index plane_buffers = std::max(length(plan.y_transforms()), results);
    const auto on_round = [&](Range planes, const Map& map) {
      const Index whole = planes.count - planes_to_split(planes.count);
      run_whole({{planes.first, whole}, map, plane_buffers, kept_operands, assignment}, perform);
      run_split({{planes.first + whole, planes.count - whole},
                 map,
                 plane_buffers,
                 kept_operands,
                 assignment},
                perform);
    };
    context_.exchange.on_planes(length(plan.carried()), results, on_round);
  }

  /// How many planes the last turn of batches has, if it would leave half of the workers idle.
  Index planes_to_split(Index planes) const {
    const Index batches = divide_up(planes, steps_.planes_at_once());
    const Index last_turn = batches % context_.backend.workers();
    if (last_turn == 0 || 2 * last_turn > context_.backend.workers()) return 0;
    return planes - (batches - last_turn) * steps_.planes_at_once();
  }

  /// Each worker takes whole batches.
  template <class Perform>
  void run_whole(const Job& job, const Perform& perform) {
    const auto on_batch = [&](Range range, const Worker<Backend>& worker) {
      const Batch batch =
          steps_.make_batch(worker.arena, job.map, {job.planes.first + range.first, range.count},
                            job.plane_buffers, job.kept_operands);
      for (const Step step : all_steps) perform(step, worker, batch, Portion());
    };
    context_.for_each_batch(job.planes.count, steps_.planes_at_once(), job.assignment, seconds(),
                            on_batch);
  }

  /// Several workers take each batch, and all wait for each other after every step.
  template <class Perform>
  void run_split(const Job& job, const Perform& perform) {
    if (job.planes.count == 0) return;
    const Index portions =
        context_.backend.workers() / divide_up(job.planes.count, steps_.planes_at_once());
    std::deque<typename Arena<Backend>::Scope> scopes;
    std::vector<Batch> batches;
    for_each_chunk(job.planes, steps_.planes_at_once(), [&](Range range) {
      Arena<Backend>& arena = context_.arena_of(length(batches) * portions);
      scopes.emplace_back(arena);
      batches.push_back(
          steps_.make_batch(arena, job.map, range, job.plane_buffers, job.kept_operands));
    });
    for (const Step step : all_steps) {
      const auto on_part = [&](Range task, const Worker<Backend>& worker) {
        perform(step, worker, batches[task.first / portions],
                Portion{task.first % portions, portions});
      };
      context_.for_each_batch(length(batches) * portions, 1, job.assignment, seconds(), on_part);
    }
  }

  double& seconds() const { return context_.space.profile().planes; }

  SweepContext<Backend>& context_;
  Steps steps_;
};

}  // namespace wraith
