#include "formula/call.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Id = Graph::Id;

/// An argument with one of those counts of components.
Tensor argument_of(const Call& call, Index number, const std::vector<Index>& sizes) {
  Tensor value = call.argument(number);
  if (std::count(sizes.begin(), sizes.end(), length(value)) > 0) return value;
  std::vector<std::string> wanted;
  wanted.reserve(sizes.size());
  for (const Index size : sizes) wanted.emplace_back(describe_rank(Tensor(size)));
  call.formula.refuse_at(
      call.phrase.arguments[number].position,
      fmt::format("this is {}, where {} needs {}; {}", describe_rank(value), call.phrase.name,
                  join(wanted, " or "),
                  length(value) == 1 ? "make a vector with vec(a, b, c) or grad"
                                     : "take a component, or a product with dot or cross"));
}

Id scalar_argument(const Call& call, Index number) { return argument_of(call, number, {1})[0]; }

/// Makes the ranks of two values agree, which a 0 does with any.
void match_ranks(const Call& call, Index number, Tensor& a, Tensor& b) {
  for (Tensor* zero : {&a, &b}) {
    if (length(*zero) == 1 && call.graph.constant_of(zero->front()) == 0.0)
      zero->assign(std::max(a.size(), b.size()), call.graph.constant(0));
  }
  if (a.size() == b.size()) return;
  call.formula.refuse_at(call.phrase.arguments[number].position,
                         fmt::format("this is {}, and what comes before it {}; make them alike, "
                                     "with vec(a, b, c) or a component",
                                     describe_rank(b), describe_rank(a)));
}

Tensor added(const Call& call) {
  Tensor sum = call.argument(0);
  for (Index number = 1; number < length(call.phrase.arguments); ++number) {
    Tensor term = call.argument(number);
    match_ranks(call, number, sum, term);
    for (Index i = 0; i < length(sum); ++i) sum[i] = call.graph.add(sum[i], term[i]);
  }
  return sum;
}

Tensor multiplied(const Call& call) {
  const Tensor left = call.argument(0);
  const Tensor right = call.argument(1);
  if (length(left) > 1 && length(right) > 1)
    throw FormulaFault(fmt::format("* cannot multiply {} by {}; use dot, cross or outer",
                                   describe_rank(left), describe_rank(right)));
  return call.calculus.outer(left, right);
}

Tensor divided(const Call& call) {
  const Tensor left = call.argument(0);
  const Id right = scalar_argument(call, 1);
  return Calculus::each(left, [&](Id part) { return call.graph.divide(part, right); });
}

Tensor compared(const Call& call) {
  const std::string& sign = call.phrase.name;
  Id a = scalar_argument(call, 0);
  Id b = scalar_argument(call, 1);
  if (sign[0] == '>') std::swap(a, b);
  if (sign[0] == '<' || sign[0] == '>')
    return {call.graph.function(length(sign) == 1 ? Function::less : Function::at_most, a, b)};
  const Id equal = call.graph.function(Function::equal, a, b);
  return {sign == "==" ? equal : call.graph.add(Graph::one, equal, -1)};
}

Tensor selected(const Call& call) {
  const Id test = scalar_argument(call, 0);
  if (const auto known = call.graph.constant_of(test)) return call.argument(*known != 0 ? 1 : 2);
  Tensor a = call.argument(1);
  Tensor b = call.argument(2);
  match_ranks(call, 2, a, b);
  for (Index i = 0; i < length(a); ++i) a[i] = call.graph.where(test, a[i], b[i]);
  return a;
}

Tensor operated(const Call& call, const Operator& op) {
  if ((op.inverse_laplacians > 0 || call.phrase.name == "band") && call.vocabulary.grid.walled())
    throw FormulaFault(fmt::format(
        "{} needs a periodic box, since between walls {}; write the term without it",
        call.phrase.name,
        op.inverse_laplacians > 0 ? "its result would depend on conditions that it is not given"
                                  : "there are no modes with a |k|"));
  return Calculus::each(call.argument(0), [&](Id part) { return call.graph.apply(op, part); });
}

Tensor banded(const Call& call) {
  Operator op;
  for (const Index end : {0, 1}) {
    const std::optional<double> k = call.graph.constant_of(scalar_argument(call, 1 + end));
    if (!k)
      call.formula.refuse_at(call.phrase.arguments[1 + end].position,
                             "the end of a band must not vary; give a number");
    op.band.at(end) = *k;
  }
  if (op.band[1] < op.band[0]) throw FormulaFault("this band is empty; give its lower end first");
  return operated(call, op);
}

Tensor averaged(const Call& call) {
  if (call.phrase.name == "plane_mean" && !call.vocabulary.grid.is_planar)
    return operated(call, {{}, 0, true});
  return Calculus::each(call.argument(0), [&](Id part) { return call.graph.mean(part); });
}

/// Each place in the input that says noise() has numbers of its own.
Tensor drawn(const Call& call) {
  const std::string key =
      fmt::format("{} {} {}", call.vocabulary.seed, call.formula.label(), call.phrase.position);
  return {call.graph.noise(std::stoll(fingerprint(key).substr(0, 13), nullptr, 16),
                           call.vocabulary.has_white_noise)};
}

struct Meaning {
  static constexpr Index two_or_more = -1;

  Index arguments;
  std::function<Tensor(const Call&)> make;
};

/// Further arguments are taken in turn.
Meaning pointwise(Function function, Index arguments = 1) {
  return {arguments, [function](const Call& call) {
            Id value = scalar_argument(call, 0);
            if (length(call.phrase.arguments) == 1) value = call.graph.function(function, value);
            for (Index number = 1; number < length(call.phrase.arguments); ++number)
              value = call.graph.function(function, value, scalar_argument(call, number));
            return Tensor{value};
          }};
}

Meaning slope_along(int axis) {
  return {1, [axis](const Call& call) { return call.calculus.derivative(call.argument(0), axis); }};
}

Meaning unary(Tensor (Calculus::*rule)(const Tensor&) const, const std::vector<Index>& sizes) {
  return {1, [=](const Call& call) { return (call.calculus.*rule)(argument_of(call, 0, sizes)); }};
}

Meaning binary(Tensor (Calculus::*rule)(const Tensor&, const Tensor&) const,
               const std::vector<Index>& sizes) {
  return {2, [=](const Call& call) {
            const Tensor first = argument_of(call, 0, sizes);
            return (call.calculus.*rule)(first, argument_of(call, 1, sizes));
          }};
}

Tensor negated(const Call& call) {
  return Calculus::each(call.argument(0), [&](Id part) { return call.graph.scale(-1, part); });
}

Tensor raised(const Call& call) {
  const Id base = scalar_argument(call, 0);
  return {call.graph.power(base, scalar_argument(call, 1))};
}

Tensor diffused(const Call& call) {
  return Calculus::each(call.argument(0), [&](Id part) { return call.graph.laplacian(part); });
}

Tensor gathered(const Call& call) {
  return {scalar_argument(call, 0), scalar_argument(call, 1), scalar_argument(call, 2)};
}

const std::map<std::string, Meaning>& meanings() {
  static const std::map<std::string, Meaning> table{
      {"+", {Meaning::two_or_more, added}},
      {"-", {1, negated}},
      {"*", {2, multiplied}},
      {"/", {2, divided}},
      {"**", {2, raised}},
      {"<", {2, compared}},
      {"<=", {2, compared}},
      {">", {2, compared}},
      {">=", {2, compared}},
      {"==", {2, compared}},
      {"/=", {2, compared}},
      {"where", {3, selected}},
      {"min", pointwise(Function::minimum, Meaning::two_or_more)},
      {"max", pointwise(Function::maximum, Meaning::two_or_more)},
      {"atan2", pointwise(Function::atan2, 2)},
      {"abs", pointwise(Function::abs)},
      {"sqrt", pointwise(Function::sqrt)},
      {"exp", pointwise(Function::exp)},
      {"log", pointwise(Function::log)},
      {"erf", pointwise(Function::erf)},
      {"sin", pointwise(Function::sin)},
      {"cos", pointwise(Function::cos)},
      {"tan", pointwise(Function::tan)},
      {"asin", pointwise(Function::asin)},
      {"acos", pointwise(Function::acos)},
      {"atan", pointwise(Function::atan)},
      {"sinh", pointwise(Function::sinh)},
      {"cosh", pointwise(Function::cosh)},
      {"tanh", pointwise(Function::tanh)},
      {"asinh", pointwise(Function::asinh)},
      {"acosh", pointwise(Function::acosh)},
      {"atanh", pointwise(Function::atanh)},
      {"dx", slope_along(x_axis)},
      {"dy", slope_along(y_axis)},
      {"dz", slope_along(z_axis)},
      {"lap", {1, diffused}},
      {"grad", unary(&Calculus::gradient, {1, 3})},
      {"div", unary(&Calculus::divergence, {3, 9})},
      {"curl", unary(&Calculus::curl, {3})},
      {"trace", unary(&Calculus::trace, {9})},
      {"transpose",
       {1, [](const Call& call) { return Calculus::transpose(argument_of(call, 0, {9})); }}},
      {"dot", binary(&Calculus::dot, {3, 9})},
      {"cross", binary(&Calculus::cross, {3})},
      {"outer", binary(&Calculus::outer, {3})},
      {"vec", {3, gathered}},
      {"inv_lap",
       {1,
        [](const Call& call) {
          return operated(call, {{}, 1});
        }}},
      {"dealias",
       {1,
        [](const Call& call) {
          return operated(call, {{}, 0, false, true});
        }}},
      {"band", {3, banded}},
      {"mean", {1, averaged}},
      {"plane_mean", {1, averaged}},
      {"noise", {0, drawn}},
  };
  return table;
}

}  // namespace

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const auto& [name, meaning] : meanings()) {
    if (is_name(name)) names.push_back(name);
  }
  return names;
}

Tensor meaning_of_call(const Call& call) {
  const std::string& name = call.phrase.name;
  const auto found = meanings().find(name);
  if (found == meanings().end())
    throw FormulaFault(
        fmt::format("there is no function {}; the nearest is {}, and a product is written with *",
                    name, nearest(name, function_names())));
  const Index wanted = found->second.arguments;
  const Index given = length(call.phrase.arguments);
  if (wanted == Meaning::two_or_more ? given < 2 : given != wanted)
    throw FormulaFault(
        fmt::format("{} takes {} argument{}, but has {}; mend the list", name,
                    wanted == Meaning::two_or_more ? "two or more" : std::to_string(wanted),
                    wanted == 1 ? "" : "s", given));
  return found->second.make(call);
}

}  // namespace wraith
