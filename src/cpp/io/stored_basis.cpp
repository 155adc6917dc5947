#include "io/stored_basis.hpp"

#include <cmath>

#include "grid/chebyshev.hpp"
#include "io/output_log.hpp"
#include "io/raw_files.hpp"
#include "support/error.hpp"

namespace wraith {

bool are_chebyshev_points(const std::vector<double>& heights) {
  const Index degree = length(heights) - 1;
  return degree > 2 &&
         std::abs(heights[1] / heights.back() / chebyshev_point(1, degree) - 1) < 1e-3;
}

std::optional<StoredBasis> find_stored_basis(const Path& folder, Index number, Index planes) {
  if (const auto entry = OutputLog(folder).find("fields", number))
    return StoredBasis{entry->is_chebyshev, folder / "outputs.log"};
  for (const Path& place : {folder, folder / ".."}) {
    const std::optional<Coordinates> axes = read_coordinates(place);
    if (axes && length((*axes)[z_axis]) == planes)
      return StoredBasis{are_chebyshev_points((*axes)[z_axis]), place / "z.txt"};
  }
  return std::nullopt;
}

bool is_of_other_basis(Space& space, const Vector& velocity) {
  const Grid& grid = space.grid();
  const Expression stretching = derivative(velocity[z_axis], z_axis);
  const Expression inflow = stretching - divergence(velocity);
  const BinRule by_plane{BinRule::Key::none, 1, BinRule::Level::plane, grid.planes()};
  const auto sums = space.bin_sums({{square(stretching), by_plane},
                                    {product(stretching, inflow), by_plane},
                                    {square(inflow), by_plane}},
                                   Domain::mixed, {});

  Grid other{
      grid.nx, grid.ny, grid.planes() + (grid.is_chebyshev ? 1 : 0), grid.is_chebyshev ? 1 : 0,
      0,       grid.box};
  other.is_chebyshev = !grid.is_chebyshev;
  // The squared divergence if dvz/dz is divided by 1, and by that ratio.
  double as_read = 0;
  double as_other = 0;
  double scale = 0;
  for (Index z = 2; z + 2 < grid.planes(); ++z) {
    const double ratio = other.spacing_at(z) / grid.spacing_at(z);
    as_read += sums[0][z] - 2 * sums[1][z] + sums[2][z];
    as_other += sums[0][z] / (ratio * ratio) - 2 * sums[1][z] / ratio + sums[2][z];
    scale += sums[2][z];
  }
  return as_read > 1e-3 * scale && as_other < 0.05 * as_read &&
         scale > 1e-20 * space.mean(square(gradient(velocity[x_axis])));
}

void refuse_other_basis(const Path& folder, Index number, bool are_chebyshev,
                        const std::string& evidence) {
  const auto planes = [](bool is_chebyshev) {
    return is_chebyshev ? "Chebyshev points" : "evenly spaced planes";
  };
  refuse(
      "the fields numbered {} in {} are on {}, {}, and this run is on {}. Move them with wraith "
      "regrid --basis {}",
      number, folder.lexically_normal().string(), planes(are_chebyshev), evidence,
      planes(!are_chebyshev), are_chebyshev ? "continuation" : "chebyshev");
}

}  // namespace wraith
