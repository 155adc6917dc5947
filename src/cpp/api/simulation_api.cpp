#include <wraith.h>

#include "api/command_line.hpp"
#include "io/particle_files.hpp"
#include "run/preflight.hpp"
#include "run/recorder.hpp"
#include "support/failure.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
struct wraith_simulation {
  std::optional<wraith::Simulation> simulation;
  std::optional<wraith::Recorder> recorder;
  std::optional<wraith::Communicator> for_failures;
  bool has_written = false;
  std::string message;
};

namespace wraith {
namespace {

/// No exception leaves the interface.
template <class Action>
int guarded(wraith_simulation* handle, const Action& action) noexcept {
  if (handle == nullptr) return WRAITH_INPUT_ERROR;
  try {
    handle->message.clear();
    action();
    return WRAITH_SUCCESS;
  } catch (...) {
    const Error error = current_failure();
    handle->message = error.what();
    // Bad input is refused on all ranks or in a local call, but memory runs out on one.
    const bool may_be_alone =
        error.status() == Status::resources || error.status() == Status::internal;
    if (may_be_alone && handle->for_failures) abort_unless_shared(error, *handle->for_failures);
    return static_cast<int>(error.status());
  }
}

template <class Action>
int with_simulation(wraith_simulation* handle, const Action& action) noexcept {
  return guarded(handle, [&] {
    if (!handle->recorder) refuse("this simulation was never created; it can only be destroyed");
    action(*handle->simulation);
  });
}

template <class Item>
Item* given(Item* pointer) {
  if (pointer == nullptr) refuse("an argument is a null pointer");
  return pointer;
}

void create(wraith_simulation& handle, Request request, const char* options, MPI_Comm parent) {
  const Communicator communicator(parent);
  handle.for_failures.emplace(parent);
  const Console console(communicator, true);
  parse({"wraith run", "", run_options(request)}, split_words(options != nullptr ? options : ""));
  const Configuration configuration = read_configuration(request, communicator);
  for (const std::string& warning : configuration.warnings) console.warning(warning);
  if (!configuration.user_directory.empty()) {
    int relation = MPI_UNEQUAL;
    MPI_Comm_compare(parent, MPI_COMM_WORLD, &relation);
    if (relation != MPI_IDENT && relation != MPI_CONGRUENT)
      refuse("fragments call MPI_COMM_WORLD, so --user needs all ranks");
  }
  const SpaceSettings settings = choose_settings(configuration, communicator, console);
  check_memory(configuration, settings, communicator, console, false);
  handle.simulation.emplace(configuration, settings, communicator, console);
  handle.recorder.emplace(*handle.simulation, console);
}

int create(const char* input, bool is_text, const char* options,
           const std::function<MPI_Comm()>& communicator, wraith_simulation** result) noexcept {
  if (result == nullptr) return WRAITH_INPUT_ERROR;
  *result = new (std::nothrow) wraith_simulation();
  return guarded(*result, [&] {
    int started = 0;
    int finished = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finished);
    if (started == 0 || finished != 0) refuse("call MPI_Init_thread before creating a simulation");
    if (communicator() == MPI_COMM_NULL) refuse("the communicator is MPI_COMM_NULL");
    Request request;
    if (is_text) {
      request.input_text = given(input);
    } else {
      request.input = given(input);
    }
    create(**result, request, options, communicator());
  });
}

void check_slab(Space& space, const double* values, Index count) {
  space.communicator().together([&] {
    const Index expected = space.grid().nx * space.grid().ny * space.planes().count;
    if (count != expected) {
      refuse("rank {} passed {} values, but its slab has {}; see wraith_slab",
             space.communicator().rank(), count, expected);
    }
    if (count > 0) given(values);
  });
}

Swarm& swarm_of(Simulation& run) {
  if (run.swarms().empty()) refuse("this simulation has no particles; create it with --particles");
  return run.swarms().front();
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

const char* wraith_version() { return wraith::version; }

int wraith_create_from_file(const char* path, const char* options, MPI_Comm communicator,
                            wraith_simulation** simulation) {
  return wraith::create(
      path, false, options, [&] { return communicator; }, simulation);
}

int wraith_create_from_text(const char* text, const char* options, MPI_Comm communicator,
                            wraith_simulation** simulation) {
  return wraith::create(
      text, true, options, [&] { return communicator; }, simulation);
}

int wraith_create_from_fortran(const char* input, int is_text, const char* options,
                               MPI_Fint communicator, wraith_simulation** simulation) {
  return wraith::create(
      input, is_text != 0, options, [&] { return MPI_Comm_f2c(communicator); }, simulation);
}

void wraith_destroy(wraith_simulation* simulation) { delete simulation; }

const char* wraith_message(const wraith_simulation* simulation) {
  return simulation != nullptr ? simulation->message.c_str() : "there is no simulation";
}

int wraith_step(wraith_simulation* simulation, int64_t steps) {
  return with_simulation(simulation, [&](Simulation& run) {
    if (steps < 0) wraith::refuse("cannot take {} steps", steps);
    const Index limit = run.timeline().step() + steps;
    while (run.timeline().step() < limit) {
      run.update_forcing();
      run.step(limit);
    }
    run.check_state();
  });
}

int wraith_time(wraith_simulation* simulation, double* time) {
  return with_simulation(simulation,
                         [&](Simulation& run) { *given(time) = run.timeline().time(); });
}

int wraith_grid(wraith_simulation* simulation, int64_t* points, double* lengths) {
  return with_simulation(simulation, [&](Simulation& run) {
    for (int axis = 0; axis < 3; ++axis) {
      given(points)[axis] = run.space().grid().points(axis);
      given(lengths)[axis] = run.space().grid().side(axis);
    }
  });
}

int wraith_slab(wraith_simulation* simulation, int64_t* first_plane, int64_t* planes) {
  return with_simulation(simulation, [&](Simulation& run) {
    *given(first_plane) = run.space().planes().first;
    *given(planes) = run.space().planes().count;
  });
}

int wraith_get_field(wraith_simulation* simulation, const char* name, double* values,
                     int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_slab(run.space(), values, count);
    const wraith::RealArray slab = run.real_field(given(name));
    for (Index i = 0; i < count; ++i) values[i] = slab[i];
  });
}

int wraith_set_field(wraith_simulation* simulation, const char* name, const double* values,
                     int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_slab(run.space(), values, count);
    wraith::RealArray slab = run.space().make_slab();
    for (Index i = 0; i < count; ++i) slab.set(i, values[i]);
    const auto fill = [&](wraith::Space& space, wraith::FieldView field) {
      space.from_real(slab.view(), field, wraith::Domain::spectral);
    };
    if (!run.overwrite(given(name), fill)) {
      wraith::refuse("the {} solver has no field or force \"{}\" that can be set",
                     run.configuration().solver.name, name);
    }
  });
}

int wraith_particle_count(wraith_simulation* simulation, int64_t* own, int64_t* all) {
  return with_simulation(simulation, [&](Simulation& run) {
    *given(own) = run.swarms().empty() ? 0 : wraith::length(run.swarms()[0].particles());
    *given(all) = run.swarms().empty() ? 0 : run.swarms()[0].settings().count;
  });
}

int wraith_get_particles(wraith_simulation* simulation, int64_t* numbers, double* positions,
                         double* velocities, int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    const wraith::Swarm& swarm = wraith::swarm_of(run);
    const wraith::Particles& particles = swarm.particles();
    run.space().communicator().together([&] {
      if (count != wraith::length(particles))
        wraith::refuse("this rank holds {} particles, not {}; see wraith_particle_count",
                       particles.size(), count);
      if (count > 0 && (numbers == nullptr || positions == nullptr || velocities == nullptr))
        wraith::refuse("an argument is a null pointer");
    });
    const bool has_own = swarm.settings().has_velocity();
    const std::vector<double> flow =
        has_own
            ? std::vector<double>()
            : swarm.sample(run.flow(), wraith::components_of(wraith::fluid_velocity(run.flow())));
    for (Index n = 0; n < count; ++n) {
      numbers[n] = static_cast<int64_t>(particles[n].number);
      std::copy_n(particles[n].position.data(), 3, positions + 3 * n);
      std::copy_n(has_own ? particles[n].velocity.data() : &flow[3 * n], 3, velocities + 3 * n);
    }
  });
}

int wraith_set_particles(wraith_simulation* simulation, const int64_t* numbers,
                         const double* positions, const double* velocities, int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::Swarm& swarm = wraith::swarm_of(run);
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
    swarm.set(run.space(), std::move(particles));
  });
}

int wraith_quantity(wraith_simulation* simulation, const char* name, double* value) {
  return with_simulation(simulation, [&](Simulation& run) {
    std::vector<std::string> known;
    const wraith::Rows found = run.measure_rows([&](const wraith::Flow& flow) {
      for (const wraith::Row& row : simulation->recorder->series_rows(flow)) {
        for (const wraith::Cell& cell : row.cells) {
          if (cell.name == given(name))
            return wraith::Rows{cell.finish ? row : wraith::Row{row.file, {cell}}};
          wraith::find_or_add(known, cell.name);
        }
      }
      return wraith::Rows();
    });
    if (!found.empty()) {
      for (const wraith::Cell& cell : found[0].cells) {
        if (cell.name == name) *given(value) = cell.value;
      }
      return;
    }
    wraith::refuse("there is no quantity \"{}\"; this solver has {}", name, wraith::join(known));
  });
}

int wraith_write_output(wraith_simulation* simulation) {
  return with_simulation(simulation, [&](Simulation& run) {
    run.check_state();
    if (!std::exchange(simulation->has_written, true)) simulation->recorder->write_grid();
    simulation->recorder->write_fields(run.timeline().next_field_number());
    simulation->recorder->write_series();
  });
}
