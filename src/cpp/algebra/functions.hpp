// The functions that act point by point, for kernels and for the host alike.
#pragma once

#include <cmath>
#include <cstdint>

#include "backend/kernel.hpp"

namespace wraith {

/// Of a, or of a and b. A comparison gives 1 or 0.
enum class Function {
  reciprocal,
  power,
  magnitude_power,
  minimum,
  maximum,
  less,
  at_most,
  equal,
  if_true,   ///< b where a is not 0, and else 0, whatever b is there
  if_false,  ///< the other way round
  abs,
  sqrt,
  exp,
  log,
  erf,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  atan2,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
};

/// a = function(a, b). The choice is made outside the loops, so that those become vector code.
template <class Real, int count>
WRAITH_INLINE void apply_function(Function function, Tuple<Real, count>& a,
                                  const Tuple<Real, count>& b) {
  const auto each = [&](const auto& rule) WRAITH_INLINED {
    for (int i = 0; i < count; ++i) a[i] = static_cast<Real>(rule(a[i], b[i]));
  };
  switch (function) {
    case Function::reciprocal: return each([](Real x, Real) { return 1 / x; });
    case Function::power: return each([](Real x, Real y) { return std::pow(x, y); });
    case Function::magnitude_power:
      return each([](Real x, Real y) { return std::pow(std::abs(x), y); });
    case Function::minimum: return each([](Real x, Real y) { return x < y ? x : y; });
    case Function::maximum: return each([](Real x, Real y) { return x > y ? x : y; });
    case Function::less: return each([](Real x, Real y) { return x < y; });
    case Function::at_most: return each([](Real x, Real y) { return x <= y; });
    case Function::equal: return each([](Real x, Real y) { return x == y; });
    case Function::if_true: return each([](Real x, Real y) { return x != 0 ? y : 0; });
    case Function::if_false: return each([](Real x, Real y) { return x == 0 ? y : 0; });
    case Function::abs: return each([](Real x, Real) { return std::abs(x); });
    case Function::sqrt: return each([](Real x, Real) { return std::sqrt(x); });
    case Function::exp: return each([](Real x, Real) { return std::exp(x); });
    case Function::log: return each([](Real x, Real) { return std::log(x); });
    case Function::erf: return each([](Real x, Real) { return std::erf(x); });
    case Function::sin: return each([](Real x, Real) { return std::sin(x); });
    case Function::cos: return each([](Real x, Real) { return std::cos(x); });
    case Function::tan: return each([](Real x, Real) { return std::tan(x); });
    case Function::asin: return each([](Real x, Real) { return std::asin(x); });
    case Function::acos: return each([](Real x, Real) { return std::acos(x); });
    case Function::atan: return each([](Real x, Real) { return std::atan(x); });
    case Function::atan2: return each([](Real y, Real x) { return std::atan2(y, x); });
    case Function::sinh: return each([](Real x, Real) { return std::sinh(x); });
    case Function::cosh: return each([](Real x, Real) { return std::cosh(x); });
    case Function::tanh: return each([](Real x, Real) { return std::tanh(x); });
    case Function::asinh: return each([](Real x, Real) { return std::asinh(x); });
    case Function::acosh: return each([](Real x, Real) { return std::acosh(x); });
    case Function::atanh: return each([](Real x, Real) { return std::atanh(x); });
  }
}

inline double value_of(Function function, double a, double b) {
  Tuple<double, 1> value{{a}};
  apply_function(function, value, {{b}});
  return value[0];
}

/// The step and the finaliser of SplitMix64.
inline constexpr std::uint64_t golden_step = 0x9e3779b97f4a7c15U;
WRAITH_INLINE std::uint64_t mixed_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31);
}

/// A number of unit variance that depends only on the key and the point, by Box and Muller's rule.
template <class Real>
WRAITH_INLINE Real keyed_gaussian(std::uint64_t key, Index point) {
  const std::uint64_t bits = mixed_bits(key + static_cast<std::uint64_t>(point) * golden_step);
  const auto first = static_cast<Real>((static_cast<double>(bits >> 24) + 0.5) / 0x1p40);
  const auto angle = static_cast<Real>(static_cast<double>(bits & 0xffffffU) * (2 * pi / 0x1p24));
  return std::sqrt(-2 * std::log(first)) * std::cos(angle);
}

}  // namespace wraith
