#include "formula/tensor.hpp"

namespace wraith {

const char* describe_rank(const Tensor& tensor) {
  return length(tensor) == 1 ? "a scalar" : length(tensor) == 3 ? "a vector" : "a tensor";
}

Tensor Calculus::derivative(const Tensor& tensor, int axis) const {
  return each(tensor, [&](Graph::Id part) { return slope(part, axis); });
}

Tensor Calculus::gradient(const Tensor& tensor) const {
  Tensor result;
  for (int axis = 0; axis < 3; ++axis) {
    for (const Graph::Id part : tensor) result.push_back(slope(part, axis));
  }
  return result;
}

Tensor Calculus::divergence(const Tensor& tensor) const {
  const Index count = length(tensor) / 3;
  Tensor result(count, graph_.constant(0));
  for (Index i = 0; i < length(tensor); ++i)
    result[i % count] = graph_.add(result[i % count], slope(tensor[i], i / count));
  return result;
}

Tensor Calculus::curl(const Tensor& vector) const {
  Tensor result;
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    const Graph::Id first = slope(vector[last], next);
    result.push_back(graph_.add(first, slope(vector[next], last), -1));
  }
  return result;
}

Tensor Calculus::dot(const Tensor& a, const Tensor& b) const {
  const Index columns = length(b) / 3;
  Tensor result(length(a) / 3 * columns, graph_.constant(0));
  for (Index i = 0; i < length(result); ++i) {
    for (Index k = 0; k < 3; ++k)
      result[i] = graph_.add(result[i],
                             graph_.multiply(a[i / columns * 3 + k], b[k * columns + i % columns]));
  }
  return result;
}

Tensor Calculus::cross(const Tensor& a, const Tensor& b) const {
  Tensor result;
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    const int last = (axis + 2) % 3;
    const Graph::Id first = graph_.multiply(a[next], b[last]);
    result.push_back(graph_.add(first, graph_.multiply(a[last], b[next]), -1));
  }
  return result;
}

Tensor Calculus::outer(const Tensor& a, const Tensor& b) const {
  Tensor result;
  for (const Graph::Id left : a) {
    for (const Graph::Id right : b) result.push_back(graph_.multiply(left, right));
  }
  return result;
}

Tensor Calculus::transpose(const Tensor& tensor) {
  Tensor result(9);
  for (Index i = 0; i < 9; ++i) result[i] = tensor[i % 3 * 3 + i / 3];
  return result;
}

Tensor Calculus::trace(const Tensor& tensor) const {
  return {graph_.add(graph_.add(tensor[0], tensor[4]), tensor[8])};
}

}  // namespace wraith
