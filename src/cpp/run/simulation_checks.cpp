// What a Simulation checks of its state.

#include "run/simulation.hpp"
#include "support/error.hpp"
#include "support/finite.hpp"

namespace wraith {

void Simulation::check_state() {
  check_finite();
  check_positive();
  for (const Swarm& swarm : swarms_) {
    if (swarm.is_finite()) continue;
    fail(Status::diverged,
         "the particles are no longer finite at step {} (t = {:g}); shorten dt below their "
         "response time and their period of gyration, or set cfl in &wraith. Nothing of this state "
         "was written",
         timeline_.current_step(), timeline_.time());
  }
}

void Simulation::check_positive() {
  if (!has_positive_fields_) return;
  for (const auto& [name, value] : system().right_sides(flow()).positive) {
    RealArray slab = space().make_slab();
    space().to_real(value, slab.view(), Domain::spectral);
    double deficit = -HUGE_VAL;
    for (Index i = 0; i < slab.size(); ++i) deficit = std::max(deficit, -slab[i]);
    const double lowest = 0 - communicator_.maximum(deficit);
    if (lowest > 0) continue;
    if (steps_taken_ == 0)
      refuse(
          "the initial {} falls to {:.3g}, but it must be positive everywhere; give it a larger "
          "mean",
          name, lowest);
    fail(Status::diverged,
         "the {} has fallen to {:.3g} at step {} (t = {:g}), and must stay positive. Try more "
         "viscosity, a finer grid or a shorter step. Nothing of this state was written",
         name, lowest, timeline_.current_step(), timeline_.time());
  }
}

const Resolution& Simulation::watch_resolution() {
  const ReportedFlow now = flow();
  const Resolution found =
      measure_resolution(space(), configuration_.equations, now.fields, timeline_.time());
  if (found.worst() > worst_resolution_.worst() || worst_resolution_.worst() == 0)
    worst_resolution_ = found;
  return worst_resolution_;
}

void Simulation::check_finite() {
  if (std::exchange(checked_at_, steps_taken_) == steps_taken_) return;
  Sum<Expression> sum;
  const ReportedFlow now = flow();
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
       configuration_.discretisation.cfl > 0 ? " with a lower cfl" : " or cfl = 0.5 in &wraith",
       worst_resolution_.is_poor() ? ". The run was " + worst_resolution_.describe() : "");
}

}  // namespace wraith
