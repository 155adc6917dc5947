#include "formula/graph.hpp"

#include <fmt/format.h>

#include "support/finite.hpp"

namespace wraith {
namespace {

using Kind = Graph::Node::Kind;

constexpr Index most_nodes = 10 * Graph::largest_expansion;
constexpr Index deepest_node = 1000;

Operator composed(Operator a, const Operator& b) {
  for (int axis = 0; axis < 3; ++axis) a.derivatives[axis] += b.derivatives[axis];
  a.inverse_laplacians += b.inverse_laplacians;
  a.takes_plane_mean |= b.takes_plane_mean;
  a.dealiases |= b.dealiases;
  a.band = {std::max(a.band[0], b.band[0]), std::min(a.band[1], b.band[1])};
  if (std::max(a.order(), 2 * a.inverse_laplacians) > Graph::highest_order)
    throw FormulaFault(fmt::format(
        "this has an order above {}, which leaves only round-off; lower it", Graph::highest_order));
  return a;
}

unsigned own_dependence(const Graph::Node& node) {
  if (node.kind == Kind::coordinate) return 1U << node.index;
  if (node.kind == Kind::field) return Graph::on_grid | Graph::on_fields;
  if (node.kind == Kind::noise) return Graph::on_grid | Graph::on_noise;
  if (node.kind == Kind::whitening) return Graph::on_step;
  if (node.kind == Kind::mean) return Graph::on_means;
  return node.kind == Kind::operated ? Graph::on_grid : 0U;
}

void refuse_nonlinear_noise() {
  throw FormulaFault(
      "noise() is white in time here, so a term must be linear in it; use it as a factor");
}

}  // namespace

std::vector<double> Operator::key() const {
  std::vector<double> key(derivatives.begin(), derivatives.end());
  key.insert(key.end(), {static_cast<double>(inverse_laplacians), takes_plane_mean ? 1.0 : 0.0,
                         dealiases ? 1.0 : 0.0, band[0], band[1]});
  return key;
}

Operator Operator::along(int axis, int order) {
  Operator op;
  op.derivatives[axis] = order;
  return op;
}

Graph::Graph(std::array<bool, 3> active) : active_(active), nodes_(1) {}

Graph::Id Graph::make(Node node) {
  std::vector<double> key = node.op.key();
  key.insert(key.end(), {static_cast<double>(node.kind), static_cast<double>(node.function),
                         static_cast<double>(node.index)});
  for (const double number : key)
    node.hash = mixed_bits(node.hash + magnitude_bits(number) + golden_step);
  node.dependence = own_dependence(node);
  const auto take = [&](Id id, double factor) {
    const Node& child = nodes_[id];
    key.insert(key.end(), {static_cast<double>(id), factor});
    node.hash = mixed_bits(mixed_bits(node.hash + child.hash) + magnitude_bits(factor)) +
                (factor < 0 ? 1 : 0);
    node.dependence |= child.dependence;
    if (child.dependence != 0) node.origin = child.origin;
    node.depth = std::max(node.depth, child.depth + 1);
    node.expansion += id == one ? 0 : child.expansion;
  };
  for (const Id id : node.arguments) take(id, 1);
  for (const auto& [id, factor] : node.parts) take(id, factor);
  if (node.kind == Kind::mean) node.dependence &= ~(on_position | on_grid);

  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  if (node.expansion > largest_expansion || node.depth > deepest_node ||
      length(nodes_) > most_nodes)
    throw FormulaFault(fmt::format(
        "written out, this has over {} operations or is nested over {} deep; simplify it",
        largest_expansion, deepest_node));
  if (!origin_.empty()) node.origin = origin_;
  nodes_.push_back(std::move(node));
  return known_[key] = length(nodes_) - 1;
}

bool Graph::is_linear(Id id) const {
  const Node& node = nodes_[id];
  return (node.kind == Kind::operated ? nodes_[node.arguments[0]] : node).kind == Kind::field;
}

std::optional<double> Graph::constant_of(Id id) const {
  if (nodes_[id].dependence != 0) return std::nullopt;
  return parts_of(id)[one];
}

std::vector<std::string> Graph::singular_places() const {
  using F = Function;
  constexpr std::array singular{F::reciprocal, F::power, F::sqrt, F::exp,  F::log,   F::tan,
                                F::asin,       F::acos,  F::sinh, F::cosh, F::acosh, F::atanh};
  std::vector<std::string> places;
  for (Id id = 0; id < length(nodes_); ++id) {
    const Node& node = nodes_[id];
    if (node.kind == Kind::function && !is_static(id) &&
        std::count(singular.begin(), singular.end(), node.function) > 0)
      find_or_add(places, node.origin);
  }
  return places;
}

Graph::Parts Graph::parts_of(Id id) const {
  return nodes_[id].kind == Kind::sum ? nodes_[id].parts : Parts{{id, 1}};
}

Graph::Id Graph::field(const Expression& expression) {
  if (expression.is_zero()) return constant(0);
  return make({Kind::field, {}, find_or_add(fields_, expression)});
}

Graph::Id Graph::noise(Index stream, bool is_white) {
  const Id draws = make({Kind::noise, {}, stream});
  return is_white ? multiply(make({Kind::whitening}), draws) : draws;
}

Graph::Id Graph::sum(const Parts& parts) {
  Parts merged;
  for (const auto& [id, factor] : parts) {
    for (const auto& [part, own] : parts_of(id)) merged[part] += factor * own;
  }
  Node node{Kind::sum};
  for (const auto& [id, factor] : merged) {
    if (!is_finite(factor))
      throw FormulaFault("its value is not finite; check its numbers and divisors");
    if (factor != 0) node.parts.emplace(id, factor);
  }
  if (length(node.parts) == 1 && node.parts.begin()->second == 1) return node.parts.begin()->first;
  return make(node);
}

/// A sum gives up the factor of its first part, so that its multiples are one operand.
Graph::Factors Graph::factors_of(Id id) {
  Factors factors;
  if (nodes_[id].kind == Kind::sum) {
    Parts parts = nodes_[id].parts;
    factors.number = parts.rbegin()->second;
    for (auto& [part, factor] : parts) factor /= factors.number;
    id = sum(parts);
  }
  while (true) {
    const bool splits = nodes_[id].kind == Kind::product && !is_uniform(id) && !is_static(id);
    const Id first = splits ? nodes_[id].arguments[0] : id;
    if (is_uniform(first)) {
      factors.uniform = first;
    } else if (is_static(first)) {
      factors.fixed = first;
    } else {
      factors.rest = id;
      return factors;
    }
    if (!splits) return factors;
    id = nodes_[id].arguments[1];
  }
}

Graph::Id Graph::plain_product(Id a, Id b) {
  if (a == one || b == one) return a == one ? b : a;
  const auto rank = [&](Id id) {
    return std::pair{is_uniform(id) ? 0 : is_static(id) ? 1 : 2, id};
  };
  return make({Kind::product, {rank(a) < rank(b) ? a : b, rank(a) < rank(b) ? b : a}});
}

/// Uniform factors are gathered in one slot, and those of the position in one table.
Graph::Id Graph::multiply(Id a, Id b) {
  if (const auto number = constant_of(a)) return scale(*number, b);
  if (const auto number = constant_of(b)) return scale(*number, a);
  if (depends(a, on_step) && depends(b, on_step)) refuse_nonlinear_noise();
  const Factors left = factors_of(a);
  const Factors right = factors_of(b);
  const Id varying =
      plain_product(plain_product(left.fixed, right.fixed), plain_product(left.rest, right.rest));
  return scale(left.number * right.number,
               plain_product(plain_product(left.uniform, right.uniform), varying));
}

Graph::Id Graph::power(Id base, Id exponent) {
  const std::optional<double> number = constant_of(exponent);
  if (!number || constant_of(base)) return function(Function::power, base, exponent);
  if (*number == 0.5) return function(Function::sqrt, base);
  if (*number != std::round(*number) || std::abs(*number) > 8)
    return function(Function::power, base, exponent);
  if (*number < 0) return function(Function::reciprocal, power(base, constant(-*number)));
  Id result = one;
  for (int i = 0; i < static_cast<int>(*number); ++i) result = multiply(result, base);
  return result;
}

Graph::Id Graph::function(Function function, Id a, Id b) {
  const bool selects = function == Function::if_true || function == Function::if_false;
  if (depends(a, on_step) || (depends(b, on_step) && !selects)) refuse_nonlinear_noise();
  const std::optional<double> first = constant_of(a);
  const std::optional<double> second = constant_of(b);
  if (first && second) return constant(value_of(function, *first, *second));
  if (selects && second == 0.0) return b;
  return make({Kind::function, {a, b}, 0, function});
}

Graph::Id Graph::where(Id test, Id if_true, Id if_false) {
  return add(function(Function::if_true, test, if_true),
             function(Function::if_false, test, if_false));
}

Graph::Id Graph::mean(Id id) { return is_uniform(id) ? id : make({Kind::mean, {id}}); }

Graph::Id Graph::apply(const Operator& op, Id id) {
  if (op.key() == Operator().key()) return id;
  const Node node = nodes_[id];
  if (node.kind == Kind::sum) {
    Parts parts;
    for (const auto& [part, factor] : node.parts) parts[apply(op, part)] += factor;
    return sum(parts);
  }
  if (is_uniform(id))
    return op.order() + op.inverse_laplacians == 0 && op.is_in_band(0) ? id : constant(0);
  if (node.kind == Kind::product && is_uniform(node.arguments[0]))
    return multiply(node.arguments[0], apply(op, node.arguments[1]));
  for (int axis = 0; axis < 3; ++axis) {
    if (op.derivatives[axis] == 0) continue;
    Operator rest = op;
    --rest.derivatives[axis];
    if (!depends(id, on_grid)) return apply(rest, differentiate(id, axis));
    if (!active_[axis]) return constant(0);
  }
  const bool is_operated = node.kind == Kind::operated;
  return make({Kind::operated,
               {is_operated ? node.arguments[0] : id},
               0,
               {},
               composed(op, is_operated ? node.op : Operator())});
}

Graph::Id Graph::laplacian(Id id) {
  Parts parts;
  for (int axis = 0; axis < 3; ++axis) parts[apply(Operator::along(axis, 2), id)] += 1;
  return sum(parts);
}

Graph::Id Graph::differentiate(Id id, int axis) {
  if (!depends(id, 1U << axis)) return constant(0);
  if (const auto found = slopes_.find({id, axis}); found != slopes_.end()) return found->second;
  const Node node = nodes_[id];
  const auto [a, b] = node.arguments;
  Id slope = one;  // that of a coordinate
  if (node.kind == Kind::sum) {
    Parts parts;
    for (const auto& [part, factor] : node.parts) parts[differentiate(part, axis)] += factor;
    slope = sum(parts);
  } else if (node.kind == Kind::product) {
    const Id first = multiply(differentiate(a, axis), b);
    slope = add(first, multiply(a, differentiate(b, axis)));
  } else if (node.kind == Kind::function) {
    slope = slope_of_function(id, axis);
  }
  return slopes_[{id, axis}] = slope;
}

/// By the chain rule. A jump adds nothing.
Graph::Id Graph::slope_of_function(Id id, int axis) {
  const Id a = nodes_[id].arguments[0];
  const Id b = nodes_[id].arguments[1];
  const Function kind = nodes_[id].function;
  const Id da = differentiate(a, axis);
  const Id db = differentiate(b, axis);
  const auto one_plus_square = [&](double sign, Id value) {
    return add(one, multiply(value, value), sign);
  };
  const auto over_root = [&](Id value) { return divide(da, function(Function::sqrt, value)); };
  switch (kind) {
    case Function::reciprocal: return scale(-1, multiply(da, multiply(id, id)));
    case Function::power:
    case Function::magnitude_power: {
      const Id by_base = multiply(multiply(da, b), power(a, add(b, one, -1)));
      return constant_of(db) == 0.0
                 ? by_base
                 : add(by_base, multiply(multiply(db, id), function(Function::log, a)));
    }
    case Function::minimum: return where(function(Function::less, a, b), da, db);
    case Function::maximum: return where(function(Function::less, b, a), da, db);
    case Function::less:
    case Function::at_most:
    case Function::equal: return constant(0);
    case Function::if_true:
    case Function::if_false: return function(kind, a, db);
    case Function::abs: return where(function(Function::less, a, constant(0)), scale(-1, da), da);
    case Function::sqrt: return scale(0.5, divide(da, id));
    case Function::exp: return multiply(da, id);
    case Function::log: return divide(da, a);
    case Function::erf:
      return scale(2 / std::sqrt(pi),
                   multiply(da, function(Function::exp, scale(-1, multiply(a, a)))));
    case Function::sin: return multiply(da, function(Function::cos, a));
    case Function::cos: return scale(-1, multiply(da, function(Function::sin, a)));
    case Function::tan: return multiply(da, one_plus_square(1, id));
    case Function::asin: return over_root(one_plus_square(-1, a));
    case Function::acos: return scale(-1, over_root(one_plus_square(-1, a)));
    case Function::atan: return divide(da, one_plus_square(1, a));
    case Function::atan2:
      return divide(add(multiply(b, da), multiply(a, db), -1), add(multiply(a, a), multiply(b, b)));
    case Function::sinh: return multiply(da, function(Function::cosh, a));
    case Function::cosh: return multiply(da, function(Function::sinh, a));
    case Function::tanh: return multiply(da, one_plus_square(-1, id));
    case Function::asinh: return over_root(one_plus_square(1, a));
    case Function::acosh: return over_root(scale(-1, one_plus_square(-1, a)));
    case Function::atanh: return divide(da, one_plus_square(-1, a));
  }
  throw std::logic_error("a function that has no derivative");
}

}  // namespace wraith
