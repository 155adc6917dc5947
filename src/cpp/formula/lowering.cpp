#include "formula/lowering.hpp"

#include "formula/tape.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

using NodeKind = Graph::Node::Kind;

/// Whether a difference of two slopes runs against the order in which a curl has them.
bool is_reversed_curl(const Expression& sum) {
  if (length(sum.terms) != 2 || sum.terms[0].factor != -sum.terms[1].factor) return false;
  const Term& positive = sum.terms[sum.terms[0].factor > 0 ? 0 : 1];
  const Term& negative = sum.terms[sum.terms[0].factor > 0 ? 1 : 0];
  for (int axis = 0; axis < 3; ++axis) {
    if (negative.derivatives[axis] == 1 && positive.derivatives[(axis + 1) % 3] == 1) return true;
  }
  return false;
}

}  // namespace

Slot Slots::add(const Rule& rule) {
  return entries_.emplace_back(std::make_shared<double>(), rule).first;
}

void Slots::fill(Space& space, const Instant& instant) const {
  for (const auto& [value, rule] : entries_) *value = rule(space, instant);
}

Expression Lowering::in_columns(Graph::Id id) {
  Expression sum;
  Graph::Parts for_planes;
  for (const auto& [part, factor] : graph_.parts_of(id)) {
    const auto [first, second] = graph_[part].arguments;
    if (part == Graph::one) {
      sum.constant = factor;
    } else if (needs_columns(part)) {
      sum = sum + factor * under_operator(part);
    } else if (graph_[part].kind == NodeKind::product && graph_.is_uniform(first) &&
               !graph_.is_uniform(second)) {
      Graph::Parts inner;
      Graph::Parts rest;
      for (const auto& [term, own] : graph_.parts_of(second))
        (needs_columns(term) ? inner : rest)[term] = own;
      if (!inner.empty())
        sum = sum + factor * weighted({Weight::Kind::slot, {}, 1, slot_of(first)},
                                      in_columns(graph_.sum(inner)));
      for_planes[graph_.multiply(first, graph_.sum(rest))] += factor;
    } else {
      for_planes[part] += factor;
    }
  }
  return sum + on_planes(graph_.sum(for_planes));
}

Expression Lowering::on_planes(Graph::Id id) {
  if (lowered_.count(id) == 0) lowered_[id] = lower_for_planes(id);
  return lowered_.at(id);
}

Expression Lowering::lower_for_planes(Graph::Id id) {
  using Operation = Pointwise::Operation;
  if (const auto number = graph_.constant_of(id)) return Expression::uniform(*number);
  if (graph_.is_static(id)) return table_of(id);
  if (graph_.is_uniform(id)) return on_grid(Pointwise{Operation::slot, {}, 0, {}, {}, slot_of(id)});
  if (graph_.is_linear(id)) return under_operator(id);
  const Graph::Node node = graph_[id];
  const auto [a, b] = node.arguments;
  if (node.kind == NodeKind::sum) return lower_sum(id);
  // The mask makes the result the same whether or not the space is pruned. The product with 1 keeps
  // whatever is added to it out of its trip.
  if (node.kind == NodeKind::operated) return real_part(dealiased(under_operator(id)));
  if (node.kind == NodeKind::noise)
    return on_grid(
        Pointwise{Operation::noise, {}, static_cast<double>(node.index), {}, {}, slot_of(id)});
  if (node.kind == NodeKind::product) {
    const Scaled left = as_operand(a);
    const Scaled right = as_operand(b);
    return left.factor * right.factor * (left.operand * right.operand);
  }
  const Expression first = on_planes(a);
  if (const auto number = graph_.constant_of(b)) return function_of(node.function, first, *number);
  return function_of(node.function, first, on_planes(b));
}

/// The parts with derivatives are carried as one, and plain fields each for itself, since other
/// terms are likely to need those too.
Expression Lowering::lower_sum(Graph::Id id) {
  Graph::Parts slopes;
  Graph::Parts fixed;
  Graph::Parts uniform;
  Expression sum;
  for (const auto& [part, factor] : graph_.parts_of(id)) {
    if (graph_.is_static(part)) {
      fixed[part] = factor;
    } else if (graph_.is_uniform(part)) {
      uniform[part] = factor;
    } else if (!graph_.is_linear(part)) {
      sum = sum + factor * on_planes(part);
    } else if (graph_[part].kind == NodeKind::field) {
      sum = sum + factor * real_part(on_planes(part));
    } else {
      slopes[part] = factor;
    }
  }
  if (!slopes.empty()) {
    const Scaled carried = as_operand(graph_.sum(slopes));
    sum = sum + carried.factor * real_part(carried.operand);
  }
  sum = sum + on_planes(graph_.sum(fixed));
  return sum + on_planes(graph_.sum(uniform));
}

/// A sum of slopes takes the form that built-in terms give it, so that they share its transform.
Lowering::Scaled Lowering::as_operand(Graph::Id id) {
  const Graph::Parts parts = graph_.parts_of(id);
  const auto is_slope = [&](const auto& pair) {
    return graph_.is_linear(pair.first) && graph_[pair.first].kind == NodeKind::operated;
  };
  if (!std::all_of(parts.begin(), parts.end(), is_slope)) return {on_planes(id)};
  const double scale = parts.rbegin()->second;
  Expression sum;
  for (const auto& [part, factor] : parts) sum = sum + factor / scale * under_operator(part);
  return is_reversed_curl(sum) ? Scaled{-1 * sum, -scale} : Scaled{sum, scale};
}

Expression Lowering::under_operator(Graph::Id id) {
  if (graph_[id].kind == NodeKind::field) return graph_.field_of(id);
  const Operator op = graph_[id].op;
  Expression result = on_planes(graph_[id].arguments[0]);
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < op.derivatives[axis]; ++i) result = derivative(result, axis);
  }
  for (int i = 0; i < op.inverse_laplacians; ++i) result = inverse_laplacian(result);
  if (op.takes_plane_mean) result = plane_mean(result);
  if (op.dealiases) result = dealiased(result);
  if (!op.has_band()) return result;
  const auto is_kept = [&](const Wavevector& k) {
    return op.is_in_band(std::sqrt(square_of(k))) ? 1 : 0;
  };
  return weighted(store_.weight(fmt::format("band {} {}", op.band[0], op.band[1]), is_kept),
                  result);
}

Sum<Expression> Lowering::as_products(Graph::Id id) {
  const auto is_linear = [&](Graph::Id factor) {
    const Graph::Parts parts = graph_.parts_of(factor);
    return std::all_of(parts.begin(), parts.end(), [&](const auto& pair) {
      return pair.first == Graph::one || graph_.is_linear(pair.first);
    });
  };
  Sum<Expression> products;
  Graph::Parts rest;
  for (const auto& [part, factor] : graph_.parts_of(id)) {
    const auto [a, b] = graph_[part].arguments;
    if (graph_[part].kind == NodeKind::product && is_linear(a) && is_linear(b)) {
      products.push_back({in_columns(a), in_columns(b), factor});
    } else {
      rest[part] = factor;
    }
  }
  return products + product(in_columns(graph_.sum(rest)), Expression::uniform(1));
}

Expression Lowering::table_of(Graph::Id id) {
  Tape tape(graph_, id);
  const Graph::Node& node = graph_[id];
  return store_.point_table(fmt::format("formula {}", node.hash),
                            [&](const std::array<Index, 3>& index) {
                              std::array<double, 4> point{};
                              for (int axis = 0; axis < 3; ++axis)
                                point[axis] = grid_.coordinate(axis, index[axis]);
                              const double value = tape(point);
                              if (is_finite(value)) return value;
                              if (grid_.is_planar) std::swap(point[y_axis], point[z_axis]);
                              refuse(
                                  "{}: it is not finite at x = {:g}, y = {:g}, z = {:g}; keep it "
                                  "finite there, with max or with where around that part",
                                  node.origin, point[x_axis], point[y_axis], point[z_axis]);
                            });
}

Slot Lowering::slot_of(Graph::Id id) {
  if (slot_by_node_.count(id) == 0) slot_by_node_[id] = slots_.add(rule_for(id));
  return slot_by_node_.at(id);
}

Slots::Rule Lowering::rule_for(Graph::Id id) {
  const Graph::Node node = graph_[id];
  if (node.kind == NodeKind::noise)
    return [](Space&, const Instant& now) { return now.step_start; };
  if (node.kind == NodeKind::whitening) {
    slots_.depend_on_dt = true;
    return [](Space&, const Instant& now) { return now.dt > 0 ? 1 / std::sqrt(now.dt) : 0; };
  }
  if (node.kind == NodeKind::mean) {
    return [sum = as_products(node.arguments[0])](Space& space, const Instant&) {
      return space.means({{sum, Mean::Region::integral}})[0];
    };
  }
  const auto tape =
      std::make_shared<Tape>(graph_, id, [&](Graph::Id other) { return slot_of(other); });
  return [tape](Space&, const Instant& now) { return (*tape)({0, 0, 0, now.time}); };
}

}  // namespace wraith
