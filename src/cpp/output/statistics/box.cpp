#include "output/statistics/box.hpp"

#include <numeric>

#include "output/shells.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {

void sample_box(const Flow& flow, const RightSides& sides, NamedNumbers& sample) {
  Space& space = *flow.space;
  Grid widest = flow.grid();
  widest.is_shifted = true;  // so that the sums keep their size if a run takes up shifts
  const BinRule rule = Shells::of_spheres(widest).rule;
  const Vector v = flow.vector("v");
  std::vector<Tally> tallies{{dot(v, v, 0.5), rule}};
  if (const auto side = sides.of.find("v"); side != sides.of.end()) {
    const Damping damping = plan_damping(flow, *flow.equations().find("v"), side->second);
    tallies.resize(3, {{}, rule});
    for (int axis = 0; axis < 3; ++axis)
      tallies[1].sum.push_back({v[axis], damping_term(damping, v[axis]), -1});
    for (const NamedTerm& term : side->second.named_terms) {
      if (term.name == "advection")
        tallies[2].sum = tallies[2].sum + dot(v, vector_of(term.components));
    }
  }
  const auto totals = space.bin_sums(tallies, Domain::spectral, wavenumber_squares(flow.grid()));
  constexpr std::array names{"box_energy", "box_dissipation", "box_transfer"};
  for (Index i = 0; i < length(totals); ++i) sample[names.at(i)] = totals[i];
  sample["box_samples"] = {1};
}

void note_slope_powers(const std::vector<double>& by_plane, NamedNumbers& sample) {
  std::vector<double>& means = sample["box_slope_powers"];
  means.assign(Space::highest_power, 0);
  const auto planes = static_cast<double>(length(by_plane)) / Space::highest_power;
  for (Index i = 0; i < length(by_plane); ++i) means[i % length(means)] += by_plane[i] / planes;
}

Results box_results(const Problem& problem, const NamedNumbers& means) {
  if (means.count("box_samples") == 0) return {};
  const Grid& grid = problem.grid;
  const Shells shells = Shells::of_spheres(grid);
  const auto mean = [&](const std::string& name, Index i) {
    return means.at("box_" + name).at(i) / means.at("box_samples")[0];
  };
  const auto density = [&](const std::string& name) {
    return tabulate(shells.count(), [&](Index i) { return mean(name, i) / shells.width; });
  };
  Results results{{"spectrum",
                   "spectrum of v^2/2, whose sum times dk is the energy",
                   {"k"},
                   density("energy")}};
  if (means.count("box_transfer") == 0) return results;

  std::vector<double> flux =
      tabulate(shells.count(), [&](Index i) { return -mean("transfer", i); });
  std::partial_sum(flux.begin(), flux.end(), flux.begin());
  results.push_back(
      {"flux", "energy that advection takes from the shells up to k, in unit time", {"k"}, flux});
  results.push_back({"dissipation_spectrum",
                     "spectrum of the energy that the damping takes",
                     {"k"},
                     density("dissipation")});
  const auto add = [&](const char* name, const char* description, double value) {
    results.push_back({name, description, {}, {value}});
  };
  const double slope_square = mean("slope_powers", 1);
  add("derivative_skewness", "skewness of dvx/dx",
      mean("slope_powers", 2) / std::pow(slope_square, 1.5));
  add("derivative_flatness", "flatness of dvx/dx",
      mean("slope_powers", 3) / std::pow(slope_square, 2));

  double energy = 0;
  double weighted_energy = 0;
  for (Index i = 1; i < shells.count(); ++i) {
    energy += mean("energy", i);
    weighted_energy += mean("energy", i) / (shells.width * static_cast<double>(i));
  }
  const double highest = std::min({grid.highest_wavenumber(x_axis), grid.highest_wavenumber(y_axis),
                                   grid.highest_wavenumber(z_axis)});
  if (highest == 0) return results;  // these scales are those of three dimensions
  const double variance = 2 * energy / 3;
  add("integral_length", "pi/(2 u'^2) times the integral of E(k)/k",
      pi / 2 * weighted_energy / variance);
  const Equations& equations = problem.equations;
  const double nu = equations.viscosity();
  const std::string& order = equations.find("v")->damping.order;
  if (nu <= 0 || (!order.empty() && equations.or_zero(order) != 1)) return results;
  double slopes = 0;
  for (const char* name : {"vx", "vy", "vz"}) {
    const std::vector<double>& squares = means.at(name + std::string("_gradient_square"));
    slopes += std::accumulate(squares.begin(), squares.end(), 0.0) / static_cast<double>(grid.nz);
  }
  const double taylor = std::sqrt(15 * variance / slopes);
  const double kolmogorov = std::pow(nu * nu / slopes, 0.25);
  add("taylor_length", "sqrt(15 nu u'^2/dissipation), where u'^2 is the variance of one component",
      taylor);
  add("reynolds_lambda", "u' taylor_length/nu", std::sqrt(variance) * taylor / nu);
  add("kolmogorov_length", "(nu^3/dissipation)^(1/4)", kolmogorov);
  add("kmax_eta", "the highest wavenumber that every axis keeps, times kolmogorov_length",
      highest * kolmogorov);
  return results;
}

}  // namespace wraith
