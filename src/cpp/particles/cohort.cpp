#include "particles/cohort.hpp"

#include "particles/sampler.hpp"
#include "stepping/multiplier.hpp"

namespace wraith {

void Cohort::sample(const Flow& flow, const Vector& acceleration, Index stage) {
  const std::vector<Expression> fields = felt_fields(settings(), flow, acceleration);
  std::vector<PointList> points;
  points.reserve(members_.size());
  for (const Member& member : members_) points.push_back(member.swarm->arrays().positions(stage));
  wraith::sample(flow, fields, points, samples_);
  const double* own = samples_.data();
  for (Member& member : members_) {
    member.samples = {own, length(fields)};
    own += member.swarm->size() * length(fields);
  }
}

void Cohort::sample_present(const Flow& flow, const StagePlan& plan, Index stage) {
  if (!settings().is_light) return sample(flow, {}, stage);
  if (!flow.grid().walled()) return sample(flow, fluid_acceleration(flow, plan), stage);
  const std::vector<Field> rate = find_constrained_rate(flow, *flow.equations().find("v"));
  sample(flow, vector_of(rate) - advection(flow.vector("v"), flow.vector("v")), stage);
}

double Cohort::begin_step(Engine& engine, const Flow& flow, const StagePlan& plan, bool measures) {
  measures = measures && settings().has_velocity();
  if (settings().is_light) flow.space->reuse_memory();  // for the fluid's acceleration
  for (Member& member : members_) member.law = law_of(member.swarm->settings(), flow.problem);
  if (flow.problem.discretisation.has_true_order()) {
    sample_present(flow, plan, 0);
  } else {
    if (settings().is_light) {
      start_velocity_ = {flow.space->make_field(), flow.space->make_field(),
                         flow.space->make_field()};
      flow.space->assign(views_of(start_velocity_), components_of(fluid_velocity(flow)));
    }
    if (measures) sample(flow, {}, 0);
  }
  if (!measures) return HUGE_VAL;
  double pace = 0;
  for (const auto& [swarm, law, samples] : members_)
    pace = std::max(pace, engine.particle_stepper().fastest_pace(law, swarm->arrays(), samples));
  pace = flow.space->communicator().maximum(pace);
  return pace > 0 ? 1 / pace : HUGE_VAL;
}

void Cohort::take_stage(Engine& engine, const Flow& flow, const StagePlan& plan,
                        const Scheme& scheme, Index number, double dt) {
  const bool has_true_order = flow.problem.discretisation.has_true_order();
  // A nested scheme samples the fluid after its stage, and so one stage ahead of the particles.
  if (!has_true_order) {
    const Vector v = fluid_velocity(flow);
    const double elapsed = scheme.stages[number].length * dt;
    sample(flow,
           settings().is_light ? 1 / elapsed * (v - vector_of(start_velocity_)) - advection(v, v)
                               : Vector(),
           number);
  }
  for (const auto& [swarm, law, samples] : members_)
    engine.particle_stepper().take_stage(law, swarm->arrays(), samples, scheme, number, dt);
  if (number + 1 < scheme.size() && has_true_order) sample_present(flow, plan, number + 1);
}

void Cohort::finish_step(Engine& engine, double dt) {
  for (const auto& [swarm, law, samples] : members_) swarm->finish_step(engine, law, samples, dt);
  start_velocity_.clear();
}

}  // namespace wraith
