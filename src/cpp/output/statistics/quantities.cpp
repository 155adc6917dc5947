// The numbers by which channel flow and convection are known. H is the gap between the walls,
// and h is H/2, or H if just one wall is free-slip.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "grid/chebyshev.hpp"
#include "output/statistics/profiles.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

class Profiles {
 public:
  Profiles(const Grid& grid, const NamedNumbers& means)
      : grid_(grid), weights_(grid.quadrature()), means_(means) {}

  double bottom(const std::string& name) const { return means_.at(name).front(); }
  double top(const std::string& name) const { return means_.at(name).back(); }
  double wall(const std::string& name, int side) const {
    return side == 0 ? bottom(name) : top(name);
  }

  /// Over the volume, and for a spectrum over all its wavenumbers too.
  double volume(const std::string& name) const {
    const std::vector<double>& values = means_.at(name);
    double sum = 0;
    for (Index i = 0; i < length(values); ++i) {
      sum += values[i] * weights_[i % length(weights_)];
    }
    return sum;
  }

  bool has(const std::string& name) const { return means_.count(name) > 0; }

  double over_velocity(const std::string& suffix) const {
    return volume("vx" + suffix) + volume("vy" + suffix) + volume("vz" + suffix);
  }

  /// By interpolation where no point lies there.
  double centre(const std::string& name) const {
    const std::vector<double>& values = means_.at(name);
    const Index half = length(values) / 2;
    if (length(values) % 2 == 1) return values[half];
    if (grid_.is_chebyshev) {
      const std::vector<double> cardinals = chebyshev_cardinals(0.5, grid_.nz - 1);
      return std::inner_product(values.begin(), values.end(), cardinals.begin(), 0.0);
    }
    return (9 * (values[half - 1] + values[half]) - values[half - 2] - values[half + 1]) / 16;
  }

 private:
  const Grid& grid_;
  std::vector<double> weights_;
  const NamedNumbers& means_;
};

/// With one free-slip wall the flow is half of a channel, whose centre line is that wall.
std::vector<Quantity> channel_quantities(const Profiles& mean, double gap,
                                         const Equations& equations) {
  const double viscosity = equations.viscosity();
  const std::vector<int> sides = no_slip_sides(equations.walls<VelocityWalls>("v"));
  std::array<double, 2> stresses{};
  for (const int side : sides) {
    stresses[side] =
        viscosity * std::hypot(mean.wall("vx_slope", side), mean.wall("vy_slope", side));
  }
  const bool is_half = sides.size() == 1;
  const double friction = std::sqrt((stresses[0] + stresses[1]) / (is_half ? 1 : 2));
  const double depth = is_half ? gap : gap / 2;
  const double centreline = is_half ? mean.wall("vx", 1 - sides[0]) : mean.centre("vx");
  return {
      {"bulk_velocity", "volume mean of vx", mean.volume("vx"), true},
      {"centreline_velocity", "mean of vx at h from a no-slip wall", centreline},
      {"friction_velocity", "sqrt(nu |dU/dz|), with the shear averaged over the no-slip walls",
       friction, true},
      {"friction_velocity_bottom", "sqrt(nu |dU/dz|) at the bottom", std::sqrt(stresses[0])},
      {"friction_velocity_top", "sqrt(nu |dU/dz|) at the top", std::sqrt(stresses[1])},
      {"no_slip_walls", "1 for the bottom wall plus 2 for the top one",
       std::accumulate(sides.begin(), sides.end(), static_cast<double>(sides.size()))},
      {"reynolds", "rms speed H / nu", std::sqrt(mean.over_velocity("_by_kx")) * gap / viscosity},
      {"reynolds_bulk", "bulk velocity H / nu", mean.volume("vx") * gap / viscosity},
      {"reynolds_centreline", "centreline velocity h / nu", centreline * depth / viscosity},
      {"reynolds_tau", "friction velocity h / nu", friction * depth / viscosity},
  };
}

/// The whole temperature is T = theta - heating z.
std::vector<Quantity> convection_quantities(const Profiles& mean, double gap,
                                            const Equations& equations) {
  const double nu = equations.viscosity();
  const double kappa = equations.coefficients.at("kappa");
  const double heating = equations.heating();
  const double gradient = heating + (mean.bottom("th") - mean.top("th")) / gap;  // Delta T / H
  const double at_bottom = (heating - mean.bottom("th_slope")) / gradient;
  const double at_top = (heating - mean.top("th_slope")) / gradient;
  const double by_wall = (at_bottom + at_top) / 2;
  // The drop in temperature from each wall to the middle, which differs between unlike walls.
  const double lower_drop = heating * gap / 2 + mean.bottom("th") - mean.centre("th");
  const double upper_drop = gradient * gap - lower_drop;
  const double by_flux = 1 + mean.volume("vz_th") / (kappa * gradient);
  const double ohmic =
      mean.has("current_square")
          ? equations.or_zero("mu") * mean.volume("current_square") / mean.volume("current_samples")
          : 0;
  const double by_dissipation = 1 + (nu * mean.over_velocity("_gradient_square") + ohmic) /
                                        (equations.buoyancy() * kappa * gradient);
  const double thermal = mean.volume("th_gradient_square") + heating * (2 * gradient - heating);
  const auto [lowest, highest] = std::minmax({by_wall, by_flux, by_dissipation});
  return {
      {"rayleigh", "buoyancy DeltaT H^3 / (nu kappa)",
       equations.buoyancy() * gradient * std::pow(gap, 4) / (nu * kappa)},
      {"nusselt_wall", "Nusselt number from the gradient at both walls", by_wall, true},
      {"nusselt_bottom", "Nusselt number from the gradient at the bottom", at_bottom},
      {"nusselt_top", "Nusselt number from the gradient at the top", at_top},
      {"nusselt_flux", "Nusselt number from the volume mean of vz theta", by_flux, true},
      {"nusselt_dissipation", "Nusselt number from the viscous and the ohmic dissipation",
       by_dissipation, true},
      {"nusselt_spread", "range of those three over their mean; small when resolved and steady",
       3 * (highest - lowest) / (by_wall + by_flux + by_dissipation)},
      {"nusselt_thermal_dissipation", "Nusselt number from the thermal dissipation",
       thermal / (gradient * gradient)},
      {"thermal_layer_thickness", "H / (2 nusselt_wall)", gap / (2 * by_wall)},
      {"thermal_layer_thickness_bottom", "drop in T to the middle over the gradient at the bottom",
       lower_drop / (at_bottom * gradient)},
      {"thermal_layer_thickness_top", "drop in T from the middle over the gradient at the top",
       upper_drop / (at_top * gradient)},
  };
}

/// A Nusselt number compares with conduction from wall to wall, which needs a difference in
/// temperature.
bool has_nusselt_number(const Problem& problem) {
  const auto& [bottom, top] = problem.equations.walls<ScalarWalls>("th");
  const double heating = problem.equations.heating();
  for (const std::vector<Formula>& wall : problem.formulas.walls) {
    if (has_formula_for(wall, "th") || has_formula_for(wall, "dz_th")) return true;
  }
  if (bottom.kind == ScalarWall::Kind::flux) return heating != bottom.value;
  if (top.kind == ScalarWall::Kind::flux) return heating != top.value;
  return heating * problem.grid.side(z_axis) != top.value - bottom.value;
}

/// A source in the fluid makes the flux vary with height, so that only the walls' own numbers hold.
std::vector<Quantity> without_balances(std::vector<Quantity> quantities, const Problem& problem) {
  const std::vector<Recipe>& sources = problem.forces.at("th");
  if (!has_formula_for(problem.formulas.terms, "th") && !problem.formulas.solid &&
      std::all_of(sources.begin(), sources.end(),
                  [](const Recipe& recipe) { return recipe.amplitude == 0; }))
    return quantities;
  const auto needs_balance = [](const Quantity& quantity) {
    return !contains({"rayleigh", "nusselt_bottom", "nusselt_top"}, quantity.name);
  };
  quantities.erase(std::remove_if(quantities.begin(), quantities.end(), needs_balance),
                   quantities.end());
  return quantities;
}

std::vector<Quantity> heat_fluxes(const Profiles& mean, const Equations& equations) {
  const double kappa = equations.coefficients.at("kappa");
  const auto at = [&](int side) {
    return kappa * (equations.heating() - mean.wall("th_slope", side));
  };
  return {{"prandtl", "nu / kappa", equations.viscosity() / kappa},
          {"heat_flux_bottom", "upward heat flux at the bottom", at(0)},
          {"heat_flux_top", "upward heat flux at the top", at(1)}};
}

}  // namespace

std::vector<Quantity> derive_quantities(const Problem& problem, const NamedNumbers& means) {
  const Grid& grid = problem.grid;
  const Equations& equations = problem.equations;
  const Profiles mean(grid, means);
  std::vector<Quantity> quantities{
      {"viscosity", "nu", equations.viscosity()},
      {"rms_speed", "root of the volume mean of v^2", std::sqrt(mean.over_velocity("_by_kx"))},
      {"dissipation", "nu times the volume mean of |grad v|^2",
       equations.viscosity() * mean.over_velocity("_gradient_square"), true}};
  if (!grid.walled()) return quantities;
  const auto add = [&](const std::vector<Quantity>& more) {
    quantities.insert(quantities.end(), more.begin(), more.end());
  };
  add(channel_quantities(mean, grid.side(z_axis), equations));
  if (!equations.has("th")) return quantities;
  add(heat_fluxes(mean, equations));
  if (has_nusselt_number(problem))
    add(without_balances(convection_quantities(mean, grid.side(z_axis), equations), problem));
  return quantities;
}

}  // namespace wraith
