#pragma once

// What kernels are made of. A kernel is a lambda that a back end launches over a range of indices.
// It computes on packs: a SIMD vector of complex numbers on the CPU, a single one on the GPU.
//
// A pack type supplies + - * / (on each real number), splat, swapped, multiply_alternate,
// reciprocal, larger, where_at_most, transpose, stream, prefetch and []. A real coefficient is a
// pack with the same value in both halves of each lane.

#include "support/index.hpp"

#ifdef __CUDACC__
#define WRAITH_KERNEL __device__
#define WRAITH_INLINE __host__ __device__ __forceinline__
#define WRAITH_INLINED
#define WRAITH_UNROLL
#define WRAITH_NO_UNROLL
#else
#define WRAITH_KERNEL
#define WRAITH_INLINE inline __attribute__((always_inline))
#define WRAITH_INLINED __attribute__((always_inline))  // after the parameters of a lambda
#define WRAITH_UNROLL _Pragma("GCC unroll 32")
#define WRAITH_NO_UNROLL _Pragma("GCC unroll 1")
#endif

namespace wraith {

/// How threads share the batches of a sweep.
enum class Assignment {
  balanced,  ///< those that finish early help the others
  fixed,     ///< each gets the same batches every time, so that its sums round the same way
};

/// A fixed-size array that device code can index.
template <class Item, int count>
struct Tuple {
  Item items[count];  // NOLINT(modernize-avoid-c-arrays)

  WRAITH_INLINE Item& operator[](Index index) { return items[index]; }
  WRAITH_INLINE const Item& operator[](Index index) const { return items[index]; }
};

/// One line of packs along a transform's axis.
template <class Pack>
struct Line {
  Pack* data;
  Index stride;

  WRAITH_INLINE Pack& operator[](Index point) const {
    return data[Pack::contiguous_lines ? point : point * stride];
  }
};

/// A batch of lines: lines[line][point].
template <class Pack>
struct Lines {
  Pack* data = nullptr;
  Index point_stride = 1;
  Index line_stride = 0;

  WRAITH_INLINE Line<Pack> operator[](Index line) const {
    return {data + line * line_stride, point_stride};
  }
  WRAITH_INLINE explicit operator bool() const { return data != nullptr; }
  Lines from(Index line) const { return {data + line * line_stride, point_stride, line_stride}; }
};

/// The three components of a vector field.
template <class Pack>
using VectorLines = Tuple<Lines<Pack>, 3>;

/// For lines that are stored in part, or in another order. Point i lies at places[i], and where
/// that is negative it is zero and not stored. The lines of a batch take the `rows` of the table in
/// turn.
struct Selection {
  const std::int32_t* table = nullptr;  ///< null if the lines are whole
  Index rows = 1;
  Index first_row = 0;

  WRAITH_INLINE const std::int32_t* places(Index line, Index points) const {
    const Index row = rows == 1 ? 0 : first_row + line;
    return table +
           (row < rows ? row : row % rows) * points;  // a division is slow, and seldom needed
  }
};

/// What a back end can reduce with.
struct Plus {
  WRAITH_INLINE double operator()(double a, double b) const { return a + b; }
};

struct Larger {
  WRAITH_INLINE double operator()(double a, double b) const { return a > b ? a : b; }
};

/// A complex number that is the same in all lanes.
template <class Real>
struct Phase {
  Real cosine, sine;
};

template <class Pack>
WRAITH_INLINE Pack uniform(typename Pack::Real value) {
  return Pack::splat(value, value);
}

template <class Pack>
WRAITH_INLINE Pack times_i(Pack value) {
  return swapped(value) * Pack::splat(-1, 1);
}

template <class Pack>
WRAITH_INLINE Pack conjugate(Pack value) {
  return value * Pack::splat(1, -1);
}

template <class Pack>
WRAITH_INLINE Pack rotated(Pack value, Phase<typename Pack::Real> phase) {
  return multiply_alternate(value, uniform<Pack>(phase.cosine), phase.sine * swapped(value));
}

template <class Pack>
WRAITH_INLINE typename Pack::Real sum_of_numbers(Pack value) {
  const Pack pairs = value + swapped(value);
  typename Pack::Real sum = pairs[0];
  WRAITH_UNROLL
  for (Index lane = 1; lane < Pack::lanes; ++lane) sum += pairs[2 * lane];
  return sum;
}

/// A complex number in each lane, split so that multiplying by it is two fused operations.
template <class Pack>
struct LaneFactor {
  WRAITH_INLINE explicit LaneFactor(Pack value) {
    const Pack real = value * Pack::splat(1, 0);
    const Pack imaginary = value * Pack::splat(0, 1);
    real_ = real + swapped(real);
    imaginary_ = imaginary - swapped(imaginary);
  }
  WRAITH_INLINE Pack operator*(Pack other) const {
    return real_ * other + imaginary_ * swapped(other);
  }

 private:
  Pack real_, imaginary_;
};

/// `chosen` in the lanes where `flag` is 1, `other` where it is 0.
template <class Pack>
WRAITH_INLINE Pack blend(Pack flag, Pack chosen, Pack other) {
  return flag * chosen + (uniform<Pack>(1) - flag) * other;
}

}  // namespace wraith
