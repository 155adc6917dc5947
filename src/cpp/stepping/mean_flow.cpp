#include "stepping/mean_flow.hpp"

#include <cmath>

namespace wraith {
namespace {

/// The filter holds k times itself to this part of the highest wavenumber.
constexpr double filtered_reach = 0.92;

/// Halfway between the bulk velocity, which the eddies ride on, and the middle of the profile's
/// range, which makes the fastest plane slowest. A channel gets 0.8 of its bulk velocity.
double frame_speed(const double* profile, const std::vector<double>& weights) {
  const Index planes = length(weights);
  double bulk = 0;
  for (Index z = 0; z < planes; ++z) bulk += weights[z] * profile[z];
  const auto [lowest, highest] = std::minmax_element(profile, profile + planes);
  return (bulk + (*lowest + *highest) / 2) / 2;
}

}  // namespace

MeanFlow measure_mean_flow(Space& space, const std::vector<Equation>& equations,
                           const Vector& velocity, bool moves) {
  const Grid& grid = space.grid();
  const Index planes = grid.planes();
  // For each thread: the three means, then the three variances.
  std::vector<double> sums(6 * planes * space.settings().threads);
  space.visit_columns(
      components_of(velocity), Domain::mixed, [&](const Column& column, const auto& values) {
        const bool is_mean = column.kx_index == 0 && column.ky_index == 0;
        for (int axis = 0; axis < 3; ++axis) {
          double* profile = &sums[(6 * column.worker + (is_mean ? 0 : 3) + axis) * planes];
          for (Index z = 0; z < planes; ++z)
            profile[z] += is_mean ? values[axis][z].real()
                                  : Grid::weight(column.kx_index) * std::norm(values[axis][z]);
        }
      });
  space.sum_over_workers(sums);

  std::array<bool, 2> grips{true, true};
  double least_diffusivity = HUGE_VAL;
  for (const Equation& equation : equations) {
    least_diffusivity = std::min(least_diffusivity, equation.damping.diffusivity);
    if (const auto* walls = std::get_if<VelocityWalls>(&equation.unknown.walls))
      grips = {grips[0] && (*walls)[0].grips(), grips[1] && (*walls)[1].grips()};
  }

  MeanFlow flow;
  for (const int axis : {x_axis, y_axis})
    flow.frame[axis] = moves ? frame_speed(&sums[axis * planes], grid.quadrature()) : 0;
  std::vector<double> frequencies(planes);
  for (Index z = 0; z < planes; ++z) {
    double steady = 0;
    double eddies = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const bool is_filtered = axis == z_axis || !grid.is_dealiased;
      const double k = grid.is_polynomial(axis)
                           ? pi / grid.spacing_at(z)
                           : grid.highest_wavenumber(axis) * (is_filtered ? filtered_reach : 1);
      if (axis != z_axis) steady += k * std::abs(sums[axis * planes + z] - flow.frame[axis]);
      eddies +=
          2 * k * k * sums[(3 + axis) * planes + z];  // a roll's peak is sqrt(2) times its rms
    }
    frequencies[z] = std::sqrt(steady * steady + eddies);
  }

  // A wave that is confined to a layer at a no-slip wall diffuses at the rate nu (pi/depth)^2.
  // Where that is a sixth of the frequency or more, it outweighs what a step near its limit adds.
  const double fastest = *std::max_element(frequencies.begin(), frequencies.end());
  const double depth = fastest > 0 ? pi * std::sqrt(6 * least_diffusivity / fastest) : 0;
  const auto layer =
      static_cast<Index>(std::min(grid.plane_number(depth), static_cast<double>(planes) / 8));
  flow.frequency = *std::max_element(frequencies.begin() + (grips[0] ? layer : 0),
                                     frequencies.end() - (grips[1] ? layer : 0));
  return flow;
}

}  // namespace wraith
