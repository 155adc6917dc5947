// The numbers by which channel flow and convection are known. H is the gap between the walls.

#include <algorithm>
#include <cmath>

#include "analysis/statistics.hpp"

namespace wraith {
namespace {

class Profiles {
 public:
  Profiles(const Grid& grid, const NamedNumbers& means) : grid_(grid), means_(means) {}

  double bottom(const std::string& name) const { return means_.at(name).front(); }
  double top(const std::string& name) const { return means_.at(name).back(); }

  /// Over the volume, and for a spectrum over all its wavenumbers too.
  double volume(const std::string& name) const {
    const std::vector<double>& values = means_.at(name);
    const Index planes = grid_.planes();
    double sum = 0;
    for (Index i = 0; i < length(values); ++i) {
      sum += values[i] * (grid_.walled() ? quadrature_weight(i % planes, planes)
                                         : 1 / static_cast<double>(planes));
    }
    return sum;
  }

  double over_velocity(const std::string& suffix) const {
    return volume("vx" + suffix) + volume("vy" + suffix) + volume("vz" + suffix);
  }

  /// By cubic interpolation where no point lies there.
  double centre(const std::string& name) const {
    const std::vector<double>& values = means_.at(name);
    const Index half = length(values) / 2;
    if (length(values) % 2 == 1) return values[half];
    return (9 * (values[half - 1] + values[half]) - values[half - 2] - values[half + 1]) / 16;
  }

 private:
  const Grid& grid_;
  const NamedNumbers& means_;
};

std::vector<Quantity> channel_quantities(const Profiles& mean, double gap, double viscosity) {
  const double shear = (std::hypot(mean.bottom("vx_slope"), mean.bottom("vy_slope")) +
                        std::hypot(mean.top("vx_slope"), mean.top("vy_slope"))) /
                       2;
  const double friction = std::sqrt(viscosity * shear);
  return {
      {"bulk_velocity", "volume mean of vx", mean.volume("vx"), true},
      {"centreline_velocity", "mean of vx midway between the walls", mean.centre("vx")},
      {"friction_velocity", "sqrt(nu |dU/dz|), with the shear averaged over both walls", friction,
       true},
      {"reynolds", "rms speed H / nu", std::sqrt(mean.over_velocity("_by_kx")) * gap / viscosity},
      {"reynolds_bulk", "bulk velocity H / nu", mean.volume("vx") * gap / viscosity},
      {"reynolds_centreline", "centreline velocity (H/2) / nu",
       mean.centre("vx") * gap / 2 / viscosity},
      {"reynolds_tau", "friction velocity (H/2) / nu", friction * gap / 2 / viscosity},
  };
}

/// The whole temperature is T = theta - heating z.
std::vector<Quantity> convection_quantities(const Profiles& mean, double gap,
                                            const Equations& equations) {
  const double nu = equations.viscosity;
  const double kappa = equations.scalar_diffusivity;
  const double heating = equations.heating;
  const double gradient = heating + (mean.bottom("th") - mean.top("th")) / gap;  // Delta T / H
  const double by_wall =
      (heating - (mean.bottom("th_slope") + mean.top("th_slope")) / 2) / gradient;
  const double by_flux = 1 + mean.volume("vz_th") / (kappa * gradient);
  const double by_dissipation =
      1 + nu * mean.over_velocity("_gradient_square") / (equations.buoyancy * kappa * gradient);
  const double thermal = mean.volume("th_gradient_square") + heating * (2 * gradient - heating);
  const auto [lowest, highest] = std::minmax({by_wall, by_flux, by_dissipation});
  return {
      {"rayleigh", "buoyancy DeltaT H^3 / (nu kappa)",
       equations.buoyancy * gradient * std::pow(gap, 4) / (nu * kappa)},
      {"prandtl", "nu / kappa", nu / kappa},
      {"nusselt_wall", "Nusselt number from the gradient at both walls", by_wall, true},
      {"nusselt_flux", "Nusselt number from the volume mean of vz theta", by_flux, true},
      {"nusselt_dissipation", "Nusselt number from the viscous dissipation", by_dissipation, true},
      {"nusselt_spread", "range of those three over their mean; small when resolved and steady",
       3 * (highest - lowest) / (by_wall + by_flux + by_dissipation)},
      {"nusselt_thermal_dissipation", "Nusselt number from the thermal dissipation",
       thermal / (gradient * gradient)},
      {"thermal_layer_thickness", "H / (2 nusselt_wall)", gap / (2 * by_wall)},
  };
}

}  // namespace

std::vector<Quantity> derive_quantities(const Configuration& configuration,
                                        const NamedNumbers& means) {
  const Grid& grid = configuration.grid();
  const Equations& equations = configuration.equations;
  const Profiles mean(grid, means);
  std::vector<Quantity> quantities{
      {"viscosity", "nu", equations.viscosity},
      {"rms_speed", "root of the volume mean of v^2", std::sqrt(mean.over_velocity("_by_kx"))},
      {"dissipation", "nu times the volume mean of |grad v|^2",
       equations.viscosity * mean.over_velocity("_gradient_square")}};
  if (!grid.walled()) return quantities;
  const auto add = [&](const std::vector<Quantity>& more) {
    quantities.insert(quantities.end(), more.begin(), more.end());
  };
  add(channel_quantities(mean, grid.side(z_axis), equations.viscosity));
  if (equations.has_scalar) add(convection_quantities(mean, grid.side(z_axis), equations));
  return quantities;
}

}  // namespace wraith
