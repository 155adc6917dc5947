// The advance in time. The files simulation_*.cpp have the rest of the class.

#include "run/simulation.hpp"

namespace wraith {
namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;
constexpr Index resolution_interval = 50;

}  // namespace

void Simulation::prepare() {
  review_spanwise_flow();
  if (stepper_) return;
  const auto plan = [this](const Fields& fields) {
    const ReportedFlow flow = stepped_flow(fields, leaves_out_vy_);
    return plan_stage(flow, system().right_sides(flow), step_control_.frame());
  };
  stepper_ = spaces_->engine().make_stepper(
      {configuration_.equations, scheme_of(configuration_.discretisation), plan}, *state_);
}

void Simulation::step(Index limit, double span) {
  prepare();
  if (force_callback_) call_force_callback(state_->fields, 0);
  const bool watches = steps_taken_ % watch_interval == 0;
  if (watches || checked_at_ < 0) check_finite();
  if (steps_taken_ % resolution_interval == resolution_interval - 1 &&
      configuration_.output.benchmark == 0)
    watch_resolution();
  if (step_control_.watch(space(), stepper_->plan())) stepper_->equations_changed();
  const double particle_step = begin_particle_step();

  // The first stage's terms do not depend on dt, and give the speeds from which it is chosen.
  const std::optional<Peaks> peaks = stepper_->begin_step(
      watches || configuration_.discretisation.cfl > 0 || has_positive_fields_);
  if (peaks && peaks->deficit > 0) {
    check_positive();
    stepper_->begin_step(false);  // that was only round-off, but the check has used the exchange
  }
  const Index stop = timeline_.next_stop(limit);
  const bool is_cut = span < timeline_.time_until(stop);
  const double remaining = is_cut ? span : timeline_.time_until(stop);
  const double dt =
      step_control_.choose(stepper_->plan(), peaks, remaining, state_->last_dt, particle_step);
  const Index landing = dt == remaining && !is_cut ? stop : 0;
  Stepper::Options options = economise(landing, limit);
  options.keeps_multipliers |= is_cut;
  options.varies_forces = static_cast<bool>(force_callback_);
  if (!swarms_.empty() || force_callback_)
    options.after_stage = [&](Index number, const Fields& fields) {
      return after_stage(number, fields, dt);
    };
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

std::optional<Forces> Simulation::after_stage(Index number, const Fields& fields, double dt) {
  take_particle_stage(number, fields, dt);
  const std::vector<Scheme::Stage> stages = scheme_of(configuration_.discretisation).stages;
  if (!force_callback_ || number + 1 == length(stages)) return std::nullopt;
  call_force_callback(fields, stages[number].length * dt);
  return forcing_.at(timeline_.forcing_age());
}

bool Simulation::advance(double span, const std::function<bool()>& stops) {
  constexpr double negligible = 1e-9;  // of dt
  const double dt = configuration_.schedule.dt;
  const double steps = (timeline_.lead() + span) / dt;
  if (!(span >= -negligible * dt && steps < 1e15))
    refuse("cannot advance by a time of {:g}; runs only go forward", span);
  const double slack = negligible + 4e-16 * steps;
  const auto whole = static_cast<Index>(steps + slack);
  Index limit = timeline_.step() + whole;
  bool goes_on = true;
  while (timeline_.step() < limit && timeline_.time_until(limit) > 0) {
    update_forcing();
    step(limit);
    if (!goes_on || !stops()) continue;
    goes_on = false;
    limit = timeline_.is_on_step() ? timeline_.step() : timeline_.current_step() + 1;
  }
  const double lead = (steps - static_cast<double>(whole)) * dt;
  while (goes_on && timeline_.step() == limit && lead - timeline_.lead() > slack * dt) {
    update_forcing();
    step(limit + 1, lead - timeline_.lead());
  }
  return goes_on;
}

std::string Simulation::polish() {
  if (system().after_run == nullptr) return {};
  std::string label = system().after_run(flow(), console_);
  if (stepper_) stepper_->state_changed();
  checked_at_ = -1;
  return label;
}

}  // namespace wraith
