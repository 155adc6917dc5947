#pragma once

#include "backend/kernel.hpp"

namespace wraith {

/// A pack of one lane, laid out as cuFFT's complex types. On a GPU the threads are the lanes.
template <class RealType>
struct alignas(2 * sizeof(RealType)) ScalarPack {
  using Real = RealType;
  using Pack = ScalarPack;
  static constexpr int lanes = 1;
  static constexpr bool contiguous_lines = false;

  Real real, imaginary;

  static WRAITH_INLINE Pack splat(Real real, Real imaginary) { return {real, imaginary}; }
  static WRAITH_INLINE Pack load(const Real* source) { return {source[0], source[1]}; }
  WRAITH_INLINE void store(Real* target) const {
    target[0] = real;
    target[1] = imaginary;
  }

  WRAITH_INLINE Real operator[](Index number) const { return number == 0 ? real : imaginary; }
  WRAITH_INLINE void set(Index number, Real value) { (number == 0 ? real : imaginary) = value; }

  friend WRAITH_INLINE Pack operator+(Pack a, Pack b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend WRAITH_INLINE Pack operator-(Pack a, Pack b) {
    return {a.real - b.real, a.imaginary - b.imaginary};
  }
  friend WRAITH_INLINE Pack operator*(Pack a, Pack b) {
    return {a.real * b.real, a.imaginary * b.imaginary};
  }
  friend WRAITH_INLINE Pack operator/(Pack a, Pack b) {
    return {a.real / b.real, a.imaginary / b.imaginary};
  }
  friend WRAITH_INLINE Pack operator*(Real a, Pack b) { return {a * b.real, a * b.imaginary}; }
  friend WRAITH_INLINE Pack operator-(Pack a) { return {-a.real, -a.imaginary}; }
  WRAITH_INLINE void operator+=(Pack other) { *this = *this + other; }
  WRAITH_INLINE void operator-=(Pack other) { *this = *this - other; }

  friend WRAITH_INLINE Pack larger(Pack a, Pack b) {
    return {a.real > b.real ? a.real : b.real,
            a.imaginary > b.imaginary ? a.imaginary : b.imaginary};
  }
  friend WRAITH_INLINE Pack where_at_most(Pack a, Pack b, Pack value) {
    return a.real <= b.real ? value : Pack{};
  }
  friend WRAITH_INLINE Pack swapped(Pack a) { return {a.imaginary, a.real}; }
  friend WRAITH_INLINE Pack multiply_alternate(Pack a, Pack b, Pack c) {
    return {a.real * b.real - c.real, a.imaginary * b.imaginary + c.imaginary};
  }
  /// Of a real coefficient, whose halves are equal.
  friend WRAITH_INLINE Pack reciprocal(Pack a) { return uniform<Pack>(1 / a.real); }
  friend WRAITH_INLINE void stream(Pack& target, Pack value) { target = value; }
  friend WRAITH_INLINE void prefetch(const Pack*) {}
  friend WRAITH_INLINE void transpose(Tuple<Pack, lanes>&) {}
};

}  // namespace wraith
