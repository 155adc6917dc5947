#pragma once

#include <cstdint>
#include <cstring>

namespace wraith {

// Under fast math a compiler may take std::isfinite to be true. The build turns that off, and these
// read the bits from memory, which holds even if a compiler's wrapper turns it on again.

inline std::uint64_t magnitude_bits(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const volatile std::uint64_t stored = bits;
  return stored << 1 >> 1;
}

inline constexpr std::uint64_t infinity_bits = std::uint64_t{0x7ff} << 52;

inline bool is_finite(double value) { return magnitude_bits(value) < infinity_bits; }
inline bool is_nan(double value) { return magnitude_bits(value) > infinity_bits; }

}  // namespace wraith
