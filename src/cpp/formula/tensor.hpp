// Scalars, vectors and tensors of a graph's nodes, and their calculus.
#pragma once

#include "formula/graph.hpp"

namespace wraith {

/// 1, 3 or 9 components. The last index of a tensor runs fastest.
using Tensor = std::vector<Graph::Id>;

/// "a scalar", "a vector" or "a tensor".
const char* describe_rank(const Tensor& tensor);

/// The operations that mix components. Their callers have checked the ranks.
class Calculus {
 public:
  /// A planar grid has the formulas' y along its z.
  Calculus(Graph& graph, const Grid& grid) : graph_(graph), is_planar_(grid.is_planar) {}

  /// The grid's axis for one of a formula.
  int axis_of(Index axis) const {
    return static_cast<int>(is_planar_ && axis > 0 ? 3 - axis : axis);
  }

  template <class Change>
  static Tensor each(Tensor tensor, const Change& change) {
    for (Graph::Id& part : tensor) part = change(part);
    return tensor;
  }

  Tensor derivative(const Tensor& tensor, int axis) const;
  /// The first index is that of the derivative, so that dot(v, grad(f)) advects f.
  Tensor gradient(const Tensor& tensor) const;
  /// Over the first index.
  Tensor divergence(const Tensor& tensor) const;
  Tensor curl(const Tensor& vector) const;
  /// Over the last index of a and the first of b.
  Tensor dot(const Tensor& a, const Tensor& b) const;
  Tensor cross(const Tensor& a, const Tensor& b) const;
  Tensor outer(const Tensor& a, const Tensor& b) const;
  static Tensor transpose(const Tensor& tensor);
  Tensor trace(const Tensor& tensor) const;

 private:
  Graph::Id slope(Graph::Id id, Index axis) const {
    return graph_.apply(Operator::along(axis_of(axis)), id);
  }

  Graph& graph_;
  bool is_planar_;
};

}  // namespace wraith
