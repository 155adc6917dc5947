#include "particles/swarm.hpp"

#include "backend/lists.hpp"
#include "particles/sampler.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

std::vector<Index> planes_below(const Grid& grid, const Particles& particles) {
  const std::vector<double> heights = grid.coordinates(z_axis);
  const PointGrid points(grid, heights.data());
  std::vector<Index> planes;
  planes.reserve(particles.size());
  for (const Particle& particle : particles)
    planes.push_back(points.plane_below(particle.position[z_axis]));
  return planes;
}

/// Sends each to the rank of its slab, and gives those that come to this one.
Particles send_home(const Space& space, const Particles& particles) {
  const std::vector<int> owners = space.plane_owners();
  const std::vector<Index> planes = planes_below(space.grid(), particles);
  std::vector<Particles> parcels(space.communicator().size());
  for (Index n = 0; n < length(particles); ++n) parcels[owners[planes[n]]].push_back(particles[n]);
  Particles arrived;
  for (const Particles& parcel : space.communicator().exchange_items(parcels))
    arrived.insert(arrived.end(), parcel.begin(), parcel.end());
  return arrived;
}

}  // namespace

Particles Swarm::particles(const Space& space) const {
  return SplitParticles{download_items(space, arrays_.motions.data(), size()),
                        download_items(space, arrays_.labels.data(), size())}
      .joined();
}

void Swarm::set(const Space& space, const Particles& particles) {
  const auto is_lost = [](const Particle& particle) {
    return !wraith::is_finite(square_of(particle.position) + square_of(particle.velocity));
  };
  is_finite_ = !space.communicator().any(std::any_of(particles.begin(), particles.end(), is_lost));
  remembered = {};
  if (space.communicator().size() == 1) return replace_sorted(space, particles);
  replace_sorted(space, send_home(space, particles));
}

void Swarm::append(const Space& space, const Particles& particles) {
  SplitParticles split;
  for (const Particle& particle : particles) split.add(particle);
  const Index first = std::exchange(arrays_.count, size() + length(particles));
  make_room(space, arrays_.motions, size(), first);
  make_room(space, arrays_.labels, size(), first);
  upload_items(space, split.motions, arrays_.motions.data() + first);
  upload_items(space, split.labels, arrays_.labels.data() + first);
}

/// Neighbours in z should be neighbours in memory.
void Swarm::replace_sorted(const Space& space, const Particles& particles) {
  const std::vector<Index> planes = planes_below(space.grid(), particles);
  std::vector<Particles> by_plane(space.grid().planes());
  for (Index n = 0; n < length(particles); ++n) by_plane[planes[n]].push_back(particles[n]);
  arrays_.count = 0;
  make_room(space, arrays_.motions, length(particles));
  make_room(space, arrays_.labels, length(particles));
  for (const Particles& layer : by_plane) append(space, layer);
}

std::vector<double> Swarm::sample(const Flow& flow,
                                  const std::vector<Expression>& expressions) const {
  Buffer<double> values;
  wraith::sample(flow, expressions, {arrays_.positions()}, values);
  return download_items(*flow.space, values.data(), size() * length(expressions));
}

void Swarm::finish_step(Engine& engine, const ParticleLaw& law, ParticleSamples samples,
                        double dt) {
  const Space& space = engine.space();
  ParticleStepper& stepper = engine.particle_stepper();
  is_finite_ = !space.communicator().any(!stepper.finish_step(law, arrays_, samples, dt));
  if (space.communicator().size() > 1)
    append(space, send_home(space, stepper.remove_leavers(arrays_)));
  // They part slowly, so this is seldom due.
  if (stepper.are_scattered(arrays_)) replace_sorted(space, particles(space));
}

void Swarm::remember(Engine& engine, const Flow& flow, Index step) {
  if (remembered[0] == step) return;
  Buffer<double> velocities;
  wraith::sample(flow, components_of(fluid_velocity(flow)), {arrays_.positions()}, velocities);
  engine.particle_stepper().remember(arrays_, {velocities.data(), 3});
  remembered = {step, remembered[0]};
}

}  // namespace wraith
