#include "stepping/scheme.hpp"

namespace wraith {
namespace {

/// Of that order for any terms. Up to the second, that is the nested one.
Scheme runge_kutta_scheme(Index order) {
  // Heun's: u1 = u0 + (dt/3) F(u0), u2 = u0 + (2dt/3) F(u1), u3 = (u0 + 3 u1)/4 + (3dt/4) F(u2).
  // The estimate is 3 dt (F(u0) - 2 F(u1) + F(u2))/4.
  if (order == 3)
    return {{{1.0 / 3}, {2.0 / 3, 1.0 / 4, 3.0 / 4}, {3.0 / 4}},
            {-3.0 / 4, 2, -9.0 / 4, 1.0 / 6, 3},
            {},
            {{0}, {4.0 / 3}, {3.0 / 2}}};
  // The classical one, whose last stage is u4 = (-u0 + u1 + 2 u2 + u3)/3 + (dt/6) F(u3).
  // The estimate is u4 - u3.
  if (order == 4)
    return {{{1.0 / 2}, {1.0 / 2, -1.0 / 3, 1.0 / 3}, {1, 0, 2.0 / 3}, {1.0 / 6, 0, 1.0 / 3}},
            {0, 0, -1, 1.0 / 12, 3},
            {},
            {{0}, {1}, {2}, {0}}};
  return nested_scheme(order);
}

/// A mode that is aliased along one axis turns by exp(2 pi i shift), and with the weights of the
/// stages those turns add up to 0 (Rogallo 1981). Heun's weights allow no such shifts, so the third
/// order is Ralston's, with the weights 2/9, 3/9 and 4/9.
Scheme shifted_scheme(Index order) {
  if (order == 4) {
    Scheme scheme = runge_kutta_scheme(order);
    scheme.stages[2].shift = scheme.stages[3].shift = 0.5;
    return scheme;
  }
  // The three turns close a triangle with the sides 2, 3 and 4.
  const double second = std::acos(1.0 / 4) / (2 * pi);
  const double third = -std::acos(-11.0 / 16) / (2 * pi);
  return {{{1.0 / 2}, {3.0 / 4, 1.0 / 9, 4.0 / 9, second}, {4.0 / 9, 0, 4.0 / 9, third}},
          {0, 0, 0, 1.0 / 6, 3},
          {},
          {{0}, {3.0 / 2}, {8.0 / 9, 2.0 / 3}}};
}

/// Finds the lengths of the stages and the estimate, by taking a step of du/dt = z u/dt in powers
/// of z. The estimate's weights are those that cancel the powers up to the second.
Scheme from_increments(const std::vector<Scheme::Increment>& increments) {
  using Series = std::array<double, 4>;
  Scheme scheme{{}, {}, increments};
  Series input{};
  Series result{1};
  Series history{};
  for (const Scheme::Increment& row : increments) {
    input = result;
    for (int power = 1; power < 4; ++power) {
      result[power] += row.rate * input[power - 1] + row.memory * history[power];
      history[power] = input[power - 1] + row.persistence * history[power];
    }
    scheme.stages.push_back({result[1] - input[1]});
  }
  Scheme::Estimate& estimate = scheme.estimate;
  estimate.input_weight = (input[1] - result[2]) / (input[2] - input[1] * input[1]);
  estimate.start_weight = -1 - estimate.input_weight;
  estimate.rate_weight = -1 - estimate.input_weight * input[1];
  estimate.factor =
      std::abs(result[3] + estimate.input_weight * input[3] + estimate.rate_weight * input[2]);
  estimate.power = 3;
  return scheme;
}

/// The order is that of the terms. The diffusion has the second.
Scheme implicit_diffusion_scheme(Index order) {
  // Spalart, Moser and Rogers (1991).
  if (order == 3)
    return from_increments({{8.0 / 15, 0, 0, 37.0 / 160},
                            {5.0 / 12, -17.0 / 60, 0, 5.0 / 24},
                            {3.0 / 4, -5.0 / 12, 0, 1.0 / 6}});
  // Carpenter and Kennedy (1994), with the trapezoidal rule in each stage.
  constexpr std::array a{0.0, -567301805773.0 / 1357537059087, -2404267990393.0 / 2016746695238,
                         -3550918686646.0 / 2091501179385, -1275806237668.0 / 842570457699};
  constexpr std::array b{1432997174477.0 / 9575080441755, 5161836677717.0 / 13612068292357,
                         1720146321549.0 / 2090206949498, 3134564353537.0 / 4481467310338,
                         2277821191437.0 / 14882151754819};
  std::vector<Scheme::Increment> increments(a.size());
  for (Index i = 0; i < length(a); ++i) increments[i] = {b[i], a[i] * b[i], a[i]};
  Scheme scheme = from_increments(increments);
  for (Index i = 0; i < length(a); ++i) scheme.increments[i].implicit = scheme.stages[i].length / 2;
  return scheme;
}

}  // namespace

Scheme nested_scheme(Index count) {
  Scheme scheme;
  for (Index o = count; o >= 1; --o) scheme.stages.push_back({1 / static_cast<double>(o)});
  scheme.estimate.start_weight = 1;
  scheme.estimate.input_weight = -2;
  scheme.estimate.factor = count == 2 ? 1.0 / 2 : 1.0 / 6;
  scheme.estimate.power = 2;
  scheme.gains.resize(count);
  if (count == 2) scheme.gains[1].own = 2;
  return scheme;
}

Scheme scheme_of(const Discretisation& discretisation) {
  using Tableau = Discretisation::Tableau;
  switch (discretisation.tableau) {
    case Tableau::nested: return nested_scheme(discretisation.order);
    case Tableau::runge_kutta:
      return (discretisation.shifts_grid ? shifted_scheme
                                         : runge_kutta_scheme)(discretisation.order);
    case Tableau::implicit_diffusion: return implicit_diffusion_scheme(discretisation.order);
  }
  unknown_case();
}

Index register_count(const Scheme& scheme, const Discretisation& discretisation, bool may_fail) {
  if (discretisation.checks_error()) return 3;
  if (scheme.size() == 1) return 1;
  const bool has_history = scheme.is_incremental() || scheme.first_weighted() < scheme.size();
  return discretisation.is_exponential || !scheme.sums_in_place() || (has_history && may_fail) ? 3
                                                                                               : 2;
}

}  // namespace wraith
