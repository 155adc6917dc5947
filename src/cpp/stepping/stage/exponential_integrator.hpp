// Exponential time differencing in a periodic box. For du/dt = L u + N(u), with L diagonal, a stage
// that ends at the time c h gives
//
//     exp(c h L) u0 + h (c phi1 N0 + w phi2 (N - N0)),
//
// where the functions are of c h L, N0 is N(u0), and N is that of the stage's input. This is exact
// for free decay, and keeps a stiff mode at the value -N/L to which it is slaved. Three stages are
// Hochbruck and Ostermann's form of Heun's rule, and four are Krogstad's form of the classical one.
// The last stage of Ralston's rule has a second such term, with the N of the stage before.
#pragma once

#include "stepping/stage/fourier_integrator.hpp"
#include "stepping/stage/phi_functions.hpp"

namespace wraith {

/// The c and the w of one stage, scaled for a kernel.
template <class Real>
struct ExponentialRow {
  Real scaled_time;                  ///< c h / 2^halvings
  Real first_weight, second_weight;  ///< h c and h w
  Real earlier_weight;               ///< h times the w of the stage before
  int halvings;

  ExponentialRow(const Stage& stage, Index number, double fastest) {
    const Scheme::Gains& gains = stage.scheme().gains.at(number);
    const double time = stage.scheme().time(number + 1) * stage.step.dt;
    halvings = halvings_for(time * fastest);
    scaled_time = static_cast<Real>(std::ldexp(time, -halvings));
    first_weight = static_cast<Real>(time);
    second_weight = static_cast<Real>(gains.own * stage.step.dt);
    earlier_weight = static_cast<Real>(gains.earlier * stage.step.dt);
  }
};

/// What a stage does at one mode. A Number is a pack, or a pair of them for a complex field.
template <class Real>
struct ExponentialRule {
  enum class Kind {
    implicit,  ///< the backward Euler rule in L, as a whole step
    first,     ///< leaves N0 in the history
    later,
    /// Krogstad's third stage leaves in the history all that the last one needs but its own N. With
    /// b = 2 phi2 - 4 phi3 and d = 4 phi3 - phi2, the step ends at
    /// exp(h L) u0 + h (phi1 N0 + b (N1 + N2 - 2 N0) + d (N3 - N0)).
    folds,
    unfolds,
  };

  Kind kind;
  ExponentialRow<Real> row, earlier;
  bool looks_back;  ///< needs the N of the stage before
  Real time_ratio;  ///< of the inputs of the third stage and the second

  ExponentialRule(const Stage& stage, double fastest)
      : kind(kind_of(stage)),
        row(stage, stage.number, fastest),
        earlier(stage, std::max<Index>(0, stage.number - 1), fastest),
        looks_back(kind == Kind::folds || row.earlier_weight != 0 ||
                   (stage.step.is_checked && stage.is_last() && stage.number == 2)),
        time_ratio(static_cast<Real>(
            stage.number == 2 ? stage.scheme().time(2) / stage.scheme().time(1) : 0)) {}

  static Kind kind_of(const Stage& stage) {
    if (stage.scheme().size() == 1) return Kind::implicit;
    if (stage.is_first()) return Kind::first;
    if (stage.scheme().size() < 4 || stage.number == 1) return Kind::later;
    return stage.is_last() ? Kind::unfolds : Kind::folds;
  }

  /// The factors of one mode, which its components share.
  template <class Number>
  struct Factors {
    PhiFunctions<Number> own, earlier;
  };

  template <class Number>
  WRAITH_INLINE Factors<Number> factors(Number rate) const {
    Factors<Number> found{};
    if (kind == Kind::implicit) {
      found.own.first = reciprocal(uniform<Number>(1) - row.first_weight * rate);
      return found;
    }
    found.own = phi_functions(row.scaled_time * rate, row.halvings);
    if (looks_back) {
      found.earlier = phi_functions(earlier.scaled_time * rate, earlier.halvings);
      found.earlier.second = reciprocal(earlier.second_weight * found.earlier.second);
    }
    return found;
  }

  template <class Number>
  struct Values {
    Number start, now, history, terms;
  };
  template <class Number>
  struct Outcome {
    Number result, history, error;
  };

  template <class Number>
  WRAITH_INLINE Outcome<Number> apply(const Factors<Number>& factors,
                                      const Values<Number>& u) const {
    const PhiFunctions<Number>& phi = factors.own;
    if (kind == Kind::implicit) return {phi.first * (u.start + row.first_weight * u.terms), {}, {}};
    const Number free = u.start + phi.change * u.start;
    if (kind == Kind::first) return {free + row.first_weight * (phi.first * u.terms), u.terms, {}};
    const Number last_weight = Real{4} * phi.third - phi.second;
    if (kind == Kind::unfolds) {
      const Number result = free + row.first_weight * (u.history + last_weight * u.terms);
      return {result, {}, result - u.now};
    }
    const Number difference = u.terms - u.history;
    const Number correction = row.second_weight * (phi.second * difference);
    const Number result = free + row.first_weight * (phi.first * u.history) + correction;
    if (!looks_back) return {result, {}, correction};

    // The stage before is solved for its N - N0, which spares a register.
    const PhiFunctions<Number>& before = factors.earlier;
    const Number last_difference =
        before.second * (u.now - u.start - before.change * u.start -
                         earlier.first_weight * (before.first * u.history));
    const Number last_correction = phi.second * last_difference;
    return {result + row.earlier_weight * last_correction,
            (phi.first - last_weight) * u.history +
                (phi.second - last_weight) * (difference + last_difference),
            correction - time_ratio * row.second_weight * last_correction};
  }

  /// Takes values(i) of each component to store(i, result, history, error).
  template <int count, bool turns, class Pack, class Load, class Store>
  WRAITH_INLINE void advance(Pack rate, Pack frequency, const Load& values,
                             const Store& store) const {
    if constexpr (turns) {
      // On the pair (u, -i u), the imaginary unit of a PackPair acts as that of the spectrum.
      const auto paired = [](Pack u) WRAITH_INLINED { return PackPair<Pack>{u, -times_i(u)}; };
      const auto shared = factors(PackPair<Pack>{rate, frequency});
      for (int i = 0; i < count; ++i) {
        const Values<Pack> u = values(i);
        const Outcome<PackPair<Pack>> z =
            apply(shared, {paired(u.start), paired(u.now), paired(u.history), paired(u.terms)});
        store(i, z.result.real, z.history.real, z.error.real);
      }
    } else if constexpr (count == 2) {
      const Values<Pack> a = values(0);
      const Values<Pack> b = values(1);
      const Outcome<PackPair<Pack>> z =
          apply(factors(PackPair<Pack>{rate, frequency}),
                {{a.start, b.start}, {a.now, b.now}, {a.history, b.history}, {a.terms, b.terms}});
      store(0, z.result.real, z.history.real, z.error.real);
      store(1, z.result.imaginary, z.history.imaginary, z.error.imaginary);
    } else {
      const Factors<Pack> shared = factors(rate);
      WRAITH_UNROLL
      for (int i = 0; i < count; ++i) {
        const Outcome<Pack> outcome = apply(shared, values(i));
        store(i, outcome.result, outcome.history, outcome.error);
      }
    }
  }
};

/// Advances `count` components from `first` on. Two are the parts of a complex field. If it
/// `turns`, the equation has a table of frequencies.
template <int count, bool turns, class Block, class Pack>
void advance_exponentially(const Block& block, const Stage& stage,
                           const UnknownLines<Pack>& unknown, Index first) {
  using Real = typename Block::Real;
  using Rule = ExponentialRule<Real>;
  Tuple<ComponentLines<Pack>, count> lines;
  for (int i = 0; i < count; ++i) lines[i] = unknown.components[first + i];
  const Equation& equation = *unknown.equation;
  const DecayRates<Pack> decay(block, equation.damping);
  const auto dispersion = static_cast<Real>(equation.dispersion);
  const Lines<Pack> frequencies =
      equation.frequency ? block.lines(equation.frequency->table.view()) : Lines<Pack>();
  const Rule rule(stage,
                  equation.damping.fastest +
                      std::abs(equation.dispersion) * block.context.space.grid().largest_square());
  const bool writes_history = rule.kind == Rule::Kind::first || rule.kind == Rule::Kind::folds;
  const bool reads_history = !stage.is_first();
  const Unknown::MeanRule mean_rule = unknown.mean_rule();
  const bool forces_mean = unknown.forces_mean;

  block.for_each_mode([=, geometry = block.geometry] WRAITH_KERNEL(Index c,
                                                                   typename Block::Team team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack kx = column.kx;
    const Pack ky = column.ky;
    const Pack is_origin = column.is_origin;
    const Pack highest_live = column.highest_live;
    team.for_each(geometry.modes, [&](Index m) {
      const ModeConstants<Real>& mode = geometry.by_mode[m];
      // No lane keeps more modes than the first, whose kx is the lowest.
      if (mode.magnitude > highest_live[0]) {
        for (int i = 0; i < count; ++i) {
          lines[i].target[c][m] = Pack{};
          if (lines[i].error) lines[i].error[c][m] = Pack{};
        }
        return;
      }
      const auto live = [&](Pack value) {
        return where_at_most(uniform<Pack>(mode.magnitude), highest_live, value);
      };
      Tuple<Pack, count> terms = projected_terms(lines, c, m, kx, ky, is_origin, mode);
      WRAITH_UNROLL
      for (int i = 0; i < count; ++i) {
        const Pack source = lines[i].source ? lines[i].source[c][m] : Pack{};
        terms[i] += source;
        if (m == 0 && mean_rule != Unknown::MeanRule::evolves)
          terms[i] = blend(is_origin, forces_mean ? source : Pack{}, terms[i]);
      }
      const auto values = [&](int i) {
        return typename Rule::template Values<Pack>{lines[i].start[c][m], lines[i].now[c][m],
                                                    reads_history ? lines[i].history[c][m] : Pack{},
                                                    terms[i]};
      };
      const auto store = [&](int i, Pack result, Pack history, Pack error) {
        if (m == 0 && mean_rule == Unknown::MeanRule::erased)
          result = blend(is_origin, Pack{}, result);
        lines[i].target[c][m] = live(result);
        if (writes_history) lines[i].history[c][m] = history;
        if (lines[i].error) lines[i].error[c][m] = live(error);
      };

      const Pack square = kx * kx + ky * ky + uniform<Pack>(mode.kz_powers[2]);
      rule.template advance<count, turns>(live(-decay.at(c, m, square)),
                                          live(turns ? frequencies[c][m] : -dispersion * square),
                                          values, store);
    });
  });
}

template <class Backend>
class ExponentialIntegrator final : public ColumnIntegrator<Backend> {
 public:
  using Pack = typename Backend::Pack;

  void advance(const ColumnBlock<Backend>& block, const Stage& stage,
               UnknownLines<Pack> lines) const override {
    if (lines.equation->dispersion != 0)
      return advance_exponentially<2, false>(block, stage, lines, 0);
    if (lines.equation->frequency) return advance_real<true>(block, stage, lines);
    advance_real<false>(block, stage, lines);
  }

 private:
  template <bool turns>
  static void advance_real(const ColumnBlock<Backend>& block, const Stage& stage,
                           const UnknownLines<Pack>& lines) {
    if (lines.unknown().is_solenoidal)
      return advance_exponentially<3, turns>(block, stage, lines, 0);
    for (Index i = 0; i < lines.unknown().size(); ++i)
      advance_exponentially<1, turns>(block, stage, lines, i);
  }
};

}  // namespace wraith
