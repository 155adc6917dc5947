// The advance in time. The files simulation_*.cpp have the rest of the class.

#include "run/simulation.hpp"

#include "support/error.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;

}  // namespace

void Simulation::prepare() {
  if (!stepper_)
    stepper_ = spaces_->engine().make_stepper(configuration_.equations, configuration_.build.stages,
                                              *state_);
}

void Simulation::step(Index limit) {
  const Schedule& schedule = configuration_.schedule;
  prepare();
  const bool watches = steps_taken_ % watch_interval == 0;
  if (watches || checked_at_ < 0) check_finite();
  step_control_.watch_waves(space(), state_->fields);

  const Index stop = timeline_.next_stop(limit);
  const double remaining =
      static_cast<double>(stop - timeline_.step()) * schedule.dt - timeline_.lead();
  const double dt = step_control_.choose(stepper_->begin_step(watches || schedule.cfl > 0),
                                         remaining, state_->last_dt);
  const bool lands = dt == remaining;
  // This step masks whatever the run was given, so that afterwards only live modes need be kept.
  const bool prunes = configuration_.prunes && !spaces_->is_pruned() && --steps_before_pruning_ < 0;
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
  if (configuration_.equations.flow_rate) holding_force_ = stepper_->holding_force();
  if (prunes) set_pruned(true);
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
  if (is_finite(space().means({{sum, Mean::Region::period}})[0])) return;
  checked_at_ = -1;  // so that a caller who goes on is told again
  if (steps_taken_ == 0)
    refuse("the initial fields or forces are not finite; check the fragments and their parameters");
  const double advice = std::min(step_control_.advised_dt(), state_->last_dt / 2);
  fail(Status::diverged,
       "the fields are no longer finite at step {} (t = {:g}); the CFL number was last {:.3g}. "
       "Try dt = {:.2g}{}, or a finer grid. Nothing of this state was written",
       timeline_.current_step(), timeline_.time(), step_control_.courant(),
       advice * static_cast<double>(configuration_.schedule.refinement),
       configuration_.schedule.cfl > 0 ? " with a lower cfl" : " or cfl = 0.5 in &wraith");
}

}  // namespace wraith
