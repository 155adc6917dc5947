#include "run/field_owner.hpp"

#include "problem/typed/names.hpp"
#include "problem/typed/terms.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

/// A run whose state keeps getting modes past the 2/3 rule should not move between the spaces at
/// every step.
constexpr Index pruning_delay = 8;

State make_state(FieldStore& store, const Configuration& configuration,
                 const Communicator& communicator) {
  std::optional<State> state;
  communicator.together([&] {
    state.emplace(store, configuration.equations, configuration.grid.basis(),
                  configuration.schedule.dt);
  });
  return *state;
}

bool has_dead_modes(Space& space, const SplitField& field) {
  const Expression value = field.stored;
  const std::vector<double> squares =
      space.means({{square(value - dealiased(value))}, {square(value)}});
  return field.others || squares[0] > std::pow(round_off(space.precision()), 2) * squares[1];
}

bool has_divergence(Space& space, const Vector& vector) {
  const std::vector<double> squares =
      space.means({{square(divergence(vector))}, {square(curl(vector))}});
  return squares[0] > std::pow(16 * round_off(space.precision()), 2) * squares[1];
}

/// Whether vy is zero, and neither the walls, the terms nor the force would change that.
bool keeps_vy_zero(Flow flow, const Expression& force) {
  const auto& walls = flow.equations().walls<VelocityWalls>("v");
  if (walls[0].velocity[y_axis] != 0 || walls[1].velocity[y_axis] != 0 || force.constant != 0)
    return false;
  for (const std::vector<Formula>& wall : flow.problem.formulas.walls) {
    if (has_formula_for(wall, "v") || has_formula_for(wall, "vy") || has_formula_for(wall, "dz_vy"))
      return false;
  }
  const Expression vy = std::exchange(flow.fields.at("v")[y_axis], {});
  const RightSide side = right_sides_of(flow).of.at("v");
  if (!without_derivatives(side.terms()[y_axis], y_axis).is_zero() ||
      !side.unfiltered_terms.empty())
    return false;

  constexpr double magnification = 0x1p100;  // so that no seed of an instability squares to zero
  Sum<Expression> squares = square(magnification * vy);
  for (const FieldView& field : fields_of({force}))
    squares = squares + square(magnification * Expression(field));
  return flow.space->means({{squares, Mean::Region::period}})[0] == 0;
}

}  // namespace

FieldOwner::FieldOwner(const Configuration& configuration, const SpaceSettings& settings,
                       const Communicator& communicator)
    : configuration_(configuration),
      spaces_(settings, communicator),
      store_(&space()),
      state_(make_state(store_, configuration, communicator)),
      forcing_(configuration),
      prunes_(configuration.prunes) {
  communicator.together([&] {
    for (const Unknown& unknown : configuration.equations.unknowns) {
      for (Index i = 0; i < unknown.size(); ++i) {
        if (!unknown.is_stepped) idle_fields_[unknown.components[i]] = {space().make_field()};
        if (configuration.output.mean_fields && !unknown.time_means.empty())
          running_sums_[unknown.time_means[i]] = {space().make_field()};
      }
    }
  });
}

ReportedFlow FieldOwner::flow_of(const Fields& fields) {
  ReportedFlow flow{{configuration_, store_, expressions_of(fields), {}, &space()}, configuration_};
  for (const NamedUnknown& unknown : configuration_.unknowns) {
    for (Index i = 0; i < unknown.size() && !unknown.is_stepped; ++i)
      flow.fields[unknown.name].emplace_back(idle_fields_.at(unknown.components[i]).stored);
  }
  return flow;
}

NamedFields FieldOwner::state_fields() {
  NamedFields named;
  for (const Unknown& unknown : configuration_.equations.stepped()) {
    for (Index i = 0; i < unknown.size(); ++i)
      named[unknown.components[i]] = &state_.fields.at(unknown.name)[i];
    if (state_.multipliers.count(unknown.name) > 0)
      named[unknown.multiplier] = &state_.multipliers.at(unknown.name);
  }
  return named;
}

NamedSplitFields FieldOwner::split_fields() {
  NamedSplitFields named = forcing_.fields();
  for (auto& [name, field] : idle_fields_) named[name] = &field;
  for (auto& [name, field] : running_sums_) named[name] = &field;
  return named;
}

void FieldOwner::set(const std::string& name, const SplitField& field, Setter setter) {
  for (const Unknown& unknown : configuration_.equations.unknowns) {
    if (!contains(unknown.components, name)) continue;
    if (setter == Setter::program) {
      if (set_by_program_.insert(unknown.name).second) ++equations_version_;
      if (unknown.is_stepped && unknown.is_solenoidal && !configuration_.grid.walled())
        unprojected_.insert(unknown.name);
    }
    if (unknown.is_given) return set_given(name, field);
  }
  if (state_fields().count(name) > 0) return set_state(name, field);
  const std::map<std::string, std::string> files = forcing_.new_force_files();
  *split_fields().at(files.count(name) > 0 ? files.at(name) : name) = field;
  forcing_.changed();
}

void FieldOwner::set_given(const std::string& name, const SplitField& field) {
  idle_fields_.at(name) = field;
  equations_changed();
  if (!has_dead_modes(space(), field)) return;
  prunes_ = false;  // the terms must see those modes
  if (spaces_.is_pruned()) set_pruned(false);
}

void FieldOwner::set_state(const std::string& name, const SplitField& field) {
  ++version_;
  if (field.others) {
    // The first stage must see these modes, so the next steps are taken in the whole space.
    const Field whole = spaces_.joined(value_of(field));
    set_pruned(false);
    *state_fields().at(name) = whole;
    steps_before_pruning_ = has_stepped_ ? pruning_delay : 0;
  } else if (stepper_) {  // which refers to the state's memory
    space().assign({state_fields().at(name)->view()}, {field.stored});
  } else {
    *state_fields().at(name) = field.stored;
  }
}

void FieldOwner::modify(const Unknown& unknown,
                        const std::function<void(const std::vector<Field>&)>& change) {
  std::vector<Field> fields;
  fields.reserve(unknown.size());
  for (const std::string& name : unknown.components)
    fields.push_back(unknown.is_stepped ? *state_fields().at(name) : idle_fields_.at(name).stored);
  change(fields);
  ++version_;
  if (unknown.is_given) equations_changed();
}

void FieldOwner::equations_changed() {
  ++version_;
  ++equations_version_;
  store_ = FieldStore(&space());  // its tables are of the old coefficients
}

void FieldOwner::project_what_was_set() {
  for (const std::string& name : std::exchange(unprojected_, {})) {
    const std::vector<Field>& parts = state_.fields.at(name);
    space().assign(views_of(parts), components_of(solenoidal(vector_of(parts))));
    ++touches_;
  }
}

/// Between walls with ny = 1, the steps do without a vy that stays zero.
bool FieldOwner::can_leave_out_vy() {
  if (!configuration_.grid.walled() || configuration_.grid.ny > 1 ||
      !configuration_.equations.has("v"))
    return false;
  const Forces forces = forcing_.at(0.5);  // at which both parts of a blend count
  const std::array versions{version_, forces.version};
  if (std::exchange(spanwise_review_, versions) != versions)
    has_no_vy_ = keeps_vy_zero(flow_of(state_.fields), forces.values.at("v")[y_axis]);
  return has_no_vy_;
}

/// No step takes away the divergence that a fragment's field or force has brought, so the forms of
/// advection differ from then on.
bool FieldOwner::allows_any_form() {
  const Unknown* fluid = configuration_.equations.find(fluid_name(configuration_.equations));
  if (configuration_.grid.walled() || fluid == nullptr || !fluid->is_solenoidal) return false;
  if (std::exchange(form_review_[0], version_) != version_) {
    const std::vector<Field>& parts = state_.fields.at(fluid->name);
    const auto is_aliased = [&](const Field& part) { return has_dead_modes(space(), {part}); };
    needs_usual_form_ =
        has_divergence(space(), vector_of(parts)) ||
        (spaces_.is_pruned() && std::any_of(parts.begin(), parts.end(), is_aliased));
    form_review_[1] = -1;
  }
  const Forces forces = forcing_.at(0.5);
  if (std::exchange(form_review_[1], forces.version) != forces.version && !needs_usual_form_ &&
      forces.set_by_program.count(fluid->name) == 0)
    needs_usual_form_ = has_divergence(space(), vector_of(forces.values.at(fluid->name)));
  return spaces_.is_pruned() && !needs_usual_form_;
}

StagePlan FieldOwner::plan_for(const Fields& fields) {
  Flow flow = flow_of(fields);
  flow.allows_any_form = planned_.allows_any_form;
  if (planned_.leaves_out_vy) flow.fields.at("v")[y_axis] = {};
  StagePlan plan = plan_stage(flow, right_sides_of(flow), planned_.frame);
  for (Equation& equation : plan.equations) {
    Unknown& unknown = equation.unknown;
    if (unknown.mean_rule == Unknown::MeanRule::erased && is_set_by_program(unknown))
      unknown.mean_rule = Unknown::MeanRule::held;
  }
  return plan;
}

Stepper& FieldOwner::stepper(const Frame& frame, bool may_fail) {
  // A force that a program has set keeps the mean that it gives, even once it is replaced.
  for (const Unknown& unknown : configuration_.equations.unknowns) {
    if (unknown.is_stepped && forcing_.is_set_by_program(unknown) &&
        set_by_program_.insert(unknown.name).second)
      ++equations_version_;
  }
  const Plan wanted{may_fail,           !may_fail && can_leave_out_vy(),
                    allows_any_form(),  frame,
                    equations_version_, version_ + touches_};
  const Plan old = std::exchange(planned_, wanted);
  if (wanted.may_fail != old.may_fail || wanted.leaves_out_vy != old.leaves_out_vy)
    stepper_.reset();
  if (!stepper_) {
    const auto plan = [this](const Fields& fields) { return plan_for(fields); };
    stepper_ = spaces_.engine().make_stepper({configuration_, plan, may_fail}, state_);
  } else if (wanted.equations != old.equations || wanted.frame != old.frame ||
             wanted.allows_any_form != old.allows_any_form) {
    stepper_->equations_changed();
  } else if (wanted.state != old.state) {
    stepper_->state_changed();
  }
  return *stepper_;
}

/// A step masks whatever the run was given, so that afterwards only live modes need be kept.
bool FieldOwner::is_about_to_prune() const {
  return prunes_ && !spaces_.is_pruned() && steps_before_pruning_ <= 0;
}

void FieldOwner::finish_step() {
  has_stepped_ = true;
  if (is_about_to_prune()) {
    set_pruned(true);
  } else if (steps_before_pruning_ > 0) {
    --steps_before_pruning_;
  }
}

void FieldOwner::set_pruned(bool is_pruned) {
  stepper_.reset();
  store_ = FieldStore();
  if (is_pruned) {
    spaces_.prune(state_fields(), split_fields());
  } else {
    spaces_.unprune(state_fields(), split_fields());
  }
  store_ = FieldStore(&space());
  forcing_.changed();
}

Sharing FieldOwner::sharing_of(const StoredState& stored, const Configuration& configuration) {
  return stored.number("fields.are_pruned") > 0 && configuration.prunes ? Sharing::pruned
                                                                        : Sharing::balanced;
}

void FieldOwner::save(NamedNumbers& numbers) const {
  numbers["fields.last_dt"] = {state_.last_dt};
  numbers["fields.last_stage_length"] = {state_.last_stage_length};
  numbers["fields.are_pruned"] = {spaces_.is_pruned() ? 1.0 : 0.0};
  numbers["fields.steps_before_pruning"] = {static_cast<double>(steps_before_pruning_)};
  if (form_review_[0] == version_)
    numbers["fields.needs_usual_form"] = {needs_usual_form_ ? 1.0 : 0.0};
  for (const std::string& name : set_by_program_) numbers["fields.set_by_program:" + name] = {};
  for (const std::string& name : unprojected_) numbers["fields.unprojected:" + name] = {};
  forcing_.save(numbers);
}

ColumnSources FieldOwner::columns() {
  ColumnSources sources;
  const auto add = [&](const std::string& name, const SplitField& field) {
    if (field.stored) sources[name] = [this, field] { return spaces_.columns_of(field); };
  };
  for (const auto& [name, field] : state_fields()) add(name, {*field});
  for (const auto& [name, field] : split_fields()) add(name, *field);
  return sources;
}

void FieldOwner::restore(StoredState& stored) {
  const auto restore = [&](const std::string& name) {
    if (stored.has_field(name)) set(name, spaces_.make_field(stored.read_field(name)));
  };
  for (const auto& [name, field] : state_fields()) restore(name);
  for (const auto& [name, field] : split_fields()) restore(name);
  forcing_.restore(stored);
  if (stored.numbers().count("fields.needs_usual_form") > 0) {
    form_review_[0] = version_;
    needs_usual_form_ = stored.number("fields.needs_usual_form") > 0;
  }
  state_.last_dt = stored.number("fields.last_dt");
  state_.last_stage_length = stored.number("fields.last_stage_length");
  steps_before_pruning_ = static_cast<Index>(stored.number("fields.steps_before_pruning"));
  for (const Unknown& unknown : configuration_.equations.unknowns) {
    if (stored.numbers().count("fields.set_by_program:" + unknown.name) > 0)
      set_by_program_.insert(unknown.name);
    if (stored.numbers().count("fields.unprojected:" + unknown.name) > 0)
      unprojected_.insert(unknown.name);
  }
}

}  // namespace wraith
