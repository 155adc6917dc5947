#include "run/evaluation.hpp"

#include "stepping/multiplier.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

[[noreturn]] void refuse_infinite(const Formula& formula, double time) {
  formula.refuse_at(
      0,
      fmt::format("it is not finite for the fields at t = {:g}; keep it finite, with max or where",
                  time));
}

}  // namespace

FormulaValues::FormulaValues(const NamedView& view)
    : view_(view),
      space_(view.owner.space()),
      store_(&space_),
      interpreter_(vocabulary()),
      lowering_(interpreter_.graph(), space_.grid(), store_, slots_) {}

Vocabulary FormulaValues::vocabulary() {
  Vocabulary words = vocabulary_of(view_.flow());
  if (has_pressure(view_.configuration()))
    words.costly_fields["p"] = [this] { return find_pressure(); };
  return words;
}

Expression FormulaValues::find_pressure() {
  const ReportedFlow flow = view_.flow();
  pressure_ = space_.make_field();
  if (!flow.grid().walled()) {
    space_.assign({pressure_.view()}, {periodic_pressure(flow)});
    return pressure_;
  }
  RealArray slab = view_.real_field("pr");
  space_.from_real(slab.view(), pressure_.view(), Domain::spectral);
  // With a magnetic field the files hold the head.
  Expression pressure = pressure_;
  if (flow.has("a")) pressure = pressure - 0.5 * wraith::on_grid(square(flow.vector("v")));
  pressure.constant = -space_.means({{itself(pressure), Mean::Region::integral}})[0];
  space_.assign({pressure_.view()}, {dealiased(pressure)});
  return pressure_;
}

void FormulaValues::fill_slots() { slots_.fill(space_, {view_.time(), view_.time()}); }

std::vector<Expression> FormulaValues::on_planes(const Formula& formula) {
  std::vector<Expression> parts;
  for (const Graph::Id part : interpreter_.interpret(formula))
    parts.push_back(lowering_.on_planes(part));
  fill_slots();
  return parts;
}

std::vector<RealArray> FormulaValues::on_grid(const Formula& formula) {
  std::vector<RealArray> slabs;
  double sum = 0;
  for (const Expression& part : on_planes(formula)) {
    RealArray& slab = slabs.emplace_back(space_.make_slab());
    space_.to_real(part, slab.view(), Domain::spectral);
    for (Index i = 0; i < slab.size(); ++i) sum += 0 * slab[i];
  }
  if (space_.communicator().any(!is_finite(sum))) refuse_infinite(formula, view_.time());
  return slabs;
}

void FormulaValues::add_to_unknowns(const Formula& formula) {
  const Equations& equations = view_.configuration().equations;
  Expressions additions;
  for (const auto& [target, value] : assignments_of(formula, equations, interpreter_)) {
    additions[target.unknown->name].resize(target.unknown->size());
    additions.at(target.unknown->name)[target.index] = dealiased(lowering_.in_columns(value));
  }
  fill_slots();
  Fields parts;
  for (const auto& [name, values] : additions) {
    const std::vector<Field>& fields = parts[name] = make_fields(space_, *equations.find(name));
    space_.assign(views_of(fields), values);
    if (!is_finite(space_.mean(square(std::vector<Expression>(fields.begin(), fields.end())))))
      refuse_infinite(formula, view_.time());
  }
  for (const auto& part : parts) {
    const Unknown& unknown = *equations.find(part.first);
    if (unknown.is_solenoidal) remove_gradient(view_.owner.spaces().engine(), unknown, part.second);
    view_.owner.modify(unknown, [&](const std::vector<Field>& fields) {
      for (Index i = 0; i < length(fields); ++i)
        space_.assign({fields[i].view()}, {Expression(fields[i]) + part.second[i]});
    });
  }
}

}  // namespace wraith
