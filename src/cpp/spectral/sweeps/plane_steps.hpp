#pragma once

#include <optional>
#include <vector>

#include "spectral/sweeps/plane_kernels.hpp"
#include "spectral/sweeps/workshop.hpp"

namespace wraith {

/// Calls work(chunk) for consecutive chunks of `size` indices, the last of which may be shorter.
template <class Work>
void for_each_chunk(Range range, Index size, const Work& work) {
  for (Index first = range.first; first < range.end(); first += size) {
    work(Range{first, std::min(size, range.end() - first)});
  }
}

/// Takes a batch of planes from the exchange to real space and back, in three steps: a plane at a
/// time in y and a few rows at a time in x, so that real space never exists as a whole array.
template <class Backend>
class PlaneSteps {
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
    Lines<Pack> spare;
  };

  using Sheets = std::vector<Lines<Pack>>;
  struct Batch {
    Geometry geometry;
    Sheets sheets;
  };

  /// A step can be done in `count` independent parts.
  struct Part {
    Index number = 0;
    Index count = 1;

    Range of(Index items) const { return share(items, count, number); }
  };

  explicit PlaneSteps(Workshop<Backend>& workshop)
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

  Index planes_at_once() const { return batch_; }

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

  void fill_sheets(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                   Part part) const {
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for_each_chunk(part.of(y_lines()), y_chunk(), [&](Range chunk) {
      expect_line(worker, batch.geometry, chunk.end(), {0, length(plan.carried())});
      clear_lines(worker.backend, staged, chunk.count, {0, grid_.ny});
      for (Index i = 0; i < length(plan.lines()); ++i) {
        gather(worker, batch.geometry, plan.lines()[i], chunk, staged);
        if (y_transform_) {
          worker.backward(*y_transform_, staged, along_y(batch.sheets[i], chunk.first),
                          chunk.count);
        } else {
          copy_single_rows<true>(worker.backend, batch.geometry, staged, chunk, batch.sheets[i]);
        }
      }
    });
  }

  /// A result overwrites the rows of a sheet that the tile has already taken up.
  template <class Visit>
  void process_tiles(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                     Part part, const Visit& visit) const {
    const Frame frame(worker.arena);
    const auto take = [&] { return tile_lines(worker.arena.take(tile_extent())); };
    const Lines<Pack> staged = take();
    const Lines<Pack> spare = take();
    std::vector<Lines<Pack>> operands(plan.operands().size());
    std::generate(operands.begin(), operands.end(), take);
    const Index kept = workshop_.space.decomposition().strips().back().end();
    clear_lines(worker.backend, staged, tile_groups_, {kept, grid_.nx + 1 - 2 * kept});

    for_each_chunk(part.of(groups_), tile_groups_, [&](Range groups) {
      expect_group(worker, groups.end(), batch.sheets);
      for (Index i = 0; i < length(operands); ++i) {
        const PlanePlan::Operand& operand = plan.operands()[i];
        if (const auto timed = worker.samples.time(Activity::transposition); operand.x_derivative) {
          pair_rows<true>(worker.backend, batch.geometry, batch.sheets[operand.line], groups,
                          staged);
        } else {
          pair_rows<false>(worker.backend, batch.geometry, batch.sheets[operand.line], groups,
                           staged);
        }
        worker.backward(x_transform_, staged, operands[i], groups.count);
      }
      const auto give = [&](Index result, Lines<Pack> rows) {
        worker.forward(x_transform_, rows, rows, groups.count);
        const auto timed = worker.samples.time(Activity::transposition);
        unpair_rows(worker.backend, batch.geometry, rows, groups, batch.sheets[result]);
      };
      visit(Tile{worker, batch.geometry, groups, operands, spare}, give);
    });
  }

  void return_sheets(const Worker<Backend>& worker, const Batch& batch, Index results,
                     Part part) const {
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for (Index i = 0; i < results; ++i) {
      for_each_chunk(part.of(y_lines()), y_chunk(), [&](Range chunk) {
        expect_line(worker, batch.geometry, chunk.end(), {i, 1});
        if (y_transform_) {
          worker.forward(*y_transform_, along_y(batch.sheets[i], chunk.first), staged, chunk.count);
        } else {
          copy_single_rows<false>(worker.backend, batch.geometry, staged, chunk, batch.sheets[i]);
        }
        const auto timed = worker.samples.time(Activity::transposition);
        scatter_lines(worker.backend, batch.geometry, staged, chunk, workshop_.exchange.start(i));
      });
    }
  }

 private:
  using Frame = typename Arena<Backend>::Frame;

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
    if constexpr (Backend::on_host) {  // the map is in the back end's memory
      for (Index slot = slots.first; slot < slots.end() && line < y_lines(); ++slot) {
        geometry.for_each_run(line, [&](Index at, const Index*, Index count) {
          worker.lookahead.expect(workshop_.exchange.start(slot) + at, count);
        });
      }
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
