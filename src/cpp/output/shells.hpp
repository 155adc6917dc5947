#pragma once

#include "sweeps/space.hpp"

namespace wraith {

/// The bins of one of Wraith's own spectra. Bin n is centred on n times their width, and the last
/// holds the last mode that the run keeps.
struct Shells {
  /// Of |k|, in a box.
  static Shells of_spheres(const Grid& grid);
  /// Of the horizontal wavenumber.
  static Shells of_rings(const Grid& grid);
  /// Of the wavenumber along one periodic axis.
  static Shells along(const Grid& grid, int axis);

  Index count() const { return rule.count(); }
  std::vector<double> wavenumbers() const;

  BinRule rule;
  double width = 1;
};

WavenumberSquares wavenumber_squares(const Grid& grid);

}  // namespace wraith
