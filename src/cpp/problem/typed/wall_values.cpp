#include "problem/typed/wall_values.hpp"

#include <fftw3.h>

#include "formula/lowering.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using WallVisitor = std::function<void(const Formula&, const Component&, Graph&, Graph::Id)>;

/// Shows each component that the formulas of a wall give, with its value or its outward slope.
void visit_wall(const Problem& problem, int side, const WallVisitor& visit) {
  if (problem.formulas.walls.at(side).empty()) return;
  FieldStore placeholders;
  Vocabulary vocabulary = vocabulary_of(placeholder_flow(problem, placeholders));
  vocabulary.height = side * problem.grid.side(z_axis);
  Interpreter interpreter(vocabulary);
  Graph& graph = interpreter.graph();
  for (const Formula& formula : problem.formulas.walls.at(side)) {
    const auto [name, is_slope] = read_wall_key(problem.equations, formula.key());
    const std::vector<Component> targets = components_named(problem.equations, name);
    const Tensor value = interpreter.interpret(formula, length(targets));
    for (Index i = 0; i < length(targets); ++i) {
      if (graph.depends(value[i], Graph::on_grid | Graph::on_means))
        formula.refuse_at(0,
                          "what a wall imposes is a function of x, y and t; leave out the fields, "
                          "means and noise");
      visit(formula, targets[i], graph, graph.scale(is_slope && side == 0 ? -1 : 1, value[i]));
    }
  }
}

}  // namespace

std::pair<std::string, bool> read_wall_key(const Equations& equations, const std::string& key) {
  const bool is_slope =
      starts_with(key, Formulas::slope_prefix) && components_named(equations, key).empty();
  return {key.substr(is_slope ? Formulas::slope_prefix.size() : 0), is_slope};
}

WallValues::Entry::Entry(const Grid& grid, const Graph& graph, Graph::Id value,
                         const Formula& given)
    : formula(given),
      varies_in_time(graph.depends(value, Graph::on_time)),
      grid_(grid),
      tape_(graph, value),
      nx_(graph.depends(value, 1U << x_axis) ? grid.nx : 1),
      ny_(graph.depends(value, 1U << y_axis) ? grid.ny : 1),
      values_(nx_ * ny_),
      amplitudes_((nx_ / 2 + 1) * ny_),
      transform_(fftw_plan_dft_r2c_2d(static_cast<int>(ny_), static_cast<int>(nx_), values_.data(),
                                      reinterpret_cast<fftw_complex*>(amplitudes_.data()),
                                      FFTW_ESTIMATE | FFTW_UNALIGNED),
                 fftw_destroy_plan) {}

Complex WallValues::Entry::amplitude(Index kx_index, Index ky_index) const {
  if (2 * kx_index >= nx_ || ky_index >= ny_ || 2 * ky_index == ny_) return 0;
  return amplitudes_[ky_index * (nx_ / 2 + 1) + kx_index] / static_cast<double>(nx_ * ny_);
}

void WallValues::Entry::set_time(double time) {
  double square = 0;
  for (Index i = 0; i < length(values_); ++i) {
    const double x = grid_.coordinate(x_axis, i % nx_);
    const double y = grid_.coordinate(y_axis, i / nx_);
    values_[i] = tape_({x, y, 0, time});
    if (!is_finite(values_[i]))
      formula.refuse_at(
          0,
          fmt::format(
              "it is not finite at x = {:g}, y = {:g}, t = {:g}; keep it finite, with max or where",
              x, y, time));
    square += values_[i] * values_[i];
  }
  rms_ = std::sqrt(square / static_cast<double>(length(values_)));
  fftw_execute(static_cast<fftw_plan>(transform_.get()));
}

WallValues::WallValues(const Problem& problem) {
  for (const int side : {0, 1}) {
    visit_wall(problem, side,
               [&](const Formula& formula, const Component& target, Graph& graph, Graph::Id value) {
                 Entry& entry = *entries_.emplace_back(
                     std::make_unique<Entry>(problem.grid, graph, value, formula));
                 entry.unknown = target.unknown->name;
                 entry.component = target.index;
                 entry.side = side;
                 if (target.unknown->is_solenoidal) find_or_add(solenoidal_, entry.unknown);
               });
  }
}

bool WallValues::set_time(double time) {
  bool has_changed = false;
  const std::optional<double> before = std::exchange(time_, std::nullopt);
  for (const auto& entry : entries_) {
    if (before && (before == time || !entry->varies_in_time)) continue;
    entry->set_time(time);
    has_changed = true;
  }
  for (const auto& entry : entries_) {
    if (has_changed && entry->component == z_axis && contains(solenoidal_, entry->unknown))
      check_volume(*entry, time);
  }
  time_ = time;
  return has_changed;
}

void WallValues::check_volume(const Entry& entry, double time) const {
  double inflow = 0;
  double scale = 0;
  for (const auto& other : entries_) {
    if (other->unknown != entry.unknown || other->component != z_axis) continue;
    inflow += (other->side == 0 ? 1 : -1) * other->amplitude(0, 0).real();
    scale += other->rms();
  }
  if (std::abs(inflow) <= 1e-7 * scale) return;
  entry.formula.refuse_at(
      0, fmt::format("at t = {:g} the walls let fluid {} at a mean speed of {:.9g}, which a "
                     "solenoidal flow cannot take up; give both walls "
                     "the same mean",
                     time, inflow > 0 ? "in" : "out", std::abs(inflow)));
}

Expression wall_acceleration(const Flow& flow, const Unknown& unknown) {
  Expression sum;
  for (const int side : {0, 1}) {
    visit_wall(flow.problem, side,
               [&](const Formula&, const Component& target, Graph& graph, Graph::Id value) {
                 if (target.unknown->name != unknown.name || target.index != z_axis) return;
                 const Graph::Id height =
                     graph.scale(1 / flow.grid().side(z_axis), graph.coordinate(z_axis));
                 const Graph::Id share = side == 0 ? graph.add(Graph::one, height, -1) : height;
                 Slots slots;
                 sum = sum + Lowering(graph, flow.grid(), flow.store, slots)
                                 .in_columns(graph.multiply(
                                     share, graph.differentiate(value, Graph::time_axis)));
                 slots.fill(*flow.space, {flow.time});
               });
  }
  return sum;
}

}  // namespace wraith
