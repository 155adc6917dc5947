#pragma once

// Raw files have no header, so a wrong grid or precision with the right number of bytes shows only
// in the values.

#include <array>
#include <string>

#include "algebra/field.hpp"

namespace wraith {

/// A stretch of a stored field, long enough to judge it by.
struct Excerpt {
  /// Which of the values of a field on that grid to take.
  static Range range_for(const std::array<Index, 3>& points);

  RealArray values;
  Index first;
};

/// Whether these doubles are really twice as many floats.
bool are_pairs_of_singles(const RealArray& values);

/// What the values seem to be, if they are no field on this grid; else nothing. A field that is
/// rough on every grid passes.
std::string describe_misfit(const Excerpt& excerpt, const std::array<Index, 3>& points);

}  // namespace wraith
