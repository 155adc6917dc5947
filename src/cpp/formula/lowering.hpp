// From the nodes of a graph to the expressions that a space evaluates.
#pragma once

#include "formula/graph.hpp"
#include "sweeps/field_store.hpp"

namespace wraith {

/// When an expression is evaluated.
struct Instant {
  double time = 0;
  double step_start = 0;  ///< chooses the noise, which lasts for a step
  double dt = 0;          ///< 0 outside a step, where white noise counts as zero
};

/// The numbers in some expressions that change between their evaluations.
class Slots {
 public:
  using Rule = std::function<double(Space&, const Instant&)>;

  /// A rule may read the slots that were added before it.
  Slot add(const Rule& rule);
  /// Collective. A mean of products may use the exchange.
  void fill(Space& space, const Instant& instant) const;

  bool depend_on_dt = false;

 private:
  std::vector<std::pair<std::shared_ptr<double>, Rule>> entries_;
};

/// What depends on the position alone becomes a table, what is uniform a slot, and the rest
/// products, functions and operators. Calls are collective.
class Lowering {
 public:
  Lowering(Graph& graph, const Grid& grid, FieldStore& store, Slots& slots)
      : graph_(graph), grid_(grid), store_(store), slots_(slots) {}

  /// For the columns, which take any linear part without a transform.
  Expression in_columns(Graph::Id id);
  /// For the planes. It is exact at the points, but for the 2/3 rule in products under an operator.
  Expression on_planes(Graph::Id id);
  /// A sum whose mean is that of the node.
  Sum<Expression> as_products(Graph::Id id);
  /// Of a node that is uniform.
  Slot slot_of(Graph::Id id);

 private:
  /// factor operand
  struct Scaled {
    Expression operand;
    double factor = 1;
  };

  Expression lower_for_planes(Graph::Id id);
  Expression lower_sum(Graph::Id id);
  Scaled as_operand(Graph::Id id);
  Expression under_operator(Graph::Id id);
  bool needs_columns(Graph::Id id) const {
    return graph_.is_linear(id) || graph_[id].kind == Graph::Node::Kind::operated;
  }
  Expression table_of(Graph::Id id);
  Slots::Rule rule_for(Graph::Id id);

  Graph& graph_;
  const Grid& grid_;
  FieldStore& store_;
  Slots& slots_;
  std::map<Graph::Id, Expression> lowered_;
  std::map<Graph::Id, Slot> slot_by_node_;
};

}  // namespace wraith
