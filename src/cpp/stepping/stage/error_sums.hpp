#pragma once

#include "stepping/stage/stage.hpp"
#include "sweeps/swept_space.hpp"

namespace wraith {

/// Adds up the squares from which StepErrors are made, while the last stage has its lines at hand.
template <class Backend>
class ErrorSums {
 public:
  using Pack = typename Backend::Pack;
  using Block = ColumnBlock<Backend>;

  ErrorSums(SweptSpace<Backend>& space, Index unknowns)
      : space_(space),
        unknowns_(unknowns),
        totals_(space.backend(), unknowns * per_unknown * space.partial_sums()) {}

  /// Destroys the errors.
  void add(const Block& block, Index number, const UnknownLines<Pack>& lines) const {
    const Index first = number * per_unknown;
    for (Index i = 0; i < per_unknown; ++i)
      clear_points(block, total(block, first + i), {0, block.parts()});
    for (const ComponentLines<Pack>& component : lines.components.items) {
      if (!component.target) continue;
      apply_weight(block, {Weight::Kind::dealiasing}, component.error);  // u0 may hold other modes
      const std::array measured{component.error, component.start, component.target};
      for (Index i = 0; i < 3; ++i)
        add_squares(block, measured[i], total(block, first + i), total(block, first + 3 + i));
    }
  }

  /// Collective.
  StepErrors errors() const {
    std::vector<double> squares(unknowns_ * per_unknown);
    for (Index i = 0; i < length(squares); ++i)
      squares[i] = space_.backend().reduce(totals_.data() + i * space_.partial_sums(),
                                           space_.partial_sums(), Plus());
    space_.communicator().sum(squares);
    StepErrors found;
    for (Index i = 0; i < length(squares); i += 3)
      found.push_back(
          {std::sqrt(squares[i]), std::sqrt(squares[i + 1]), std::sqrt(squares[i + 2])});
    return found;
  }

 private:
  static constexpr Index per_unknown = 6;

  Lines<Pack> total(const Block& block, Index number) const {
    return {totals_.data() + number * space_.partial_sums() + block.pencils.first,
            block.rank_pencils, 1};
  }

  /// Between walls only the physical points count.
  void add_squares(const Block& block, Lines<Pack> values, Lines<Pack> background,
                   Lines<Pack> rest) const {
    using Columns = Mean::Columns;
    const auto scope = block.scratch_scope();
    const bool is_walled = space_.grid().walled();
    const Index points = is_walled ? block.geometry.planes : block.geometry.modes;
    const Index mean_points = is_walled ? points : 1;
    const double norm = is_walled ? 1 / static_cast<double>(points) : 1;
    if (is_walled) {
      const Lines<Pack> spectral = std::exchange(values, block.scratch());
      to_mixed(block, spectral, values);
    }
    const auto* weights = block.geometry.plane_weights;
    add_products(block, values, values, norm, {0, points}, Columns::others, rest, weights);
    if (block.pencils.first > 0) return;  // only a rank's first pencil can hold the mean
    add_products(block, values, values, norm, {0, mean_points}, Columns::mean, background, weights);
    add_products(block, values, values, norm, {mean_points, points - mean_points}, Columns::mean,
                 rest);
  }

  SweptSpace<Backend>& space_;
  Index unknowns_;
  Buffer<Pack> totals_;
};

}  // namespace wraith
