#include "spectral/plane_plan.hpp"

namespace wraith {

Index PlanePlan::operand(const Line& line, bool x_derivative) {
  return find_or_add(operands_, Operand{find_or_add(lines_, line), x_derivative});
}

Index PlanePlan::value(const Expression& expression) { return operand({{carry(expression), 1}}); }

PlanePlan::Operands PlanePlan::values(const Vector& vector) {
  return {value(vector[0]), value(vector[1]), value(vector[2])};
}

PlanePlan::Operands PlanePlan::gradient(const Expression& expression) {
  const Index slot = carry(expression);
  return {operand({{slot, 1}}, true), operand({{slot, 0, 0, 1}}),
          value(derivative(expression, z_axis))};
}

PlanePlan::Operands PlanePlan::curl(const Vector& vector) {
  const Vector whole = wraith::curl(vector);
  return {value(whole[0]), value(whole[1]),
          operand({{carry(vector[1]), 0, 1, 0}, {carry(vector[0]), 0, 0, -1}})};
}

}  // namespace wraith
