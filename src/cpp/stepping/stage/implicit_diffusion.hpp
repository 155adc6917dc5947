// Solves (1 - amount laplacian) u = right on a block of Chebyshev columns, with the walls'
// conditions.
#pragma once

#include "stepping/stage/walls.hpp"
#include "sweeps/chebyshev_column.hpp"

namespace wraith {

/// The rules of both walls, as a kernel takes them.
template <class Pack>
class RulePair {
 public:
  using Real = typename Pack::Real;

  /// The mean of a second field, with the same kind of rules, may ride in the imaginary part.
  RulePair(const WallRule& bottom, const WallRule& top, std::array<double, 2> imaginary = {}) {
    for (const int side : {0, 1}) {
      const WallRule& rule = side == 0 ? bottom : top;
      value_[side] = rule.derivative == 0 ? 1 : 0;
      slope_[side] = rule.derivative == 1 ? 1 : 0;
      robin_[side] = rule.robin ? 1 : 0;
      target_[side] = {static_cast<Real>(rule.mean_target), static_cast<Real>(imaginary[side])};
    }
  }

  WRAITH_INLINE WallConditions<Pack> conditions(Pack kh) const {
    WallConditions<Pack> found;
    for (int side = 0; side < 2; ++side) {
      found.value[side] = uniform<Pack>(value_[side]) + robin_[side] * kh;
      found.slope[side] = uniform<Pack>(slope_[side]);
    }
    return found;
  }
  WRAITH_INLINE Pair<Pack> targets(Pack is_origin) const {
    return {{is_origin * Pack::splat(target_[0].cosine, target_[0].sine),
             is_origin * Pack::splat(target_[1].cosine, target_[1].sine)}};
  }

 private:
  Tuple<Real, 2> value_{}, slope_{}, robin_{};
  Tuple<Phase<Real>, 2> target_{};
};

/// One implicit solve.
template <class Pack>
struct Diffusion {
  typename Pack::Real amount;
  bool is_homogeneous = false;  ///< takes the walls' values, and any flow rate, as zero
  GivenLines<Pack> given{};

  WRAITH_INLINE Helmholtz<Pack> factorise(const ColumnGeometry<Pack>& geometry,
                                          const typename Helmholtz<Pack>::Room& room,
                                          Index c) const {
    const Pack kh = geometry.columns[c].kh;
    return {geometry.chebyshev, geometry.modes - 1, kh * kh + uniform<Pack>(1 / amount), room, c};
  }
  WRAITH_INLINE Pair<Pack> targets(const RulePair<Pack>& rules,
                                   const ColumnConstants<Pack>& column) const {
    return rules.targets(is_homogeneous ? Pack{} : column.is_origin);
  }
};

/// `right` may be `target`.
template <class Block, class Pack>
void diffuse_scalar(const Block& block, Diffusion<Pack> diffusion, const ScalarWalls& walls,
                    Lines<Pack> right, Lines<Pack> target) {
  const auto scope = block.scratch_scope();
  const typename Helmholtz<Pack>::Room room(block);
  const RulePair<Pack> rules(scalar_rule(walls[0], -1), scalar_rule(walls[1], 1));
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    Pair<Pack> targets = diffusion.targets(rules, column);
    for (int side = 0; side < 2; ++side) targets[side] += diffusion.given.at(c, side, 0);
    diffusion.factorise(geometry, room, c)
        .solve(-1 / diffusion.amount, right[c], rules.conditions(column.kh), targets, target[c]);
  });
  make_hermitian(block, target, block.geometry.modes, false);
}

/// The solve for a solenoidal vector, whose multiplier drops out (Kim, Moin and Moser 1987). The
/// normal curl obeys the equation of a scalar, and so does the Laplacian of the normal component w.
/// The mean column has neither, so it carries u + i v in the place of the curl.
template <class Pack>
class SolenoidalSolve {
 public:
  using Real = typename Pack::Real;

  template <class Block>
  SolenoidalSolve(const Block& block, Diffusion<Pack> diffusion, const SolenoidalRules& bottom,
                  const SolenoidalRules& top, FlowControl<Pack> control)
      : geometry_(block.geometry),
        diffusion_(diffusion),
        control_(control),
        tangential_(bottom.tangential[x_axis], top.tangential[x_axis],
                    {bottom.tangential[y_axis].mean_target, top.tangential[y_axis].mean_target}),
        normal_(bottom.normal, top.normal),
        second_(bottom.second, top.second),
        laplacian_(bottom.laplacian, top.laplacian),
        viscous_room_(block),
        poisson_room_(block),
        spare_(block.scratch(block.geometry.modes)) {}

  /// Destroys `right`, which may be `target`. The y components are null where there is no such
  /// flow.
  WRAITH_INLINE void operator()(Index c, const VectorLines<Pack>& right,
                                const VectorLines<Pack>& target) const {
    const ColumnConstants<Pack>& column = geometry_.columns[c];
    const Line<Pack> curl = right[x_axis][c];
    const Line<Pack> w = right[z_axis][c];
    take_curls(c, right);
    const Helmholtz<Pack> viscous = diffusion_.factorise(geometry_, viscous_room_, c);
    const bool has_mean = column.is_origin[0] != 0;
    const Targets targets = targets_of(c);
    if (right[y_axis] || has_mean)
      viscous.solve(-1 / diffusion_.amount, curl, tangential_.conditions(column.kh), targets.curl,
                    curl);
    if (has_mean && control_.push != nullptr) hold_flow_rate(c, viscous, curl);
    solve_normal(c, viscous, targets, w);
    w[0] += column.is_origin * diffusion_.given.at(c, 0, z_axis);
    recover_components(c, curl, w, target);
  }

 private:
  /// At each wall: of the curl, of the first condition on w, and of the second.
  struct Targets {
    Pair<Pack> curl, normal, second;
  };

  /// The divergence is zero, so the tangential values tell dw/dz, and their slopes its derivative.
  WRAITH_INLINE Targets targets_of(Index c) const {
    const ColumnConstants<Pack>& column = geometry_.columns[c];
    Targets targets{diffusion_.targets(tangential_, column), {}, {}};
    for (int side = 0; side < 2 && diffusion_.given; ++side) {
      const Pack u = diffusion_.given.at(c, side, x_axis);
      const Pack v = diffusion_.given.at(c, side, y_axis);
      const Pack w = (uniform<Pack>(1) - column.is_origin) * diffusion_.given.at(c, side, z_axis);
      const Pack real_mean = column.is_origin * Pack::splat(1, 0);
      targets.curl[side] += times_i((column.kx + real_mean) * v - column.ky * u) + real_mean * u;
      targets.normal[side] = w;
      targets.second[side] =
          static_cast<Real>(1 - 2 * side) * times_i(column.kx * u + column.ky * v) -
          laplacian_.conditions(column.kh).value[side] * column.kh * column.kh * w;
    }
    return targets;
  }

  /// Replaces the x component by the normal curl, and the z component by what is left of its
  /// Laplacian without the gradient part.
  WRAITH_INLINE void take_curls(Index c, const VectorLines<Pack>& right) const {
    const ColumnConstants<Pack>& column = geometry_.columns[c];
    const Pack kx = column.kx;
    const Pack ky = column.ky;
    const Pack square = column.kh * column.kh;
    const Pack real_mean = column.is_origin * Pack::splat(1, 0);
    const Pack kx_or_mean = kx + real_mean;
    const Line<Pack> x = right[x_axis][c];
    const Line<Pack> z = right[z_axis][c];
    const Lines<Pack> y = right[y_axis];
    const ChebyshevRow<Real>* rows = geometry_.chebyshev;
    Differentiator<Pack> slope;
    for (Index n = geometry_.modes - 1; n >= 0; --n) {
      const Pack u = x[n];
      const Pack v = y ? y[c][n] : Pack{};
      x[n] = times_i(kx_or_mean * v - ky * u) + real_mean * u;
      z[n] = -(square * z[n] + times_i(slope(rows[n], kx * u + ky * v)));
    }
  }

  /// Adds the response to a uniform push along x.
  WRAITH_INLINE void hold_flow_rate(Index c, const Helmholtz<Pack>& viscous,
                                    Line<Pack> mean) const {
    const ColumnConstants<Pack>& column = geometry_.columns[c];
    const Line<Pack> response = spare_[c];
    for (Index n = 0; n < geometry_.modes; ++n) response[n] = uniform<Pack>(n == 0 ? 1 : 0);
    viscous.solve(-1 / diffusion_.amount, response, tangential_.conditions(column.kh), {},
                  response);
    double deficit = diffusion_.is_homogeneous ? 0 : control_.bulk;
    double gain = 0;
    for (Index n = 0; n < geometry_.modes; n += 2) {
      deficit -= double{geometry_.chebyshev[n].mean} * mean[n][0];
      gain += double{geometry_.chebyshev[n].mean} * response[n][0];
    }
    const Pack push = column.is_origin * Pack::splat(static_cast<Real>(deficit / gain), 0);
    if (!diffusion_.is_homogeneous) *control_.push = push;
    for (Index n = 0; n < geometry_.modes; ++n) mean[n] += push * response[n];
  }

  /// Two Helmholtz problems in turn give the Laplacian and w, each with an even and an odd function
  /// left free. Those of w meet the first condition, and those of the Laplacian the second.
  WRAITH_INLINE void solve_normal(Index c, const Helmholtz<Pack>& viscous, const Targets& targets,
                                  Line<Pack> w) const {
    using Trace = WallTrace<Pack>;
    using Correction = WallCorrection<Pack>;
    const Pack kh = geometry_.columns[c].kh + geometry_.columns[c].is_origin;
    const Index degree = geometry_.modes - 1;
    const Helmholtz<Pack> poisson(geometry_.chebyshev, degree, kh * kh, poisson_room_, c);
    const Line<Pack> response = spare_[c];
    const Trace of_laplacian = viscous.particular(-1 / diffusion_.amount, w, w);
    const Trace of_w = poisson.particular(1, w, w);
    const Trace of_response = poisson.particular(1, viscous.homogeneous(), response);

    const WallConditions<Pack> first = normal_.conditions(kh);
    const Correction harmonic(first, poisson.homogeneous_trace());
    const auto second_excess = [&](const Trace& trace, const Trace& laplacian,
                                   const Pair<Pack>& normal) WRAITH_INLINED {
      const Pair<Pack> own = second_.conditions(kh).of(
          trace.plus(harmonic.against(first.of(trace), normal), poisson.homogeneous_trace()));
      const Pair<Pack> other = laplacian_.conditions(kh).of(laplacian);
      return Pair<Pack>{{own[0] + other[0], own[1] + other[1]}};
    };
    const auto excess_of_part = [&](int parity) WRAITH_INLINED {
      return second_excess(Correction::part(parity, of_response),
                           Correction::part(parity, viscous.homogeneous_trace()), {});
    };
    const Pair<Pack> layers =
        Correction(excess_of_part(0), excess_of_part(1))
            .against(second_excess(of_w, of_laplacian, targets.normal), targets.second);
    const Pair<Pack> harmonics =
        harmonic.against(first.of(of_w.plus(layers, of_response)), targets.normal);
    const Line<Pack> homogeneous = poisson.homogeneous();
    ascend(0, degree, [&](Index n, int parity) WRAITH_INLINED {
      w[n] += layers[parity] * response[n] + harmonics[parity] * homogeneous[n];
    });
  }

  /// The horizontal components follow from the curl and from the divergence, which is zero.
  WRAITH_INLINE void recover_components(Index c, Line<Pack> curl, Line<Pack> w,
                                        const VectorLines<Pack>& target) const {
    const ColumnConstants<Pack>& column = geometry_.columns[c];
    const Pack inverse = reciprocal(column.kh * column.kh + column.is_origin);
    const Pack kx = inverse * column.kx;
    const Pack ky = inverse * column.ky;
    const Pack real_mean = column.is_origin * Pack::splat(1, 0);
    const Pack kx_or_mean = kx + swapped(real_mean);
    const Line<Pack> x = target[x_axis][c];
    const Line<Pack> z = target[z_axis][c];
    const Lines<Pack> y = target[y_axis];
    const ChebyshevRow<Real>* rows = geometry_.chebyshev;
    Differentiator<Pack> derivative;
    for (Index n = geometry_.modes - 1; n >= 0; --n) {
      const Pack normal = w[n];
      const Pack turning = curl[n];
      const Pack slope = derivative(rows[n], normal);
      x[n] = times_i(kx * slope + ky * turning) + real_mean * turning;
      if (y) y[c][n] = times_i(ky * slope - kx_or_mean * turning);
      z[n] = normal;
    }
  }

  ColumnGeometry<Pack> geometry_;
  Diffusion<Pack> diffusion_;
  FlowControl<Pack> control_;
  RulePair<Pack> tangential_, normal_, second_, laplacian_;
  typename Helmholtz<Pack>::Room viscous_room_, poisson_room_;
  Lines<Pack> spare_;
};

template <class Block, class Pack, class Wall>
void diffuse_vector(const Block& block, Diffusion<Pack> diffusion, const std::array<Wall, 2>& walls,
                    FlowControl<Pack> control, VectorLines<Pack> right, VectorLines<Pack> target) {
  const auto scope = block.scratch_scope();
  const SolenoidalSolve<Pack> solve(block, diffusion, solenoidal_rules(walls[0]),
                                    solenoidal_rules(walls[1]), control);
  block.for_each([=] WRAITH_KERNEL(Index c) { solve(c, right, target); });
}

}  // namespace wraith
