#pragma once

#include <array>
#include <deque>
#include <optional>
#include <vector>

#include "spectral/sweeps/plane_kernels.hpp"
#include "spectral/sweeps/workshop.hpp"

namespace wraith {

/// Takes this rank's planes from the exchange to real space and back, a plane at a time in y and
/// a few rows at a time in x, so that real space never exists as a whole array.
template <class Backend>
class PlaneSweep {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Geometry = PlaneGeometry<Pack>;

  /// A few groups of rows in real space.
  struct Tile {
    const Worker<Backend>& worker;
    const Geometry& geometry;
    Range groups;
    const std::vector<Lines<Pack>>& operands;
  };

  explicit PlaneSweep(Workshop<Backend>& workshop)
      : workshop_(workshop),
        grid_(workshop.space.grid()),
        x_transform_(workshop.backend, grid_.nx),
        strips_(workshop.backend, strip_constants<Pack>(grid_, workshop.space.decomposition())) {
    if (grid_.ny > 1) y_transform_.emplace(workshop.backend, grid_.ny);
    std::vector<Real> ky(grid_.ny);
    for (Index j = 0; j < grid_.ny; ++j) ky[j] = static_cast<Real>(grid_.wavenumber(y_axis, j));
    ky_ = {workshop.backend, ky};
    batch_ = workshop.backend.plane_batch(workshop.space.planes().count, grid_.ny,
                                          grid_.ny * strips_.size());
    groups_ = divide_up(batch_ * grid_.ny, Geometry::group_rows);
    tile_groups_ = workshop.backend.line_batch(groups_);
  }

  /// Packs in the lines of a tile, and those lines on other memory.
  Index tile_extent() const { return Backend::extent(grid_.nx, tile_groups_); }
  Lines<Pack> tile_lines(Pack* data) const { return Backend::along(data, grid_.nx, tile_groups_); }

  /// Calls inspect(tile) with the plan's operands, then produce(tile, i, lines) for each of the
  /// `results` fields to send back.
  template <class Inspect, class Produce>
  void run(const PlanePlan& plan, Index results, const Inspect& inspect, const Produce& produce,
           Assignment assignment = Assignment::balanced) {
    const auto perform = [&](Step step, const Worker<Backend>& worker, const Batch& batch,
                             Part part) {
      const Range lines = share(y_lines(), part.count, part.number);
      if (step == Step::fill) fill_sheets(worker, batch, plan, lines);
      if (step == Step::process) {
        process_tiles(worker, batch, plan, share(groups_, part.count, part.number), results,
                      inspect, produce);
      }
      if (step == Step::give_back) return_sheets(worker, batch, lines, results);
    };
    const Index sheets = std::max(length(plan.lines()), results);
    const Index planes = workshop_.space.planes().count;
    const Index workers = workshop_.backend.workers();
    // A last round of batches that would leave half of the workers idle is split among all.
    const Index last_round = divide_up(planes, batch_) % workers;
    const Index whole = divide_up(planes, batch_) - (2 * last_round <= workers ? last_round : 0);
    const Index whole_planes = std::min(whole * batch_, planes);

    workshop_.exchange.to_planes(length(plan.carried()));
    run_whole(whole_planes, sheets, assignment, perform);
    run_split({whole_planes, planes - whole_planes}, sheets, assignment, perform);
    workshop_.exchange.to_columns(results);
  }

 private:
  using Sheets = std::vector<Lines<Pack>>;
  using Frame = typename Arena<Backend>::Frame;

  /// Each step of a batch can be done in independent parts.
  enum class Step { fill, process, give_back };
  static constexpr std::array steps{Step::fill, Step::process, Step::give_back};
  struct Part {
    Index number, count;
  };

  struct Batch {
    Geometry geometry;
    Sheets sheets;
  };

  /// Each worker takes whole batches.
  template <class Perform>
  void run_whole(Index planes, Index sheets, Assignment assignment, const Perform& perform) {
    workshop_.for_each_batch(planes, batch_, assignment, workshop_.space.profile().planes,
                             [&](Range range, const Worker<Backend>& worker) {
                               const Batch batch = make_batch(worker.arena, range, sheets);
                               for (const Step step : steps)
                                 perform(step, worker, batch, Part{0, 1});
                             });
  }

  /// Several workers take each batch, and wait for each other after every step.
  template <class Perform>
  void run_split(Range planes, Index sheets, Assignment assignment, const Perform& perform) {
    if (planes.count == 0) return;
    const Index parts = workshop_.backend.workers() / divide_up(planes.count, batch_);
    std::deque<Frame> frames;
    std::vector<Batch> batches;
    for_each_chunk(planes, batch_, [&](Range range) {
      Arena<Backend>& arena = workshop_.arena_of(length(batches) * parts);
      frames.emplace_back(arena);
      batches.push_back(make_batch(arena, range, sheets));
    });
    for (const Step step : steps) {
      workshop_.for_each_batch(
          length(batches) * parts, 1, assignment, workshop_.space.profile().planes,
          [&](Range task, const Worker<Backend>& worker) {
            perform(step, worker, batches[task.first / parts], Part{task.first % parts, parts});
          });
    }
  }

  template <class Work>
  static void for_each_chunk(Range range, Index size, const Work& work) {
    for (Index first = range.first; first < range.end(); first += size) {
      work(Range{first, std::min(size, range.end() - first)});
    }
  }

  Index y_lines() const { return batch_ * strips_.size(); }
  Index y_chunk() const {
    return y_transform_ ? workshop_.backend.line_batch(y_lines()) : y_lines();
  }

  /// A sheet as lines along y, from the given one on.
  Lines<Pack> along_y(Lines<Pack> sheet, Index first) const {
    return Lines<Pack>{sheet.data, batch_ * sheet.point_stride, sheet.line_stride}.from(first);
  }

  /// Announces a y line's part of some exchange slots, if the batch has that line.
  void expect_line(const Worker<Backend>& worker, const Geometry& geometry, Index line,
                   Range slots) const {
    worker.lookahead.restart();
    if (!Backend::on_host || line == y_lines()) return;  // the map is in the back end's memory
    for (Index slot = slots.first; slot < slots.end(); ++slot) {
      geometry.for_each_run(line, [&](Index at, const Index*, Index count) {
        worker.lookahead.expect(workshop_.exchange.start(slot) + at, count);
      });
    }
  }

  void expect_group(const Worker<Backend>& worker, Index group, const Sheets& sheets) const {
    worker.lookahead.restart();
    if (group == groups_) return;
    for (const Lines<Pack>& sheet : sheets) {
      worker.lookahead.expect(&sheet[0][group * Geometry::group_rows], Geometry::group_rows,
                              strips_.size(), sheet.line_stride);
    }
  }

  Batch make_batch(Arena<Backend>& arena, Range planes, Index sheet_count) const {
    const Index rows = groups_ * Geometry::group_rows;
    const Index used = batch_ * grid_.ny;
    Sheets sheets(sheet_count);
    for (Lines<Pack>& sheet : sheets) {
      sheet = arena.across(rows, strips_.size());
      clear_lines(workshop_.backend, sheet, strips_.size(), {used, rows - used});
    }
    return {{strips_.data(), workshop_.exchange.map(), ky_.data(), grid_.nx, grid_.ny,
             strips_.size(), batch_, planes},
            std::move(sheets)};
  }

  void gather(const Worker<Backend>& worker, const Geometry& geometry, const PlanePlan::Line& sum,
              Range lines, Lines<Pack> target) const {
    const auto timed = worker.samples.time(Activity::transposition);
    const Exchange<Backend>& exchange = workshop_.exchange;
    if (length(sum) == 2) {
      gather_sum<2>(worker.backend, geometry, exchange, sum, lines, target);
    } else if (sum[0] == PlanePlan::Part{sum[0].slot, 1}) {
      gather_lines(worker.backend, geometry, exchange.start(sum[0].slot), lines, target);
    } else {
      gather_sum<1>(worker.backend, geometry, exchange, sum, lines, target);
    }
  }

  void fill_sheets(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                   Range lines) const {
    const Geometry& geometry = batch.geometry;
    const Sheets& sheets = batch.sheets;
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for_each_chunk(lines, y_chunk(), [&](Range chunk) {
      expect_line(worker, geometry, chunk.end(), {0, length(plan.carried())});
      clear_lines(worker.backend, staged, chunk.count, {0, grid_.ny});
      for (Index i = 0; i < length(plan.lines()); ++i) {
        gather(worker, geometry, plan.lines()[i], chunk, staged);
        if (y_transform_) {
          worker.backward(*y_transform_, staged, along_y(sheets[i], chunk.first), chunk.count);
        } else {
          copy_single_rows<true>(worker.backend, geometry, staged, chunk, sheets[i]);
        }
      }
    });
  }

  /// A result overwrites the rows of a sheet that the tile has already taken up.
  template <class Inspect, class Produce>
  void process_tiles(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                     Range all_groups, Index results, const Inspect& inspect,
                     const Produce& produce) const {
    const Geometry& geometry = batch.geometry;
    const Sheets& sheets = batch.sheets;
    const Frame frame(worker.arena);
    const auto take = [&] { return tile_lines(worker.arena.take(tile_extent())); };
    const Lines<Pack> staged = take();
    const Lines<Pack> result = take();
    std::vector<Lines<Pack>> operands(plan.operands().size());
    std::generate(operands.begin(), operands.end(), take);
    const Index kept = workshop_.space.decomposition().strips().back().end();
    clear_lines(worker.backend, staged, tile_groups_, {kept, grid_.nx + 1 - 2 * kept});

    for_each_chunk(all_groups, tile_groups_, [&](Range groups) {
      expect_group(worker, groups.end(), sheets);
      for (Index i = 0; i < length(operands); ++i) {
        const PlanePlan::Operand& operand = plan.operands()[i];
        if (const auto timed = worker.samples.time(Activity::transposition); operand.x_derivative) {
          pair_rows<true>(worker.backend, geometry, sheets[operand.line], groups, staged);
        } else {
          pair_rows<false>(worker.backend, geometry, sheets[operand.line], groups, staged);
        }
        worker.backward(x_transform_, staged, operands[i], groups.count);
      }
      const Tile tile{worker, geometry, groups, operands};
      inspect(tile);
      for (Index i = 0; i < results; ++i) {
        produce(tile, i, result);
        worker.forward(x_transform_, result, result, groups.count);
        const auto timed = worker.samples.time(Activity::transposition);
        unpair_rows(worker.backend, geometry, result, groups, sheets[i]);
      }
    });
  }

  void return_sheets(const Worker<Backend>& worker, const Batch& batch, Range lines,
                     Index results) const {
    const Geometry& geometry = batch.geometry;
    const Sheets& sheets = batch.sheets;
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for (Index i = 0; i < results; ++i) {
      for_each_chunk(lines, y_chunk(), [&](Range chunk) {
        expect_line(worker, geometry, chunk.end(), {i, 1});
        if (y_transform_) {
          worker.forward(*y_transform_, along_y(sheets[i], chunk.first), staged, chunk.count);
        } else {
          copy_single_rows<false>(worker.backend, geometry, staged, chunk, sheets[i]);
        }
        const auto timed = worker.samples.time(Activity::transposition);
        scatter_lines(worker.backend, geometry, staged, chunk, workshop_.exchange.start(i));
      });
    }
  }

  Workshop<Backend>& workshop_;
  const Grid& grid_;
  typename Backend::Transform x_transform_;
  std::optional<typename Backend::Transform> y_transform_;
  Buffer<StripConstants<Pack>> strips_;
  Buffer<Real> ky_;
  Index batch_ = 1;        // planes at a time; above 1 only where ny = 1 or lines run across
  Index groups_ = 1;       // in a sheet
  Index tile_groups_ = 1;  // in a tile
};

}  // namespace wraith
