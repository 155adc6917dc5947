#include "run/disk_estimate.hpp"

#include "compat/families/family.hpp"
#include "run/timeline.hpp"

namespace wraith {
namespace {

/// That a set of fields has.
Index count_fields(const Configuration& configuration) {
  FieldStore placeholders;
  Index count = 0;
  for (const Derived& field : configuration.solver.family->derived(
           {placeholder_flow(configuration, placeholders), configuration}))
    count += field.level <= configuration.output.level ? 1 : 0;
  for (const NamedUnknown& unknown : configuration.unknowns) {
    const auto update = configuration.forcing_updates.find(unknown.name);
    const bool is_blended = update != configuration.forcing_updates.end() &&
                            update->second == ForcingUpdate::slow_blend;
    count += (unknown.is_given ? 0 : unknown.size()) + (unknown.multiplier.empty() ? 0 : 1) +
             (configuration.output.mean_fields ? length(unknown.time_means) : 0) +
             (is_blended ? 2 * unknown.size() : 0);
  }
  return count;
}

}  // namespace

std::string describe_disk(const Configuration& configuration) {
  const Schedule& schedule = configuration.schedule;
  const Timeline timeline(configuration);
  const auto instants = [&](Index interval) {
    if (interval <= 0 || schedule.last_step < timeline.step()) return 0.0;
    const Index count =
        (schedule.last_step - timeline.step()) / interval + (schedule.restart > 0 ? 0 : 1);
    return static_cast<double>(count);
  };
  const auto real_bytes = static_cast<double>(bytes_per_real(configuration.precision));
  const double field_bytes = real_bytes * static_cast<double>(configuration.grid.points());
  double total = 0;
  std::vector<std::string> parts;
  const auto add = [&](const std::string& name, double bytes) {
    if (bytes <= 0 || configuration.output.benchmark > 0) return;
    total += bytes;
    parts.push_back(fmt::format("{} of {}", describe_bytes(bytes), name));
  };

  add("fields", instants(schedule.field_interval) *
                    static_cast<double>(count_fields(configuration)) * field_bytes *
                    (configuration.output.netcdf ? 2 : 1));
  double unknowns = 0;
  for (const Unknown& unknown : configuration.equations.unknowns)
    unknowns += static_cast<double>(unknown.size());
  if (schedule.checkpoint_interval > 0)
    add("checkpoints at most", 3 * 2 * unknowns * field_bytes);  // with forces
  double particles = 0;
  for (const ParticleSettings& settings : configuration.particles)
    particles += static_cast<double>(settings.count);
  constexpr double numbers_per_particle = 24;
  if (particles > 0)
    add("particles", instants(schedule.particle_interval) * particles * numbers_per_particle *
                         (configuration.particles[0].writes_text ? 24 : real_bytes));
  for (const Record& record : configuration.records) {
    const Clock& clock = record.clock;
    const double span = std::min(clock.until, timeline.time_at(schedule.last_step + 1)) -
                        std::max(clock.from, timeline.time());
    const double shortest =
        configuration.discretisation.adapts() && clock.every > 0 ? 0 : schedule.dt;
    const double count =
        record.averages_time
            ? 1 + instants(schedule.field_interval) + instants(schedule.checkpoint_interval)
            : 1 + std::floor(span / std::max(clock.every, shortest) + 1e-9);
    add(record.name + ".nc", count * record.bytes_per_instant(configuration.grid));
  }
  if (parts.empty()) return "The run will write only small files.";
  return fmt::format("The run will fill about {} of disk: {}.", describe_bytes(total), join(parts));
}

}  // namespace wraith
