#pragma once

#include <cstring>
#include <type_traits>
#include <utility>

#include "backend/kernel.hpp"

#if defined(__AVX__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace wraith {

#if defined(__AVX512F__)
inline constexpr int register_bytes = 64;
#elif defined(__AVX__)
inline constexpr int register_bytes = 32;
#else
inline constexpr int register_bytes = 16;
#endif

/// As many complex numbers as fill a SIMD register, real and imaginary parts interleaved.
template <class RealType>
struct RegisterPack {
  using Real = RealType;
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from a dependent alias.
  typedef Real Vector __attribute__((vector_size(register_bytes)));
  static constexpr int reals = register_bytes / sizeof(Real);
  static constexpr int lanes = reals / 2;
  static constexpr bool contiguous_lines = true;
  static constexpr bool is_double = std::is_same_v<Real, double>;

  Vector values;

  RegisterPack() = default;
  WRAITH_INLINE RegisterPack(Vector vector)
      : values(vector) {}  // NOLINT(google-explicit-constructor)
  // GCC does the default copies through memory, which would keep arrays of packs out of registers.
  // NOLINTBEGIN(modernize-use-equals-default)
  WRAITH_INLINE RegisterPack(const RegisterPack& other) : values(other.values) {}
  WRAITH_INLINE RegisterPack& operator=(const RegisterPack& other) {
    values = other.values;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)

  static WRAITH_INLINE RegisterPack splat(Real real, Real imaginary) {
    return splat(real, imaginary, Elements());
  }
  /// From and to `lanes` complex numbers of any alignment.
  static WRAITH_INLINE RegisterPack load(const Real* source) {
    RegisterPack pack;
    std::memcpy(&pack.values, source, sizeof pack);
    return pack;
  }
  WRAITH_INLINE void store(Real* target) const { std::memcpy(target, &values, sizeof *this); }

  /// The real part of lane l is number 2l, its imaginary part 2l + 1.
  WRAITH_INLINE Real operator[](Index number) const { return values[number]; }
  WRAITH_INLINE void set(Index number, Real value) { values[number] = value; }

  using Pack = RegisterPack;
  friend WRAITH_INLINE Pack operator+(Pack a, Pack b) { return {a.values + b.values}; }
  friend WRAITH_INLINE Pack operator-(Pack a, Pack b) { return {a.values - b.values}; }
  friend WRAITH_INLINE Pack operator*(Pack a, Pack b) { return {a.values * b.values}; }
  friend WRAITH_INLINE Pack operator/(Pack a, Pack b) { return {a.values / b.values}; }
  friend WRAITH_INLINE Pack operator*(Real a, Pack b) { return {a * b.values}; }
  friend WRAITH_INLINE Pack operator-(Pack a) { return {-a.values}; }
  WRAITH_INLINE void operator+=(Pack other) { values += other.values; }
  WRAITH_INLINE void operator-=(Pack other) { values -= other.values; }

  friend WRAITH_INLINE Pack larger(Pack a, Pack b) {
    return {a.values > b.values ? a.values : b.values};
  }

  /// `value` where a <= b, and zero elsewhere.
  friend WRAITH_INLINE Pack where_at_most(Pack a, Pack b, Pack value) {
    return {a.values <= b.values ? value.values : Vector{}};
  }

  /// Real and imaginary parts exchanged.
  friend WRAITH_INLINE Pack swapped(Pack a) { return swap_parts(a, Elements()); }

  /// a b - c in the real parts and a b + c in the imaginary ones.
  friend WRAITH_INLINE Pack multiply_alternate(Pack a, Pack b, Pack c) {
#if defined(__AVX512F__)
    if constexpr (is_double) return {_mm512_fmaddsub_pd(a.values, b.values, c.values)};
    if constexpr (!is_double) return {_mm512_fmaddsub_ps(a.values, b.values, c.values)};
#elif defined(__FMA__)
    if constexpr (is_double) return {_mm256_fmaddsub_pd(a.values, b.values, c.values)};
    if constexpr (!is_double) return {_mm256_fmaddsub_ps(a.values, b.values, c.values)};
#else
    return a * b + splat(-1, 1) * c;
#endif
  }

  /// 1/a to round-off. Newton steps from AVX-512's 14-bit estimate outrun its divider.
  friend WRAITH_INLINE Pack reciprocal(Pack a) {
    const Pack one = splat(1, 1);
#if defined(__AVX512F__)
    Pack inverse;
    if constexpr (is_double) {
      inverse = {_mm512_maskz_rcp14_pd(0xff, a.values)};
      inverse += inverse * (one - a * inverse);
    } else {
      inverse = {_mm512_maskz_rcp14_ps(0xffff, a.values)};
    }
    return inverse + inverse * (one - a * inverse);
#else
    return one / a;
#endif
  }

  /// Stores past the cache, without first reading the target. Neighbouring calls should fill a
  /// cache line.
  friend WRAITH_INLINE void stream(Pack& target, Pack value) {
#if defined(__AVX512F__)
    if constexpr (is_double) _mm512_stream_pd(reinterpret_cast<Real*>(&target), value.values);
    if constexpr (!is_double) _mm512_stream_ps(reinterpret_cast<Real*>(&target), value.values);
#elif defined(__AVX__)
    if constexpr (is_double) _mm256_stream_pd(reinterpret_cast<Real*>(&target), value.values);
    if constexpr (!is_double) _mm256_stream_ps(reinterpret_cast<Real*>(&target), value.values);
#else
    target = value;
#endif
  }

  friend WRAITH_INLINE void prefetch(const Pack* pack) { __builtin_prefetch(pack, 0, 2); }

  /// Lane j of pack i changes places with lane i of pack j.
  friend WRAITH_INLINE void transpose(Tuple<Pack, lanes>& packs) {
    exchange_blocks<lanes / 2>(packs, Elements());
  }

 private:
  using Elements = std::make_integer_sequence<int, reals>;

  template <int... number>
  static WRAITH_INLINE Pack splat(Real real, Real imaginary,
                                  std::integer_sequence<int, number...>) {
    return {Vector{(number % 2 == 0 ? real : imaginary)...}};
  }

  /// Picks from the numbers of `a` followed by those of `b`.
  template <int... number>
  static WRAITH_INLINE Pack shuffle(Pack a, Pack b) {
#if defined(__clang__)
    return {__builtin_shufflevector(a.values, b.values, number...)};
#else
    return {__builtin_shuffle(a.values, b.values, decltype(a.values < b.values){number...})};
#endif
  }

  template <int... number>
  static WRAITH_INLINE Pack swap_parts(Pack a, std::integer_sequence<int, number...>) {
    return shuffle<(number ^ 1)...>(a, a);
  }

  /// Swaps the off-diagonal blocks of `size` lanes, then does the same inside each block.
  template <int size, int... number>
  static WRAITH_INLINE void exchange_blocks(Tuple<Pack, lanes>& packs,
                                            std::integer_sequence<int, number...> numbers) {
    if constexpr (size > 0) {
      constexpr int span = 2 * size;
      WRAITH_UNROLL
      for (int i = 0; i < lanes; ++i) {
        if ((i & size) != 0) continue;
        const Pack a = packs[i];
        const Pack b = packs[i + size];
        packs[i] = shuffle<((number & span) != 0 ? reals + number - span : number)...>(a, b);
        packs[i + size] = shuffle<((number & span) != 0 ? reals + number : number + span)...>(a, b);
      }
      exchange_blocks<size / 2>(packs, numbers);
    }
  }
};

}  // namespace wraith
