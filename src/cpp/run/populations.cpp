#include "run/populations.hpp"

namespace wraith {

namespace {

std::string section_of(Index swarm) { return fmt::format("{}{}", particle_prefix, swarm); }

}  // namespace

void Populations::start(const NamedView& view, Timeline& timeline, StoredState* checkpoint,
                        const Console& console) {
  const Configuration& configuration = view.configuration();
  const Communicator& communicator = view.owner.space().communicator();
  if (checkpoint == nullptr) {
    origin_ = find_particle_start(configuration, communicator, console);
    timeline.number_particles_after(configuration.schedule.resets_counters ? 0 : origin_.number);
  } else if (!configuration.particles.empty() &&
             (checkpoint->numbers().count("particle_number") == 0 ||
              !checkpoint->has_field(section_of(0)))) {
    const Index interval = std::max<Index>(1, configuration.schedule.particle_interval);
    timeline.number_particles_after(
        std::max(divide_up(timeline.current_step() - (timeline.is_on_step() ? 1 : 0), interval),
                 last_particle_number_before(configuration.particles[0], communicator,
                                             timeline.nominal_time())));
  }
  are_resumed_ = checkpoint != nullptr && checkpoint->has_field(section_of(0));
  if (checkpoint != nullptr && configuration.particles.empty() &&
      checkpoint->has_field(section_of(0)))
    refuse(
        "{} holds particles, which this run would lose; give the same --particles, or go on from "
        "field files with stat",
        checkpoint->name());
  const auto moving = std::count_if(configuration.particles.begin(), configuration.particles.end(),
                                    std::mem_fn(&ParticleSettings::moves));
  if (checkpoint != nullptr && checkpoint->has_field(section_of(moving)) &&
      checkpoint->numbers().at(section_of(moving)).at(0) !=
          static_cast<double>(ParticleSettings::Kind::probe))
    refuse(
        "{} holds more populations of particles than this run's {}, which would lose them; give "
        "the same list of tau",
        checkpoint->name(), moving);
  for (const ParticleSettings& settings : configuration.particles) {
    const std::string name = section_of(length(swarms_));
    Swarm& swarm = swarms_.emplace_back(settings);
    if (settings.moves()) cohort_.add(swarm);
    if (checkpoint == nullptr || (!checkpoint->has_field(name) && settings.is_injected)) {
      seed_particles(swarm, view.flow(), origin_);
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
    swarm.set(view.owner.space(), same_bytes_as<Particle>(checkpoint->read_field(name).records));
    swarm.remembered = {static_cast<Index>(numbers.at(2)), static_cast<Index>(numbers.at(3))};
  }
}

void Populations::save(NamedNumbers& numbers) const {
  for (Index i = 0; i < length(swarms_); ++i) {
    const Swarm& swarm = swarms_[i];
    numbers[section_of(i)] = {
        static_cast<double>(swarm.settings().kind), static_cast<double>(swarm.settings().count),
        static_cast<double>(swarm.remembered[0]), static_cast<double>(swarm.remembered[1])};
  }
}

void Populations::add_to(ColumnSources& sources, const Space& space) const {
  for (Index i = 0; i < length(swarms_); ++i) {
    sources[section_of(i)] = [&swarm = swarms_[i], &space] {
      ColumnList list(Particle::width / 2 - 1);
      list.records = same_bytes_as<Complex>(swarm.particles(space));
      return list;
    };
  }
}

double Populations::begin_step(const NamedView& view, const StagePlan& plan, bool measures) {
  const Timeline& timeline = view.timeline;
  for (Swarm& swarm : swarms_) {
    if (swarm.settings().keeps_history && timeline.is_on_step() &&
        timeline.is_approaching("particles", timeline.step()))
      swarm.remember(view.engine(), view.flow(), timeline.step());
  }
  return cohort_.begin_step(view.engine(), view.flow(), plan, measures);
}

void Populations::take_stage(const NamedView& view, const StagePlan& plan,
                             const Stepper::Step& step, Index number) {
  if (!empty()) cohort_.take_stage(view.engine(), view.flow(), plan, step.scheme, number, step.dt);
}

void Populations::finish_step(Engine& engine, double dt) { cohort_.finish_step(engine, dt); }

}  // namespace wraith
