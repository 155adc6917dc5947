// phi1(z) = (exp(z) - 1)/z, phi2(z) = (phi1(z) - 1)/z and phi3(z) = (phi2(z) - 1/2)/z, in the
// arithmetic that every pack has.
#pragma once

#include <algorithm>
#include <cmath>

#include "backend/kernel.hpp"

namespace wraith {

/// A complex number whose two parts are packs: a rate that also turns, or the spectra of the two
/// parts of a complex field.
template <class Pack>
struct PackPair {
  using Real = typename Pack::Real;
  Pack real, imaginary;

  static WRAITH_INLINE PackPair splat(Real value, Real) { return {uniform<Pack>(value), Pack{}}; }

  friend WRAITH_INLINE PackPair operator+(PackPair a, PackPair b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend WRAITH_INLINE PackPair operator-(PackPair a, PackPair b) {
    return {a.real - b.real, a.imaginary - b.imaginary};
  }
  friend WRAITH_INLINE PackPair operator*(Real a, PackPair b) {
    return {a * b.real, a * b.imaginary};
  }
  friend WRAITH_INLINE PackPair operator*(PackPair a, PackPair b) {
    return {a.real * b.real - a.imaginary * b.imaginary,
            a.real * b.imaginary + a.imaginary * b.real};
  }
  friend WRAITH_INLINE PackPair reciprocal(PackPair a) {
    const Pack scale = reciprocal(a.real * a.real + a.imaginary * a.imaginary);
    return {scale * a.real, -(scale * a.imaginary)};
  }
};

template <class Number>
struct PhiFunctions {
  Number change;  ///< exp(z) - 1
  Number first, second, third;
};

/// How often an argument of at most that size is halved, so that a short series will do.
inline int halvings_for(double largest) { return std::max(0, std::ilogb(largest + 1e-30) + 3); }

/// Of z = 2^halvings y, where |y| <= 1/4. A Taylor series gives them at y, and each doubling takes
/// only sums in which nothing cancels.
template <class Number>
WRAITH_INLINE PhiFunctions<Number> phi_functions(Number y, int halvings) {
  using Real = typename Number::Real;
  constexpr int terms = sizeof(Real) == 4 ? 5 : 10;
  // 1/(n + 3)!
  constexpr Tuple<double, 10> series{{1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040,
                                      1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800,
                                      1.0 / 479001600}};
  PhiFunctions<Number> phi;
  phi.third = uniform<Number>(static_cast<Real>(series[terms - 1]));
  WRAITH_UNROLL
  for (int n = terms - 2; n >= 0; --n)
    phi.third = uniform<Number>(static_cast<Real>(series[n])) + y * phi.third;
  phi.second = uniform<Number>(0.5) + y * phi.third;
  phi.first = uniform<Number>(1) + y * phi.second;
  phi.change = y * phi.first;
  for (int i = 0; i < halvings; ++i) {
    const Number both = uniform<Number>(2) + phi.change;  // exp(y) + 1
    phi.third = Real{0.125} * (both * phi.third + phi.second + Real{0.5} * phi.first);
    phi.second = Real{0.25} * (both * phi.second + phi.first);
    phi.first = Real{0.5} * (both * phi.first);
    phi.change = both * phi.change;
  }
  return phi;
}

}  // namespace wraith
