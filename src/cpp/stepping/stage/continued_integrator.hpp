// The explicit stages between walls, on columns that are continued to be periodic.
#pragma once

#include "stepping/stage/frame.hpp"
#include "stepping/stage/walls.hpp"
#include "stepping/stage/weighted_sum.hpp"

namespace wraith {

/// Between walls the rate is filtered, and dead columns are cleared. The result replaces the rate,
/// for the wall conditions to finish. The rate gains frame.grad u, which takes out the advection by
/// the frame.
template <class Block, class Pack, class Real>
void advance_filtered(const Block& block, const ComponentLines<Pack>& lines, Lines<Pack> bases,
                      Real step, Real diffusivity, Tuple<Real, 2> frame) {
  block.for_each_mode([=, geometry = block.geometry] WRAITH_KERNEL(Index c,
                                                                   typename Block::Team team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
    const Pack filter = column.filter;
    const Pack highest_live = column.highest_live;
    const Pack doppler = times_i(frame[0] * column.kx + frame[1] * column.ky);
    const Line<Pack> base = bases[c];
    const Line<Pack> now = lines.now[c];
    const Line<Pack> rate = lines.rate[c];
    team.for_each(geometry.modes, [&](Index m) {
      const ModeConstants<Real>& mode = geometry.by_mode[m];
      const Pack damping = diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
      Pack change = mode.filter * filter * (rate[m] + doppler * swapped(now[m])) - damping * now[m];
      if (lines.source) change += lines.source[c][m];
      rate[m] = where_at_most(Pack{}, highest_live, base[m] + step * change);
    });
  });
}

template <class Backend>
class ContinuedIntegrator final : public ColumnIntegrator<Backend> {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  ContinuedIntegrator(const Grid& grid, FlowControl<Pack> flow_control)
      : stencils_(grid.wall_order), flow_control_(flow_control) {}

  void advance(const Block& block, const Stage& stage, UnknownLines<Pack> lines) const override {
    const Frame& frame = stage.plan.frame;
    const auto diffusivity = static_cast<Real>(lines.equation->damping.diffusivity);
    if (frame != Frame{}) bring_start_along(block, stage, lines);
    std::array<WeightedSum<Block>, 3> sums;
    VectorLines<Pack> moved{};
    VectorLines<Pack> result{};
    for (Index i = 0; i < 3; ++i) {
      const ComponentLines<Pack>& component = lines.components[i];
      if (!component.target) continue;
      sums.at(i) = {block, stage, component};
      advance_filtered(block, component, sums[i].base(), static_cast<Real>(stage.length()),
                       diffusivity,
                       {{static_cast<Real>(frame[x_axis]), static_cast<Real>(frame[y_axis])}});
      moved[i] = component.rate;
      result[i] = component.target;
    }
    std::visit(
        [&](const auto& walls) { this->constrain(block, stage, lines, walls, moved, result); },
        lines.unknown().walls);
    for (const WeightedSum<Block>& sum : sums) sum.finish(block, stage);
    if (frame != Frame{}) move_with_frame(block, stage, lines);
  }

  bool works_in_place(const Scheme& scheme) const override { return scheme.sums_in_place(); }

 private:
  /// A stage is taken where the frame is at the time of its input. u0 itself stays where it was.
  static void bring_start_along(const Block& block, const Stage& stage, UnknownLines<Pack>& lines) {
    const bool starts_from_sum = stage.is_last() && stage.number > stage.scheme().first_weighted();
    if (stage.is_first() || (starts_from_sum && !stage.step.is_checked)) return;
    const Lines<Pack> phases = frame_phases(block, stage.plan.frame, stage.input_time());
    for (ComponentLines<Pack>& component : lines.components.items) {
      if (!component.target) continue;
      const Lines<Pack> start = std::exchange(component.start, block.scratch());
      apply_phases(block, phases, start, component.start, block.geometry.modes);
    }
  }

  /// The shift commutes with the wall conditions, so it can come after them.
  static void move_with_frame(const Block& block, const Stage& stage,
                              const UnknownLines<Pack>& lines) {
    const double time = stage.result_time() - stage.input_time();
    if (time == 0) return;
    const Lines<Pack> phases = frame_phases(block, stage.plan.frame, time);
    const bool has_sum = !stage.is_last() && stage.number >= stage.scheme().first_weighted();
    for (const ComponentLines<Pack>& component : lines.components.items) {
      if (!component.target) continue;
      apply_phases(block, phases, component.target, component.target, block.geometry.modes);
      if (has_sum)
        apply_phases(block, phases, component.history, component.history, block.geometry.modes);
    }
    const Index planes = block.geometry.planes;
    if (lines.multiplier)
      apply_phases(block, phases, lines.multiplier, lines.multiplier, planes,
                   stage.keeps_multipliers() ? 1 : planes - 1);
  }

  void constrain(const Block& block, const Stage& stage, const UnknownLines<Pack>& lines,
                 const VelocityWalls& walls, VectorLines<Pack> moved,
                 VectorLines<Pack> result) const {
    constrain_velocity(block, stencils_, walls,
                       static_cast<Real>(stage.length() / stage.last_length),
                       flow_control_.of(lines.unknown()), moved, result, lines.multiplier,
                       stage.keeps_multipliers(), lines.given);
  }

  void constrain(const Block& block, const Stage& /*stage*/, const UnknownLines<Pack>& lines,
                 const ScalarWalls& walls, VectorLines<Pack> moved,
                 VectorLines<Pack> result) const {
    for (Index i = 0; i < lines.unknown().size(); ++i)
      constrain_scalar(block, stencils_, walls, lines.unknown().is_filtered_again, moved[i],
                       result[i], lines.given);
  }

  void constrain(const Block& block, const Stage& stage, const UnknownLines<Pack>& lines,
                 const MagneticWalls& walls, VectorLines<Pack> moved,
                 VectorLines<Pack> result) const {
    constrain_potential(block, stencils_, walls, moved, result, lines.multiplier,
                        stage.keeps_multipliers());
  }

  Stencils<Real> stencils_;
  FlowControl<Pack> flow_control_;
};

}  // namespace wraith
