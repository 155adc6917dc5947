#pragma once

#include <array>
#include <vector>

#include "spectral/expression.hpp"

namespace wraith {

/// What a trip to real space carries, and what it computes there. Derivatives in x and y are taken
/// on the planes, so that only fields and their z derivatives pass through the exchange:
///
///     PlanePlan plan;
///     plan.products.push_back(dot(plan.values(v), plan.gradient(theta)));
///
/// carries v, theta and d theta/dz, and brings back v . grad theta.
class PlanePlan {
 public:
  using Operands = std::array<Index, 3>;

  /// (plain + along_x d/dx + along_y d/dy) of the carried expression in `slot`.
  struct Part {
    Index slot = 0;
    double plain = 0;
    double along_x = 0;
    double along_y = 0;

    friend bool operator==(const Part& a, const Part& b) {
      return a.slot == b.slot && a.plain == b.plain && a.along_x == b.along_x &&
             a.along_y == b.along_y;
    }
  };
  /// A sum of one or two parts, which takes one y transform.
  using Line = std::vector<Part>;

  /// A line, or its x derivative, which takes one x transform.
  struct Operand {
    Index line = 0;
    bool x_derivative = false;

    friend bool operator==(const Operand& a, const Operand& b) {
      return a.line == b.line && a.x_derivative == b.x_derivative;
    }
  };

  /// Asks for the largest value on the grid of a weighted sum of squares or of magnitudes.
  struct Peak {
    Operands operands{};
    std::array<double, 3> weights{1, 1, 1};
    bool squared = true;
  };

  // Each makes something available at the real points, and returns its operand numbers.
  Index value(const Expression& expression);
  Operands values(const Vector& vector);
  Operands gradient(const Expression& expression);
  Operands curl(const Vector& vector);

  const std::vector<Expression>& carried() const { return carried_; }
  const std::vector<Line>& lines() const { return lines_; }
  const std::vector<Operand>& operands() const { return operands_; }

  std::vector<Sum<Index>> products;  ///< the i-th comes back in slot i
  std::vector<Peak> peaks;

 private:
  Index carry(const Expression& expression) { return find_or_add(carried_, expression); }
  Index operand(const Line& line, bool x_derivative = false);

  std::vector<Expression> carried_;
  std::vector<Line> lines_;
  std::vector<Operand> operands_;
};

}  // namespace wraith
