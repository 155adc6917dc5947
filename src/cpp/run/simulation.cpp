// The advance in time. The files simulation_*.cpp have the rest of the class.

#include "run/simulation.hpp"

namespace wraith {
namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;
constexpr Index resolution_interval = 50;

}  // namespace

void Simulation::prepare() {
  if (stepper_) return;
  const auto plan = [this](const Fields& fields) {
    const Flow flow = flow_of(fields);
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
  const double particle_step = begin_particle_step();

  // The first stage's terms do not depend on dt, and give the speeds from which it is chosen.
  const std::optional<Peaks> peaks =
      stepper_->begin_step(watches || configuration_.schedule.cfl > 0 || has_positive_fields_);
  if (peaks && peaks->deficit > 0) {
    check_positive();
    stepper_->begin_step(false);  // that was only round-off, but the check has used the exchange
  }
  const Index stop = timeline_.next_stop(limit);
  const double remaining = timeline_.time_until(stop);
  const double dt =
      step_control_.choose(stepper_->plan(), peaks, remaining, state_->last_dt, particle_step);
  const Index landing = dt == remaining ? stop : 0;
  Stepper::Options options = economise(landing, limit);
  options.after_stage = particle_stages(dt);
  stepper_->finish_step(dt, forcing_.at(timeline_.forcing_age()), options);

  ++steps_taken_;
  if (const auto changes =
          system().after_step != nullptr ? system().after_step(flow()) : std::nullopt) {
    stepper_->state_changed();
    changed_values_.insert(changes->begin(), changes->end());  // which then need no notice
    adopt(*changes);
  }
  timeline_.advance(dt, landing);
  if (configuration_.equations.flow_rate) holding_force_ = stepper_->holding_force();
  prune_when_due();
}

std::string Simulation::polish() {
  if (system().after_run == nullptr) return {};
  std::string label = system().after_run(flow(), console_);
  if (stepper_) stepper_->state_changed();
  checked_at_ = -1;
  return label;
}

}  // namespace wraith
