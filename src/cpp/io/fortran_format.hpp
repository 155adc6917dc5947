#pragma once

#include <string>
#include <string_view>

namespace wraith {

/// Fortran's Ew.d edit descriptor.
struct Format {
  int width = 0;
  int digits = 0;
  bool leading_digit = false;  ///< the 1P scale: 1.5E+00 and not 0.15E+01

  std::string operator()(double value) const;
};

/// One record of a Fortran sequential file: the bytes, with their count before and after.
std::string sequential_record(std::string_view bytes);

}  // namespace wraith
