#pragma once

// The derivatives and the weights of an expression's terms, on a block of columns.

#include "algebra/expression.hpp"
#include "sweeps/chebyshev_column.hpp"
#include "sweeps/column_block.hpp"

namespace wraith {

/// 1/k^2, or 1 where k is 0 and whatever it multiplies vanishes.
template <class Pack>
WRAITH_INLINE Pack inverse_square(Pack horizontal_square, Pack is_origin, Index mode,
                                  typename Pack::Real kz_square) {
  return reciprocal(horizontal_square + (mode == 0 ? is_origin : uniform<Pack>(kz_square)));
}

/// A term's power of i. Derivatives along a Chebyshev series bring none.
inline int turns_of(const Term& term, bool is_chebyshev) {
  return term.derivatives[x_axis] + term.derivatives[y_axis] +
         (is_chebyshev ? 0 : term.derivatives[z_axis]);
}

/// What a term makes of a column besides its derivatives in z. With an odd power of i, it is to
/// multiply `swapped` parts.
template <class Pack>
struct HorizontalFactor {
  using Real = typename Pack::Real;

  HorizontalFactor() = default;
  HorizontalFactor(const Term& term, int turns)
      : factor(static_cast<Real>(turns % 4 < 2 ? term.factor : -term.factor)),
        first_factor(turns % 2 == 1 ? -factor : factor),
        powers{{term.derivatives[x_axis], term.derivatives[y_axis], term.kh_power}} {}

  WRAITH_INLINE Pack of(const ColumnConstants<Pack>& column) const {
    Pack scale = Pack::splat(first_factor, factor);
    for (int i = 0; i < powers[0]; ++i) scale = scale * column.kx;
    for (int i = 0; i < powers[1]; ++i) scale = scale * column.ky;
    for (int i = 0; i < powers[2]; ++i) scale = scale * column.kh;
    return scale;
  }

  Real factor = 0;
  Real first_factor = 0;  ///< of the real parts
  Tuple<int, 3> powers{};
};

/// target = term, or target += term, for a term with derivatives along a Chebyshev series.
template <bool adds, bool imaginary, class Block, class Pack>
void apply_recurrence(const Block& block, const Term& term, int turns, Lines<Pack> target) {
  const auto scope = block.scratch_scope();
  const int order = term.derivatives[z_axis];
  const Lines<Pack> source = block.lines(term.field);
  const Lines<Pack> lower = order > 1 ? block.scratch() : source;
  const HorizontalFactor<Pack> factor(term, turns);
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Line<Pack> from = lower[c];
    const Line<Pack> to = target[c];
    for (int i = 1; i < order; ++i) {
      Differentiator<Pack> slope;
      for (Index n = geometry.modes - 1; n >= 0; --n)
        from[n] = slope(geometry.chebyshev[n], i == 1 ? source[c][n] : from[n]);
    }
    const Pack scale = factor.of(geometry.columns[c]);
    Differentiator<Pack> slope;
    for (Index n = geometry.modes - 1; n >= 0; --n) {
      const Pack value = slope(geometry.chebyshev[n], from[n]);
      const Pack scaled = scale * (imaginary ? swapped(value) : value);
      to[n] = adds ? to[n] + scaled : scaled;
    }
  });
}

/// The same for a term with more derivatives along a Fourier series than the modes have powers.
template <bool adds, bool imaginary, class Block, class Pack>
void apply_high_order(const Block& block, const Term& term, int turns, Lines<Pack> target) {
  const int order = term.derivatives[z_axis];
  const Lines<Pack> source = block.lines(term.field);
  const HorizontalFactor<Pack> factor(term, turns);
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Pack scale = factor.of(geometry.columns[c]);
        team.for_each(geometry.modes, [&](Index m) {
          typename Pack::Real kz_power = 1;
          for (int i = 0; i < order; ++i) kz_power *= geometry.by_mode[m].kz();
          const Pack value = kz_power * scale * (imaginary ? swapped(source[c][m]) : source[c][m]);
          target[c][m] = adds ? target[c][m] + value : value;
        });
      });
}

/// The same for the sum of at most `count` other terms, in one pass.
template <int count, bool adds, bool imaginary, class Block, class Pack>
void apply_together(const Block& block, const Term* terms, Index given, Lines<Pack> target) {
  if constexpr (count > 1) {
    if (given < count)
      return apply_together<count - 1, adds, imaginary>(block, terms, given, target);
  }
  Tuple<Lines<Pack>, count> sources;
  Tuple<HorizontalFactor<Pack>, count> factors;
  Tuple<int, count> orders;
  for (int i = 0; i < count; ++i) {
    sources[i] = block.lines(terms[i].field);
    factors[i] = {terms[i], turns_of(terms[i], false)};
    orders[i] = terms[i].derivatives[z_axis];
  }
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        Tuple<Pack, count> scales;
        Tuple<Line<Pack>, count> from;
        WRAITH_UNROLL
        for (int i = 0; i < count; ++i) {
          scales[i] = factors[i].of(geometry.columns[c]);
          from[i] = sources[i][c];
        }
        const Line<Pack> to = target[c];
        team.for_each(geometry.modes, [&](Index m) {
          const auto term = [&](int i) {
            return geometry.by_mode[m].kz_powers[orders[i]] * scales[i] *
                   (imaginary ? swapped(from[i][m]) : from[i][m]);
          };
          Pack total = adds ? to[m] + term(0) : term(0);
          WRAITH_UNROLL
          for (int i = 1; i < count; ++i) total += term(i);
          to[m] = total;
        });
      });
}

/// Applies the term at `first` without its weights, and with it those after it that have the same
/// weights and can share its pass. Returns the position after them.
template <bool adds, bool imaginary, class Block, class Pack>
Index apply_terms(const Block& block, const std::vector<Term>& terms, Index first, int turns,
                  Lines<Pack> target) {
  constexpr int most_terms = 3;
  const bool is_chebyshev = block.geometry.chebyshev != nullptr;
  const int highest = is_chebyshev ? 0 : ModeConstants<typename Pack::Real>::highest_power;
  const auto shares_pass = [&](const Term& term) {
    return term.derivatives[z_axis] <= highest && term.weights == terms[first].weights &&
           turns_of(term, is_chebyshev) % 2 == turns % 2;
  };
  Index count = 0;
  while (count < most_terms && first + count < length(terms) && shares_pass(terms[first + count]))
    ++count;
  if (count > 0) {
    apply_together<most_terms, adds, imaginary>(block, &terms[first], count, target);
  } else if (is_chebyshev) {
    apply_recurrence<adds, imaginary>(block, terms[first], turns, target);
  } else {
    apply_high_order<adds, imaginary>(block, terms[first], turns, target);
  }
  return first + std::max<Index>(count, 1);
}

template <bool adds, class Block, class Pack>
Index apply_terms(const Block& block, const std::vector<Term>& terms, Index first,
                  Lines<Pack> target) {
  const int turns = turns_of(terms[first], block.geometry.chebyshev != nullptr);
  return turns % 2 == 1 ? apply_terms<adds, true>(block, terms, first, turns, target)
                        : apply_terms<adds, false>(block, terms, first, turns, target);
}

template <class Block, class Pack>
void apply_weight(const Block& block, const Weight& weight, Lines<Pack> lines) {
  const Lines<Pack> table = weight.table ? block.lines(weight.table.view()) : Lines<Pack>();
  const auto slot = static_cast<typename Pack::Real>(weight.slot ? *weight.slot : 1);
  block.for_each_mode([=, kind = weight.kind, geometry = block.geometry] WRAITH_KERNEL(
                          Index c, typename Block::Team team) {
    const ColumnConstants<Pack> column = geometry.columns[c];
    const Pack horizontal = column.kx * column.kx + column.ky * column.ky;
    const Line<Pack> line = lines[c];
    const auto* modes = geometry.by_mode;
    switch (kind) {
      case Weight::Kind::table:
        team.for_each(geometry.modes, [&](Index m) { line[m] = table[c][m] * line[m]; });
        break;
      case Weight::Kind::filter:
        team.for_each(geometry.modes,
                      [&](Index m) { line[m] = modes[m].filter * column.filter * line[m]; });
        break;
      case Weight::Kind::dealiasing:
        team.for_each(geometry.modes, [&](Index m) {
          line[m] = where_at_most(uniform<Pack>(modes[m].magnitude), column.highest_live, line[m]);
        });
        break;
      case Weight::Kind::degree:
        team.for_each(geometry.modes, [&](Index m) {
          line[m] = modes[m].magnitude / modes[geometry.modes - 1].magnitude * line[m];
        });
        break;
      case Weight::Kind::slot:
        team.for_each(geometry.modes, [&](Index m) { line[m] = slot * line[m]; });
        break;
      case Weight::Kind::plane_mean:
        team.for_each(geometry.modes, [&](Index m) { line[m] = column.is_origin * line[m]; });
        break;
      case Weight::Kind::no_mean:
        if (team.leads()) line[0] = blend(column.is_origin, Pack{}, line[0]);
        break;
      case Weight::Kind::inverse_laplacian:
        team.for_each(geometry.modes, [&](Index m) {
          const Pack inverse =
              inverse_square(horizontal, column.is_origin, m, modes[m].kz_powers[2]);
          line[m] = (m == 0 ? column.is_origin - inverse : -inverse) * line[m];
        });
        break;
    }
  });
}

}  // namespace wraith
