#include "stepping/pruning.hpp"

namespace wraith {
namespace {

std::unique_ptr<Engine> engine_like(const Space& space, Sharing sharing) {
  SpaceSettings settings = space.settings();
  settings.sharing = sharing;
  return make_engine(settings, space.communicator());
}

/// The sums of squares of all listed modes, and of those that `pruned` does not store. They are
/// taken in double precision, where those of a weak field do not underflow.
std::vector<double> powers_of(const ColumnList& columns, const Space& pruned) {
  const Decomposition& decomposition = pruned.decomposition();
  std::vector<double> powers(2);
  for (Index i = 0; i < columns.size(); ++i) {
    const bool is_stored = decomposition.owner(columns.kx_index(i), columns.ky_index(i)) >= 0;
    for (Index m = 0; m < columns.points(); ++m) {
      const double power = std::norm(columns.values(i)[m]);
      powers[0] += power;
      if (!is_stored || 2 * std::abs(signed_mode(m, columns.points())) > decomposition.modes())
        powers[1] += power;
    }
  }
  pruned.communicator().sum(powers);
  return powers;
}

}  // namespace

Space& Spaces::whole() {
  if (!is_pruned()) return stepping();
  if (!whole_) whole_ = engine_like(stepping(), Sharing::balanced);
  return whole_->space();
}

SplitField Spaces::split(const Field& field, double negligible) {
  if (!is_pruned()) return {field};
  ColumnList columns = ColumnList::of(whole(), field, Domain::spectral);
  const std::vector<double> powers = powers_of(columns, stepping());
  const Field stored = stepping().make_field();
  columns.add_to(stepping(), stored.view(), Domain::spectral,
                 same_modes(columns.points(), stepping()));
  if (powers[1] <= negligible * negligible * powers[0]) return {stored};
  const Field others = whole().make_field();
  whole().assign({others.view()}, {field});
  redistribute(stepping(), -1 * Expression(stored), whole(), others.view());
  return {stored, others};
}

Field Spaces::joined(const SplitExpression& value) {
  Field field = whole().make_field();
  add_to(value, whole(), field.view());
  return field;
}

SplitField Spaces::make_field(const Fill& fill) {
  const Field field = whole().make_field();
  fill(whole(), field.view());
  return split(field, round_off(stepping().precision()));
}

SplitField Spaces::make_field(ColumnList columns) {
  const Decomposition& stored = stepping().decomposition();
  bool is_whole = columns.points() > stored.modes();
  for (Index i = 0; i < columns.size(); ++i)
    is_whole = is_whole || stored.owner(columns.kx_index(i), columns.ky_index(i)) < 0;
  is_whole = stepping().communicator().any(is_whole);
  Space& space = is_whole ? whole() : stepping();
  const Field field = space.make_field();
  columns.add_to(space, field.view(), Domain::spectral, same_modes(columns.points(), space));
  return is_whole ? split(field, 0) : SplitField{field};
}

ColumnList Spaces::columns_of(const SplitField& field) {
  const Field all = field.others ? joined(value_of(field)) : field.stored;
  Space& space = field.others ? whole() : stepping();
  ColumnList columns(0);
  space.communicator().together([&] { columns = ColumnList::of(space, all, Domain::spectral); });
  return columns;
}

void Spaces::to_real(const SplitExpression& value, RealView target, Domain domain) {
  if (value.others.is_zero()) return stepping().to_real(value.stored, target, domain);
  whole().to_real(joined(value), target, domain);
}

void Spaces::add_to(const SplitExpression& value, Space& space, FieldView target) {
  redistribute(stepping(), value.stored, space, target);
  if (!value.others.is_zero()) redistribute(whole(), value.others, space, target);
}

void Spaces::accumulate(SplitField& target, const SplitExpression& value) {
  stepping().assign({target.stored.view()}, {target.stored + value.stored});
  if (value.others.is_zero()) return;
  if (!target.others) target.others = whole().make_field();
  whole().assign({target.others.view()}, {target.others + value.others});
}

void Spaces::shift_phase(const SplitField& field, Complex factor) {
  if (field.stored) stepping().shift_phase(field.stored.view(), factor);
  if (field.others) whole().shift_phase(field.others.view(), factor);
}

void Spaces::prune(const NamedFields& state, const NamedSplitFields& fields) {
  whole_ = std::exchange(engine_, engine_like(stepping(), Sharing::pruned));
  stepping().profile() = whole().profile();
  for (const auto& [name, field] : state) {
    const Field whole_field = std::exchange(*field, stepping().make_field());
    redistribute(whole(), whole_field, stepping(), field->view());
  }
  bool needs_whole = false;
  for (const auto& [name, field] : fields) {
    if (!field->stored) continue;
    *field = split(field->stored, round_off(stepping().precision()));
    needs_whole = needs_whole || field->others;
  }
  if (!needs_whole) whole_.reset();
}

void Spaces::unprune(const NamedFields& state, const NamedSplitFields& fields) {
  for (const auto& [name, field] : state) *field = joined({*field});
  for (const auto& [name, field] : fields) {
    if (field->stored) *field = {joined(value_of(*field))};
  }
  whole().profile() = stepping().profile();
  engine_ = std::move(whole_);
}

}  // namespace wraith
