// Plane means by Parseval's theorem, from columns in mixed space.

#include <cmath>

#include "output/statistics.hpp"

namespace wraith {
namespace {

/// The mean square of the horizontal gradient in each plane, from the spectra along x and y.
void add_horizontal_gradients(const Grid& grid, const NamedNumbers& sample, const std::string& name,
                              std::vector<double>& squares) {
  for (const int axis : {x_axis, y_axis}) {
    const std::vector<double>& powers = sample.at(name + (axis == x_axis ? "_by_kx" : "_by_ky"));
    for (Index i = 0; i < length(powers); ++i)
      squares[i % grid.planes()] +=
          std::pow(grid.wavenumber(axis, i / grid.planes()), 2) * powers[i];
  }
}

}  // namespace

std::vector<Unknown> sampled_unknowns(const Problem& problem) {
  std::vector<Unknown> unknowns;
  for (const Unknown& unknown : problem.equations.stepped()) {
    if (unknown.kind != Unknown::Kind::potential) unknowns.push_back(unknown);
  }
  return unknowns;
}

std::vector<std::string> sampled_fields(const Problem& problem) {
  std::vector<std::string> names;
  for (const Unknown& unknown : sampled_unknowns(problem))
    names.insert(names.end(), unknown.components.begin(), unknown.components.end());
  return names;
}

NamedNumbers take_sample(const Problem& problem, Space& space, const State& state) {
  using Key = BinRule::Key;
  const Grid& grid = space.grid();
  std::vector<std::string> labels;
  std::vector<Tally> tallies;
  const auto add = [&](const std::string& label, const Sum<Expression>& sum, Key key,
                       Index keys = 1) {
    labels.push_back(label);
    tallies.push_back({sum, {key, keys, BinRule::Level::plane, grid.planes()}});
  };

  const std::vector<std::string> names = sampled_fields(problem);
  std::vector<Expression> fields;
  for (const Unknown& unknown : sampled_unknowns(problem))
    fields.insert(fields.end(), state.fields.at(unknown.name).begin(),
                  state.fields.at(unknown.name).end());
  for (Index i = 0; i < length(names); ++i) {
    const std::string& name = names[i];
    const Expression slope = derivative(fields[i], z_axis);
    add(name, product(fields[i], Expression::uniform(1)), Key::mean);
    add(name + "_slope", product(slope, Expression::uniform(1)), Key::mean);
    add(name + "_gradient_square", square(slope), Key::none);
    add(name + "_by_kx", square(fields[i]), Key::kx, grid.stored_kx());
    add(name + "_by_ky", square(fields[i]), Key::ky, grid.ny / 2 + 1);
    // The velocity's components go with each other, and a scalar with vz.
    for (Index j = i < 3 ? 0 : z_axis; j < std::min<Index>(i, 3); ++j)
      add(names[j] + "_" + name, product(fields[j], fields[i]), Key::none);
  }

  if (problem.equations.has("a") && grid.walled()) {
    // Sums from format version 1 lack the current, so it has a count of its own.
    add("current_square", square(curl(curl(vector_of(state.fields.at("a"))))), Key::none);
    add("current_samples", square(Expression::uniform(1)), Key::mean);
  }
  const auto totals = space.bin_sums(tallies, Domain::mixed, {});
  NamedNumbers sample;
  for (Index i = 0; i < length(labels); ++i) sample[labels[i]] = totals[i];
  for (const std::string& name : names)
    add_horizontal_gradients(grid, sample, name, sample.at(name + "_gradient_square"));
  return sample;
}

}  // namespace wraith
