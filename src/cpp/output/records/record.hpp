#pragma once

#include "formula/syntax.hpp"
#include "output/records/clock.hpp"
#include "output/shells.hpp"
#include "sweeps/probing.hpp"

namespace wraith {

/// An output that the user has described: some formulas, a reduction, and its times. Its axes are
/// those of the grid.
struct Record {
  enum class Kind { values, spectrum, histogram, structure };

  struct Quantity {
    Formula formula;
    /// Of the variable for each component; empty for one that an earlier formula has given.
    std::vector<std::string> names;
  };

  struct Dimension {
    std::string name;
    std::string description;
    std::vector<double> values;
  };

  struct Variable {
    std::string name;
    std::string description;
    std::vector<Dimension> dimensions;  ///< besides the time

    Index size() const;
  };

  std::string name;
  std::string origin;  ///< its place in the input
  Kind kind = Kind::values;
  std::vector<Quantity> quantities;
  Clock clock;
  Positions positions;
  std::array<bool, 3> averages{};
  bool averages_time = false;
  Index stride = 1;
  std::optional<int> along;  ///< of a spectrum or of increments
  Index order = 0;
  Index bins = 0;
  std::optional<std::array<double, 2>> range;
  std::string signature;  ///< differs if its files would mean something else

  /// Whether the results have that axis for a dimension.
  bool keeps(const Grid& grid, int axis) const;
  /// A histogram that is averaged in time needs fixed bins. Without a range it takes them in units
  /// of the rms about the mean.
  bool is_standardised() const { return averages_time && !range; }
  Shells shells(const Grid& grid) const;
  /// For all kinds but spectra. The ends of the bins are left open.
  PointRule rule(const Grid& grid) const;

  /// Those of the places that it keeps.
  std::vector<Dimension> places(const Grid& grid) const;
  /// In the order in which they are measured.
  std::vector<Variable> variables(const Grid& grid) const;
  double bytes_per_instant(const Grid& grid) const;
};

/// As formulas and files call it. The 2D code has its y along the grid's z.
inline std::string axis_name(const Grid& grid, int axis) {
  return {(grid.is_planar ? "xzy" : "xyz")[axis]};
}

}  // namespace wraith
