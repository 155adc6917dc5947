#include "output/formula_values.hpp"

#include "formula/tape.hpp"
#include "problem/typed/names.hpp"
#include "problem/typed/terms.hpp"
#include "stepping/multiplier.hpp"
#include "support/finite.hpp"

namespace wraith {

FormulaValues::FormulaValues(Engine& engine, const Flow& flow, bool keeps_tables)
    : engine_(engine),
      flow_(flow),
      own_store_(&engine.space()),
      interpreter_(vocabulary()),
      lowering_(interpreter_.graph(), flow.grid(), keeps_tables ? flow.store : own_store_, slots_) {
}

Vocabulary FormulaValues::vocabulary() {
  Vocabulary words = vocabulary_of(flow_);
  if (has_pressure(flow_.problem))
    words.costly_fields["p"] = [this] {
      return find_pressure(engine_, flow_, right_sides_of(flow_).of.at("v"), pressure_);
    };
  return words;
}

Expression FormulaValues::on_planes(Graph::Id id) {
  Expression expression = lowering_.on_planes(id);
  fill_slots();
  return expression;
}

Expression FormulaValues::in_columns(Graph::Id id) {
  Expression expression = lowering_.in_columns(id);
  fill_slots();
  return expression;
}

std::vector<double> FormulaValues::at(Graph::Id id, const Positions& positions) {
  const Graph& graph = interpreter_.graph();
  if (graph.is_linear(id)) return values_at(space(), in_columns(id), positions);
  std::vector<std::pair<std::shared_ptr<double>, std::vector<double>>> leaves;
  Tape tape(graph, id, [&](Graph::Id leaf) -> Slot {
    if (graph.is_uniform(leaf)) return lowering_.slot_of(leaf);
    const Expression value = graph.is_linear(leaf) ? in_columns(leaf) : dealiased(in_columns(leaf));
    return leaves.emplace_back(std::make_shared<double>(), values_at(space(), value, positions))
        .first;
  });
  fill_slots();
  const auto [nx, ny, nz] = positions.counts(flow_.grid());
  std::vector<double> values(space().communicator().is_root() ? nx * ny * nz : 0);
  const bool is_placed = graph.depends(id, Graph::on_position);
  for (Index i = 0; i < length(values); ++i) {
    for (const auto& [slot, found] : leaves) *slot = found[i];
    const std::array<double, 3> point =
        is_placed ? positions.point(flow_.grid(), i) : std::array<double, 3>{};
    values[i] = tape({point[x_axis], point[y_axis], point[z_axis], flow_.time});
  }
  return values;
}

std::vector<RealArray> FormulaValues::on_grid(const Formula& formula) {
  std::vector<RealArray> slabs;
  double sum = 0;
  for (const Graph::Id part : interpreter_.interpret(formula)) {
    RealArray& slab = slabs.emplace_back(space().make_slab());
    space().to_real(on_planes(part), slab.view(), Domain::spectral);
    for (Index i = 0; i < slab.size(); ++i) sum += 0 * slab[i];
  }
  if (space().communicator().any(!is_finite(sum))) refuse_infinite(formula);
  return slabs;
}

void FormulaValues::refuse_infinite(const Formula& formula) const {
  formula.refuse_at(
      0,
      fmt::format("it is not finite for the fields at t = {:g}; keep it finite, with max or where",
                  flow_.time));
}

}  // namespace wraith
