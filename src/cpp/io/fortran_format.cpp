#include "io/fortran_format.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "support/finite.hpp"

namespace wraith {

std::string Format::operator()(double value) const {
  std::string text = is_nan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity";
  if (is_finite(value)) {
    const std::string plain =
        fmt::format("{:.{}e}", std::abs(value), digits - (leading_digit ? 0 : 1));
    const auto mark = plain.find('e');
    std::string mantissa = plain.substr(0, mark);
    int exponent = std::stoi(plain.substr(mark + 1));
    if (!leading_digit) {
      mantissa = "0." + mantissa.erase(1, 1);
      exponent += value != 0 ? 1 : 0;
    }
    // A third digit of the exponent takes the place of the E.
    text = fmt::format("{}{}{}{:+03d}", std::signbit(value) ? "-" : "", mantissa,
                       std::abs(exponent) < 100 ? "E" : "", exponent);
  }
  return fmt::format("{:>{}}", text, width);
}

std::string sequential_record(std::string_view bytes) {
  const auto count = static_cast<std::int32_t>(bytes.size());
  const std::string marker(reinterpret_cast<const char*>(&count), sizeof count);
  return marker + std::string(bytes) + marker;
}

}  // namespace wraith
