// What formulas impose at the walls, where kernels can read it.
#pragma once

#include "problem/typed/wall_values.hpp"
#include "sweeps/swept_space.hpp"

namespace wraith {

/// For each column, the value or the outward slope of one unknown at the walls. It adds to what the
/// wall's own rule imposes, and is null where no formula gives any.
template <class Pack>
struct GivenLines {
  static constexpr Index points = 6;

  Lines<Pack> lines{};

  static WRAITH_INLINE Index place(Index side, Index component) { return 3 * side + component; }

  WRAITH_INLINE explicit operator bool() const { return static_cast<bool>(lines); }
  WRAITH_INLINE Pack at(Index c, int side, Index component) const {
    return lines ? lines[c][place(side, component)] : Pack{};
  }
};

template <class Backend>
class GivenWalls {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;

  GivenWalls(SweptSpace<Backend>& space, const Problem& problem)
      : space_(&space), values_(problem) {
    for (const auto& entry : values_.entries())
      buffers_.try_emplace(entry->unknown, space.backend(), 1 + space.columns().extent(points));
  }

  void set_time(double time) {
    if (!values_.set_time(time)) return;
    for (const auto& [name, buffer] : buffers_) {
      std::vector<Pack> packs(buffer.size());
      for (const auto& entry : values_.entries()) {
        if (entry->unknown == name)
          add(*entry, Backend::across(packs.data(), points, space_->columns().pencils()));
      }
      space_->backend().upload(buffer.data(), packs.data(), buffer.bytes());
    }
  }

  GivenLines<Pack> of(const ColumnBlock<Backend>& block, const std::string& unknown) const {
    const auto found = buffers_.find(unknown);
    return {found == buffers_.end() ? Lines<Pack>() : block.lines_in(found->second.data(), points)};
  }

 private:
  static constexpr Index points = GivenLines<Pack>::points;

  void add(const WallValues::Entry& entry, Lines<Pack> lines) const {
    const Decomposition& decomposition = space_->decomposition();
    const Range own = decomposition.pencils_of(space_->communicator().rank());
    for (Index c = 0; c < own.count; ++c) {
      const Pencil& pencil = decomposition.pencils()[own.first + c];
      const Strip& strip = decomposition.strips()[pencil.strip];
      Pack& pack = lines[c][GivenLines<Pack>::place(entry.side, entry.component)];
      for (Index lane = 0; lane < strip.count; ++lane) {
        const Complex value = entry.amplitude(strip.first + lane, pencil.ky_index);
        if (value == 0.0 || space_->grid().highest_live_mode(strip.first + lane, pencil.ky_index,
                                                             space_->precision()) < 0)
          continue;
        pack.set(2 * lane, pack[2 * lane] + static_cast<Real>(value.real()));
        pack.set(2 * lane + 1, pack[2 * lane + 1] + static_cast<Real>(value.imag()));
      }
    }
  }

  SweptSpace<Backend>* space_;
  WallValues values_;
  ByUnknown<Buffer<Pack>> buffers_;
};

}  // namespace wraith
