#pragma once

// The wall conditions that end each stage, on a block of columns. They take their input in
// scratch lines, which they destroy.

#include "stepping/stage/projection.hpp"
#include "stepping/stage/symmetry.hpp"
#include "stepping/stage/wall_rules.hpp"

namespace wraith {

/// The one-sided differences of orders 0, 1 and 2.
template <class Real>
struct Stencils {
  using Weights = Tuple<Real, Continuation::highest_order>;

  explicit Stencils(Index order) {
    for (int derivative = 0; derivative < 3 && order > 0; ++derivative) {
      const std::vector<double> exact = wall_weights(order, derivative);
      std::copy(exact.begin(), exact.end(), weights[derivative].items);
    }
  }

  Tuple<Weights, 3> weights{};
};

/// Sets the wall points of mixed lines. The target at each wall gains the component `axis` of what
/// is `given`, and the derivative of any `slip` along that axis.
template <class Block, class Pack, class Real>
void set_walls(const Block& block, const Stencils<Real>& stencils, Lines<Pack> lines,
               const std::array<WallRule, 2>& rules, GivenLines<Pack> given = {},
               Lines<Pack> slip = {}, int axis = x_axis) {
  for (int side = 0; side < 2; ++side) {
    const WallRule rule = rules[side];
    if (!rule.acts()) continue;
    const auto timed = block.worker.samples.time(rule.robin            ? Activity::robin
                                                 : rule.derivative > 0 ? Activity::neumann
                                                                       : Activity::continuation);
    const auto weights = stencils.weights[rule.derivative];
    block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
      const ColumnConstants<Pack>& column = geometry.columns[c];
      Pack target = column.is_origin * Pack::splat(static_cast<Real>(rule.mean_target), 0);
      if (given) target += given.at(c, side, axis);
      if (slip) target += (axis == x_axis ? column.kx : column.ky) * times_i(slip[c][side]);
      const Index wall = side * (geometry.planes - 1);
      if (rule.derivative > 0) {
        for (int i = 0; i < rule.derivative; ++i) target = geometry.spacing * target;
        const Pack robin = rule.robin ? geometry.spacing * column.kh : Pack{};
        target = reconstructed_value(lines[c], wall, 1 - 2 * side, weights.items, geometry.order,
                                     target, uniform<Pack>(weights[0]) + robin);
      }
      lines[c][wall] = target;
    });
  }
}

/// Copies the two wall points of mixed lines to `pairs` if it `keeps` them, and else back.
template <class Block, class Pack>
void copy_walls(const Block& block, Lines<Pack> mixed, Lines<Pack> pairs, bool keeps) {
  block.for_each([=, top = block.geometry.planes - 1] WRAITH_KERNEL(Index c) {
    for (int side = 0; side < 2; ++side) {
      if (keeps) pairs[c][side] = mixed[c][side * top];
      if (!keeps) mixed[c][side * top] = pairs[c][side];
    }
  });
}

template <class Block, class Pack>
void sum_at_walls(const Block& block, Lines<Pack> spectrum, WallParts<Pack> values) {
  block.for_each_part([=, geometry = block.geometry] WRAITH_KERNEL(Index part, Index c) {
    const Range modes = share(geometry.modes, values.parts, part);
    WallSum<Pack> sum;
    for (Index m = modes.first; m < modes.end(); ++m)
      sum.add(spectrum[c][m], geometry.by_mode[m].top);
    for (int side = 0; side < 2; ++side) values.of(c, part, side) = sum.at(side);
  });
}

/// New scratch with, for each wall, the function whose gradient TangentialRule::Expected names.
template <class Block, class Pack, class Real>
Lines<Pack> expected_slip(const Block& block, const VelocityWalls& walls, Lines<Pack> vz,
                          Lines<Pack> pressure, Real ratio, GivenLines<Pack> given) {
  const Lines<Pack> slip = block.scratch(2);
  Tuple<bool, 2> slides{};
  for (int side = 0; side < 2; ++side)
    slides[side] = tangential_rule(walls[side], x_axis).expected == TangentialRule::Expected::shear;
  const WallParts<Pack> flux(block);
  if (slides[0] || slides[1]) sum_at_walls(block, vz, flux);
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    slip[c][0] = slides[0] ? given.at(c, 0, z_axis) - flux.total(c, 0) : ratio * pressure[c][0];
    slip[c][1] = slides[1] ? flux.total(c, 1) - given.at(c, 1, z_axis)
                           : ratio * pressure[c][geometry.planes - 1];
    for (int side = 0; side < 2; ++side)
      slip[c][side] = where_at_most(Pack{}, geometry.columns[c].highest_live, slip[c][side]);
  });
  return slip;
}

/// Holds the bulk velocity at `bulk` by a uniform push, whose size it stores in `push`. It does
/// nothing if that is null.
template <class Pack>
struct FlowControl {
  double bulk = 0;
  Pack* push = nullptr;

  FlowControl of(const Unknown& unknown) const { return unknown.is_added ? FlowControl() : *this; }
};

template <class Block, class Pack>
void hold_flow_rate(const Block& block, const VelocityWalls& walls, FlowControl<Pack> control,
                    Lines<Pack> vx) {
  using Real = typename Pack::Real;
  const Index planes = block.geometry.planes;
  const Index first = walls[0].grips() ? 1 : 0;
  const Index end = planes - (walls[1].grips() ? 1 : 0);
  const double movable =
      1 - static_cast<double>(first + planes - end) * quadrature_weight(0, planes);
  const Index parts = block.parts();
  const Lines<Pack> pushes = block.scratch(parts);
  const auto* columns = block.geometry.columns;
  block.for_each_part([=] WRAITH_KERNEL(Index part, Index c) {
    if (columns[c].is_origin[0] == 0) return;
    const Range own = share(planes, parts, part);
    double deficit = 0;
    for (Index z = own.first; z < own.end(); ++z)
      deficit += quadrature_weight(z, planes) * (control.bulk - vx[c][z][0]);
    pushes[c][part] = columns[c].is_origin * Pack::splat(static_cast<Real>(deficit / movable), 0);
  });
  block.for_each_point(end - first, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    if (columns[c].is_origin[0] == 0) return;
    Pack push{};
    for (Index part = 0; part < parts; ++part) push += pushes[c][part];
    if (team.leads()) *control.push = push;
    team.for_each(end - first, [&](Index i) { vx[c][first + i] += push; });
  });
}

/// The y components may be null, where there is no such flow.
template <class Block, class Pack, class Real>
void constrain_velocity(const Block& block, const Stencils<Real>& stencils,
                        const VelocityWalls& walls, Real slip_ratio, FlowControl<Pack> control,
                        VectorLines<Pack> velocity, VectorLines<Pack> target, Lines<Pack> pressure,
                        bool whole_pressure, GivenLines<Pack> given = {}) {
  const Lines<Pack> slip =
      expected_slip(block, walls, velocity[z_axis], pressure, slip_ratio, given);
  for (const int axis : {x_axis, y_axis}) {
    if (!velocity[axis]) continue;
    to_mixed(block, velocity[axis], velocity[axis]);
    set_walls(block, stencils, velocity[axis],
              {tangential_rule(walls[0], axis).rule, tangential_rule(walls[1], axis).rule}, given,
              slip, axis);
    if (axis == x_axis && control.push != nullptr)
      hold_flow_rate(block, walls, control, velocity[axis]);
    to_spectral(block, velocity[axis], velocity[axis]);
  }
  project(block, velocity, {Vanishing::flux, Vanishing::flux}, target, pressure, whole_pressure,
          given);
}

/// pressure -= scale excess, in mixed space. The values at a no-slip wall steer the next step, and
/// there the kinetic energy has only a mean.
template <class Block, class Pack, class Real>
void subtract_excess(const Block& block, const VelocityWalls& walls, Real scale, Lines<Pack> excess,
                     Lines<Pack> pressure) {
  const Tuple<bool, 2> grips{{walls[0].grips(), walls[1].grips()}};
  block.for_each_point(block.geometry.planes, [=, geometry = block.geometry] WRAITH_KERNEL(
                                                  Index c, typename Block::Team team) {
    team.for_each(geometry.planes, [&](Index z) {
      const bool is_held = (z == 0 && grips[0]) || (z == geometry.planes - 1 && grips[1]);
      pressure[c][z] -=
          scale * (is_held ? geometry.columns[c].is_origin : uniform<Pack>(1)) * excess[c][z];
    });
  });
}

template <class Block, class Pack, class Real>
void constrain_scalar(const Block& block, const Stencils<Real>& stencils, const ScalarWalls& walls,
                      bool filters, Lines<Pack> scalar, Lines<Pack> target,
                      GivenLines<Pack> given = {}) {
  to_mixed(block, scalar, scalar);
  set_walls(block, stencils, scalar, {scalar_rule(walls[0], -1), scalar_rule(walls[1], 1)}, given);
  if (filters) {
    to_spectral(block, scalar, scalar);
    apply_weight(block, {Weight::Kind::filter}, scalar);
    to_mixed(block, scalar, scalar);
  }
  make_hermitian(block, scalar, block.geometry.planes, false);
  to_spectral(block, scalar, target);
}

template <class Block, class Pack>
void remove_mean(const Block& block, Lines<Pack> lines) {
  block.for_each([=, columns = block.geometry.columns] WRAITH_KERNEL(Index c) {
    lines[c][0] = blend(columns[c].is_origin, Pack{}, lines[c][0]);
  });
}

template <class Block, class Pack, class Real>
void constrain_potential(const Block& block, const Stencils<Real>& stencils,
                         const MagneticWalls& walls, VectorLines<Pack> potential,
                         VectorLines<Pack> target, Lines<Pack> gauge, bool whole_gauge) {
  const MagneticRules bottom = magnetic_rules(walls[0]);
  const MagneticRules top = magnetic_rules(walls[1]);
  const auto apply = [&](int axis, const std::array<WallRule, 2>& rules, Lines<Pack> result) {
    to_mixed(block, potential[axis], potential[axis]);
    set_walls(block, stencils, potential[axis], rules);
    to_spectral(block, potential[axis], result);
  };
  remove_mean(block, potential[z_axis]);
  for (const int axis : {x_axis, y_axis}) {
    if (bottom.before_projection.acts() || top.before_projection.acts())
      apply(axis, {bottom.before_projection, top.before_projection}, potential[axis]);
  }
  project(block, potential, {bottom.gauge, top.gauge}, potential, gauge, whole_gauge);
  for (const int axis : {x_axis, y_axis})
    apply(axis, {bottom.tangential, top.tangential}, target[axis]);
  apply(z_axis, {bottom.normal, top.normal}, target[z_axis]);
}

}  // namespace wraith
