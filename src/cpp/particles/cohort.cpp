#include "particles/cohort.hpp"

#include "stepping/multiplier.hpp"

namespace wraith {

void Cohort::sample(const Flow& flow, const Vector& acceleration) {
  const std::vector<Expression> fields = swarms_[0]->law().fields(flow, acceleration);
  memory_.points.clear();
  for (const Swarm* swarm : swarms_) swarm->add_positions(memory_.points);
  wraith::sample(*flow.space, flow.store, fields, memory_, samples_);
  const double* own = samples_.data();
  for (Swarm* swarm : swarms_) {
    swarm->take_samples(own, length(fields));
    own += length(swarm->particles()) * length(fields);
  }
}

void Cohort::sample_present(const Flow& flow, const StagePlan& plan) {
  if (!is_light()) return sample(flow, {});
  if (!flow.grid().walled()) return sample(flow, fluid_acceleration(flow, plan));
  const std::vector<Field> rate = find_constrained_rate(flow, *flow.equations().find("v"));
  sample(flow, vector_of(rate) - advection(flow.vector("v"), flow.vector("v")));
}

double Cohort::begin_step(const Flow& flow, const StagePlan& plan, bool measures) {
  measures = measures && swarms_[0]->settings().has_velocity();
  for (Swarm* swarm : swarms_) swarm->begin_step();
  if (flow.problem.discretisation.has_true_order()) {
    sample_present(flow, plan);
  } else {
    if (is_light()) {
      start_velocity_ = {flow.space->make_field(), flow.space->make_field(),
                         flow.space->make_field()};
      flow.space->assign(views_of(start_velocity_), components_of(fluid_velocity(flow)));
    }
    if (measures) sample(flow, {});
  }
  if (!measures) return HUGE_VAL;
  double longest = HUGE_VAL;
  for (const Swarm* swarm : swarms_) longest = std::min(longest, swarm->longest_step());
  return -flow.space->communicator().maximum(-longest);
}

void Cohort::take_stage(const Flow& flow, const StagePlan& plan, const Scheme& scheme, Index number,
                        double dt) {
  const bool has_true_order = flow.problem.discretisation.has_true_order();
  // A nested scheme samples the fluid after its stage, and so one stage ahead of the particles.
  if (!has_true_order) {
    const Vector v = fluid_velocity(flow);
    const double elapsed = scheme.stages[number].length * dt;
    sample(flow, is_light() ? 1 / elapsed * (v - vector_of(start_velocity_)) - advection(v, v)
                            : Vector());
  }
  for (Swarm* swarm : swarms_) swarm->take_stage(scheme, number, dt);
  if (number + 1 < scheme.size() && has_true_order) sample_present(flow, plan);
}

void Cohort::finish_step(Space& space, double dt) {
  for (Swarm* swarm : swarms_) swarm->finish_step(space, dt);
  start_velocity_.clear();
}

}  // namespace wraith
