#pragma once

// Expressions on a block of columns.

#include "sweeps/grid_shift.hpp"
#include "sweeps/term_kernels.hpp"

namespace wraith {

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
