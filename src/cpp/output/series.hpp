#pragma once

// The time series, as descriptions that the engine and the bridge both measure and write.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/fortran_format.hpp"
#include "problem/state.hpp"
#include "support/files.hpp"

namespace wraith {

/// One column: a mean, the largest magnitude of a vector, or a value known already.
struct Cell {
  std::string name;
  Format format;
  Mean mean;
  std::optional<Vector> peak{};
  double value = 0;
  /// Replaces the value by a function of the row's, in which the cells before it are final.
  std::function<double(const std::vector<Cell>&)> finish{};
};

/// One row of a file, after its time.
struct Row {
  std::string file;
  std::vector<Cell> cells;
  std::optional<Format> time_format{};  ///< if not the usual one
};

using Rows = std::vector<Row>;
Rows operator+(Rows a, const Rows& b);

Cell mean_cell(const std::string& name, Format format, const Sum<Expression>& sum);
using NamedSums = std::vector<std::pair<std::string, Sum<Expression>>>;
Row row_of_means(const std::string& file, Format format, const NamedSums& columns);
/// The sum whose mean is that of the expression.
inline Sum<Expression> itself(const Expression& expression) {
  return product(expression, Expression::uniform(1));
}
/// Puts `prefix` before the names of the cells, and `tag` after that of the file.
Row renamed(Row row, const std::string& prefix, const std::string& tag);

/// Fills in the values, with one sweep for all means and one for all peaks. Collective.
Rows measure(Space& space, Rows rows);

/// Moves the last rows of a series that are later than `time` to the file `aside`. Gives whether
/// there were any. Not collective.
bool end_series_at(const Path& path, double time, const Path& aside);

/// Collective.
void append_rows(const Communicator& communicator, const Rows& measured, Format time_format,
                 const Path& folder, double time);

}  // namespace wraith
