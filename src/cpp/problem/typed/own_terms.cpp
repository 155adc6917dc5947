#include "problem/typed/own_terms.hpp"

namespace wraith {
namespace {

using NodeKind = Graph::Node::Kind;
using Operators = std::vector<std::pair<Operator, double>>;

double& factor_in(Operators& operators, const Operator& op) {
  for (auto& [known, factor] : operators) {
    if (known.key() == op.key()) return factor;
  }
  return operators.emplace_back(op, 0).second;
}

/// What an operator makes of the mode exp(i k.x).
Complex symbol_of(const Operator& op, const Wavevector& k) {
  const double square = square_of(k);
  if (!op.is_in_band(std::sqrt(square)) ||
      (op.takes_plane_mean && (k[x_axis] != 0 || k[y_axis] != 0)))
    return 0;
  Complex symbol = 1;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < op.derivatives[axis]; ++i) symbol *= Complex(0, k[axis]);
  }
  for (int i = 0; i < op.inverse_laplacians; ++i) symbol *= square > 0 ? -1 / square : 0;
  return symbol;
}

/// Of that, over the modes that a step acts on.
double bound_of(const Operator& op, const Grid& grid) {
  double bound = 1;
  double lowest = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    bound *= std::pow(std::min(grid.highest_wavenumber(axis), op.band[1]), op.derivatives[axis]);
    if (grid.size(axis) > 1) lowest = std::min(lowest, grid.wavenumber_step(axis));
  }
  return bound / std::pow(lowest, 2 * op.inverse_laplacians);
}

}  // namespace

void OwnTerms::subtract(const std::vector<Graph::Id>& parts, double factor) {
  for (Index i = 0; i < length(terms_); ++i) {
    Graph::Parts rest = graph_.parts_of(terms_[i]);
    for (const auto& [id, own] : graph_.parts_of(parts[i])) {
      const bool cancels = std::abs(rest[id] - factor * own) <= 1e-14 * std::abs(rest[id]);
      rest[id] = cancels ? 0 : rest[id] - factor * own;
    }
    terms_[i] = graph_.sum(rest);
  }
}

double OwnTerms::take_multiple_of(const std::vector<Graph::Id>& pattern) {
  std::optional<double> multiple;
  for (Index i = 0; i < length(terms_); ++i) {
    Graph::Parts parts = graph_.parts_of(terms_[i]);
    for (const auto& [id, factor] : graph_.parts_of(pattern[i])) {
      const double ratio = parts[id] / factor;
      if (!multiple) multiple = ratio;
      if (std::abs(ratio - *multiple) > 1e-14 * std::abs(ratio)) return 0;
    }
  }
  subtract(pattern, multiple.value_or(0));
  return multiple.value_or(0);
}

/// Each with the part of its factor that all components have.
Operators OwnTerms::shared_operators() const {
  std::optional<Operators> shared;
  for (Index i = 0; i < length(terms_); ++i) {
    if (graph_.constant_of(fields_[i])) continue;  // it is left out
    Operators own;
    for (const auto& [id, factor] : graph_.parts_of(terms_[i])) {
      const Graph::Node& node = graph_[id];
      if (id == fields_[i] || (node.kind == NodeKind::operated && node.arguments[0] == fields_[i]))
        own.emplace_back(node.op, factor);
    }
    if (!shared) shared = own;
    for (auto& [op, factor] : *shared) {
      const double other = factor_in(own, op);
      factor = std::clamp(factor, std::min(0.0, other), std::max(0.0, other));
    }
  }
  return shared.value_or(Operators());
}

std::vector<Graph::Id> OwnTerms::applied(const Operators& operators) const {
  std::vector<Graph::Id> results;
  for (const Graph::Id field : fields_) {
    Graph::Parts parts;
    for (const auto& [op, factor] : operators) parts[graph_.apply(op, field)] += factor;
    results.push_back(graph_.sum(parts));
  }
  return results;
}

LinearPart OwnTerms::take_linear_part(const Grid& grid, bool solves_waves, Lowering& lowering) {
  Operators shared = shared_operators();
  LinearPart part;
  // Between walls it is the stiffness along z that counts, and the conditions that go with it.
  part.diffusivity = factor_in(shared, Operator::along(z_axis, 2));
  for (int axis = 0; axis < 3 && !grid.walled(); ++axis) {
    if (graph_.is_active(axis))
      part.diffusivity =
          std::max(0.0, std::min(part.diffusivity, factor_in(shared, Operator::along(axis, 2))));
  }
  Operators laplacian;
  for (int axis = 0; axis < 3; ++axis) {
    if (!graph_.is_active(axis)) continue;
    laplacian.emplace_back(Operator::along(axis, 2), part.diffusivity);
    factor_in(shared, Operator::along(axis, 2)) -= part.diffusivity;
  }
  subtract(applied(laplacian));
  if (grid.walled()) return part;

  part.drag = -std::exchange(factor_in(shared, {}), 0);
  subtract(fields_, -part.drag);
  Operators even;
  Operators odd;
  for (const auto& [op, factor] : shared) {
    const bool is_even = op.order() % 2 == 0;
    if (factor == 0 || (!is_even && !solves_waves)) continue;
    (is_even ? even : odd).emplace_back(op, factor);
    part.fastest += std::abs(factor) * bound_of(op, grid);
  }
  const auto sum_of = [](const Operators& operators, const Wavevector& k) {
    Complex sum;
    for (const auto& [op, factor] : operators) sum += factor * symbol_of(op, k);
    return sum;
  };
  if (!even.empty()) part.damping = [=](const Wavevector& k) { return -sum_of(even, k).real(); };
  if (!odd.empty()) part.frequency = [=](const Wavevector& k) { return sum_of(odd, k).imag(); };
  subtract(applied(even));
  subtract(applied(odd));
  for (const Graph::Id wave : applied(odd)) part.wave_terms.push_back(lowering.in_columns(wave));
  return part;
}

int OwnTerms::order_in_z() const {
  int order = 0;
  for (const Graph::Id term : terms_) order = std::max(order, order_in_z(term));
  return order;
}

/// Negative for a node that does not hold the unknown.
int OwnTerms::order_in_z(Graph::Id id) const {
  if (!graph_.depends(id, Graph::on_grid)) return -1;
  if (is_own(id)) return 0;
  const Graph::Node& node = graph_[id];
  int order = std::max(order_in_z(node.arguments[0]), order_in_z(node.arguments[1]));
  for (const auto& [part, factor] : node.parts) order = std::max(order, order_in_z(part));
  return order < 0 ? order : order + node.op.derivatives[z_axis];
}

std::optional<double> OwnTerms::fastest_rate(const Flow& flow, Lowering& lowering) const {
  double fastest = 0;
  for (const Graph::Id term : terms_) {
    const std::optional<double> rate = rate_of(term, flow, lowering);
    if (!rate) return std::nullopt;
    fastest = std::max(fastest, *rate);
  }
  return fastest;
}

std::optional<double> OwnTerms::rate_of(Graph::Id id, const Flow& flow, Lowering& lowering) const {
  if (!graph_.depends(id, Graph::on_fields | Graph::on_time)) return 0;
  if (is_own(id)) return 1;
  const Graph::Node node = graph_[id];
  if (node.kind == NodeKind::product && graph_.is_static(node.arguments[0])) {
    const std::optional<double> rate = rate_of(node.arguments[1], flow, lowering);
    if (!rate) return rate;
    return *rate * flow.largest({lowering.on_planes(node.arguments[0]), {}, {}});
  }
  if (node.kind != NodeKind::sum) return std::nullopt;
  double sum = 0;
  for (const auto& [part, factor] : node.parts) {
    const std::optional<double> rate = rate_of(part, flow, lowering);
    if (!rate) return rate;
    sum += std::abs(factor) * *rate;
  }
  return sum;
}

}  // namespace wraith
