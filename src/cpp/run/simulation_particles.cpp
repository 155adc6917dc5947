// A Simulation's particles: their start, their share of a step, and their place in a checkpoint.

#include "compat/files/particle_output.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

std::string section_of(Index swarm) { return fmt::format("{}{}", particle_prefix, swarm); }

}  // namespace

void Simulation::start_particles(StoredState* checkpoint) {
  if (checkpoint != nullptr && configuration_.particles.empty() &&
      checkpoint->has_field(section_of(0)))
    refuse(
        "{} holds particles, which this run would lose; give the same --particles, or go on from "
        "field files with stat",
        checkpoint->name());
  for (const ParticleSettings& settings : configuration_.particles) {
    const std::string name = section_of(length(swarms_));
    Swarm& swarm = swarms_.emplace_back(settings, configuration_);
    if (checkpoint == nullptr || (!checkpoint->has_field(name) && settings.is_injected)) {
      seed_particles(swarm, flow());
      continue;
    }
    if (!checkpoint->has_field(name))
      refuse("{} holds no particles; to add them at this step, set injtp = 1", checkpoint->name());
    const std::vector<double>& numbers = checkpoint->numbers().at(name);
    if (numbers.at(0) != static_cast<double>(settings.kind) ||
        numbers.at(1) != static_cast<double>(settings.count))
      refuse(
          "{} holds {} particles, of another count or kind than this run's; give the same "
          "--particles and maxparts",
          checkpoint->name(), numbers[1]);
    const ColumnList stored = checkpoint->read_field(name);
    swarm.set(space(), particles_from(reinterpret_cast<const double*>(stored.records.data()),
                                      stored.size()));
    swarm.remembered = {static_cast<Index>(numbers.at(2)), static_cast<Index>(numbers.at(3))};
  }
}

void Simulation::save_particles(NamedNumbers& numbers) const {
  for (Index i = 0; i < length(swarms_); ++i) {
    const Swarm& swarm = swarms_[i];
    numbers[section_of(i)] = {
        static_cast<double>(swarm.settings().kind), static_cast<double>(swarm.settings().count),
        static_cast<double>(swarm.remembered[0]), static_cast<double>(swarm.remembered[1])};
  }
}

void Simulation::add_particles_to(ColumnSources& sources) const {
  for (Index i = 0; i < length(swarms_); ++i) {
    sources[section_of(i)] = [&particles = swarms_[i].particles()] {
      ColumnList list(Particle::width / 2 - 1);
      list.records.resize(length(particles) * list.record_length());
      if (!particles.empty())
        std::memcpy(static_cast<void*>(list.records.data()), particles.data(),
                    particles.size() * sizeof(Particle));
      return list;
    };
  }
}

double Simulation::begin_particle_step() {
  const bool adapts = configuration_.discretisation.cfl > 0;
  double longest = HUGE_VAL;
  for (Swarm& swarm : swarms_) {
    if (swarm.settings().keeps_history && timeline_.is_on_step() &&
        timeline_.precedes_particles(timeline_.step()))
      swarm.remember(flow(), timeline_.step());
    longest =
        std::min(longest, swarm.begin_step(flow(), stepper_->plan(), adapts || steps_taken_ == 0));
  }
  if (!adapts && !swarms_.empty() && configuration_.schedule.dt > 4 * longest &&
      swarms_[0].settings().kind == ParticleSettings::Kind::inertial)
    console_.warning(fmt::format(
        "dt = {:g} is too long for the particles' drag; use {:.2g}, or set cfl in &wraith",
        configuration_.schedule.dt, longest));
  return longest;
}

void Simulation::take_particle_stage(Index number, const Fields& fields, double dt) {
  ReportedFlow staged = flow_of(fields);
  staged.forces = flow().forces;
  for (Swarm& swarm : swarms_)
    swarm.take_stage(staged, stepper_->plan(), scheme_of(configuration_.discretisation), number,
                     dt);
}

}  // namespace wraith
