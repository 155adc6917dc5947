// The Chebyshev basis of degree N between walls at z = 0 and z = Lz.
//
// With s = 1 - 2 z/Lz = cos(angle), the points have the angles pi j/N. A column is an even Fourier
// series in that angle, and is stored as the amplitudes of that series:
//
//     f = f_0 + 2 (f_1 T_1(s) + ... + f_(N-1) T_(N-1)(s)) + f_N T_N(s).
#pragma once

#include <vector>

#include "support/index.hpp"

namespace wraith {

/// z/Lz of point j.
double chebyshev_point(Index j, Index degree);
/// The weight of point j in the mean over z. It is exact for every polynomial of the basis.
double clenshaw_curtis_weight(Index j, Index degree);
/// The weights of the points in the polynomial's value at z/Lz = `height`.
std::vector<double> chebyshev_cardinals(double height, Index degree);

/// What the recurrences along a column need to know of the amplitude f_n.
template <class Real>
struct ChebyshevRow {
  Real value;       ///< its weight in f at the bottom, and with the sign (-1)^n at the top
  Real slope;       ///< the same in the outward derivative
  Real mean;        ///< its weight in the mean over z
  Real derivative;  ///< df/dz has the amplitudes d_(n-1) = d_(n+1) + derivative f_n
  /// If f'' = g, then f_n = below g_(n-2) + here g_n + above g_(n+2), for n from 2.
  Real below, here, above;
};

template <class Real>
std::vector<ChebyshevRow<Real>> chebyshev_rows(Index degree, double gap);

}  // namespace wraith
