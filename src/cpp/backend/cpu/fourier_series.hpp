#pragma once

#include <complex>

#include "support/index.hpp"

namespace wraith {

/// Sums Fourier series in place, with exp(ikx), for host code that has `count` short lines one
/// after the other.
void sum_fourier_series(std::complex<double>* lines, Index points, Index count);

}  // namespace wraith
