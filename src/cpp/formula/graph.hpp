// The scalars that formulas stand for, simplified as they are made. Equal ones are one node.
#pragma once

#include <cmath>
#include <deque>
#include <map>
#include <optional>

#include "algebra/expression.hpp"
#include "support/error.hpp"

namespace wraith {

/// Why a formula cannot be taken. Whoever knows its text adds the place.
struct FormulaFault : Error {
  explicit FormulaFault(const std::string& reason) : Error(Status::input, reason) {}
};

/// A linear operator with constant coefficients. Its parts commute.
struct Operator {
  std::array<int, 3> derivatives{};
  int inverse_laplacians = 0;
  bool takes_plane_mean = false;
  bool dealiases = false;
  std::array<double, 2> band{0, HUGE_VAL};  ///< of the |k| that it keeps

  int order() const { return derivatives[0] + derivatives[1] + derivatives[2]; }
  bool has_band() const { return band[0] > 0 || band[1] < HUGE_VAL; }
  /// Rounding does not decide the ends.
  bool is_in_band(double k) const {
    return k >= band[0] * (1 - 1e-12) && k <= band[1] * (1 + 1e-12);
  }
  std::vector<double> key() const;
  static Operator along(int axis, int order = 1);
};

class Graph {
 public:
  using Id = Index;
  /// Factors, by the nodes that they multiply.
  using Parts = std::map<Id, double>;

  static constexpr int time_axis = 3;
  /// The most operations that one scalar may stand for, with all its names written out.
  static constexpr Index largest_expansion = 20000;
  static constexpr int highest_order = 16;

  /// What a node varies with. The first four are the bits of the axes.
  enum Dependence : unsigned {
    on_position = 7,
    on_time = 1U << time_axis,
    on_means = 1U << 4,
    on_step = 1U << 5,  ///< the length of a step, by which white noise is scaled
    on_grid = 1U << 6,  ///< has no closed form, since it comes from fields, noise or a transform
    on_fields = 1U << 7,
    on_noise = 1U << 8,
  };

  struct Node {
    enum class Kind {
      one,
      sum,         ///< of `parts`, none of which is a sum
      product,     ///< of the arguments; one that has a closed form comes first
      function,    ///< of the arguments
      operated,    ///< the first argument, which is no sum, under `op`
      mean,        ///< of the first argument
      coordinate,  ///< along the axis `index`
      field,       ///< number `index`
      noise,       ///< of the stream `index`
      whitening,   ///< 1/sqrt(dt)
    };

    Kind kind = Kind::one;
    std::array<Id, 2> arguments{};
    Index index = 0;
    Function function{};
    Operator op{};
    Parts parts{};
    // These follow from the others.
    unsigned dependence = 0;
    Index expansion = 1;
    Index depth = 0;
    std::uint64_t hash = 0;  ///< is the same in every graph
    std::string origin{};    ///< the place of the formula that first had it
  };

  /// Fields do not vary along an axis that is not `active`.
  explicit Graph(std::array<bool, 3> active);

  const Node& operator[](Id id) const { return nodes_[id]; }
  const Expression& field_of(Id id) const { return fields_.at(nodes_[id].index); }
  bool is_active(int axis) const { return active_[axis]; }
  bool depends(Id id, unsigned on) const { return (nodes_[id].dependence & on) != 0; }
  /// Whether it is the same everywhere.
  bool is_uniform(Id id) const { return !depends(id, on_position | on_grid); }
  /// Whether it depends on nothing but the position.
  bool is_static(Id id) const { return !depends(id, ~on_position); }
  /// Whether it is a field under an operator, or a field itself.
  bool is_linear(Id id) const;
  std::optional<double> constant_of(Id id) const;
  /// Of a sum, or else of the node times 1.
  Parts parts_of(Id id) const;

  /// Of the formulas that some fields or times could make infinite or undefined.
  std::vector<std::string> singular_places() const;

  /// For the nodes that are made from now on. With none, a node has that of its arguments.
  void set_origin(const std::string& origin) { origin_ = origin; }

  static constexpr Id one = 0;
  Id constant(double value) { return sum({{one, value}}); }
  Id coordinate(int axis) { return make({Node::Kind::coordinate, {}, axis}); }
  Id field(const Expression& expression);
  /// A white one is scaled so that its integral over time has the same variance at any step.
  Id noise(Index stream, bool is_white);

  /// The parts may be sums.
  Id sum(const Parts& parts);
  Id add(Id a, Id b, double factor = 1) {
    return a == b ? scale(1 + factor, a) : sum({{a, 1}, {b, factor}});
  }
  Id scale(double factor, Id id) { return sum({{id, factor}}); }
  Id multiply(Id a, Id b);
  Id divide(Id a, Id b) { return multiply(a, power(b, constant(-1))); }
  Id power(Id base, Id exponent);
  Id function(Function function, Id a, Id b = one);
  Id where(Id test, Id if_true, Id if_false);
  Id mean(Id id);
  /// What has a closed form is differentiated exactly, and so need not be periodic.
  Id apply(const Operator& op, Id id);
  Id laplacian(Id id);
  /// Of a closed form. The axis may be that of the time.
  Id differentiate(Id id, int axis);

 private:
  /// number uniform fixed rest, where `fixed` depends on the position alone.
  struct Factors {
    double number = 1;
    Id uniform = one, fixed = one, rest = one;
  };

  Id make(Node node);
  Factors factors_of(Id id);
  Id plain_product(Id a, Id b);
  Id slope_of_function(Id id, int axis);

  std::array<bool, 3> active_;
  std::deque<Node> nodes_;  // so that a reference to one outlasts the making of others
  std::map<std::vector<double>, Id> known_;
  std::map<std::pair<Id, int>, Id> slopes_;
  std::vector<Expression> fields_;
  std::string origin_;
};

}  // namespace wraith
