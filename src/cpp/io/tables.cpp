// SPECTER's tables are raw float64 in column-major order. With Q the Gram polynomials, M = A Q^T.

#include "io/tables.hpp"

#include <cmath>
#include <cstring>
#include <limits>

#include "support/error.hpp"

namespace wraith {
namespace {

using Numbers = std::vector<double>;

/// The pairs that SPECTER ships stay below 1e-5.
constexpr double largest_error = 1e-4;

Path blend_path(const Path& folder, Index points, Index order) {
  return folder / fmt::format("A{}-{}.dat", points, order);
}

Path gram_path(const Path& folder, Index order) { return folder / fmt::format("Q{}.dat", order); }

std::string bytes_of(const Numbers& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)};
}

Numbers numbers_of(const std::string& bytes) {
  Numbers numbers(bytes.size() / sizeof(double));
  std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(double));
  return numbers;
}

constexpr std::string_view cure = "remove it to have the table computed, or run wraith tables";

Numbers read_table(const Path& path, Index count) {
  if (file_bytes(path) != 8 * count) {
    refuse("the table {} has {} bytes where it should have {}; {}", path.string(), file_bytes(path),
           8 * count, cure);
  }
  return numbers_of(read_file(path));
}

/// Each column of A blends a polynomial to zero, so it neither zigzags nor ends far from zero.
void check_smoothness(const Numbers& blend, Index points, const Path& path) {
  for (Index first = 0; first < length(blend); first += points) {
    double size = 0;
    double zigzag = std::abs(blend[first + points - 1]);
    for (Index i = first; i < first + points; ++i) size = std::max(size, std::abs(blend[i]));
    for (Index i = first + 1; i + 1 < first + points; ++i) {
      zigzag = std::max(zigzag, std::abs(blend[i - 1] - 2 * blend[i] + blend[i + 1]));
    }
    if (!(zigzag < size)) refuse("the table {} is damaged; {}", path.string(), cure);
  }
}

Continuation read_continuation(const Path& folder, Index points, Index order) {
  const Numbers blend = read_table(blend_path(folder, points, order), points * order);
  const Numbers gram = read_table(gram_path(folder, order), order * order);
  check_smoothness(blend, points, blend_path(folder, points, order));
  Continuation result{points, order, Numbers(points * order)};
  for (Index i = 0; i < points; ++i) {
    for (Index j = 0; j < order; ++j) {
      for (Index k = 0; k < order; ++k) {
        result.matrix[i * order + j] += blend[k * points + i] * gram[k * order + j];
      }
    }
  }
  if (!(continuation_error(result) <= largest_error)) {
    refuse("the table {} or {} is damaged: together they do not continue polynomials smoothly; {}",
           blend_path(folder, points, order).string(), gram_path(folder, order).string(), cure);
  }
  return result;
}

/// A spacing of 1, then the matrix that takes d - 1 values and a derivative to Gram coefficients.
Numbers reconstruction_table(const Numbers& gram, Index order, int derivative) {
  const Numbers weights = reconstruction_weights(order, derivative, 1);
  const Index wall = order - 1;
  Numbers table{1};
  for (Index degree = 0; degree < order; ++degree) {
    const double at_wall = gram[wall * order + degree];
    for (Index point = 0; point < wall; ++point) {
      table.push_back(gram[point * order + degree] + weights[point] * at_wall);
    }
    table.push_back(weights[wall] * at_wall);
  }
  return table;
}

}  // namespace

Continuation accurate_continuation(Index points, Index order) {
  constexpr std::string_view usual = "the usual pairs are (25, 5) and (33, 7)";
  if (points < 4 || points > Continuation::most_points || order < 2 ||
      order > Continuation::highest_order) {
    refuse(
        "Cz = {} with oz = {} cannot be accurate: Cz must be from about 12 to {} and oz from 2 "
        "to {}; {}",
        points, order, Continuation::most_points, Continuation::highest_order, usual);
  }
  Continuation result = compute_continuation(points, order);
  if (const double error = continuation_error(result); !(error <= largest_error)) {
    refuse(
        "Cz = {} with oz = {} cannot be accurate: derivatives at the walls would be off by "
        "{:.0e} on any grid; {}",
        points, order, error, usual);
  }
  return result;
}

Continuation load_continuation(const Grid& grid, Precision precision, const Path& folder,
                               const Communicator& communicator, const Console& console) {
  if (grid.basis() != Basis::continuation) return {};
  const Index points = grid.continuation;
  const Index order = grid.wall_order;
  Continuation result{
      points, order, numbers_of(communicator.from_root([&] {
        if (is_present(blend_path(folder, points, order)) && is_present(gram_path(folder, order))) {
          return bytes_of(read_continuation(folder, points, order).matrix);
        }
        const Continuation computed = accurate_continuation(points, order);
        console.notice(fmt::format(
            "computed the continuation tables for Cz = {}, oz = {}, which are not in {}", points,
            order, folder.string()));
        return bytes_of(computed.matrix);
      }))};

  double gain = 0;
  for (const double entry : result.matrix) gain = std::max(gain, std::abs(entry));
  if (precision == Precision::float32 && gain * std::numeric_limits<float>::epsilon() > 1e-2) {
    console.warning(fmt::format(
        "Cz = {} with oz = {} amplifies round-off {:.0e} times, too much to be accurate in single "
        "precision; use double precision, or (25, 5)",
        points, order, gain));
  }
  return result;
}

std::vector<Path> write_tables(const Continuation& continuation, const Path& folder) {
  const Index points = continuation.points;
  const Index order = continuation.order;
  const Numbers gram = gram_polynomials(order);
  Numbers blend;
  Numbers gram_by_column;
  for (Index degree = 0; degree < order; ++degree) {
    for (Index i = 0; i < points; ++i) {
      long double sum = 0;
      for (Index j = 0; j < order; ++j) {
        sum += static_cast<long double>(continuation(i, j)) * gram[j * order + degree];
      }
      blend.push_back(static_cast<double>(sum));
    }
    for (Index j = 0; j < order; ++j) gram_by_column.push_back(gram[j * order + degree]);
  }
  make_directory(folder);
  std::vector<Path> paths;
  const auto write = [&](const Path& path, const Numbers& table) {
    replace_file(paths.emplace_back(path), bytes_of(table));
  };
  write(blend_path(folder, points, order), blend);
  write(gram_path(folder, order), gram_by_column);
  for (int derivative = 1; derivative <= std::min<Index>(2, order - 1); ++derivative) {
    write(folder / fmt::format("Q{}n{}.dat", derivative, order),
          reconstruction_table(gram, order, derivative));
  }
  return paths;
}

}  // namespace wraith
