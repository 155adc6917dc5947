#include "algebra/expression.hpp"

#include <algorithm>
#include <cmath>

namespace wraith {
namespace {

bool operator==(const Pointwise& a, const Pointwise& b) {
  return a.acts_as(b) && a.operands == b.operands;
}

bool differ_only_in_factor(const Term& a, const Term& b) {
  if (!a.has_operator_of(b)) return false;
  if (a.pointwise == b.pointwise) return a.pointwise || a.field == b.field;
  return a.pointwise && b.pointwise && *a.pointwise == *b.pointwise;
}

void drop_zero_terms(std::vector<Term>& terms) {
  const auto is_zero = [](const Term& term) { return term.factor == 0; };
  terms.erase(std::remove_if(terms.begin(), terms.end(), is_zero), terms.end());
}

template <class Component>
Vector by_axis(const Component& component) {
  return {component(x_axis), component(y_axis), component(z_axis)};
}

}  // namespace

Expression Expression::uniform(double value) {
  Expression expression;
  expression.constant = value;
  return expression;
}

bool Expression::is_field() const { return length(terms) == 1 && *this == terms[0].field; }

bool Expression::is_linear() const {
  return std::none_of(terms.begin(), terms.end(), [](const Term& term) { return term.pointwise; });
}

bool operator==(const Expression& a, const Expression& b) {
  const auto same = [](const Term& first, const Term& second) {
    return differ_only_in_factor(first, second) && first.factor == second.factor;
  };
  return a.constant == b.constant &&
         std::is_permutation(a.terms.begin(), a.terms.end(), b.terms.begin(), b.terms.end(), same);
}

Expression operator+(Expression a, const Expression& b) {
  a.constant += b.constant;
  for (const Term& term : b.terms) {
    const auto like = std::find_if(a.terms.begin(), a.terms.end(), [&](const Term& other) {
      return differ_only_in_factor(term, other);
    });
    if (like == a.terms.end()) {
      a.terms.push_back(term);
    } else {
      like->factor += term.factor;
    }
  }
  drop_zero_terms(a.terms);
  return a;
}

Expression operator-(const Expression& a, const Expression& b) { return a + -1 * b; }

Expression operator*(double factor, Expression expression) {
  expression.constant *= factor;
  for (Term& term : expression.terms) term.factor *= factor;
  drop_zero_terms(expression.terms);
  return expression;
}

Vector operator+(const Vector& a, const Vector& b) {
  return by_axis([&](int axis) { return a[axis] + b[axis]; });
}

Vector operator-(const Vector& a, const Vector& b) { return a + -1 * b; }

Vector operator*(double factor, const Vector& vector) {
  return by_axis([&](int axis) { return factor * vector[axis]; });
}

Vector vector_of(const VectorView& fields) { return {fields[0], fields[1], fields[2]}; }

Vector uniform_vector(const std::array<double, 3>& value) {
  return by_axis([&](int axis) { return Expression::uniform(value[axis]); });
}

Expression derivative(Expression expression, int axis) {
  expression.constant = 0;
  for (Term& term : expression.terms) ++term.derivatives[axis];
  return expression;
}

Expression times_kh(Expression expression) {
  expression.constant = 0;
  for (Term& term : expression.terms) ++term.kh_power;
  return expression;
}

Expression weighted(const Weight& weight, Expression expression) {
  expression.constant *= weight.at_zero;
  for (Term& term : expression.terms) term.weights.push_back(weight);
  return expression;
}

Vector weighted(const Weight& weight, const Vector& vector) {
  return by_axis([&](int axis) { return weighted(weight, vector[axis]); });
}

Expression filtered(Expression expression) {
  return weighted({Weight::Kind::filter}, std::move(expression));
}

Expression dealiased(Expression expression) {
  return weighted({Weight::Kind::dealiasing}, std::move(expression));
}

Expression times_degree(Expression expression) {
  return weighted({Weight::Kind::degree, {}, 0}, std::move(expression));
}

Expression plane_mean(Expression expression) {
  return weighted({Weight::Kind::plane_mean}, std::move(expression));
}

Expression without_mean(Expression expression) {
  return weighted({Weight::Kind::no_mean, {}, 0}, std::move(expression));
}

Expression inverse_laplacian(Expression expression) {
  return weighted({Weight::Kind::inverse_laplacian, {}, 0}, std::move(expression));
}

Expression laplacian(const Expression& expression) { return divergence(gradient(expression)); }

Expression divergence(const Vector& vector) {
  return derivative(vector[0], x_axis) + derivative(vector[1], y_axis) +
         derivative(vector[2], z_axis);
}

Vector gradient(const Expression& expression) {
  return by_axis([&](int axis) { return derivative(expression, axis); });
}

Vector curl(const Vector& vector) {
  return by_axis([&](int axis) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    return derivative(vector[last], next) - derivative(vector[next], last);
  });
}

Vector laplacian(const Vector& vector) {
  return by_axis([&](int axis) { return laplacian(vector[axis]); });
}

Vector solenoidal(const Vector& vector) {
  return vector - gradient(inverse_laplacian(divergence(vector)));
}

Vector cross(const std::array<double, 3>& constant, const Vector& vector) {
  return by_axis([&](int axis) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    return constant[next] * vector[last] - constant[last] * vector[next];
  });
}

Expression on_grid(const Pointwise& pointwise) {
  Expression expression;
  expression.terms.emplace_back().pointwise = std::make_shared<const Pointwise>(pointwise);
  return expression;
}

Expression on_grid(const Sum<Expression>& products) {
  Pointwise pointwise;
  for (const Product<Expression>& product : products) {
    if (!product.left.is_zero() && !product.right.is_zero()) pointwise.operands.push_back(product);
  }
  return pointwise.operands.empty() ? Expression() : on_grid(pointwise);
}

Expression operator*(const Expression& a, const Expression& b) { return on_grid(product(a, b)); }

Expression real_part(const Expression& expression) { return expression * Expression::uniform(1); }

Expression operator/(const Expression& a, const Expression& b) { return a * power(b, -1); }

Expression function_of(Function function, const Expression& a, const Expression& b) {
  return on_grid(Pointwise{Pointwise::Operation::function, product(a, b), 0, {}, function});
}

Expression function_of(Function function, const Expression& a, double b) {
  return on_grid(Pointwise{Pointwise::Operation::function_with_number, square(a), b, {}, function});
}

Expression maximum(const Expression& a, const Expression& b) {
  return function_of(Function::maximum, a, b);
}

Expression power(const Expression& base, double exponent) {
  if (exponent == -1) return function_of(Function::reciprocal, base);
  const bool is_whole = exponent == std::round(exponent);
  return function_of(is_whole ? Function::power : Function::magnitude_power, base, exponent);
}

Vector operator*(const Expression& scalar, const Vector& vector) {
  return by_axis([&](int axis) { return scalar * vector[axis]; });
}

Vector cross(const Vector& a, const Vector& b) {
  return by_axis([&](int axis) { return on_grid(cross(a, b, axis)); });
}

Expression advection(const Vector& velocity, const Expression& carried) {
  return on_grid(dot(velocity, gradient(carried), -1));
}

Vector advection(const Vector& velocity, const Vector& carried) {
  return by_axis([&](int axis) { return advection(velocity, carried[axis]); });
}

Vector advection_by_stresses(const Vector& field) {
  const auto stress = [&](int i, int j) {
    if (i != j) return field[std::min(i, j)] * field[std::max(i, j)];
    if (i == z_axis) return Expression();
    return on_grid(Sum<Expression>{{field[i], field[i]}, {field[z_axis], field[z_axis], -1}});
  };
  return by_axis(
      [&](int i) { return -1 * divergence(by_axis([&](int j) { return stress(i, j); })); });
}

std::vector<FieldView> fields_of(const std::vector<Expression>& expressions) {
  std::vector<FieldView> fields;
  for (const Expression& expression : expressions) {
    for (const Term& term : expression.terms) find_or_add(fields, term.field);
  }
  return fields;
}

Expression without_derivatives(Expression expression, int axis) {
  for (Term& term : expression.terms) {
    if (term.derivatives[axis] > 0) term.factor = 0;
    if (!term.pointwise || term.factor == 0) continue;
    Pointwise pointwise = *term.pointwise;
    for (Product<Expression>& product : pointwise.operands) {
      product.left = without_derivatives(product.left, axis);
      product.right = without_derivatives(product.right, axis);
    }
    const Expression rest = pointwise.operation == Pointwise::Operation::products
                                ? on_grid(pointwise.operands)
                                : on_grid(pointwise);
    if (rest.is_zero()) {
      term.factor = 0;
    } else {
      term.pointwise = rest.terms[0].pointwise;
    }
  }
  drop_zero_terms(expression.terms);
  return expression;
}

Sum<Index> numbered(const Sum<Expression>& sum, std::vector<Expression>& operands) {
  Sum<Index> result;
  for (const auto& [left, right, factor] : sum) {
    if (left.is_zero() || right.is_zero()) continue;
    result.push_back({find_or_add(operands, left), find_or_add(operands, right), factor});
  }
  return result;
}

}  // namespace wraith
