#include "particles/swarm.hpp"

#include <numeric>

#include "support/finite.hpp"

namespace wraith {
namespace {

Motion motion_of(const Particle& particle) { return {particle.position, particle.velocity}; }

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
    if (communicator.size() == 1) return false;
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
  SamplerMemory memory;
  for (const Particle& particle : particles_) memory.points.push_back(particle.position);
  std::vector<double> values;
  wraith::sample(*flow.space, flow.store, expressions, memory, values);
  return values;
}

void Swarm::begin_step() {
  inputs_.resize(particles_.size());
  std::transform(particles_.begin(), particles_.end(), inputs_.begin(), motion_of);
  sums_.clear();
}

void Swarm::add_positions(std::vector<Point>& positions) const {
  for (const Motion& input : inputs_) positions.push_back(input.position);
}

void Swarm::take_samples(const double* samples, Index width) {
  samples_ = samples;
  width_ = width;
}

double Swarm::longest_step() const {
  double longest = HUGE_VAL;
  for (Index n = 0; n < length(inputs_); ++n)
    longest = std::min(longest, law_.longest_step(inputs_[n], samples_ + n * width_,
                                                  problem_.discretisation.order));
  return longest;
}

void Swarm::take_stage(const Scheme& scheme, Index number, double dt) {
  const Scheme::Stage stage = scheme.stages[number];
  const bool is_incremental = scheme.is_incremental();
  if (stage.has_weights() || is_incremental) sums_.resize(inputs_.size());
  const bool starts_from_sum = number + 1 == scheme.size() && !sums_.empty();
  const bool is_tracer = !settings_.has_velocity();
  for (Index n = 0; n < length(inputs_); ++n) {
    const double* own = samples_ + n * width_;
    const Motion rate = is_tracer ? Motion{{own[0], own[1], own[2]}} : law_.rate(inputs_[n], own);
    if (is_incremental) {
      const Scheme::Increment& row = scheme.increments[number];
      inputs_[n] = plus(plus(inputs_[n], row.rate * dt, rate), row.memory * dt, sums_[n]);
      sums_[n] = plus(rate, row.persistence, sums_[n]);
      continue;
    }
    const Motion start = motion_of(particles_[n]);
    if (stage.has_weights())
      sums_[n] = plus(plus(sums_[n], stage.start_weight, start), stage.input_weight, inputs_[n]);
    inputs_[n] = plus(starts_from_sum ? sums_[n] : start, stage.length * dt, rate);
  }
}

void Swarm::finish_step(Space& space, double dt) {
  const bool may_rebound = space.grid().walled() || problem_.equations.has_obstacle;
  for (Index n = 0; n < length(inputs_); ++n) {
    if (may_rebound) law_.rebound(motion_of(particles_[n]), inputs_[n], samples_ + n * width_, dt);
    particles_[n].position = inputs_[n].position;
    particles_[n].velocity = inputs_[n].velocity;
  }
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
