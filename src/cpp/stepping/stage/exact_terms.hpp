#pragma once

// The diagonal linear terms that a scheme may solve exactly (Lawson's integrating factor). With
// du/dt = -L u + f + N(u), a stage advances by N alone, and then carries its result, and whatever
// later stages read, along the exact solution of du/dt = -L u + f to the time of that result.

#include <cmath>

#include "stepping/stage_plan.hpp"
#include "sweeps/evaluation.hpp"

namespace wraith {

/// exp(-x), and (1 - exp(-x))/x, which is 1 at x = 0.
template <class Pack>
struct Decay {
  Pack factor, mean_factor;
};

/// For x >= 0, in the arithmetic that every pack has. A Taylor series gives r = (e^y - 1)/y at a
/// small y, and each doubling of y multiplies r by 1 + (e^y - 1)/2, so that nothing cancels.
template <class Pack>
WRAITH_INLINE Decay<Pack> decay_over(Pack x) {
  using Real = typename Pack::Real;
  constexpr int doublings = 11;
  const Pack one = uniform<Pack>(1);
  const Pack most = uniform<Pack>(80);  // beyond which exp(-x) is taken as zero
  const Pack y = static_cast<Real>(-1.0 / (1 << doublings)) * larger(-x, -most);
  Pack ratio = one;
  WRAITH_UNROLL
  for (int n = 8; n >= 2; --n) ratio = one + static_cast<Real>(1.0 / n) * y * ratio;
  Pack growth = y * ratio;
  WRAITH_UNROLL
  for (int i = 0; i < doublings; ++i) {
    ratio = ratio + static_cast<Real>(0.5) * growth * ratio;
    growth = growth * (uniform<Pack>(2) + growth);
  }
  const Pack factor = one / (one + growth);
  return {where_at_most(x, most, factor), ratio * factor * most * reciprocal(larger(x, most))};
}

/// New scratch with the factors of u and of f in u(t + time), for the modes that evolve. They are
/// those of the backward Euler rule if it `is_implicit`.
template <class Block, class Real>
Tuple<Lines<typename Block::Pack>, 2> damping_factors(const Block& block, const Equation& equation,
                                                      Real time, bool is_implicit) {
  using Pack = typename Block::Pack;
  const Tuple<Lines<Pack>, 2> factors{{block.scratch(), block.scratch()}};
  const Damping& damping = equation.damping;
  const Lines<Pack> table =
      damping.table ? block.lines(damping.table->table.view()) : Lines<Pack>();
  const auto diffusivity = static_cast<Real>(damping.diffusivity);
  const bool forces_mean = equation.unknown.mean_rule == Unknown::MeanRule::evolves;
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const ColumnConstants<Pack> column = geometry.columns[c];
        const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
        team.for_each(geometry.modes, [&](Index m) {
          const ModeConstants<Real>& mode = geometry.by_mode[m];
          const Pack rate =
              table ? table[c][m] : diffusivity * (horizontal + uniform<Pack>(mode.kz_powers[2]));
          const Pack implicit = reciprocal(uniform<Pack>(1) + time * rate);
          const Decay<Pack> decay =
              is_implicit ? Decay<Pack>{implicit, implicit} : decay_over(time * rate);
          factors[0][c][m] = decay.factor;
          factors[1][c][m] = where_at_most(uniform<Pack>(mode.magnitude), column.highest_live,
                                           time * decay.mean_factor);
        });
        if (!forces_mean && team.leads())
          factors[1][c][0] = blend(column.is_origin, Pack{}, factors[1][c][0]);
      });
  return factors;
}

/// `force` may be null.
template <class Block, class Pack, class Real>
void apply_damping(const Block& block, Tuple<Lines<Pack>, 2> factors, Real force_weight,
                   Lines<Pack> force, Lines<Pack> lines) {
  block.for_each_mode(
      [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        team.for_each(modes, [&](Index m) {
          const Pack damped = factors[0][c][m] * lines[c][m];
          lines[c][m] = force ? damped + force_weight * factors[1][c][m] * force[c][m] : damped;
        });
      });
}

/// New scratch with cos - 1 and sin of the angle -scale k^2. A Taylor series gives them at a small
/// part of the angle, which is then doubled.
template <class Block, class Real>
Tuple<Lines<typename Block::Pack>, 2> dispersion_turns(const Block& block, Real scale) {
  using Pack = typename Block::Pack;
  const Tuple<Lines<Pack>, 2> turns{{block.scratch(), block.scratch()}};
  const double largest = std::abs(scale) * block.context.space.grid().largest_square();
  const int doublings = std::max(0, std::ilogb(largest + 1e-30) + 4);
  const auto part = static_cast<Real>(std::ldexp(-scale, -doublings));
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const ColumnConstants<Pack> column = geometry.columns[c];
        const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
        const Pack one = uniform<Pack>(1);
        team.for_each(geometry.modes, [&](Index m) {
          const ModeConstants<Real>& mode = geometry.by_mode[m];
          const Pack angle = where_at_most(uniform<Pack>(mode.magnitude), column.highest_live,
                                           part * (horizontal + uniform<Pack>(mode.kz_powers[2])));
          Pack even = one;
          Pack odd = one;
          WRAITH_UNROLL
          for (int n = 10; n >= 4; n -= 2) {
            even = one - static_cast<Real>(1.0 / (n * (n - 1))) * angle * angle * even;
            odd = one - static_cast<Real>(1.0 / ((n - 1) * (n - 2))) * angle * angle * odd;
          }
          Pack cosine_less_one = static_cast<Real>(-0.5) * angle * angle * even;
          Pack sine = angle * odd;
          for (int i = 0; i < doublings; ++i) {
            const Pack twice = sine + sine;
            const Pack next = twice + twice * cosine_less_one;
            cosine_less_one = cosine_less_one * (uniform<Pack>(2) + cosine_less_one) - sine * sine;
            sine = next;
          }
          turns[0][c][m] = cosine_less_one;
          turns[1][c][m] = sine;
        });
      });
  return turns;
}

/// Turns a complex field, given as the spectra of its two parts.
template <class Block, class Pack>
void apply_turns(const Block& block, Tuple<Lines<Pack>, 2> turns, Lines<Pack> real_part,
                 Lines<Pack> imaginary_part) {
  block.for_each_mode(
      [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        team.for_each(modes, [&](Index m) {
          const Pack a = real_part[c][m];
          const Pack b = imaginary_part[c][m];
          real_part[c][m] = a + (turns[0][c][m] * a - turns[1][c][m] * b);
          imaginary_part[c][m] = b + (turns[0][c][m] * b + turns[1][c][m] * a);
        });
      });
}

/// New scratch with exp(-i k.frame time), which moves a column along with the frame.
template <class Block>
Lines<typename Block::Pack> frame_phases(const Block& block, const Frame& frame, double time) {
  using Pack = typename Block::Pack;
  using Real = typename Block::Real;
  const Lines<Pack> phases = block.scratch(1);
  const Tuple<double, 2> shift{{frame[x_axis] * time, frame[y_axis] * time}};
  block.for_each([=, columns = block.geometry.columns] WRAITH_KERNEL(Index c) {
    Tuple<Real, 2 * Pack::lanes> parts{};
    for (Index number = 0; number < 2 * Pack::lanes; number += 2) {
      const double angle = -(columns[c].kx[number] * shift[0] + columns[c].ky[number] * shift[1]);
      parts[number] = static_cast<Real>(std::cos(angle));
      parts[number + 1] = static_cast<Real>(std::sin(angle));
    }
    phases[c][0] = Pack::load(parts.items);
  });
  return phases;
}

/// Turns every `stride`-th of the first `points` values, which may be spectral or mixed.
template <class Block, class Pack>
void apply_phases(const Block& block, Lines<Pack> phases, Lines<Pack> lines, Index points,
                  Index stride = 1) {
  const Index count = divide_up(points, stride);
  block.for_each_point(count, [=] WRAITH_KERNEL(Index c, typename Block::Team team) {
    const LaneFactor<Pack> phase(phases[c][0]);
    const Line<Pack> line = lines[c];
    team.for_each(count, [&](Index i) { line[i * stride] = phase * line[i * stride]; });
  });
}

}  // namespace wraith
