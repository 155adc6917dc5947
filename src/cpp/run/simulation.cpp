// The advance in time. simulation_start.cpp has the rest of the class.

#include "run/simulation.hpp"

#include <cmath>
#include <limits>

#include "spectral/redistribution.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;

double power(Space& space, const std::map<std::string, Field>& fields) {
  Sum<Expression> sum;
  for (const auto& [name, field] : fields) sum = sum + square(Expression(field));
  return space.mean(sum);
}

}  // namespace

NamedFields Simulation::fields() {
  NamedFields named = forcing_.fields();
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(state_->fields[unknown]); ++i) {
      named[component_name(unknown, i)] = &state_->fields[unknown][i];
    }
  }
  if (state_->pressure) named["pr"] = &state_->pressure;
  if (state_->gauge) named["ph"] = &state_->gauge;
  for (auto& [name, field] : running_sums_) named[name] = &field;
  return named;
}

std::optional<Expression> Simulation::expression(const std::string& name) const {
  std::map<std::string, Expression> known;
  const auto add = [&](char letter, const Vector& vector) {
    for (int axis = 0; axis < 3; ++axis) known[{letter, "xyz"[axis]}] = vector[axis];
  };
  const Expressions acting = forces();
  add('v', state_->velocity());
  add('w', curl(state_->velocity()));
  add('f', vector_of(acting[Unknown::velocity]));
  if (configuration_.has(Unknown::scalar)) {
    known["th"] = state_->scalar();
    known["fs"] = acting[Unknown::scalar][0];
  }
  if (configuration_.has(Unknown::potential)) {
    add('a', state_->potential());
    add('b', curl(state_->potential()));
    add('j', laplacian(state_->potential()));  // upstream's sign, on which users' scripts rely
    add('m', vector_of(acting[Unknown::potential]));
  }
  const auto found = known.find(name);
  return found == known.end() ? std::nullopt : std::optional(found->second);
}

Expressions Simulation::forces() const {
  Expressions values = forcing_.at(timeline_.forcing_age()).values;
  values[Unknown::velocity][x_axis].constant += holding_force_;
  return values;
}

bool Simulation::overwrite(const std::string& name, const std::function<void(FieldView)>& fill) {
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < length(state_->fields[unknown]); ++i) {
      if (name == component_name(unknown, i, true)) {
        const Field field = space().make_field();
        fill(field.view());
        forcing_.replace(unknown, i, field);
        return true;
      }
      if (name != component_name(unknown, i)) continue;
      const FieldView field = state_->fields[unknown][i].view();
      space().assign({field}, {Expression()});
      fill(field);
      if (stepper_) stepper_->state_changed();
      checked_at_ = -1;
      return true;
    }
  }
  return false;
}

void Simulation::add_to_running_sums() {
  std::vector<FieldView> targets;
  std::vector<Expression> values;
  for (const auto& [name, field] : running_sums_) {
    targets.push_back(field.view());
    values.push_back(field + expression(name.substr(name.find('_') + 1)).value_or(Expression()));
  }
  if (!targets.empty()) space().assign(targets, values);
}

void Simulation::update_forcing() {
  if (!timeline_.is_on_step() || !timeline_.forcing_due(timeline_.step())) return;
  timeline_.forcing_updated();
  if (configuration_.forcing_update == ForcingUpdate::random_phase) {
    double& stored = changed_values_.emplace("seed", configuration_.seed).first->second;
    auto seed = static_cast<std::int32_t>(stored);
    forcing_.shift_phases(space(), seed);
    stored = seed;
  } else if (configuration_.forcing_update == ForcingUpdate::user_scheme) {
    run_fragment("incscheme.f90");
  } else {
    ++draws_;
    for (const Unknown unknown : all_unknowns) {
      if (!forcing_.is_blended(unknown)) continue;
      forcing_.retire(unknown);
      make_force(unknown);
    }
  }
}

double Simulation::choose_dt(const std::vector<double>& crossing_rates, double remaining) {
  const Schedule& schedule = configuration_.schedule;
  if (crossing_rates.empty()) return remaining;
  const Stability stability(configuration_, crossing_rates);
  double dt = remaining;
  if (schedule.cfl > 0) {
    // From rest nothing limits the step but the force, so it starts at dt and may only double.
    const double longest =
        std::min(stability.step_for(schedule.cfl), 2 * std::max(schedule.dt, state_->last_dt));
    if (!(longest > 1e-6 * schedule.dt)) {
      check_finite();
      fail(Status::diverged,
           "at step {} (t = {:g}) the CFL limit fell below a millionth of dt, so the run is "
           "blowing up; lower cfl in &wraith, or use a finer grid",
           timeline_.current_step(), timeline_.time());
    }
    dt /= std::ceil(remaining / longest - 1e-9);
  } else if (const std::string limit = stability.broken_limit(dt);
             steps_taken_ == 0 && !limit.empty()) {
    console_.warning(
        fmt::format("dt = {:g} is past {}; dt = {:.2g} would be safe, or set cfl = 0.5 in &wraith",
                    dt, limit, stability.safe_step()));
  }
  if (std::isfinite(stability.courant(dt)) && stability.courant(dt) > 0)
    courant_ = stability.courant(dt);
  if (steps_taken_ == 0 || (courant_ < 1 && stability.courant(dt) > 0))
    advised_dt_ = stability.safe_step();
  return dt;
}

void Simulation::prepare() {
  if (!stepper_)
    stepper_ =
        engine_->make_stepper(configuration_.equations, configuration_.build.stages, *state_);
}

void Simulation::step(Index limit) {
  const Schedule& schedule = configuration_.schedule;
  prepare();
  const bool watches = steps_taken_ % watch_interval == 0;
  if (watches) check_finite();

  const Index stop = timeline_.next_stop(limit);
  const double remaining =
      static_cast<double>(stop - timeline_.step()) * schedule.dt - timeline_.lead();
  const double dt = choose_dt(stepper_->begin_step(watches || schedule.cfl > 0), remaining);
  const bool lands = dt == remaining;
  const bool prunes =
      may_prune_ && !space().grid().walled() && settings_.sharing != Sharing::pruned;
  Stepper::Options options;
  options.keeps_potentials = lands && (stop == limit || timeline_.fields_due(stop));
  const bool series_use_planes = configuration_.build.dialect == Dialect::ghost;
  options.prepares_next =
      !prunes && !(lands && (timeline_.fields_due(stop) || timeline_.transfers_due(stop) ||
                             (series_use_planes && timeline_.series_due(stop))));
  stepper_->finish_step(dt, forcing_.at(timeline_.forcing_age()), options);

  ++steps_taken_;
  if (lands) {
    timeline_.land_on(stop);
  } else {
    timeline_.add_lead(dt);
  }
  if (configuration_.equations.flow_rate != 0) holding_force_ = stepper_->holding_force();
  if (prunes) prune();
}

void Simulation::check_finite() {
  if (std::exchange(checked_at_, steps_taken_) == steps_taken_) return;
  Sum<Expression> sum;
  for (const std::vector<Field>& components : state_->fields) {
    for (const Field& field : components) sum = sum + square(Expression(field));
  }
  if (steps_taken_ == 0) {
    for (const std::vector<Expression>& components : forces()) {
      for (const Expression& force : components) sum = sum + square(force);
    }
  }
  if (std::isfinite(space().means({{sum, Mean::Region::period}})[0])) return;
  if (steps_taken_ == 0)
    refuse("the initial fields or forces are not finite; check the fragments and their parameters");
  const double advice = std::min(advised_dt_, state_->last_dt / 2);
  fail(Status::diverged,
       "the fields are no longer finite at step {} (t = {:g}); the CFL number was last {:.3g}. "
       "Try dt = {:.2g}{}, or a finer grid. Nothing of this state was written",
       timeline_.current_step(), timeline_.time(), courant_,
       advice * static_cast<double>(configuration_.schedule.refinement),
       configuration_.schedule.cfl > 0 ? " with a lower cfl" : " or cfl = 0.5 in &wraith");
}

/// The first step has masked whatever the run was given, so from now on only live modes are kept.
void Simulation::prune() {
  SpaceSettings settings = settings_;
  settings.sharing = Sharing::pruned;
  std::unique_ptr<Engine> engine = make_engine(settings, communicator_);
  const auto moved = [&](const Field& field) {
    Field result = engine->space().make_field();
    redistribute(space(), field, engine->space(), result.view());
    return result;
  };
  if (!running_sums_.empty()) {  // they may hold dead modes of the first state, which must stay
    std::map<std::string, Field> kept;
    for (const auto& [name, field] : running_sums_) kept[name] = moved(field);
    const double round_off = settings.precision == Precision::single ? 1e-6 : 1e-14;
    may_prune_ = power(engine->space(), kept) >= (1 - round_off) * power(space(), running_sums_);
    if (!may_prune_) return;
  }
  stepper_.reset();
  for (const auto& [name, field] : fields()) {
    if (*field) *field = moved(*field);
  }
  engine->space().profile() = space().profile();
  engine_ = std::move(engine);
  settings_ = settings;
  forcing_.changed();
}

}  // namespace wraith
