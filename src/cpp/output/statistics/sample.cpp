// Plane means by Parseval's theorem, from columns in mixed space.

#include <cmath>

#include "output/statistics/sample.hpp"

#include "output/statistics/box.hpp"
#include "output/statistics/budgets.hpp"
#include "problem/typed/names.hpp"
#include "problem/typed/terms.hpp"
#include "stepping/multiplier.hpp"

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

/// Puts new `fields` in place of the products among the terms that a sample needs, and gives what
/// those fields are to hold.
std::vector<Expression> take_out_products(const Flow& flow, RightSides& sides,
                                          std::vector<Field>& fields) {
  std::vector<Expression> values;
  const auto keep = [&](Expression& value) {
    if (!value.is_linear())
      values.push_back(std::exchange(value, fields.emplace_back(flow.space->make_field())));
  };
  for (const Unknown& unknown : sampled_unknowns(flow.problem)) {
    for (NamedTerm& term : sides[unknown.name].named_terms) {
      if (!flow.problem.keeps_budgets && (unknown.name != "v" || term.name != "advection"))
        continue;
      std::for_each(term.components.begin(), term.components.end(), keep);
      if (flow.problem.keeps_budgets) keep(term.head);
    }
  }
  return values;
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

NamedNumbers take_sample(Engine& engine, const Flow& flow) {
  using Key = BinRule::Key;
  const Problem& problem = flow.problem;
  const Grid& grid = flow.grid();
  engine.space().reuse_memory();
  const std::vector<std::string> names = sampled_fields(problem);
  std::vector<Expression> fields;
  for (const Unknown& unknown : sampled_unknowns(problem))
    fields.insert(fields.end(), flow.fields.at(unknown.name).begin(),
                  flow.fields.at(unknown.name).end());

  PlaneTallies tallies(grid);
  for (Index i = 0; i < length(names); ++i) {
    const std::string& name = names[i];
    const Expression slope = derivative(fields[i], z_axis);
    tallies.add_mean(name, fields[i]);
    tallies.add_mean(name + "_slope", slope);
    tallies.add(name + "_gradient_square", square(slope));
    tallies.add(name + "_by_kx", square(fields[i]), Key::kx, grid.stored_kx());
    tallies.add(name + "_by_ky", square(fields[i]), Key::ky, grid.ny / 2 + 1);
    // The velocity's components go with each other, and a scalar with vz.
    for (Index j = i < 3 ? 0 : z_axis; j < std::min<Index>(i, 3); ++j)
      tallies.add(names[j] + "_" + name, product(fields[j], fields[i]));
  }
  if (problem.equations.has("a") && grid.walled()) {
    // Sums from format version 1 lack the current, so it has a count of its own.
    tallies.add("current_square", square(curl(curl(flow.vector("a")))));
    tallies.add_mean("current_samples", Expression::uniform(1));
  }

  NamedNumbers sample;
  std::vector<Field> kept;  // which the tallies read
  RightSides sides;
  if (has_pressure(problem) && (problem.keeps_budgets || !grid.walled())) {
    // One trip through real space forms the products and the powers.
    sides = right_sides_of(flow);
    const std::vector<Expression> products = take_out_products(flow, sides, kept);
    std::vector<Expression> powered = problem.keeps_budgets ? fields : std::vector<Expression>();
    if (!grid.walled()) powered.push_back(derivative(flow.vector("v")[x_axis], x_axis));
    const auto powers = flow.space->assign_with_powers(views_of(kept), products, powered);
    if (problem.keeps_budgets) note_powers(names, powers, sample);
    if (!grid.walled()) note_slope_powers(powers.back(), sample);
  }
  if (problem.keeps_budgets) {
    const Expression pressure = find_pressure(engine, flow, sides.of.at("v"), kept.emplace_back());
    Budgets(flow, sides, pressure).add_tallies(tallies);
  }
  tallies.measure(engine.space(), sample);
  for (const std::string& name : names)
    add_horizontal_gradients(grid, sample, name, sample.at(name + "_gradient_square"));
  if (!grid.walled()) sample_box(flow, sides, sample);
  return sample;
}

}  // namespace wraith
