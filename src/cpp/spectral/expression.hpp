#pragma once

// Linear differential expressions of spectral fields. They are descriptions, which a space
// evaluates a block of columns at a time, so that curl(v) never exists as a whole array.

#include <array>
#include <vector>

#include "spectral/field.hpp"

namespace wraith {

/// factor (i kx)^a (i ky)^b (i kz)^c kh^n field, times one further weight.
struct Term {
  enum class Weight { none, filter, inverse_laplacian };
  static constexpr int most_z_derivatives = 4;

  FieldView field;
  double factor = 1;
  std::array<int, 3> derivatives{};
  int kh_power = 0;
  Weight weight = Weight::none;
};

struct Expression {
  Expression() = default;
  Expression(FieldView field) : terms{{field}} {}  // NOLINT(google-explicit-constructor)
  Expression(const Field& field)                   // NOLINT(google-explicit-constructor)
      : terms(field ? 1 : 0, Term{field.view()}) {}
  static Expression uniform(double value);

  bool is_zero() const { return terms.empty() && constant == 0; }
  /// Whether this is one field as it stands.
  bool is_field() const;

  std::vector<Term> terms;
  double constant = 0;
};

bool operator==(const Expression& a, const Expression& b);
Expression operator+(Expression a, const Expression& b);
Expression operator-(const Expression& a, const Expression& b);
Expression operator*(double factor, Expression expression);

using Vector = std::array<Expression, 3>;
Vector operator+(const Vector& a, const Vector& b);
Vector operator*(double factor, const Vector& vector);
Vector vector_of(const VectorView& fields);
Vector uniform_vector(const std::array<double, 3>& value);

Expression derivative(Expression expression, int axis);
Expression times_kh(Expression expression);
Expression filtered(Expression expression);
Expression laplacian(const Expression& expression);
/// The periodic solution with zero mean.
Expression inverse_laplacian(Expression expression);
Expression divergence(const Vector& vector);
Vector gradient(const Expression& expression);
Vector curl(const Vector& vector);
Vector laplacian(const Vector& vector);
/// The part without divergence, in a periodic box.
Vector solenoidal(const Vector& vector);
/// A constant vector crossed with a field.
Vector cross(const std::array<double, 3>& constant, const Vector& vector);

/// Every field that the expressions read, once.
std::vector<FieldView> fields_of(const std::vector<Expression>& expressions);

/// factor left right. The operands are expressions, or numbers that a PlanePlan gave them.
template <class Operand>
struct Product {
  Operand left, right;
  double factor = 1;

  friend bool operator==(const Product& a, const Product& b) {
    return a.left == b.left && a.right == b.right && a.factor == b.factor;
  }
};

template <class Operand>
using Sum = std::vector<Product<Operand>>;

template <class Operand>
Sum<Operand> operator+(Sum<Operand> a, const Sum<Operand>& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

template <class Operand>
Sum<Operand> dot(const std::array<Operand, 3>& a, const std::array<Operand, 3>& b,
                 double factor = 1) {
  return {{a[0], b[0], factor}, {a[1], b[1], factor}, {a[2], b[2], factor}};
}

/// One component of a x b.
template <class Operand>
Sum<Operand> cross(const std::array<Operand, 3>& a, const std::array<Operand, 3>& b, int axis) {
  const int next = (axis + 1) % 3;
  const int last = (axis + 2) % 3;
  return {{a[next], b[last], 1}, {a[last], b[next], -1}};
}

inline Sum<Expression> product(const Expression& a, const Expression& b) { return {{a, b}}; }
inline Sum<Expression> square(const Expression& expression) { return {{expression, expression}}; }
inline Sum<Expression> square(const Vector& vector) { return dot(vector, vector); }

/// The same sum on positions in `operands`, which grows as needed. Products with zero drop out.
Sum<Index> numbered(const Sum<Expression>& sum, std::vector<Expression>& operands);

}  // namespace wraith
