#include "algebra/plane_plan.hpp"

#include <stdexcept>

namespace wraith {

Index PlanePlan::carry(const Expression& expression) {
  if (!expression.is_linear())
    throw std::logic_error("a plane plan carries linear expressions only");
  return find_or_add(carried_, expression);
}

Index PlanePlan::transformed(const YTransform& sum, Operand::Source source) {
  return find_or_add(operands_, Operand{source, find_or_add(y_transforms_, sum)});
}

Index PlanePlan::value(const Expression& expression) {
  const bool is_carried = std::count(carried_.begin(), carried_.end(), expression) > 0;
  for (Index i = 0; i < length(carried_) && !is_carried && !expression.is_zero(); ++i) {
    const Expression along_x = derivative(carried_[i], x_axis);
    if (expression == along_x) return transformed({{i, 1}}, Operand::Source::x_derivative);
    if (expression == derivative(carried_[i], y_axis)) return transformed({{i, 0, 0, 1}});
    for (Index j = 0; j < length(carried_); ++j) {
      if (expression == along_x - derivative(carried_[j], y_axis))  // the z component of a curl
        return transformed({{i, 0, 1, 0}, {j, 0, 0, -1}});
    }
  }
  return transformed({{carry(expression), 1}});
}

PlanePlan::Operands PlanePlan::values(const Vector& vector) {
  return {value(vector[0]), value(vector[1]), value(vector[2])};
}

PlanePlan::Operands PlanePlan::gradient(const Expression& expression) {
  carry(expression);
  return values(wraith::gradient(expression));
}

PlanePlan::Operands PlanePlan::curl(const Vector& vector) {
  carry(vector[x_axis]);
  carry(vector[y_axis]);
  return values(wraith::curl(vector));
}

Index PlanePlan::pointwise(Pointwise rule, const Sum<Index>& inputs) {
  rule.operands.clear();
  return find_or_add(operands_, Operand{Operand::Source::pointwise, 0, rule, shortened(inputs)});
}

Index PlanePlan::add_result(const Sum<Index>& sum) {
  if (sum.empty()) throw std::logic_error("a plane plan cannot bring back an empty sum");
  const Index number = find_or_add(results_, shortened(sum));
  if (number == length(aliasing_)) aliasing_.push_back(aliasing_of(sum));
  return number;
}

Index PlanePlan::degree_of(const Sum<Index>& sum) const {
  constexpr Index above_all = 3;
  const auto degree = [&](Index number) -> Index {
    const Operand& operand = operands_[number];
    if (operand.source != Operand::Source::pointwise)
      return operand.source == Operand::Source::one ? 0 : 1;
    const Index inner = degree_of(operand.inputs);
    return inner == 0 || operand.rule.operation == Pointwise::Operation::products ? inner
                                                                                  : above_all;
  };
  Index highest = 0;
  for (const Product<Index>& product : sum)
    highest = std::max(highest, degree(product.left) + degree(product.right));
  return std::min(highest, above_all);
}

bool PlanePlan::depends_on_position(const Sum<Index>& sum) const {
  const auto depends = [&](Index number) {
    const Operand& operand = operands_[number];
    return operand.is_table() || operand.rule.operation == Pointwise::Operation::noise ||
           depends_on_position(operand.inputs);
  };
  return std::any_of(sum.begin(), sum.end(), [&](const Product<Index>& product) {
    return depends(product.left) || depends(product.right);
  });
}

PlanePlan::Aliasing PlanePlan::aliasing_of(const Sum<Index>& sum) const {
  const Index degree = degree_of(sum);
  if (degree == 0) return Aliasing::fixed;
  return degree <= 2 && !depends_on_position(sum) ? Aliasing::quadratic : Aliasing::other;
}

Sum<Index> PlanePlan::shortened(Sum<Index> sum) {
  if (length(sum) <= most_products) return sum;
  const Index head = pointwise({}, {sum.begin(), sum.begin() + most_products});
  return shortened(Sum<Index>{{head, one()}} + Sum<Index>(sum.begin() + most_products, sum.end()));
}

}  // namespace wraith
