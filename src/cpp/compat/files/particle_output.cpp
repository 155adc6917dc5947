#include "compat/files/particle_output.hpp"

#include "io/output_log.hpp"
#include "io/particle_files.hpp"
#include "io/raw_files.hpp"
#include "io/record_file.hpp"
#include "io/stored_fields.hpp"
#include "io/trajectories.hpp"
#include "problem/random.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

constexpr const char* trajectory_file = "trajectories.nc";

std::string particle_file(const ParticleSettings& settings, const std::string& name, Index number) {
  return fmt::format("{}.{:08}.{}", name, number, settings.writes_text ? "txt" : "lag");
}

const char* velocity_name(const ParticleSettings& settings) {
  return settings.kind == Kind::inertial ? "vip" : "vtp";
}

double file_unit(const ParticleSettings& settings, const Grid& grid, int axis) {
  return settings.in_box_units ? 1 : grid.spacing(axis);
}

/// The time of each file of positions in a folder, by its number.
std::map<Index, double> stored_times(const ParticleSettings& settings, const Path& folder) {
  std::map<Index, double> times;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    const std::string name = entry.path().filename().string();
    const Index number = starts_with(name, "xlg.") ? std::atoll(name.c_str() + 4) : 0;
    if (name != particle_file(settings, "xlg", number)) continue;
    if (const auto time = particle_file_time(entry.path(), settings.count)) times[number] = *time;
  }
  return times;
}

/// GHOST's rule, which holds as long as tstep and lgmult stay.
Index usual_restart_number(const Schedule& schedule) {
  const Index multiple =
      schedule.particle_interval > 0 ? schedule.field_interval / schedule.particle_interval : 1;
  return static_cast<Index>((schedule.restart - 1) * static_cast<double>(multiple)) + 1;
}

/// The number of the particles' files that are of the same instant as the restart's fields.
Index find_restart_number(const ParticleSettings& settings, const Configuration& configuration,
                          const Console& console) {
  const Schedule& schedule = configuration.schedule;
  const Path& fields = configuration.output.input_directory;
  const auto stat = static_cast<Index>(schedule.restart);
  const auto logged = OutputLog(fields).find("fields", stat);
  const double time =
      logged ? logged->label
             : (schedule.restart - 1) * static_cast<double>(schedule.field_interval) * schedule.dt;
  const Index usual = usual_restart_number(schedule);
  const std::map<Index, double> times = stored_times(settings, settings.input_directory);
  const bool has_usual = times.count(usual) > 0;
  if (times.empty() || (has_usual && is_same_time(times.at(usual), time))) return usual;

  // Without a log, another time may only mean another dt. Then the counts of the files fit lgmult.
  const std::vector<FieldFileName> sets = list_field_files(fields);
  const Index intervals = sets.empty() ? 0 : sets.back().number - 1;
  const bool counts_fit = stat > 1 && intervals > 0 &&
                          (times.rbegin()->first - 1) / intervals == (usual - 1) / (stat - 1);
  for (auto stored = times.rbegin(); stored != times.rend() && (logged || !counts_fit); ++stored) {
    if (is_same_time(stored->second, time)) return stored->first;
  }
  if (logged)
    refuse(
        "{} holds no particles of t = {:g}, the time of the fields numbered {}; choose another "
        "stat, or make new particles with injtp = 1",
        settings.input_directory.string(), time, stat);
  if (has_usual)
    console.warning(
        fmt::format("{} is of t = {:g}, but stat stands for t = {:g}; that is right only if dt or "
                    "tstep has changed",
                    particle_file(settings, "xlg", usual), times.at(usual), time));
  return usual;
}

ParticleTable read_restart(const ParticleSettings& settings, const Communicator& communicator,
                           const std::string& name, Index number, const RowCheck& check) {
  return (settings.writes_text ? read_particle_text : read_particle_reals)(
      communicator, settings.input_directory / particle_file(settings, name, number),
      settings.count, check);
}

/// Moves positions, as [particle][axis] in this rank's share, by whole periods to where the stored
/// paths have them at that time. False if those are of other particles, or of other times.
bool unwrap(std::vector<double>& positions, const ParticleSettings& settings, const Grid& grid,
            const Communicator& communicator, const Path& folder, double time) {
  const ParticleTable paths =
      read_trajectory_positions(communicator, folder / trajectory_file, settings.count, time);
  std::vector<double> moved = positions;
  bool differs = paths.count == 0;
  for (Index i = 0; i < length(moved) && !differs; ++i) {
    const double side = grid.side(static_cast<int>(i % 3));
    if (grid.periodic(static_cast<int>(i % 3)))
      moved[i] += side * std::round((paths.values[i] - moved[i]) / side);
    differs = !(std::abs(paths.values[i] - moved[i]) < 1e-5 * side);
  }
  if (communicator.any(differs)) return false;
  positions = moved;
  return true;
}

/// In the units of the files; empty for random ones.
ParticleTable read_positions(const ParticleSettings& settings, const Configuration& configuration,
                             const Communicator& communicator, Index number) {
  const Grid& grid = configuration.grid;
  const double top = grid.side(z_axis) / file_unit(settings, grid, z_axis);
  const auto check = [&](const double* row) {
    if (!grid.walled() || (row[z_axis] >= 0 && row[z_axis] <= top * (1 + 1e-7)))
      return std::string();
    return fmt::format(
        "z = {:g} is outside the walls, which stand at 0 and {:g}; move it, or check ilgwrtunit",
        row[z_axis], top);
  };
  switch (settings.positions) {
    case ParticleSettings::Positions::random: return {};
    case ParticleSettings::Positions::seed_file:
      return read_particle_text(communicator, settings.seed_file, settings.count, check);
    case ParticleSettings::Positions::restart:
      return read_restart(settings, communicator, "xlg", number, check);
  }
  unknown_case();
}

/// Empty unless they come from a file.
ParticleTable read_velocities(const ParticleSettings& settings, const Communicator& communicator,
                              Index number) {
  if (!settings.has_velocity() || settings.velocities != ParticleSettings::Velocities::restart)
    return {};
  return read_restart(settings, communicator, velocity_name(settings), number,
                      [](const double*) { return std::string(); });
}

double wrapped(const Grid& grid, const Point& point, int axis) {
  return grid.periodic(axis) ? wraith::wrapped(point[axis], grid.side(axis)) : point[axis];
}

/// The columns of all files of one instant, for this rank's particles.
class Columns {
 public:
  struct File {
    std::string name;
    Range columns;
    Index age;  ///< in steps
  };

  Columns(const Swarm& swarm, const Flow& flow)
      : swarm_(swarm), flow_(flow), particles_(swarm.particles(*flow.space)) {}

  /// value(particle, its place on this rank, column)
  template <class Value>
  Range add(const std::string& name, Index width, Index age, const Value& value) {
    files.push_back({name, {length(columns_), width}, age});
    for (Index i = 0; i < width; ++i) {
      std::vector<double>& column = columns_.emplace_back(particles_.size());
      for (Index n = 0; n < length(particles_); ++n) column[n] = value(particles_[n], n, i);
    }
    return files.back().columns;
  }

  Range add_samples(const std::string& name, const std::vector<Expression>& fields) {
    const std::vector<double> samples = swarm_.sample(flow_, fields);
    return add(name, length(fields), 0,
               [&](const Particle&, Index n, Index i) { return samples[n * length(fields) + i]; });
  }

  void add_positions(const std::string& name, Index age) {
    add(name, 3, age, [&](const Particle& particle, Index, Index axis) {
      return wrapped(flow_.grid(), age == 0 ? particle.position : particle.earlier_position,
                     static_cast<int>(axis)) /
             file_unit(swarm_.settings(), flow_.grid(), static_cast<int>(axis));
    });
  }

  Range add_unwrapped_positions() {
    return add("", 3, 0,
               [](const Particle& particle, Index, Index axis) { return particle.position[axis]; });
  }

  double at(Index column, Index n) const { return columns_[column][n]; }

  ParticleTable gather(const std::vector<Range>& ranges) const {
    std::vector<double> rows;
    Index width = 0;
    for (const Range& range : ranges) width += range.count;
    for (Index n = 0; n < length(particles_); ++n) {
      rows.push_back(particles_[n].number);
      for (const Range& range : ranges) {
        for (Index i = range.first; i < range.end(); ++i) rows.push_back(columns_[i][n]);
      }
    }
    return ParticleTable::gather(flow_.space->communicator(), swarm_.settings().count, width, rows);
  }

  std::vector<File> files;  ///< those without a name are not written

 private:
  const Swarm& swarm_;
  const Flow& flow_;
  Particles particles_;
  std::vector<std::vector<double>> columns_;
};

void add_history(Columns& columns, const Swarm& swarm, Range velocity, Index step, double dt) {
  if (!swarm.settings().keeps_history || step == 1 || swarm.remembered[0] != step - 1) return;
  const std::string prefix = swarm.settings().kind == Kind::probe ? "fp" : "";
  if (prefix.empty()) columns.add_positions("xlgm1", 1);
  columns.add(prefix + "vlgm1", 3, 1, [](const Particle& particle, Index, Index axis) {
    return particle.earlier_flow[0][axis];
  });
  if (step == 2 || swarm.remembered[1] != step - 2) return;
  columns.add(prefix + "algm1", 3, 1, [&](const Particle& particle, Index n, Index axis) {
    return (columns.at(velocity.first + axis, n) - particle.earlier_flow[1][axis]) / (2 * dt);
  });
}

void add_scalars(Columns& columns, const ReportedFlow& flow, Range velocity) {
  for (const NamedUnknown& scalar : flow.scalars()) {
    const Expression value = flow.scalar(scalar.name);
    columns.add_samples(scalar.name + "lg", {value});
    const Range slope = columns.add_samples("", components_of(gradient(value)));
    const std::string stem = scalar.input.group == "mscalar" ? scalar.spectrum_letter : scalar.name;
    columns.add(stem + "nllg", 1, 0, [&](const Particle&, Index n, Index) {
      double sum = 0;
      for (int axis = 0; axis < 3; ++axis)
        sum -= columns.at(velocity.first + axis, n) * columns.at(slope.first + axis, n);
      return sum;
    });
  }
}

void add_fields(Columns& columns, const ParticleSettings& settings, const Flow& flow) {
  const Vector v = fluid_velocity(flow);
  if (settings.kind == Kind::charged) {
    columns.add_samples("blg", components_of(curl(flow.vector("a"))));
    columns.add_samples("jlg", components_of(-1 * laplacian(flow.vector("a"))));
  }
  if (settings.kind == Kind::inertial) columns.add_samples("wip", components_of(curl(v)));
  if (!settings.writes_strain) return;
  columns.add_samples("wlg", components_of(curl(v)));
  for (int i = 0; i < 2; ++i) {
    for (int j = i; j < 3; ++j)
      columns.add_samples(fmt::format("s{}{}", i + 1, j + 1),
                          {0.5 * (derivative(v[i], j) + derivative(v[j], i))});
  }
}

}  // namespace

ParticleStart find_particle_start(const Configuration& configuration,
                                  const Communicator& communicator, const Console& console) {
  const Schedule& schedule = configuration.schedule;
  if (configuration.particles.empty() || schedule.restart == 0) return {};
  const ParticleSettings& settings = configuration.particles[0];
  const bool reads_files =
      settings.positions == ParticleSettings::Positions::restart ||
      (settings.has_velocity() && settings.velocities == ParticleSettings::Velocities::restart);
  std::vector<double> found(2);
  communicator.on_root([&] {
    const Index number = reads_files ? find_restart_number(settings, configuration, console)
                                     : usual_restart_number(schedule);
    const Path path = settings.input_directory / particle_file(settings, "xlg", number);
    found = {static_cast<double>(number), particle_file_time(path, settings.count).value_or(0)};
  });
  communicator.sum(found);
  return {static_cast<Index>(found[0]), found[1]};
}

Index last_particle_number_before(const ParticleSettings& settings,
                                  const Communicator& communicator, double time) {
  Index last = 0;
  communicator.on_root([&] {
    for (const auto& [number, stored] : stored_times(settings, settings.output_directory)) {
      if (stored < time && !is_same_time(stored, time)) last = number;
    }
  });
  return communicator.gather(last)[0];
}

void check_particle_files(const Configuration& configuration, const Communicator& communicator,
                          const Console& console) {
  const Index number = find_particle_start(configuration, communicator, console).number;
  for (const ParticleSettings& settings : configuration.particles) {
    read_positions(settings, configuration, communicator, number);
    read_velocities(settings, communicator, number);
  }
}

void seed_particles(Swarm& swarm, const ReportedFlow& flow, const ParticleStart& start) {
  const ParticleSettings& settings = swarm.settings();
  const Communicator& communicator = flow.space->communicator();
  const Grid& grid = flow.grid();
  ParticleTable positions =
      read_positions(settings, flow.configuration, communicator, start.number);
  for (Index i = 0; i < length(positions.values); ++i)
    positions.values[i] *= file_unit(settings, grid, static_cast<int>(i % 3));
  if (settings.positions == ParticleSettings::Positions::restart &&
      !unwrap(positions.values, settings, grid, communicator, settings.output_directory,
              start.time))
    unwrap(positions.values, settings, grid, communicator, settings.input_directory, start.time);
  const ParticleTable velocities = read_velocities(settings, communicator, start.number);
  const Range own = share(settings.count, communicator.size(), communicator.rank());
  Particles particles(own.count);
  for (Index n = 0; n < own.count; ++n) {
    Particle& particle = particles[n];
    particle.number = static_cast<double>(own.first + n);
    KeyedRandom random{flow.configuration.seed, own.first + n};
    for (int axis = 0; axis < 3; ++axis) {
      particle.position[axis] =
          positions.count > 0 ? positions.values[3 * n + axis] : random.uniform() * grid.side(axis);
      if (velocities.count > 0) particle.velocity[axis] = velocities.values[3 * n + axis];
      if (settings.velocities == ParticleSettings::Velocities::thermal)
        particle.velocity[axis] =
            std::sqrt(2.0) * settings.thermal_speed * random.gaussian().real();
    }
    if (grid.walled())
      particle.position[z_axis] = std::min(particle.position[z_axis], grid.side(z_axis));
  }
  swarm.set(*flow.space, particles);
  if (!settings.has_velocity() || settings.velocities != ParticleSettings::Velocities::fluid)
    return;
  const std::vector<double> samples = swarm.sample(flow, components_of(fluid_velocity(flow)));
  particles = swarm.particles(*flow.space);
  for (Index n = 0; n < length(particles); ++n)
    std::copy_n(&samples[3 * n], 3, particles[n].velocity.begin());
  swarm.set(*flow.space, particles);
}

void write_particles(const Swarm& swarm, const ReportedFlow& flow, Index number, Index step,
                     double time, const Console& console) {
  const ParticleSettings& settings = swarm.settings();
  const Configuration& configuration = flow.configuration;
  const Communicator& communicator = flow.space->communicator();
  const bool moves = settings.moves();
  const double dt = configuration.schedule.dt;

  Columns columns(swarm, flow);
  const Range velocity =
      columns.add_samples(moves ? "vlg" : "fpvlg", components_of(fluid_velocity(flow)));
  std::vector<Range> trajectory{columns.add_unwrapped_positions(), velocity};
  if (settings.has_velocity())
    trajectory.push_back(columns.add(
        velocity_name(settings), 3, 0,
        [](const Particle& particle, Index, Index axis) { return particle.velocity[axis]; }));
  add_history(columns, swarm, velocity, step, dt);
  if (moves) {
    columns.add_positions("xlg", 0);
    add_fields(columns, settings, flow);
    add_scalars(columns, flow, velocity);
  }

  const Path& folder = settings.output_directory;

  communicator.on_root([&] { make_directory(folder); });
  FileSet set(communicator, folder, "particles");
  for (const Columns::File& file : columns.files) {
    if (file.name.empty()) continue;
    write_particle_file(
        communicator, set.adopt(folder / particle_file(settings, file.name, number)),
        columns.gather({file.columns}), time - dt * static_cast<double>(file.age),
        settings.writes_text ? std::nullopt : std::optional(configuration.precision));
  }
  set.publish();
  if (!configuration.output.netcdf || !moves) return;
  std::vector<std::string> names{"x", "y", "z", "ux", "uy", "uz", "qx", "qy", "qz"};
  names.resize(3 * trajectory.size());
  append_trajectories(communicator, folder / trajectory_file, columns.gather(trajectory), names,
                      time, configuration.input_text, console);
}

void begin_trajectories(const Swarm& swarm, const Flow& flow, const ParticleStart& start,
                        const Console& console) {
  const ParticleSettings& settings = swarm.settings();
  const Communicator& communicator = flow.space->communicator();
  const Path path = settings.output_directory / trajectory_file;
  if (!communicator.any(is_present(path))) return;
  Columns columns(swarm, flow);
  std::vector<double> positions = columns.gather({columns.add_unwrapped_positions()}).values;
  if (settings.positions == ParticleSettings::Positions::restart &&
      unwrap(positions, settings, flow.grid(), communicator, settings.output_directory, start.time))
    return end_trajectories_at(communicator, path, start.time, console);
  communicator.on_root([&] {
    console.warning(fmt::format("{} is of other paths, so it is now {}", path.string(),
                                set_aside(path).string()));
  });
}

void resume_trajectories(const Swarm& swarm, const Flow& flow, double time,
                         const Console& console) {
  rewind_trajectories(flow.space->communicator(),
                      swarm.settings().output_directory / trajectory_file, time, console);
}

}  // namespace wraith
