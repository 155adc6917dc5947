#pragma once

#include <complex>
#include <cstdint>
#include <initializer_list>

#include "algebra/functions.hpp"
#include "grid/grid.hpp"

namespace wraith {

/// Upstream's `randu`: the Park-Miller generator, masked, and mapped to (-1, 1).
inline double legacy_uniform(std::int32_t& seed, Precision precision) {
  constexpr std::int32_t mask = 123459876;
  constexpr std::int64_t modulus = 2147483647;
  const std::int64_t next = ((seed ^ mask) * std::int64_t{16807} % modulus + modulus) % modulus;
  seed = static_cast<std::int32_t>(next) ^ mask;
  const double fraction = rounded(static_cast<double>(next), precision) / (modulus + 1);
  return 2 * rounded(fraction - 0.5, precision);
}

/// Random numbers that depend only on their key, such as a seed and a mode. So a field made of
/// them is the same on any grid, and on any number of ranks and threads.
class KeyedRandom {
 public:
  KeyedRandom(std::initializer_list<Index> key) {
    for (const Index part : key) state_ = next() ^ static_cast<std::uint64_t>(part);
  }

  /// In (0, 1).
  double uniform() { return (static_cast<double>(next() >> 12) + 0.5) / 0x1p52; }
  std::complex<double> phase() { return std::polar(1.0, 2 * pi * uniform()); }
  std::complex<double> gaussian() {
    const double radius = std::sqrt(-std::log(uniform()));
    return radius * phase();
  }

 private:
  std::uint64_t next() { return mixed_bits(state_ += golden_step); }

  std::uint64_t state_ = 0;
};

}  // namespace wraith
