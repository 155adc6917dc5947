// The stages between walls on Chebyshev points, with implicit diffusion.
#pragma once

#include <limits>

#include "stepping/stage/frame.hpp"
#include "stepping/stage/implicit_diffusion.hpp"
#include "stepping/stage/stage.hpp"

namespace wraith {

/// The explicit side of a stage, in the words of Scheme. dt and the diffusivity are included.
template <class Real>
struct ExplicitWeights {
  Real rate, memory, persistence, diffusion;
  Real error_input, error_rate, error_diffusion;
  Tuple<Real, 2> frame;
  bool reads_history, writes_history;
};

/// Replaces the rate by the right side of the solve, renews the history, and starts any error. The
/// rate gains frame.grad u, and `phases` move all that along with the frame. Dead columns are
/// cleared.
template <class Block, class Pack, class Real>
void form_right_side(const Block& block, const ComponentLines<Pack>& lines,
                     const ExplicitWeights<Real>& given, Lines<Pack> phases) {
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const ExplicitWeights<Real> weights = given;  // a copy that no store can change
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack horizontal = column.kh * column.kh;
    const Pack filter = column.filter;
    const Pack doppler = times_i(weights.frame[0] * column.kx + weights.frame[1] * column.ky);
    const LaneFactor<Pack> phase(where_at_most(Pack{}, column.highest_live, phases[c][0]));
    const Line<Pack> now = lines.now[c];
    const Line<Pack> rate = lines.rate[c];
    const Line<Pack> history = lines.history[c];
    const ChebyshevRow<Real>* rows = geometry.chebyshev;
    const Line<Pack> source = lines.source[c];
    const Line<Pack> error = lines.error[c];
    const bool has_source = static_cast<bool>(lines.source);
    const bool has_error = static_cast<bool>(lines.error);
    Differentiator<Pack> slope;
    Differentiator<Pack> curvature;
    for (Index n = geometry.modes - 1; n >= 0; --n) {
      const ChebyshevRow<Real> row = rows[n];
      const Pack u = now[n];
      const Pack laplacian = curvature(row, slope(row, u)) - horizontal * u;
      Pack terms = filter * (rate[n] + doppler * swapped(u));
      if (has_source) terms += source[n];
      const Pack earlier = weights.reads_history ? history[n] : Pack{};
      rate[n] =
          phase *
          (u + (weights.rate * terms + weights.memory * earlier + weights.diffusion * laplacian));
      if (weights.writes_history) history[n] = phase * (terms + weights.persistence * earlier);
      if (has_error)
        error[n] = phase * (weights.error_input * u + weights.error_rate * terms +
                            weights.error_diffusion * laplacian);
    }
  });
}

/// error += the new state + weight u0, with u0 moved by `phases`.
template <class Block, class Pack, class Real>
void complete_error(const Block& block, const ComponentLines<Pack>& lines, Real weight,
                    Lines<Pack> phases) {
  block.for_each_mode(
      [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const LaneFactor<Pack> phase(weight * phases[c][0]);
        team.for_each(modes, [&](Index n) {
          lines.error[c][n] += lines.target[c][n] + phase * lines.start[c][n];
        });
      });
}

template <class Backend>
class ChebyshevIntegrator final : public ColumnIntegrator<Backend> {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  ChebyshevIntegrator(const Grid& grid, FlowControl<Pack> flow_control)
      : least_amount_(100 * std::numeric_limits<Real>::epsilon() *
                      std::pow(grid.side(z_axis) / 2, 2) / std::pow(grid.nz - 1, 3)),
        flow_control_(flow_control) {}

  void advance(const Block& block, const Stage& stage, UnknownLines<Pack> lines) const override {
    const Frame& frame = stage.plan.frame;
    const Scheme::Increment& row = stage.scheme().increments[stage.number];
    const Scheme::Estimate& estimate = stage.scheme().estimate;
    const double dt = stage.step.dt;
    const double spread = lines.equation->damping.diffusivity * dt;
    const double amount =
        has_conditions(lines.unknown()) ? std::max(row.implicit * spread, least_amount_) : 0;
    const auto real = [](double value) { return static_cast<Real>(value); };
    const ExplicitWeights<Real> weights{real(row.rate * dt),
                                        real(row.memory * dt),
                                        real(row.persistence),
                                        real(stage.row().length * spread - amount),
                                        real(estimate.input_weight),
                                        real(estimate.rate_weight * dt),
                                        real(estimate.rate_weight * spread),
                                        {{real(frame[x_axis]), real(frame[y_axis])}},
                                        !stage.is_first(),
                                        !stage.is_last()};
    const Lines<Pack> phases = frame_phases(block, frame, stage.length());
    for (const ComponentLines<Pack>& component : lines.components.items) {
      if (component.target) form_right_side(block, component, weights, phases);
    }
    using Component = ComponentLines<Pack>;
    solve(block, {real(amount), false, lines.given}, lines, &Component::rate, &Component::target);
    if (!lines.components[0].error) return;

    // The same solve takes from the estimate its gradient part, and what diffusion would erase.
    const Lines<Pack> whole_phases = frame_phases(block, frame, dt);
    for (const ComponentLines<Pack>& component : lines.components.items) {
      if (component.target)
        complete_error(block, component, real(estimate.start_weight), whole_phases);
    }
    solve(block, {real(amount), true}, lines, &Component::error, &Component::error);
  }

  bool works_in_place(const Scheme& /*scheme*/) const override { return true; }

 private:
  using Member = Lines<Pack> ComponentLines<Pack>::*;

  static bool has_conditions(const Unknown& unknown) {
    const auto* walls = std::get_if<ScalarWalls>(&unknown.walls);
    return walls == nullptr || walls->front().kind != ScalarWall::Kind::none;
  }

  void solve(const Block& block, Diffusion<Pack> diffusion, const UnknownLines<Pack>& lines,
             Member from, Member to) const {
    VectorLines<Pack> right{};
    VectorLines<Pack> target{};
    for (int axis = 0; axis < 3; ++axis) {
      right[axis] = lines.components[axis].*from;
      target[axis] = lines.components[axis].*to;
    }
    const Walls& walls = lines.unknown().walls;
    if (const auto* velocity = std::get_if<VelocityWalls>(&walls)) {
      diffuse_vector(block, diffusion, *velocity, flow_control_.of(lines.unknown()), right, target);
    } else if (const auto* magnetic = std::get_if<MagneticWalls>(&walls)) {
      diffuse_vector(block, diffusion, *magnetic, {}, right, target);
    } else if (!has_conditions(lines.unknown())) {
      copy_points(block, right[0], target[0], block.geometry.modes);
    } else {
      for (Index i = 0; i < lines.unknown().size(); ++i)
        diffuse_scalar(block, diffusion, std::get<ScalarWalls>(walls), right[i], target[i]);
    }
  }

  /// A smaller amount of implicit diffusion would leave the walls to round-off. What is added to
  /// reach it is taken off the explicit side, and is itself below round-off.
  double least_amount_;
  FlowControl<Pack> flow_control_;
};

}  // namespace wraith
