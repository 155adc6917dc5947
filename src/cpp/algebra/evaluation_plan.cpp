#include "algebra/evaluation_plan.hpp"

#include <algorithm>
#include <iterator>
#include <map>

namespace wraith {
namespace {

bool contains(const std::vector<Expression>& list, const Expression& expression) {
  return std::find(list.begin(), list.end(), expression) != list.end();
}

Expression linear_part(Expression expression) {
  std::vector<Term>& terms = expression.terms;
  const auto is_pointwise = [](const Term& term) { return term.pointwise != nullptr; };
  terms.erase(std::remove_if(terms.begin(), terms.end(), is_pointwise), terms.end());
  return expression;
}

bool needs_own_trip(const Expression& operand) {
  return std::any_of(operand.terms.begin(), operand.terms.end(),
                     [](const Term& term) { return term.pointwise && term.has_operator(); });
}

int derivative_order(const Expression& expression) {
  int order = 0;
  for (const Term& term : expression.terms)
    order = std::max(order, term.derivatives[0] + term.derivatives[1] + term.derivatives[2]);
  return order;
}

/// The expression whose x derivative this is, or zero.
Expression x_antiderivative(Expression expression) {
  for (Term& term : expression.terms) {
    if (term.derivatives[x_axis]-- == 0) return {};
  }
  return expression;
}

/// Plans the trip that gives some expressions, and lists the operands that need an earlier one.
class TripPlanner {
 public:
  TripPlanner(const std::vector<Expression>& expressions, const std::function<Field()>& make_field)
      : expressions_(expressions), make_field_(make_field) {
    for (const Expression& expression : expressions) {
      for (const Term& term : expression.terms) {
        if (!term.pointwise) continue;
        find_inputs(*term.pointwise);
        const auto is_same = [&](const Term& known) { return term.has_operator_of(known); };
        if (std::none_of(operators_.begin(), operators_.end(), is_same)) operators_.push_back(term);
      }
    }
  }

  /// Finds the inputs that the trip before has too, and plans to read them from point tables, which
  /// that trip must fill.
  std::vector<Expression> keep_shared_inputs(const PointTableSource& point_table) {
    const auto placeholder = [] { return Field(std::make_shared<char>()); };
    const std::vector<Expression> earlier = TripPlanner(auxiliaries, placeholder).inputs_;
    // An input is carried in any case if the planes form a derivative from it.
    const auto is_kept = [&](const Expression& input) {
      return contains(earlier, input) && !contains(inputs_, derivative(input, x_axis)) &&
             !contains(inputs_, derivative(input, y_axis));
    };
    std::copy_if(inputs_.begin(), inputs_.end(), std::back_inserter(kept_), is_kept);
    for (const Expression& input : kept_) {
      inputs_.erase(std::find(inputs_.begin(), inputs_.end(), input));
      point_tables.push_back(point_table(length(point_tables)));
    }
    return kept_;
  }

  Trip plan(const std::vector<Expression>& shown, bool is_shifted) {
    for (const Expression& expression : expressions_)
      trip_.values.push_back(linear_part(expression));
    carry_inputs();
    // In this order the components of a cross product are neighbours, which one pass can form.
    for (const Term& outer : operators_) {
      for (Index i = 0; i < length(expressions_); ++i)
        trip_.values[i] = results_under(outer, expressions_[i], is_shifted) + trip_.values[i];
    }
    for (const Expression& expression : shown) trip_.shown.push_back(operand(expression));
    return trip_;
  }

  std::vector<Expression> auxiliaries;
  std::vector<Field> auxiliary_fields;
  std::vector<Field> point_tables;

 private:
  Index linear_operand(const Expression& expression) {
    const Index number = std::find(kept_.begin(), kept_.end(), expression) - kept_.begin();
    if (number == length(kept_)) return trip_.planes.value(expression);
    return trip_.planes.pointwise({Pointwise::Operation::table, {}, 0, point_tables[number]}, {});
  }

  Expression auxiliary(const Expression& operand) {
    const Index number = find_or_add(auxiliaries, operand);
    if (number == length(auxiliary_fields)) auxiliary_fields.push_back(make_field_());
    return auxiliary_fields[number];
  }

  void find_inputs(const Pointwise& pointwise) {
    for (const Product<Expression>& product : pointwise.operands) {
      for (const Expression& operand : {product.left, product.right}) {
        const bool is_auxiliary = needs_own_trip(operand);
        const Expression input = is_auxiliary ? auxiliary(operand) : linear_part(operand);
        if (!input.terms.empty()) find_or_add(inputs_, input);
        for (const Term& term : operand.terms) {
          if (term.pointwise && !is_auxiliary) find_inputs(*term.pointwise);
        }
      }
    }
  }

  /// The lowest derivatives go first, so that the planes can form higher ones from them.
  void carry_inputs() {
    // This is a stable sort. Clang 19 finds a deprecated call in libstdc++ 12's std::stable_sort.
    std::multimap<Index, Expression> by_order;
    for (const Expression& input : inputs_) by_order.emplace(derivative_order(input), input);
    for (const auto& [order, input] : by_order) {
      const Expression base = x_antiderivative(input);
      if (contains(inputs_, derivative(base, y_axis)))
        trip_.planes.carry(base);  // which gives both
      trip_.planes.value(input);
    }
  }

  Index operand(const Expression& expression) {
    if (expression == Expression::uniform(1)) return trip_.planes.one();
    if (expression.terms.empty())
      return trip_.planes.pointwise(
          {}, {{trip_.planes.one(), trip_.planes.one(), expression.constant}});
    if (expression.is_linear()) return linear_operand(expression);
    if (needs_own_trip(expression)) return trip_.planes.value(auxiliary(expression));
    Sum<Index> sum;
    if (const Expression linear = linear_part(expression); !linear.terms.empty()) {
      sum.push_back({linear_operand(linear), trip_.planes.one()});
    } else if (linear.constant != 0) {
      sum.push_back({trip_.planes.one(), trip_.planes.one(), linear.constant});
    }
    for (const Term& term : expression.terms) {
      if (!term.pointwise) continue;
      if (length(expression.terms) == 1 && sum.empty() && term.factor == 1)
        return operand(*term.pointwise);
      sum = sum + products(*term.pointwise, term.factor);
    }
    return trip_.planes.pointwise({}, sum);
  }

  Index operand(const Pointwise& pointwise) {
    return trip_.planes.pointwise(pointwise, numbered_operands(pointwise, 1));
  }

  Sum<Index> numbered_operands(const Pointwise& pointwise, double scale) {
    Sum<Index> sum;
    for (const auto& [left, right, factor] : pointwise.operands)
      sum.push_back({operand(left), operand(right), scale * factor});
    return sum;
  }

  Sum<Index> products(const Pointwise& pointwise, double scale) {
    if (pointwise.operation == Pointwise::Operation::products)
      return numbered_operands(pointwise, scale);
    return {{operand(pointwise), trip_.planes.one(), scale}};
  }

  /// The pointwise terms of an expression that have the operator of `outer`, as one term, or as two
  /// where those that read no field are set apart.
  Expression results_under(Term outer, const Expression& expression, bool sets_apart) {
    Sum<Index> sum;
    for (const Term& term : expression.terms) {
      if (!term.pointwise || !term.has_operator_of(outer)) continue;
      // With its factor left outside, the same sum under another operator needs no new transform.
      if (sum.empty()) outer.factor = outer.has_operator() ? term.factor : 1;
      sum = sum + products(*term.pointwise, term.factor / outer.factor);
    }
    std::array<Sum<Index>, 2> parts;
    for (const Product<Index>& product : sum) {
      const bool is_apart =
          sets_apart && trip_.planes.aliasing_of(Sum<Index>{product}) == PlanePlan::Aliasing::fixed;
      parts[is_apart ? 1 : 0].push_back(product);
    }
    Expression results;
    outer.pointwise.reset();
    for (const Sum<Index>& part : parts) {
      if (part.empty()) continue;
      outer.field = {nullptr, FieldView::Layout::result, 1, trip_.planes.add_result(part)};
      results.terms.push_back(outer);
    }
    return results;
  }

  const std::vector<Expression>& expressions_;
  std::function<Field()> make_field_;
  std::vector<Term> operators_{Term()};  // that act on pointwise terms
  std::vector<Expression> inputs_;       // the linear operands
  std::vector<Expression> kept_;         // those that lie in point tables
  Trip trip_;
};

}  // namespace

Index EvaluationPlan::exchange_buffers() const {
  Index most = 0;
  for (const Trip& trip : trips) most = std::max(most, trip.planes.exchange_buffers());
  return most;
}

bool EvaluationPlan::suits_shifts() const {
  const PlanePlan& planes = last().planes;
  for (Index i = 0; i < length(planes.results()); ++i) {
    if (planes.aliasing_of(i) == PlanePlan::Aliasing::other) return false;
  }
  return length(trips) == 1;
}

EvaluationPlan plan_evaluation(const std::vector<Expression>& expressions,
                               const std::function<Field()>& make_field,
                               const std::vector<Expression>& shown,
                               const PointTableSource& point_table, bool is_shifted) {
  TripPlanner planner(expressions, make_field);
  const std::vector<Expression> kept =
      point_table ? planner.keep_shared_inputs(point_table) : std::vector<Expression>();
  const Trip last = planner.plan(shown, is_shifted);
  EvaluationPlan plan;
  if (!planner.auxiliaries.empty()) {
    plan = plan_evaluation(planner.auxiliaries, make_field, kept);
    plan.trips.back().targets = planner.auxiliary_fields;
    plan.trips.back().point_tables = planner.point_tables;
  }
  plan.trips.push_back(last);
  return plan;
}

}  // namespace wraith
