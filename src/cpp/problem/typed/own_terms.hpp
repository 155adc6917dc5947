// What typed terms do to their own unknown, which decides how a step takes them.
#pragma once

#include "formula/lowering.hpp"
#include "problem/flow.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

/// The typed terms of one unknown, from which known kinds are taken out one after the other.
class OwnTerms {
 public:
  /// `fields` and `terms` have a node for each component.
  OwnTerms(Graph& graph, std::vector<Graph::Id> fields, std::vector<Graph::Id> terms)
      : graph_(graph), fields_(std::move(fields)), terms_(std::move(terms)) {}

  const std::vector<Graph::Id>& fields() const { return fields_; }
  const std::vector<Graph::Id>& terms() const { return terms_; }

  /// If the terms hold a multiple of `pattern`, takes that out and gives its factor. Else gives 0.
  double take_multiple_of(const std::vector<Graph::Id>& pattern);
  /// Takes out the linear terms with constant coefficients that all components share, as far as the
  /// stepper solves them. Their odd derivatives stay, unless it `solves_waves`.
  LinearPart take_linear_part(const Grid& grid, bool solves_waves, Lowering& lowering);

  /// The most derivatives along z that act on the unknown in any term.
  int order_in_z() const;
  /// The highest rate at which the terms damp or amplify the unknown. Nothing unless they are a
  /// fixed function of the position times the unknown, and a steady or random force. Collective.
  std::optional<double> fastest_rate(const Flow& flow, Lowering& lowering) const;

 private:
  using Operators = std::vector<std::pair<Operator, double>>;

  bool is_own(Graph::Id id) const { return std::count(fields_.begin(), fields_.end(), id) > 0; }
  Operators shared_operators() const;
  std::vector<Graph::Id> applied(const Operators& operators) const;
  void subtract(const std::vector<Graph::Id>& parts, double factor = 1);
  int order_in_z(Graph::Id id) const;
  std::optional<double> rate_of(Graph::Id id, const Flow& flow, Lowering& lowering) const;

  Graph& graph_;
  std::vector<Graph::Id> fields_;
  std::vector<Graph::Id> terms_;
};

}  // namespace wraith
