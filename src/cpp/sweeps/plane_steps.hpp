#pragma once

#include <optional>
#include <vector>

#include "sweeps/row_kernels.hpp"
#include "sweeps/sweep_context.hpp"

namespace wraith {

/// Calls work(chunk) for consecutive chunks of `size` indices, the last of which may be shorter.
template <class Work>
void for_each_chunk(Range range, Index size, const Work& work) {
  for (Index first = range.first; first < range.end(); first += size) {
    work(Range{first, std::min(size, range.end() - first)});
  }
}

/// Takes a batch of planes from the exchange to real space and back, in three steps: a plane at a
/// time in y and a few rows at a time in x, so that real space need not exist as a whole array.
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

  using PlaneBuffers = std::vector<Lines<Pack>>;
  struct Batch {
    Geometry geometry;
    PlaneBuffers plane_buffers;
    PlaneBuffers whole_operands;  ///< as tiles of all the groups; empty unless they are kept
  };

  /// A step can be done in `count` independent parts.
  struct Portion {
    Index number = 0;
    Index count = 1;

    Range of(Index items) const { return share(items, count, number); }
  };

  explicit PlaneSteps(SweepContext<Backend>& context)
      : context_(context),
        grid_(context.space.grid()),
        x_transform_(context.backend, grid_.nx),
        strips_(context.backend, strip_constants<Pack>(grid_, context.space.decomposition())) {
    if (grid_.ny > 1) y_transform_.emplace(context.backend, grid_.ny);
    std::vector<Real> ky(grid_.ny);
    for (Index j = 0; j < grid_.ny; ++j) ky[j] = static_cast<Real>(grid_.wavenumber(y_axis, j));
    ky_ = {context.backend, ky};
    if (grid_.is_polynomial(z_axis)) {
      const Range planes = context.space.planes();
      std::vector<Real> crowding;
      for (Index z = planes.first; z < planes.end(); ++z)
        crowding.push_back(static_cast<Real>(grid_.spacing(z_axis) / grid_.spacing_at(z)));
      crowding_ = {context.backend, crowding};
    }
    ky_places_ = {context.backend, ky_places(grid_, context.space.decomposition())};
    batch_ = context.backend.plane_batch(context.space.planes().count, grid_.ny,
                                         grid_.ny * strips_.size());
    groups_ = divide_up(batch_ * grid_.ny, Geometry::group_rows);
    tile_groups_ = context.backend.line_batch(groups_);
  }

  /// Packs in the lines of a tile, and those lines on other memory.
  Index tile_extent() const { return Backend::extent(grid_.nx, tile_groups_); }
  Lines<Pack> tile_lines(Pack* data) const { return Backend::along(data, grid_.nx, tile_groups_); }

  /// A point table holds every tile of this rank's planes, one after the other.
  Index table_extent() const {
    return Backend::extent(grid_.nx, divide_up(context_.space.planes().count, batch_) * groups_);
  }
  Lines<Pack> table_lines(FieldView table, const Geometry& geometry, Range groups) const {
    return tile_lines(static_cast<Pack*>(table.data))
        .from(geometry.planes.first / batch_ * groups_ + groups.first);
  }

  Index planes_at_once() const { return batch_; }

  Batch make_batch(Arena<Backend>& arena, const ExchangeMap<Pack>& map, Range planes,
                   Index plane_buffer_count, Index kept_operands) const {
    const Index rows = groups_ * Geometry::group_rows;
    const Index used = batch_ * grid_.ny;
    PlaneBuffers plane_buffers(y_transform_ ? plane_buffer_count : 0);
    for (Lines<Pack>& plane_buffer : plane_buffers) {
      plane_buffer = take_plane_buffer(arena);
      clear_lines(context_.backend, plane_buffer, strips_.size(), {used, rows - used});
    }
    PlaneBuffers whole_operands(kept_operands);
    for (Lines<Pack>& operand : whole_operands) operand = arena.along(grid_.nx, groups_);
    return {{strips_.data(), map, ky_.data(), crowding_.data(), grid_.nx, grid_.ny, strips_.size(),
             batch_, planes, context_.space.planes().first * grid_.ny * grid_.nx},
            std::move(plane_buffers),
            std::move(whole_operands)};
  }

  void fill_plane_buffers(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                          Portion portion) const {
    if (!y_transform_) return;
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for_each_chunk(portion.of(y_lines()), y_chunk(), [&](Range chunk) {
      // A device's last batch may have room for more planes than there are.
      if (batch.geometry.planes.count < batch_)
        clear_lines(worker.backend, staged, chunk.count, {0, grid_.ny});
      expect_line(worker, batch.geometry, chunk.end(), {0, length(plan.carried())});
      for (Index i = 0; i < length(plan.y_transforms()); ++i) {
        const Lines<Pack> spectra =
            gather(worker, batch.geometry, plan.y_transforms()[i], chunk, staged);
        worker.backward(*y_transform_, spectra, along_y(batch.plane_buffers[i], chunk.first),
                        chunk.count, stored_ky(chunk));
      }
    });
  }

  /// A result overwrites the rows of a plane buffer that the tile has already taken up.
  template <class Visit>
  void process_tiles(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                     Portion portion, const Visit& visit) const {
    const Frame frame(worker.arena);
    const auto take = [&] { return tile_lines(worker.arena.take(tile_extent())); };
    const Lines<Pack> staged = take();
    const Lines<Pack> spare = take();
    std::vector<Lines<Pack>> operands(plan.operands().size());
    std::generate(operands.begin(), operands.end(), take);
    const Index kept = context_.space.decomposition().strips().back().end();
    clear_lines(worker.backend, staged, tile_groups_, {kept, grid_.nx + 1 - 2 * kept});

    for (Index i = 0; i < length(operands); ++i) {
      if (plan.operands()[i].source == Source::one)
        fill_rows(worker.backend, Real{1}, tile_groups_, grid_.nx, operands[i]);
    }

    for_each_chunk(portion.of(groups_), tile_groups_, [&](Range groups) {
      expect_group(worker, batch, plan, groups.end());
      for (Index i = 0; i < length(operands); ++i) {
        const PlanePlan::Operand& operand = plan.operands()[i];
        if (i < length(batch.whole_operands))
          operands[i] = batch.whole_operands[i].from(groups.first);
        if (operand.is_table()) {
          operands[i] = table_lines(operand.rule.table.view(), batch.geometry, groups);
        } else if (operand.source == Source::pointwise) {
          form_operand(worker.backend, batch.geometry, operand, operands, groups, operands[i]);
        } else if (operand.source != Source::one) {
          pair_operand(worker, batch, plan, operand, groups, staged);
          worker.backward(x_transform_, staged, operands[i], groups.count);
        }
      }
      const auto give = [&](Index result, const Lines<Pack>& rows) {
        worker.forward(x_transform_, rows, rows, groups.count);
        unpair_result(worker, batch, rows, groups, result);
      };
      visit(Tile{worker, batch.geometry, groups, operands, spare}, give);
    });
  }

  void return_plane_buffers(const Worker<Backend>& worker, const Batch& batch, Index results,
                            Portion portion) const {
    if (!y_transform_) return;
    const Frame frame(worker.arena);
    const Lines<Pack> staged = worker.arena.along(grid_.ny, y_chunk());
    for (Index i = 0; i < results; ++i) {
      for_each_chunk(portion.of(y_lines()), y_chunk(), [&](Range chunk) {
        expect_line(worker, batch.geometry, chunk.end(), {i, 1});
        const Lines<Pack> in_place = in_exchange(batch.geometry, chunk, i);
        worker.forward(*y_transform_, along_y(batch.plane_buffers[i], chunk.first),
                       in_place ? in_place : staged, chunk.count, stored_ky(chunk));
        if (in_place) return;
        const auto timed = worker.samples.time(Activity::transposition);
        scatter_lines(worker.backend, batch.geometry, staged, chunk, i);
      });
    }
  }

 private:
  using Frame = typename Arena<Backend>::Scope;
  using Source = PlanePlan::Operand::Source;

  /// On the host the strips lie an odd count of groups apart. A group's rows then fill whole cache
  /// lines, which spread over all sets of the first cache and so leave the tile in it.
  Lines<Pack> take_plane_buffer(Arena<Backend>& arena) const {
    if constexpr (Backend::on_host) {
      const Index stride = (groups_ | 1) * Geometry::group_rows;
      return {arena.take(stride * strips_.size()), 1, stride};
    } else {
      return arena.across(groups_ * Geometry::group_rows, strips_.size());
    }
  }

  void pair_operand(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                    const PlanePlan::Operand& operand, Range groups,
                    const Lines<Pack>& target) const {
    const auto timed = worker.samples.time(Activity::transposition);
    const auto pair = [&](const auto& rows, double factor, bool x_derivative) {
      if (x_derivative) {
        pair_rows<true>(worker.backend, batch.geometry, rows, static_cast<Real>(factor), groups,
                        target);
      } else {
        pair_rows<false>(worker.backend, batch.geometry, rows, static_cast<Real>(factor), groups,
                         target);
      }
    };
    const bool is_slope = operand.source == Source::x_derivative;
    if (y_transform_)
      return pair(BufferRows<Pack>{batch.plane_buffers[operand.y_transform]}, 1, is_slope);
    const PlanePlan::Summand& only = plan.y_transforms()[operand.y_transform][0];
    pair(ExchangeRows<Pack>{only.buffer}, only.plain + only.along_x, is_slope || only.along_x != 0);
  }

  void unpair_result(const Worker<Backend>& worker, const Batch& batch, const Lines<Pack>& tile,
                     Range groups, Index result) const {
    const auto timed = worker.samples.time(Activity::transposition);
    if (y_transform_) {
      unpair_rows(worker.backend, batch.geometry, tile, groups,
                  BufferRows<Pack>{batch.plane_buffers[result]});
    } else {
      unpair_rows(worker.backend, batch.geometry, tile, groups, ExchangeRows<Pack>{result});
    }
  }

  Index y_lines() const { return batch_ * strips_.size(); }
  Index y_chunk() const { return context_.backend.line_batch(y_lines()); }

  /// A plane buffer as lines along y, from the given one on.
  Lines<Pack> along_y(Lines<Pack> plane_buffer, Index first) const {
    return Lines<Pack>{plane_buffer.data, batch_ * plane_buffer.point_stride,
                       plane_buffer.line_stride}
        .from(first);
  }

  /// Announces a y line's part of some exchange buffers, if the batch has that line.
  void expect_line(const Worker<Backend>& worker, const Geometry& geometry, Index line,
                   Range buffers) const {
    worker.lookahead.restart();
    if constexpr (Backend::on_host) {  // the map is in the back end's memory
      for (Index buffer = buffers.first; buffer < buffers.end() && line < y_lines(); ++buffer) {
        geometry.for_each_run(line, [&](const auto& run) {
          worker.lookahead.expect(run.in(buffer), run.places.count);
        });
      }
    }
  }

  /// Announces some strips of the plane after a batch, in the buffers that a plan carries.
  void expect_next_plane([[maybe_unused]] const Worker<Backend>& worker,
                         [[maybe_unused]] const Geometry& geometry,
                         [[maybe_unused]] const PlanePlan& plan,
                         [[maybe_unused]] Range strips) const {
    if constexpr (Backend::on_host) {
      if (geometry.planes.end() == context_.space.planes().count) return;
      for (Index strip = strips.first; strip < strips.end(); ++strip) {
        geometry.map.for_each_run(geometry.planes.end(), strip, [&](const auto& run) {
          for (Index buffer = 0; buffer < length(plan.carried()); ++buffer)
            worker.lookahead.expect(run.in(buffer), run.places.count);
        });
      }
    }
  }

  /// Announces a group's rows. Small plane buffers are in the cache already, so the time then goes
  /// to a share of the next plane.
  void expect_group(const Worker<Backend>& worker, const Batch& batch, const PlanePlan& plan,
                    Index group) const {
    constexpr Index cached_packs = (Index{512} << 10) / sizeof(Pack);
    const bool are_cached =
        y_transform_ && length(batch.plane_buffers) * strips_.size() * grid_.ny <= cached_packs;
    worker.lookahead.restart();
    const bool has_group = group < groups_;
    for (const PlanePlan::Operand& operand : plan.operands()) {
      if (has_group && operand.is_table())
        worker.lookahead.expect(
            table_lines(operand.rule.table.view(), batch.geometry, {group, 1}).data, grid_.nx);
    }
    if (are_cached)
      expect_next_plane(worker, batch.geometry, plan, share(strips_.size(), groups_, group - 1));
    if (are_cached || !has_group) return;
    for (const Lines<Pack>& plane_buffer : batch.plane_buffers) {
      worker.lookahead.expect(&plane_buffer[0][group * Geometry::group_rows], Geometry::group_rows,
                              strips_.size(), plane_buffer.line_stride);
    }
  }

  Selection stored_ky(Range lines) const {
    return {ky_places_.data(), strips_.size(), lines.first};
  }

  /// A single y line where it lies in an exchange buffer, if it lies there in one piece.
  Lines<Pack> in_exchange([[maybe_unused]] const Geometry& geometry, [[maybe_unused]] Range lines,
                          [[maybe_unused]] Index buffer) const {
    if constexpr (Backend::on_host) {  // which takes one line of one plane at a time
      return {geometry.map.whole_strip(geometry.planes.first, lines.first, buffer)};
    } else {
      return {};
    }
  }

  /// Gives the stored ky of some y lines, in `staged` unless they can be read in place.
  Lines<Pack> gather(const Worker<Backend>& worker, const Geometry& geometry,
                     const PlanePlan::YTransform& sum, Range lines, Lines<Pack> staged) const {
    const auto timed = worker.samples.time(Activity::transposition);
    if (length(sum) == 2) {
      gather_sum<2>(worker.backend, geometry, sum, lines, staged);
    } else if (sum[0] == PlanePlan::Summand{sum[0].buffer, 1}) {
      if (const Lines<Pack> in_place = in_exchange(geometry, lines, sum[0].buffer)) return in_place;
      gather_lines(worker.backend, geometry, sum[0].buffer, lines, staged);
    } else {
      gather_sum<1>(worker.backend, geometry, sum, lines, staged);
    }
    return staged;
  }

  SweepContext<Backend>& context_;
  const Grid& grid_;
  typename Backend::Transform x_transform_;
  std::optional<typename Backend::Transform> y_transform_;
  Buffer<StripConstants<Pack>> strips_;
  Buffer<Real> ky_;
  Buffer<Real> crowding_;
  Buffer<std::int32_t> ky_places_;
  Index batch_ = 1;        // planes at a time; above 1 only where ny = 1 or lines run across
  Index groups_ = 1;       // in a plane buffer
  Index tile_groups_ = 1;  // in a tile
};

}  // namespace wraith
