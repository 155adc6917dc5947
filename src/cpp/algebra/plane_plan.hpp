#pragma once

#include <array>
#include <vector>

#include "algebra/expression.hpp"

namespace wraith {

/// What one trip to real space carries, and what it computes there. Derivatives in x and y are
/// taken on the planes, so that only fields and their z derivatives pass through the exchange:
///
///     PlanePlan plan;
///     plan.add_result(dot(plan.values(v), plan.gradient(theta)));
///
/// carries v, theta and d theta/dz, and brings back v . grad theta.
class PlanePlan {
 public:
  using Operands = std::array<Index, 3>;
  /// That one kernel adds up. Longer sums are formed in parts.
  static constexpr Index most_products = 4;

  /// (plain + along_x d/dx + along_y d/dy) of the carried expression in an exchange buffer.
  struct Summand {
    Index buffer = 0;
    double plain = 0;
    double along_x = 0;
    double along_y = 0;

    friend bool operator==(const Summand& a, const Summand& b) {
      return a.buffer == b.buffer && a.plain == b.plain && a.along_x == b.along_x &&
             a.along_y == b.along_y;
    }
  };
  /// One or two summands, whose sum is transformed in y. Each has only one of its three parts, and
  /// a second summand is a y derivative.
  using YTransform = std::vector<Summand>;

  /// What a sum of products makes of a shift of the grid.
  enum class Aliasing {
    fixed,      ///< it reads no field, and so belongs on the grid as it stands
    quadratic,  ///< at most that in the fields, with uniform coefficients, so that shifts cancel it
    other,
  };

  /// Values at the real points.
  struct Operand {
    enum class Source {
      transform,     ///< the x transform of `y_transform`
      x_derivative,  ///< the same of its x derivative
      one,
      pointwise,  ///< `rule` on earlier operands
    };

    Source source = Source::transform;
    Index y_transform = 0;
    Pointwise rule{};  ///< without operands of its own
    Sum<Index> inputs{};

    bool is_table() const { return static_cast<bool>(rule.table); }
    /// Those that are the same for every tile must stay as they are.
    bool may_be_overwritten() const { return source != Source::one && !is_table(); }

    friend bool operator==(const Operand& a, const Operand& b) {
      return a.source == b.source && a.y_transform == b.y_transform && a.rule.acts_as(b.rule) &&
             a.inputs == b.inputs;
    }
  };

  /// Asks for the largest value on the grid of a weighted sum, or 0 if that is negative.
  struct Peak {
    enum class Measure { square, magnitude, value };  ///< what is summed of each operand

    Operands operands{};
    std::array<double, 3> weights{1, 1, 1};
    Measure measure = Measure::square;
    std::array<double, 3> offsets{};  ///< are taken off the operands first
    /// Scales the third weight by the mean distance between planes over the local one.
    bool counts_cells = false;
  };

  // Each makes something available at the real points, and returns its operand numbers. The
  // expressions must be linear; plan_evaluation takes any.
  Index value(const Expression& expression);
  Operands values(const Vector& vector);
  Operands gradient(const Expression& expression);
  Operands curl(const Vector& vector);
  Index one() { return find_or_add(operands_, Operand{Operand::Source::one}); }
  Index pointwise(Pointwise rule, const Sum<Index>& inputs);

  /// Lets later operands be formed from this expression's derivatives in x and y.
  Index carry(const Expression& expression);
  /// Returns the number of the exchange buffer in which the sum comes back.
  Index add_result(const Sum<Index>& sum);

  const std::vector<Expression>& carried() const { return carried_; }
  const std::vector<YTransform>& y_transforms() const { return y_transforms_; }
  const std::vector<Operand>& operands() const { return operands_; }
  const std::vector<Sum<Index>>& results() const { return results_; }
  Aliasing aliasing_of(const Sum<Index>& sum) const;
  Aliasing aliasing_of(Index result) const { return aliasing_[result]; }
  Index exchange_buffers() const { return std::max(length(carried_), length(results_)); }

 private:
  Index transformed(const YTransform& sum, Operand::Source source = Operand::Source::transform);
  Sum<Index> shortened(Sum<Index> sum);
  /// In the fields. A function of them has a degree above any other.
  Index degree_of(const Sum<Index>& sum) const;
  bool depends_on_position(const Sum<Index>& sum) const;

  std::vector<Expression> carried_;
  std::vector<YTransform> y_transforms_;
  std::vector<Operand> operands_;
  std::vector<Sum<Index>> results_;
  std::vector<Aliasing> aliasing_;  // of each result
};

}  // namespace wraith
