// The advance in time.

#include "run/simulation.hpp"

namespace wraith {

namespace {

/// Steps between looks at the Courant number and for values that are not finite.
constexpr Index watch_interval = 5;
constexpr Index resolution_interval = 50;
/// A step that is cut to less than this part of the last one cannot tell the pressure.
constexpr double brief_share = 0.01;

}  // namespace

void Simulation::step(Index limit, double span) {
  owner_.project_what_was_set();
  watch_state();
  const Attempt attempt = take_stages_until_they_stand(limit, span);
  finish_step(attempt);
}

void Simulation::watch_state() {
  if (steps_taken_ % watch_interval == 0 || !health_.has_seen(owner_))
    health_.check_finite(view(), steps_taken_);
  if (steps_taken_ == 0) Health::check_formulas(view());
  if (steps_taken_ % resolution_interval == resolution_interval - 1 &&
      configuration_.output.benchmark == 0)
    watch_resolution();
}

Simulation::Attempt Simulation::take_stages_until_they_stand(Index limit, double span) {
  // A failed callback must leave the forces and the pace of the steps as they were, too.
  std::optional<Forcing> forcing;
  NamedNumbers pace;
  const bool was_watched = control_.has_seen(owner_.version());
  if (force_callback_) {
    forcing.emplace(owner_.forcing());
    control_.save(pace);
  }
  ErrorControl& errors = control_.errors();
  try {
    control_.watch(space(), stepper().plan(), owner_.version());
    for (double vetted = HUGE_VAL;;) {
      Attempt attempt = begin_attempt(limit, span, vetted);
      Stepper::Step& step = attempt.step;
      step.is_checked = vetted == HUGE_VAL && !step.is_brief &&
                        errors.is_due(step.dt, stepper().plan().speeds.are_complete);
      // A single stage has no estimate, so a trial with two vets its length.
      const bool is_trial = step.is_checked && step.scheme.size() == 1;
      if (is_trial) step.scheme = nested_scheme(2);

      Stepper& stepper = this->stepper();
      const StepErrors found = stepper.finish_step(step);
      if (!step.is_checked) errors.count_unchecked_step();
      const bool stands = !step.is_checked ||
                          errors.accepts(found, step.scheme.estimate, step.dt, control_.courant());
      if (!stands || !is_trial) control_.count_step(stands);
      if (stands && !is_trial) return attempt;
      stepper.take_back();
      if (forcing) owner_.forcing().revert_to(*forcing);
      if (stands) vetted = step.dt;
    }
  } catch (...) {
    if (!forcing) throw;
    owner_.forcing().revert_to(*forcing);
    control_.restore(pace);
    if (!was_watched) control_.accept_version(-1);
    throw;
  }
}

/// Forms the terms of the first stage, which do not depend on dt, and chooses dt from their speeds.
Simulation::Attempt Simulation::begin_attempt(Index limit, double span, double longest) {
  call_force_callback(state().fields, 0);
  longest = std::min(longest, begin_particle_step());
  Stepper& stepper = this->stepper();
  const std::optional<Peaks> peaks = stepper.begin_step(
      timeline_.time(), steps_taken_ % watch_interval == 0 ||
                            configuration_.discretisation.adapts() || has_positive_fields_);
  if (peaks && peaks->deficit > 0) {
    health_.check_positive(view(), steps_taken_);
    stepper.begin_step(timeline_.time(),
                       false);  // that was only round-off, but the check has used the exchange
  }

  const Index stop = timeline_.next_stop(limit);
  span = std::min(span, timeline_.time_until_record());
  const bool is_cut = span < timeline_.time_until(stop);
  const double remaining = is_cut ? span : timeline_.time_until(stop);
  const double dt = control_.choose(stepper.plan(), peaks, remaining, state().last_dt, longest);
  const Index landing = dt == remaining && !is_cut ? stop : 0;

  Stepper::Step step{scheme_of(configuration_.discretisation), dt, [this](double lead) {
                       return owner_.forcing().at(timeline_.forcing_age(
                           configuration_.discretisation.is_stepwise ? 0 : lead));
                     }};
  const auto is_needed = [&](bool Cadence::*need) {
    return landing > 0 && timeline_.has_need(need, landing);
  };
  step.is_brief =
      dt == remaining && dt < brief_share * state().last_dt && (is_cut || !timeline_.is_on_step());
  step.keeps_multipliers =
      (is_cut && dt == remaining) || landing == limit || is_needed(&Cadence::needs_multipliers);
  const bool has_guests = force_callback_ || !populations_.empty();
  step.prepares_next =
      !has_guests && !is_needed(&Cadence::visits_planes) && !owner_.is_about_to_prune();
  if (!has_guests) return {step, landing};

  step.after_stage = [this, &stepper](const Stepper::Step& taken, Index number,
                                      const Fields& fields) {
    const double lead = taken.scheme.time(number + 1) * taken.dt;
    if (number + 1 < taken.scheme.size()) call_force_callback(fields, lead);
    populations_.take_stage({owner_, timeline_, fields, lead, holding_force_}, stepper.plan(),
                            taken, number);
  };
  return {step, landing};
}

double Simulation::begin_particle_step() {
  if (populations_.empty()) return HUGE_VAL;
  const bool adapts = configuration_.discretisation.adapts();
  const double longest =
      populations_.begin_step(view(), stepper().plan(), adapts || steps_taken_ == 0);
  if (!adapts && configuration_.schedule.dt > 4 * longest &&
      configuration_.particles[0].kind == ParticleSettings::Kind::inertial)
    console_.warning(fmt::format(
        "dt = {:g} is too long for the particles' drag; use {:.2g}, or set cfl in &wraith",
        configuration_.schedule.dt, longest));
  return longest;
}

void Simulation::finish_step(const Attempt& attempt) {
  ++steps_taken_;
  populations_.finish_step(owner_.spaces().engine(), attempt.step.dt);
  if (configuration_.equations.flow_rate && !attempt.step.is_brief)
    holding_force_ = stepper().holding_force();
  const auto after_step = configuration_.system->after_step;
  if (const auto changes = after_step != nullptr ? after_step(view().flow()) : std::nullopt) {
    owner_.state_touched();
    maker_.adopt(*changes, nullptr);
    control_.accept_version(owner_.version());
  }
  timeline_.advance(attempt.step.dt, attempt.landing);
  owner_.finish_step();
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
    update_forces();
    step(limit);
    if (!goes_on || !stops()) continue;
    goes_on = false;
    limit = timeline_.is_on_step() ? timeline_.step() : timeline_.current_step() + 1;
  }
  const double lead = (steps - static_cast<double>(whole)) * dt;
  while (goes_on && timeline_.step() == limit && lead - timeline_.lead() > slack * dt) {
    update_forces();
    step(limit + 1, lead - timeline_.lead());
  }
  return goes_on;
}

}  // namespace wraith
