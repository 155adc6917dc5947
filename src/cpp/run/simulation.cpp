// The advance in time. The files simulation_*.cpp have the rest of the class.

#include "run/simulation.hpp"

#include "support/error.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;
constexpr Index resolution_interval = 50;

}  // namespace

void Simulation::prepare() {
  if (stepper_) return;
  const auto plan = [this](const Fields& fields) {
    const Flow flow{configuration_, store_, expressions_of(fields)};
    return plan_stage(flow, system().right_sides(flow), step_control_.frame());
  };
  stepper_ = spaces_->engine().make_stepper(
      {configuration_.equations, scheme_of(configuration_), plan}, *state_);
}

void Simulation::step(Index limit) {
  prepare();
  const bool watches = steps_taken_ % watch_interval == 0;
  if (watches || checked_at_ < 0) check_finite();
  if (steps_taken_ % resolution_interval == resolution_interval - 1 &&
      configuration_.output.benchmark == 0)
    watch_resolution();
  if (step_control_.watch(space(), stepper_->plan())) stepper_->equations_changed();

  // The first stage's terms do not depend on dt, and give the speeds from which it is chosen.
  const std::optional<Peaks> peaks =
      stepper_->begin_step(watches || configuration_.schedule.cfl > 0);
  const Index stop = timeline_.next_stop(limit);
  const double remaining = timeline_.time_until(stop);
  const double dt = step_control_.choose(stepper_->plan(), peaks, remaining, state_->last_dt);
  const Index landing = dt == remaining ? stop : 0;
  stepper_->finish_step(dt, forcing_.at(timeline_.forcing_age()), economise(landing, limit));

  ++steps_taken_;
  timeline_.advance(dt, landing);
  if (configuration_.equations.flow_rate) holding_force_ = stepper_->holding_force();
  prune_when_due();
}

const Resolution& Simulation::watch_resolution() {
  const Flow now = flow();
  const Resolution found =
      measure_resolution(space(), configuration_.equations, now.fields, timeline_.time());
  if (found.worst() > worst_resolution_.worst() || worst_resolution_.worst() == 0)
    worst_resolution_ = found;
  return worst_resolution_;
}

void Simulation::check_finite() {
  if (std::exchange(checked_at_, steps_taken_) == steps_taken_) return;
  Sum<Expression> sum;
  const Flow now = flow();
  for (const auto& [name, components] : now.fields) {
    sum = sum + square(components);
    if (steps_taken_ == 0) sum = sum + square(now.forces.at(name));
  }
  if (is_finite(space().means({{sum, Mean::Region::period}})[0])) return;
  checked_at_ = -1;  // so that a caller who goes on is told again
  if (steps_taken_ == 0)
    refuse("the initial fields or forces are not finite; check the fragments and their parameters");
  const double advice = std::min(step_control_.advised_dt(), state_->last_dt / 2);
  fail(Status::diverged,
       "the fields are no longer finite at step {} (t = {:g}); the CFL number was last {:.3g}. "
       "Try dt = {:.2g}{}, or a finer grid. Nothing of this state was written{}",
       timeline_.current_step(), timeline_.time(), step_control_.courant(),
       advice * static_cast<double>(configuration_.schedule.refinement),
       configuration_.schedule.cfl > 0 ? " with a lower cfl" : " or cfl = 0.5 in &wraith",
       worst_resolution_.is_poor() ? ". The run was " + worst_resolution_.describe() : "");
}

}  // namespace wraith
