#pragma once

#include <functional>

#include "formula/graph.hpp"

namespace wraith {

/// Evaluates a closed form on the host, in double precision, as a list of simple instructions.
class Tape {
 public:
  /// Gives the address of a value that the tape cannot compute, such as a mean.
  using Outside = std::function<Slot(Graph::Id)>;

  Tape(const Graph& graph, Graph::Id id, const Outside& outside = {});

  /// At x, y, z and t.
  double operator()(const std::array<double, 4>& point);

 private:
  struct Instruction {
    enum class Kind { coordinate, outside, add, multiply, function };

    Kind kind;
    Index first = 0, second = 0;  ///< earlier instructions, or an axis
    double factor = 0;            ///< of the second term of a sum
    Function function{};
    Slot slot{};
  };

  Index record(const Graph& graph, Graph::Id id, const Outside& outside,
               std::map<Graph::Id, Index>& places);
  Index append(const Instruction& instruction);

  std::vector<Instruction> instructions_;
  std::vector<double> values_{0, 1};  // and then the result of each instruction
  Index result_;
};

}  // namespace wraith
