#include "output/statistics/profiles.hpp"

namespace wraith {
namespace {

class Report {
 public:
  Report(const Grid& grid, const NamedNumbers& means)
      : grid_(grid), means_(means), planes_(grid.planes()) {}

  void add(const std::string& name, const std::vector<std::string>& dimensions,
           const std::string& description, const std::vector<double>& values) {
    results.push_back({name, description, dimensions, values});
  }

  void add_field(const std::string& name) {
    add(name + "_mean", {"z"}, "mean of " + name, means_.at(name));
    add(name + "_mean_slope", {"z"}, "z derivative of the mean of " + name,
        means_.at(name + "_slope"));
    add(name + "_rms", {"z"}, "rms of " + name + " about its mean",
        tabulate(planes_, [&](Index z) { return std::sqrt(variance(name, z)); }));
  }

  void add_covariance(const std::string& name, const std::string& first,
                      const std::string& second) {
    add(name, {"z"}, "covariance of " + first + " and " + second, tabulate(planes_, [&](Index z) {
          return means_.at(first + "_" + second)[z] - means_.at(first)[z] * means_.at(second)[z];
        }));
  }

  /// Like walls share the mean friction velocity, and unlike ones each have their own.
  void add_wall_units(const std::map<std::string, double>& quantities, const Equations& equations) {
    const auto& walls = equations.walls<VelocityWalls>("v");
    const bool are_alike = walls[0].velocity == walls[1].velocity;
    const std::vector<int> sides = no_slip_sides(walls);
    const auto side_of = [&](Index z) {
      return sides.size() == 1 ? sides[0] : 2 * z < planes_ ? 0 : 1;
    };
    const auto distance = [&](Index z) {
      return grid_.coordinate(z_axis, side_of(z) == 0 ? z : planes_ - 1 - z);
    };
    const auto friction = [&](Index z) {
      return quantities.at(are_alike         ? "friction_velocity"
                           : side_of(z) == 0 ? "friction_velocity_bottom"
                                             : "friction_velocity_top");
    };
    add("z_plus", {"z"}, "distance to the nearer no-slip wall in wall units",
        tabulate(planes_,
                 [&](Index z) { return distance(z) * friction(z) / equations.viscosity(); }));
    add("log_law_indicator", {"z"}, "z+ |dU+/dz+|, which is 1/kappa in a logarithmic layer",
        tabulate(planes_, [&](Index z) {
          return distance(z) * std::abs(means_.at("vx_slope")[z]) / friction(z);
        }));
  }

  void add_spectrum(const std::string& name, int axis) {
    const std::string letter(1, "xy"[axis]);
    const Index points = grid_.size(axis);
    const Index modes = points / 2 + 1;
    const std::vector<double> powers =
        tabulate(planes_ * modes, [&](Index i) { return power(name, axis, i % modes, i / modes); });
    add(name + "_spectrum_k" + letter, {"z", "k" + letter},
        "one-sided spectrum of " + name + ", whose sum times dk is the variance",
        tabulate(length(powers), [&](Index i) { return powers[i] / grid_.wavenumber_step(axis); }));

    const std::vector<double> cosines = tabulate(modes * modes, [&](Index i) {
      const Index turns = i / modes * (i % modes) % points;
      return std::cos(2 * pi * static_cast<double>(turns) / static_cast<double>(points));
    });
    add(name + "_correlation_" + letter, {"z", "r" + letter}, "two-point correlation of " + name,
        tabulate(length(powers), [&](Index i) {
          const double* row = &powers[i - i % modes];
          const double* wave = &cosines[i % modes * modes];
          double covariance = 0;
          double total = 0;
          for (Index mode = 0; mode < modes; ++mode) {
            covariance += row[mode] * wave[mode];
            total += row[mode];
          }
          return total > 0 ? covariance / total : std::nan("");
        }));
  }

  Results results;

 private:
  /// The variance in one wavenumber of either sign.
  double power(const std::string& name, int axis, Index mode, Index z) const {
    const double total =
        means_.at(name + (axis == x_axis ? "_by_kx" : "_by_ky"))[mode * planes_ + z];
    return mode > 0 ? total : std::max(0.0, total - std::pow(means_.at(name)[z], 2));
  }

  double variance(const std::string& name, Index z) const {
    double sum = 0;
    for (Index mode = 0; mode * planes_ < length(means_.at(name + "_by_kx")); ++mode)
      sum += power(name, x_axis, mode, z);
    return sum;
  }

  const Grid& grid_;
  const NamedNumbers& means_;
  Index planes_;
};

}  // namespace

Results profile_results(const Problem& problem, const NamedNumbers& means) {
  Report report(problem.grid, means);
  for (const std::string& name : sampled_fields(problem)) report.add_field(name);
  report.add_covariance("reynolds_stress_xz", "vx", "vz");
  report.add_covariance("reynolds_stress_yz", "vy", "vz");
  report.add_covariance("reynolds_stress_xy", "vx", "vy");
  for (const Unknown& unknown : sampled_unknowns(problem)) {
    if (unknown.kind == Unknown::Kind::scalar)
      report.add_covariance(unknown.name == "th" ? "heat_flux" : unknown.name + "_flux", "vz",
                            unknown.name);
  }
  std::map<std::string, double> quantities;
  for (const Quantity& quantity : derive_quantities(problem, means)) {
    report.add(quantity.name, {}, quantity.description, {quantity.value});
    quantities[quantity.name] = quantity.value;
  }
  if (problem.grid.walled()) report.add_wall_units(quantities, problem.equations);

  return report.results;
}

Results spectral_results(const Problem& problem, const NamedNumbers& means) {
  Report report(problem.grid, means);
  for (const std::string& name : sampled_fields(problem)) {
    for (const int axis : {x_axis, y_axis}) report.add_spectrum(name, axis);
  }
  return report.results;
}

}  // namespace wraith
