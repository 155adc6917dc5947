// The files of particles, under GHOST's names.

#include "compat/files/particle_output.hpp"

#include "io/particle_files.hpp"
#include "io/raw_files.hpp"
#include "problem/random.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

std::string particle_file(const ParticleSettings& settings, const std::string& name, Index number) {
  return fmt::format("{}.{:08}.{}", name, number, settings.writes_text ? "txt" : "lag");
}

const char* velocity_name(const ParticleSettings& settings) {
  return settings.kind == Kind::inertial ? "vip" : "vtp";
}

double file_unit(const ParticleSettings& settings, const Grid& grid, int axis) {
  return settings.in_box_units ? 1 : grid.spacing(axis);
}

ParticleTable read_restart(const ParticleSettings& settings, const Configuration& configuration,
                           const Communicator& communicator, const std::string& name,
                           const RowCheck& check) {
  const Schedule& schedule = configuration.schedule;
  const double multiple = schedule.particle_interval > 0
                              ? static_cast<double>(schedule.field_interval) /
                                    static_cast<double>(schedule.particle_interval)
                              : 1;
  const Path path =
      configuration.output.input_directory /
      particle_file(settings, name, static_cast<Index>((schedule.restart - 1) * multiple) + 1);
  return (settings.writes_text ? read_particle_text : read_particle_reals)(communicator, path,
                                                                           settings.count, check);
}

/// In the units of the files; empty for random ones.
ParticleTable read_positions(const ParticleSettings& settings, const Configuration& configuration,
                             const Communicator& communicator) {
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
      return read_restart(settings, configuration, communicator, "xlg", check);
  }
  unknown_case();
}

/// Empty unless they come from a file.
ParticleTable read_velocities(const ParticleSettings& settings, const Configuration& configuration,
                              const Communicator& communicator) {
  if (!settings.has_velocity() || settings.velocities != ParticleSettings::Velocities::restart)
    return {};
  return read_restart(settings, configuration, communicator, velocity_name(settings),
                      [](const double*) { return std::string(); });
}

/// The columns of all files of one instant, for this rank's particles.
class Columns {
 public:
  struct File {
    std::string name;
    Range columns;
    Index age;  ///< in steps
  };

  Columns(const Swarm& swarm, const Flow& flow) : swarm_(swarm), flow_(flow) {}

  /// value(particle, its place on this rank, column)
  template <class Value>
  Range add(const std::string& name, Index width, Index age, const Value& value) {
    files.push_back({name, {length(columns_), width}, age});
    const Particles& particles = swarm_.particles();
    for (Index i = 0; i < width; ++i) {
      std::vector<double>& column = columns_.emplace_back(particles.size());
      for (Index n = 0; n < length(particles); ++n) column[n] = value(particles[n], n, i);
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
      return wrapped(flow_.grid(), age == 0 ? particle.position : particle.earlier_position)[axis] /
             file_unit(swarm_.settings(), flow_.grid(), static_cast<int>(axis));
    });
  }

  double at(Index column, Index n) const { return columns_[column][n]; }

  ParticleTable gather(const std::vector<Range>& ranges) const {
    std::vector<double> rows;
    Index width = 0;
    for (const Range& range : ranges) width += range.count;
    for (Index n = 0; n < length(swarm_.particles()); ++n) {
      rows.push_back(swarm_.particles()[n].number);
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
    return;
  }
  columns.add_samples(settings.kind == Kind::tracer ? "wlg" : "wip", components_of(curl(v)));
  for (int i = 0; i < 2 && settings.kind == Kind::tracer; ++i) {
    for (int j = i; j < 3; ++j)
      columns.add_samples(fmt::format("s{}{}", i + 1, j + 1),
                          {0.5 * (derivative(v[i], j) + derivative(v[j], i))});
  }
}

}  // namespace

void check_particle_files(const Configuration& configuration, const Communicator& communicator) {
  for (const ParticleSettings& settings : configuration.particles) {
    read_positions(settings, configuration, communicator);
    read_velocities(settings, configuration, communicator);
  }
}

void seed_particles(Swarm& swarm, const ReportedFlow& flow) {
  const ParticleSettings& settings = swarm.settings();
  const Communicator& communicator = flow.space->communicator();
  const Grid& grid = flow.grid();
  const ParticleTable positions = read_positions(settings, flow.configuration, communicator);
  const ParticleTable velocities = read_velocities(settings, flow.configuration, communicator);
  const Range own = share(settings.count, communicator.size(), communicator.rank());
  Particles particles(own.count);
  for (Index n = 0; n < own.count; ++n) {
    Particle& particle = particles[n];
    particle.number = static_cast<double>(own.first + n);
    KeyedRandom random{flow.configuration.seed, own.first + n};
    for (int axis = 0; axis < 3; ++axis) {
      particle.position[axis] =
          positions.count > 0 ? positions.values[3 * n + axis] * file_unit(settings, grid, axis)
                              : random.uniform() * grid.side(axis);
      if (velocities.count > 0) particle.velocity[axis] = velocities.values[3 * n + axis];
      if (settings.velocities == ParticleSettings::Velocities::thermal)
        particle.velocity[axis] =
            std::sqrt(2.0) * settings.thermal_speed * random.gaussian().real();
    }
    if (grid.walled())
      particle.position[z_axis] = std::min(particle.position[z_axis], grid.side(z_axis));
  }
  swarm.set(*flow.space, std::move(particles));
  if (!settings.has_velocity() || settings.velocities != ParticleSettings::Velocities::fluid)
    return;
  const std::vector<double> samples = swarm.sample(flow, components_of(fluid_velocity(flow)));
  particles = swarm.particles();
  for (Index n = 0; n < length(particles); ++n)
    std::copy_n(&samples[3 * n], 3, particles[n].velocity.begin());
  swarm.set(*flow.space, std::move(particles));
}

void write_particles(const Swarm& swarm, const ReportedFlow& flow, Index step, double time) {
  const ParticleSettings& settings = swarm.settings();
  const Configuration& configuration = flow.configuration;
  const Communicator& communicator = flow.space->communicator();
  const bool moves = settings.kind != Kind::probe;
  const double dt = configuration.schedule.dt;

  Columns columns(swarm, flow);
  const Range velocity =
      columns.add_samples(moves ? "vlg" : "fpvlg", components_of(fluid_velocity(flow)));
  std::vector<Range> trajectory{columns.add("", 3, 0,
                                            [](const Particle& particle, Index, Index axis) {
                                              return particle.position[axis];
                                            }),
                                velocity};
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

  const Path& folder = configuration.output.field_directory;
  const Index number =
      (step - 1) / std::max<Index>(1, configuration.schedule.particle_interval) + 1;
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
  append_trajectories(communicator, folder / "trajectories.nc", columns.gather(trajectory), names,
                      time, configuration.input_text, step == 1);
}

}  // namespace wraith
