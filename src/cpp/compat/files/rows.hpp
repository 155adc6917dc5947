// The rows of SPECTER's and GHOST's time series.
#pragma once

#include "compat/solvers.hpp"
#include "output/series.hpp"
#include "problem/walls.hpp"

namespace wraith {

/// As GHOST writes with a list-directed statement.
Row listed_row(const std::string& file, const NamedSums& columns);

/// GHOST's maximum.txt, of the magnitudes of these vectors.
Row maximum_row(const std::vector<std::pair<std::string, Vector>>& columns);

/// Which of the optional files to write.
struct RowChoice {
  bool helicity = true;
  bool cross = true;
  bool divergence = false;
  std::optional<double> hall{};  ///< adds the generalized helicity to cross.txt
};

Rows hydrodynamic_rows(Dialect dialect, const Vector& v, const Vector& force,
                       const RowChoice& choice);

Rows magnetic_rows(Dialect dialect, const Vector& v, const Vector& a, const RowChoice& choice);

Row scalar_row(Dialect dialect, const Expression& theta, const Expression& source);

/// Those of several scalars side by side.
Row multiscalar_row(const Sum<Expression>& scalars_and_sources);

Row velocity_wall_row(const Vector& v);

Row scalar_wall_row(const Expression& theta);

Rows magnetic_wall_rows(const Vector& a, const MagneticWalls& walls);

/// Of the first column.
Format time_format(Dialect dialect);

}  // namespace wraith
