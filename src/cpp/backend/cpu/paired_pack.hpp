#pragma once

#include "backend/kernel.hpp"

namespace wraith {

/// Two packs side by side, as one with twice the lanes. They share each twiddle, coefficient and
/// address, and their independent arithmetic fills more of the processor's pipelines.
template <class Half>
struct PairedPack {
  using Real = typename Half::Real;
  using Pack = PairedPack;
  static constexpr int reals = 2 * Half::reals;
  static constexpr int lanes = 2 * Half::lanes;
  static constexpr bool contiguous_lines = true;

  Half low, high;

  PairedPack() = default;
  WRAITH_INLINE PairedPack(Half first, Half second) : low(first), high(second) {}

  static WRAITH_INLINE Pack splat(Real real, Real imaginary) {
    return {Half::splat(real, imaginary), Half::splat(real, imaginary)};
  }
  static WRAITH_INLINE Pack load(const Real* source) {
    return {Half::load(source), Half::load(source + Half::reals)};
  }
  WRAITH_INLINE void store(Real* target) const {
    low.store(target);
    high.store(target + Half::reals);
  }

  WRAITH_INLINE Real operator[](Index number) const {
    return (number < Half::reals ? low : high)[number % Half::reals];
  }
  WRAITH_INLINE void set(Index number, Real value) {
    if (number < Half::reals) {
      low.set(number, value);
    } else {
      high.set(number - Half::reals, value);
    }
  }

  friend WRAITH_INLINE Pack operator+(Pack a, Pack b) { return {a.low + b.low, a.high + b.high}; }
  friend WRAITH_INLINE Pack operator-(Pack a, Pack b) { return {a.low - b.low, a.high - b.high}; }
  friend WRAITH_INLINE Pack operator*(Pack a, Pack b) { return {a.low * b.low, a.high * b.high}; }
  friend WRAITH_INLINE Pack operator/(Pack a, Pack b) { return {a.low / b.low, a.high / b.high}; }
  friend WRAITH_INLINE Pack operator*(Real a, Pack b) { return {a * b.low, a * b.high}; }
  friend WRAITH_INLINE Pack operator-(Pack a) { return {-a.low, -a.high}; }
  WRAITH_INLINE void operator+=(Pack other) { *this = *this + other; }
  WRAITH_INLINE void operator-=(Pack other) { *this = *this - other; }

  friend WRAITH_INLINE Pack larger(Pack a, Pack b) {
    return {larger(a.low, b.low), larger(a.high, b.high)};
  }
  friend WRAITH_INLINE Pack where_at_most(Pack a, Pack b, Pack value) {
    return {where_at_most(a.low, b.low, value.low), where_at_most(a.high, b.high, value.high)};
  }
  friend WRAITH_INLINE Pack swapped(Pack a) { return {swapped(a.low), swapped(a.high)}; }
  friend WRAITH_INLINE Pack multiply_alternate(Pack a, Pack b, Pack c) {
    return {multiply_alternate(a.low, b.low, c.low), multiply_alternate(a.high, b.high, c.high)};
  }
  friend WRAITH_INLINE Pack reciprocal(Pack a) { return {reciprocal(a.low), reciprocal(a.high)}; }
  friend WRAITH_INLINE void stream(Pack& target, Pack value) {
    stream(target.low, value.low);
    stream(target.high, value.high);
  }
  friend WRAITH_INLINE void prefetch(const Pack* pack) { prefetch(&pack->low); }

  /// Transposes the four blocks of halves, and lets the two off the diagonal change places.
  friend WRAITH_INLINE void transpose(Tuple<Pack, lanes>& packs) {
    constexpr int size = Half::lanes;
    Tuple<Tuple<Half, size>, 4> blocks;
    WRAITH_UNROLL
    for (int i = 0; i < lanes; ++i) {
      blocks[i / size][i % size] = packs[i].low;
      blocks[2 + i / size][i % size] = packs[i].high;
    }
    WRAITH_UNROLL
    for (int block = 0; block < 4; ++block) transpose(blocks[block]);
    WRAITH_UNROLL
    for (int i = 0; i < lanes; ++i)
      packs[i] = {blocks[i / size * 2][i % size], blocks[i / size * 2 + 1][i % size]};
  }
};

}  // namespace wraith
