#include "particles/swarm.hpp"

#include <numeric>

#include "stepping/multiplier.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

Motion motion_of(const Particle& particle) { return {particle.position, particle.velocity}; }

template <class Item>
std::vector<Point> positions_of(const std::vector<Item>& items) {
  std::vector<Point> positions(items.size());
  std::transform(items.begin(), items.end(), positions.begin(), std::mem_fn(&Item::position));
  return positions;
}

}  // namespace

void Swarm::set(Space& space, Particles particles) {
  particles_ = std::move(particles);
  remembered = {};
  migrate(space);
}

void Swarm::migrate(Space& space) {
  const Communicator& communicator = space.communicator();
  const std::vector<int> owners = plane_owners(space);
  std::vector<std::vector<double>> parcels(communicator.size());
  bool is_lost = false;
  const auto leaves = [&](const Particle& particle) {
    is_lost =
        is_lost || !wraith::is_finite(square_of(particle.position) + square_of(particle.velocity));
    const int rank = owners[plane_below(space.grid(), particle.position[z_axis])];
    if (rank == communicator.rank()) return false;
    parcels[rank].resize(parcels[rank].size() + Particle::width);
    std::memcpy(&*(parcels[rank].end() - Particle::width), &particle, sizeof particle);
    return true;
  };
  particles_.erase(std::remove_if(particles_.begin(), particles_.end(), leaves), particles_.end());
  for (const std::vector<double>& parcel :
       communicator.exchange(std::move(parcels), Particle::width)) {
    const Particles arrived = particles_from(parcel.data(), length(parcel) / Particle::width);
    particles_.insert(particles_.end(), arrived.begin(), arrived.end());
  }
  is_finite_ = !communicator.any(is_lost);

  // Neighbours in z should be neighbours in memory. They part slowly, so sorting is seldom due.
  const auto plane = [&](const Particle& particle) {
    return plane_below(space.grid(), particle.position[z_axis]);
  };
  Index jumps = 0;
  constexpr Index probed = 64;
  for (Index n = probed; n < length(particles_); n += probed)
    jumps += std::abs(plane(particles_[n]) - plane(particles_[n - 1])) > 4 ? 1 : 0;
  if (4 * jumps * probed > length(particles_))
    std::sort(particles_.begin(), particles_.end(),
              [&](const Particle& a, const Particle& b) { return plane(a) < plane(b); });
}

std::vector<double> Swarm::sample(const Flow& flow,
                                  const std::vector<Expression>& expressions) const {
  return wraith::sample(*flow.space, flow.store, expressions, positions_of(particles_), shares_);
}

double Swarm::find_rates(const Flow& flow, const Vector& acceleration, bool measures) {
  const std::vector<Expression> fields = law_.fields(flow, acceleration);
  samples_ = wraith::sample(*flow.space, flow.store, fields, positions_of(inputs_), shares_);
  double longest = HUGE_VAL;
  rates_.resize(inputs_.size());
  for (Index n = 0; n < length(inputs_); ++n) {
    const double* own = &samples_[n * length(fields)];
    rates_[n] = law_.rate(inputs_[n], own);
    if (measures)
      longest =
          std::min(longest, law_.longest_step(inputs_[n], own, problem_.discretisation.order));
  }
  return measures ? -flow.space->communicator().maximum(-longest) : longest;
}

double Swarm::find_present_rates(const Flow& flow, const StagePlan& plan, bool measures) {
  if (!settings_.is_light) return find_rates(flow, {}, measures);
  if (!flow.grid().walled()) return find_rates(flow, fluid_acceleration(flow, plan), measures);
  const std::vector<Field> rate = find_constrained_rate(flow, *flow.equations().find("v"));
  return find_rates(flow, vector_of(rate) - advection(flow.vector("v"), flow.vector("v")),
                    measures);
}

double Swarm::begin_step(const Flow& flow, const StagePlan& plan, bool measures) {
  if (settings_.kind == ParticleSettings::Kind::probe) return HUGE_VAL;
  measures = measures && settings_.has_velocity();
  inputs_.resize(particles_.size());
  std::transform(particles_.begin(), particles_.end(), inputs_.begin(), motion_of);
  sums_.clear();
  if (problem_.discretisation.has_true_order()) return find_present_rates(flow, plan, measures);
  if (settings_.is_light) {
    start_velocity_ = {flow.space->make_field(), flow.space->make_field(),
                       flow.space->make_field()};
    flow.space->assign(views_of(start_velocity_), components_of(fluid_velocity(flow)));
  }
  return measures ? find_rates(flow, {}, true) : HUGE_VAL;
}

void Swarm::take_stage(const Flow& flow, const StagePlan& plan, const Scheme& scheme, Index number,
                       double dt) {
  if (settings_.kind == ParticleSettings::Kind::probe) return;
  const Scheme::Stage& stage = scheme.stages[number];
  const bool is_last = number + 1 == length(scheme.stages);
  const bool has_true_order = problem_.discretisation.has_true_order();
  // A nested scheme samples the fluid after its stage, and so one stage ahead of the particles.
  if (!has_true_order) {
    const Vector v = fluid_velocity(flow);
    find_rates(flow,
               settings_.is_light
                   ? 1 / (stage.length * dt) * (v - vector_of(start_velocity_)) - advection(v, v)
                   : Vector(),
               false);
  }

  if (stage.has_weights() || scheme.is_incremental()) sums_.resize(inputs_.size());
  for (Index n = 0; n < length(inputs_); ++n) {
    if (scheme.is_incremental()) {
      const Scheme::Increment& row = scheme.increments[number];
      inputs_[n] = plus(plus(inputs_[n], row.rate * dt, rates_[n]), row.memory * dt, sums_[n]);
      sums_[n] = plus(rates_[n], row.persistence, sums_[n]);
      continue;
    }
    const Motion start = motion_of(particles_[n]);
    if (stage.has_weights())
      sums_[n] = plus(plus(sums_[n], stage.start_weight, start), stage.input_weight, inputs_[n]);
    inputs_[n] = plus(is_last && !sums_.empty() ? sums_[n] : start, stage.length * dt, rates_[n]);
  }
  if (!is_last && has_true_order) find_present_rates(flow, plan, false);
}

void Swarm::finish_step(Space& space, double dt) {
  if (settings_.kind == ParticleSettings::Kind::probe) return;
  const Index width = inputs_.empty() ? 0 : length(samples_) / length(inputs_);
  for (Index n = 0; n < length(inputs_); ++n) {
    law_.rebound(motion_of(particles_[n]), inputs_[n], &samples_[n * width], dt);
    particles_[n].position = inputs_[n].position;
    particles_[n].velocity = inputs_[n].velocity;
  }
  start_velocity_.clear();
  migrate(space);
}

void Swarm::remember(const Flow& flow, Index step) {
  if (remembered[0] == step) return;
  const std::vector<double> velocities = sample(flow, components_of(fluid_velocity(flow)));
  for (Index n = 0; n < length(particles_); ++n) {
    Particle& particle = particles_[n];
    particle.earlier_position = particle.position;
    particle.earlier_flow = {{{velocities[3 * n], velocities[3 * n + 1], velocities[3 * n + 2]},
                              particle.earlier_flow[0]}};
  }
  remembered = {step, remembered[0]};
}

}  // namespace wraith
