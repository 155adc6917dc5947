#pragma once

// Expressions on a block of columns.

#include "algebra/expression.hpp"
#include "sweeps/chebyshev_column.hpp"
#include "sweeps/column_block.hpp"
#include "sweeps/grid_shift.hpp"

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
void add_constant(const Block& block, double constant, Lines<Pack> target) {
  if (constant == 0) return;
  const auto value = static_cast<typename Pack::Real>(constant);
  block.for_each([=, columns = block.geometry.columns] WRAITH_KERNEL(Index c) {
    target[c][0] += columns[c].is_origin * Pack::splat(value, 0);
  });
}

/// Writes the terms from `first` on that share its weights, and returns the position after them.
template <class Block, class Pack>
Index evaluate_group(const Block& block, const std::vector<Term>& terms, Index first,
                     Lines<Pack> target) {
  Index next = apply_terms<false>(block, terms, first, target);
  while (next < length(terms) && terms[next].weights == terms[first].weights)
    next = apply_terms<true>(block, terms, next, target);
  for (const Weight& weight : terms[first].weights) apply_weight(block, weight, target);
  return next;
}

/// target += expression, without its terms before `first`.
template <class Block, class Pack>
void accumulate(const Block& block, const Expression& expression, Lines<Pack> target,
                Index first = 0) {
  for (Index i = first; i < length(expression.terms);) {
    if (expression.terms[i].weights.empty()) {
      i = apply_terms<true>(block, expression.terms, i, target);
      continue;
    }
    const auto scope = block.scratch_scope();
    const Lines<Pack> group = block.scratch();
    i = evaluate_group(block, expression.terms, i, group);
    block.for_each_mode(
        [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
          team.for_each(modes, [&](Index m) { target[c][m] += group[c][m]; });
        });
  }
  add_constant(block, expression.constant, target);
}

/// target = expression, of which only the first term may read the target.
template <class Block, class Pack>
void evaluate(const Block& block, const Expression& expression, Lines<Pack> target) {
  if (expression.terms.empty()) clear_points(block, target, {0, block.geometry.modes});
  accumulate(block, expression, target,
             expression.terms.empty() ? 0 : evaluate_group(block, expression.terms, 0, target));
}

/// Lines to read the expression from: the field's own if it is one, else new scratch.
template <class Block>
auto spectral_values(const Block& block, const Expression& expression) {
  if (expression.is_field()) return block.lines(expression.terms[0].field);
  const auto values = block.scratch();
  evaluate(block, expression, values);
  return values;
}

/// New scratch lines with the expression in mixed space.
template <class Block>
auto mixed_values(const Block& block, const Expression& expression) {
  const auto values = block.scratch();
  const auto scope = block.scratch_scope();
  to_mixed(block, spectral_values(block, expression), values);
  return values;
}

template <class Block>
auto values_in(Domain domain, const Block& block, const std::vector<Expression>& expressions) {
  std::vector<Lines<typename Block::Pack>> values;
  values.reserve(expressions.size());
  for (const Expression& expression : expressions) {
    values.push_back(domain == Domain::mixed ? mixed_values(block, expression)
                                             : spectral_values(block, expression));
  }
  return values;
}

/// Puts what a plan carries into the exchange, for the grid itself unless there is a shift.
template <class Backend>
void send_carried(const ColumnBlock<Backend>& block, const PlanePlan& plan,
                  const GridShift<Backend>* shift = nullptr) {
  for (Index buffer = 0; buffer < length(plan.carried()); ++buffer) {
    const auto scope = block.scratch_scope();
    const auto mixed = block.scratch();
    auto spectral = spectral_values(block, plan.carried()[buffer]);
    if (shift != nullptr) {
      const auto shifted = block.scratch();
      shift->apply(block, std::exchange(spectral, shifted), shifted, 1);
    }
    to_mixed(block, spectral, mixed);
    send(block, mixed, buffer);
  }
}

/// Takes a plan's results from the exchange into new scratch, where expressions can read them.
template <class Backend>
void receive_results(const ColumnBlock<Backend>& block, const PlanePlan& plan,
                     const GridShift<Backend>* shift = nullptr) {
  block.results.resize(plan.results().size());
  for (Index buffer = 0; buffer < length(block.results); ++buffer) {
    // The transforms of one buffer fetch the next, and those of the last the next block's first.
    const bool is_last = buffer + 1 == length(block.results);
    block.expect_buffer(is_last ? 0 : buffer + 1,
                        is_last ? block.pencils.end() : block.pencils.first);
    const auto lines = block.results[buffer] = block.scratch();
    receive(block, buffer, lines);
    to_spectral(block, lines, lines);
    if (shift != nullptr && plan.aliasing_of(buffer) != PlanePlan::Aliasing::fixed)
      shift->apply(block, lines, lines, -1);
  }
}

/// lines = (lines + other)/2
template <class Block, class Pack>
void average_with(const Block& block, Lines<Pack> other, Lines<Pack> lines) {
  block.for_each_mode([=, modes = block.geometry.modes] WRAITH_KERNEL(Index c,
                                                                      typename Block::Team team) {
    team.for_each(modes,
                  [&](Index m) { lines[c][m] = uniform<Pack>(0.5) * (lines[c][m] + other[c][m]); });
  });
}

/// See Space::shift_phase.
template <class Block, class Pack, class Real>
void rotate_modes(const Block& block, Lines<Pack> lines, Phase<Real> phase) {
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Pack weight = geometry.columns[c].weight;
        const Pack zero_kx = weight * (uniform<Pack>(2) - weight);
        team.for_each(geometry.modes, [&](Index m) {
          const Index side = m == 0                    ? geometry.columns[c].opposite
                             : 2 * m == geometry.modes ? 0
                             : 2 * m < geometry.modes  ? 1
                                                       : -1;
          const Pack value = lines[c][m];
          const Phase<Real> own{side == 0 ? 1 : phase.cosine, static_cast<Real>(side) * phase.sine};
          lines[c][m] = blend(zero_kx, rotated(value, own), rotated(value, phase));
        });
      });
}

/// totals[c][part] += factor weight (sum of left right over that part of `points`), for each real
/// number apart. The points have `weights`, unless that is null.
template <class Block, class Pack>
void add_products(const Block& block, Lines<Pack> left, Lines<Pack> right, double factor,
                  Range points, Mean::Columns which, Lines<Pack> totals,
                  const typename Pack::Real* weights = nullptr) {
  const auto scale = static_cast<typename Pack::Real>(factor);
  const Index parts = block.parts();
  block.for_each_part([=, columns = block.geometry.columns] WRAITH_KERNEL(Index part, Index c) {
    const Range own = share(points.count, parts, part);
    const Line<Pack> a = left[c];
    const Line<Pack> b = right[c];
    Pack even{};  // two sums, so that each addition need not wait for the last
    Pack odd{};
    Index i = points.first + own.first;
    const auto left_at = [&](Index n) { return weights != nullptr ? weights[n] * a[n] : a[n]; };
    for (; i + 1 < points.first + own.end(); i += 2) {
      even += left_at(i) * b[i];
      odd += left_at(i + 1) * b[i + 1];
    }
    if (own.count % 2 == 1) even += left_at(i) * b[i];
    const Pack weight = which == Mean::Columns::all    ? columns[c].weight
                        : which == Mean::Columns::mean ? columns[c].is_origin
                                                       : columns[c].weight - columns[c].is_origin;
    totals[c][part] += scale * weight * (even + odd);
  });
}

}  // namespace wraith
