#pragma once

// Expressions of spectral fields. They are descriptions, which a space evaluates a block of columns
// at a time, so that neither curl(v) nor v x curl(v) ever exists as a whole array.

#include <array>
#include <memory>
#include <vector>

#include "algebra/field.hpp"
#include "algebra/functions.hpp"

namespace wraith {

/// A number that is filled in before each evaluation, so that a plan outlasts its changes.
using Slot = std::shared_ptr<const double>;

/// A real function of the wavevector, by which each mode is multiplied.
struct Weight {
  enum class Kind {
    filter,
    dealiasing,
    inverse_laplacian,
    table,
    degree,
    plane_mean,
    no_mean,
    slot
  };

  Kind kind = Kind::table;
  Field table{};       ///< the values, in the real and the imaginary parts alike
  double at_zero = 1;  ///< the value at k = 0
  Slot slot{};         ///< the value at every k; only for the outermost terms, without a constant

  friend bool operator==(const Weight& a, const Weight& b) {
    return a.kind == b.kind && a.table.view() == b.table.view() && a.slot == b.slot;
  }
};

struct Pointwise;

/// factor (i kx)^a (i ky)^b (i kz)^c kh^n weights, times a field or the transform of `pointwise`.
struct Term {
  FieldView field;
  double factor = 1;
  std::array<int, 3> derivatives{};
  int kh_power = 0;
  std::vector<Weight> weights{};
  std::shared_ptr<const Pointwise> pointwise{};

  /// Whether the two apply the same derivatives and weights.
  bool has_operator_of(const Term& other) const {
    return derivatives == other.derivatives && kh_power == other.kh_power &&
           weights == other.weights;
  }
  bool has_operator() const { return !has_operator_of({}); }
};

/// A sum of terms and a constant.
struct Expression {
  Expression() = default;
  Expression(FieldView field) : terms{{field}} {}  // NOLINT(google-explicit-constructor)
  Expression(const Field& field)                   // NOLINT(google-explicit-constructor)
      : terms(field ? 1 : 0, Term{field.view()}) {}
  static Expression uniform(double value);

  bool is_zero() const { return terms.empty() && constant == 0; }
  /// Whether this is one field as it stands.
  bool is_field() const;
  bool is_linear() const;

  std::vector<Term> terms;
  double constant = 0;
};

bool operator==(const Expression& a, const Expression& b);
Expression operator+(Expression a, const Expression& b);
Expression operator-(const Expression& a, const Expression& b);
Expression operator*(double factor, Expression expression);

using Vector = std::array<Expression, 3>;
Vector operator+(const Vector& a, const Vector& b);
Vector operator-(const Vector& a, const Vector& b);
Vector operator*(double factor, const Vector& vector);
Vector vector_of(const VectorView& fields);
Vector uniform_vector(const std::array<double, 3>& value);

Expression derivative(Expression expression, int axis);
Expression times_kh(Expression expression);
Expression weighted(const Weight& weight, Expression expression);
Vector weighted(const Weight& weight, const Vector& vector);
/// With the filter of walled runs.
Expression filtered(Expression expression);
/// Without the modes that the 2/3 rule drops.
Expression dealiased(Expression expression);
/// With each amplitude of a Chebyshev series times its degree over the highest.
Expression times_degree(Expression expression);
/// The mean over x and y.
Expression plane_mean(Expression expression);
/// Without its mean, in a periodic box.
Expression without_mean(Expression expression);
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

/// Every field that linear expressions read, once.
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

/// Something that is computed point by point in real space.
struct Pointwise {
  enum class Operation {
    products,              ///< the sum of `operands`
    function,              ///< of the two sides of the one product there
    function_with_number,  ///< of its left side and `number`
    table,                 ///< given values, from Space::make_point_table
    slot,                  ///< the same value everywhere
    noise,                 ///< Gaussian numbers, for which `number` and the slot make the key
  };

  Operation operation = Operation::products;
  Sum<Expression> operands{};
  double number = 0;
  Field table{};
  Function function{};
  Slot slot{};

  /// Whether the two do the same to their operands.
  bool acts_as(const Pointwise& other) const {
    return operation == other.operation && number == other.number && function == other.function &&
           table.view() == other.table.view() && slot == other.slot;
  }
};

// These nest. An operand stays on the grid, unless a derivative or a weight acts on a nonlinear
// part of it: then it takes a trip through real space of its own.
Expression on_grid(const Pointwise& pointwise);
Expression on_grid(const Sum<Expression>& products);
Expression operator*(const Expression& a, const Expression& b);
/// The same field by way of real space. A term that makes a periodic field grow must take that way:
/// at kx = 0 round-off has a part that no real field has, and no nonlinear term would check it.
Expression real_part(const Expression& expression);
Expression operator/(const Expression& a, const Expression& b);
Expression function_of(Function function, const Expression& a, const Expression& b);
Expression function_of(Function function, const Expression& a, double b = 0);
Expression maximum(const Expression& a, const Expression& b);
/// A power that is not whole is that of the magnitude, so that a density below zero is found before
/// any NaN.
Expression power(const Expression& base, double exponent);
Vector operator*(const Expression& scalar, const Vector& vector);
Vector cross(const Vector& a, const Vector& b);
/// -velocity . grad carried
Expression advection(const Vector& velocity, const Expression& carried);
Vector advection(const Vector& velocity, const Vector& carried);

/// Basdevant's form of that for a solenoidal field that carries itself. It has five products, and
/// adds the gradient of the square of the z component.
Vector advection_by_stresses(const Vector& field);

/// The expression for fields that do not vary along an axis: without its derivatives along it, and
/// without the products that then vanish.
Expression without_derivatives(Expression expression, int axis);

/// The same sum on positions in `operands`, which grows as needed. Products with zero drop out.
Sum<Index> numbered(const Sum<Expression>& sum, std::vector<Expression>& operands);

}  // namespace wraith
