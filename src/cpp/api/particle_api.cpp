// The C interface: particles.

#include "api/handle.hpp"
#include "io/particle_files.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

Swarm& swarm_of(Simulation& run, Index population) {
  if (run.populations().swarms().empty())
    refuse("this simulation has no particles; create it with --particles");
  return run.populations().swarms().at(population);
}

void check_particles(Space& space, const Particles& particles, Index count) {
  const Communicator& communicator = space.communicator();
  std::vector<double> rows;
  communicator.together([&] {
    for (const Particle& particle : particles) {
      const double z = particle.position[z_axis];
      if (particle.number < 0 || particle.number >= static_cast<double>(count))
        refuse("there is no particle {}; the numbers run from 0 to {}", particle.number, count - 1);
      if (!is_finite(square_of(particle.position) + square_of(particle.velocity)) ||
          (space.grid().walled() && (z < 0 || z > space.grid().side(z_axis))))
        refuse("particle {} is not finite, or lies outside the walls", particle.number);
      rows.insert(rows.end(), {particle.number, 1});
    }
  });
  const std::vector<double> marks = ParticleTable::gather(communicator, count, 1, rows).values;
  const bool lacks_any = communicator.any(std::count(marks.begin(), marks.end(), 0.0) > 0);
  if (communicator.sum(static_cast<double>(particles.size())) != static_cast<double>(count) ||
      lacks_any)
    refuse("each of the {} particles must be given once, by one rank", count);
}

}  // namespace
}  // namespace wraith

using wraith::given;
using wraith::Index;
using wraith::Simulation;
using wraith::with_simulation;

int wraith_particle_count(wraith_simulation* simulation, int64_t* own, int64_t* all) {
  return with_simulation(simulation, [&](Simulation& run) {
    const auto& swarms = run.populations().swarms();
    *given(own) = swarms.empty() ? 0 : swarms.at(simulation->population).size();
    *given(all) = swarms.empty() ? 0 : swarms.at(simulation->population).settings().count;
  });
}

int wraith_choose_population(wraith_simulation* simulation, int64_t number) {
  return with_simulation(simulation, [&](Simulation& run) {
    const auto& all = run.configuration().particles;
    const Index count =
        std::count_if(all.begin(), all.end(), std::mem_fn(&wraith::ParticleSettings::moves));
    if (number < 1 || number > count)
      wraith::refuse("there is no population {}; this simulation has {}, and they count from 1",
                     number, count);
    simulation->population = number - 1;
  });
}

int wraith_get_particles(wraith_simulation* simulation, int64_t* numbers, double* positions,
                         double* velocities, int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    const wraith::Swarm& swarm = wraith::swarm_of(run, simulation->population);
    const wraith::Particles particles = swarm.particles(run.space());
    run.space().communicator().together([&] {
      if (count != wraith::length(particles))
        wraith::refuse("this rank holds {} particles, not {}; see wraith_particle_count",
                       particles.size(), count);
      if (count > 0 && (numbers == nullptr || positions == nullptr || velocities == nullptr))
        wraith::refuse("an argument is a null pointer");
    });
    const bool has_own = swarm.settings().has_velocity();
    const std::vector<double> flow =
        has_own ? std::vector<double>()
                : swarm.sample(run.view().flow(),
                               wraith::components_of(wraith::fluid_velocity(run.view().flow())));
    for (Index n = 0; n < count; ++n) {
      numbers[n] = static_cast<int64_t>(particles[n].number);
      std::copy_n(particles[n].position.data(), 3, positions + 3 * n);
      std::copy_n(has_own ? particles[n].velocity.data() : &flow[3 * n], 3, velocities + 3 * n);
    }
  });
}

int wraith_set_particles(wraith_simulation* simulation, const int64_t* numbers,
                         const double* positions, const double* velocities, int64_t count) {
  return wraith::between_steps(simulation, [&](wraith::Session& session) {
    Simulation& run = session.simulation();
    wraith::Swarm& swarm = wraith::swarm_of(run, simulation->population);
    wraith::Particles particles;
    run.space().communicator().together([&] {
      for (Index n = 0; n < count; ++n) {
        wraith::Particle& particle = particles.emplace_back();
        particle.number = static_cast<double>(given(numbers)[n]);
        std::copy_n(given(positions) + 3 * n, 3, particle.position.begin());
        if (velocities != nullptr) std::copy_n(velocities + 3 * n, 3, particle.velocity.begin());
      }
    });
    wraith::check_particles(run.space(), particles, swarm.settings().count);
    swarm.set(run.space(), particles);
  });
}
