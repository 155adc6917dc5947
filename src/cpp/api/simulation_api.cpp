// The C interface: a simulation's life, its steps and its output.

#include "api/command_line.hpp"
#include "api/handle.hpp"
#include "support/finite.hpp"
#include "support/machine.hpp"
#include "support/version.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
struct wraith_state {
  explicit wraith_state(wraith::Simulation& simulation) : saved(simulation) {}
  wraith::SavedState saved;
};

namespace wraith {
namespace {

void create(wraith_simulation& handle, Request request, const char* options, MPI_Comm parent) {
  const Communicator communicator(parent);
  handle.for_failures.emplace(parent);
  request.command =
      fmt::format("a program, with the options {}", options != nullptr ? options : "");
  bool resumes = false;
  const Option resume{"--resume", "", "", [&](const std::string&) { resumes = true; }};
  parse({"wraith run", "", run_options(request) + Options{resume}},
        split_words(options != nullptr ? options : ""));
  handle.session.emplace(request, resumes, communicator);
  handle.process = ::getpid();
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
    int ranks = 0;
    MPI_Comm_size(communicator(), &ranks);
    if (is_forked_child() && ranks > 1)
      refuse("a forked process cannot talk to other ranks; start it anew instead");
    require_whole_job();
    Request request;
    if (is_text) {
      request.input_text = given(input);
    } else {
      request.input = given(input);
    }
    create(**result, request, options, communicator());
  });
}

/// Fails on all ranks if the callback does on any.
void call_back(const Communicator& ranks, wraith_simulation* handle, wraith_callback callback,
               void* data, const char* whose) {
  const int status = callback(handle, data);
  const std::string reason = handle->message;
  ranks.together([&] {
    if (status != 0)
      refuse("{} callback gave the status {}{}", whose, status,
             reason.empty() ? "" : ": " + reason);
  });
}

}  // namespace
}  // namespace wraith

using wraith::between_steps;
using wraith::given;
using wraith::Session;

const char* wraith_version() { return wraith::version; }

int wraith_start_mpi(MPI_Fint* world) {
  int started = 0;
  int provided = 0;
  MPI_Initialized(&started);
  if (started == 0) {
    // Open MPI describes a process that has no launcher in its environment, where a child mpiexec
    // would find that and refuse to start.
    const wraith::EnvironmentGuard guard;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  }
  if (world != nullptr) *world = MPI_Comm_c2f(MPI_COMM_WORLD);
  return started == 0 ? 1 : 0;
}

void wraith_finish_mpi() {
  int started = 0;
  int finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  if (started != 0 && finished == 0 && !wraith::is_forked_child()) wraith::finish_mpi();
}

int wraith_ranks_agree(MPI_Fint communicator, int token) {
  int finished = 0;
  MPI_Finalized(&finished);
  if (finished != 0 || wraith::is_forked_child()) return 1;
  std::array<int, 2> largest{token, -token};
  MPI_Allreduce(MPI_IN_PLACE, largest.data(), 2, MPI_INT, MPI_MAX, MPI_Comm_f2c(communicator));
  return largest[0] == -largest[1] ? 1 : 0;
}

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
  return between_steps(simulation, [&](Session& session) {
    if (steps < 0) wraith::refuse("cannot take {} steps", steps);
    session.advance(static_cast<double>(steps) * session.simulation().configuration().schedule.dt);
  });
}

int wraith_step_to(wraith_simulation* simulation, double time) {
  return between_steps(simulation, [&](Session& session) {
    session.advance(time - session.simulation().timeline().time());
  });
}

int wraith_run(wraith_simulation* simulation) {
  return between_steps(simulation, [&](Session& session) { session.run(); });
}

int wraith_run_with(wraith_simulation* simulation, int64_t every, wraith_callback callback,
                    void* data) {
  return between_steps(simulation, [&](Session& session) {
    if (every < 1) wraith::refuse("a callback cannot come every {} steps; give 1 or more", every);
    given(callback);
    session.run(every, [&] {
      wraith::call_back(session.simulation().communicator(), simulation, callback, data,
                        "the run's");
    });
  });
}

int wraith_time(wraith_simulation* simulation, double* time) {
  return wraith::with_simulation(
      simulation, [&](wraith::Simulation& run) { *given(time) = run.view().time(); });
}

int wraith_set_time(wraith_simulation* simulation, double time) {
  return between_steps(simulation, [&](Session& session) {
    if (!wraith::is_finite(time)) wraith::refuse("the time cannot be {}", time);
    session.simulation().timeline().set_time(time);
  });
}

int wraith_set_force_callback(wraith_simulation* simulation, wraith_callback callback, void* data) {
  return between_steps(simulation, [&](Session& session) {
    if (callback == nullptr) return session.set_force_callback({});
    session.set_force_callback([=, &session] {
      wraith::call_back(session.simulation().communicator(), simulation, callback, data,
                        "the force");
    });
  });
}

int wraith_set_interrupt(wraith_simulation* simulation, wraith_callback callback, void* data) {
  return between_steps(simulation, [&](Session& session) {
    if (callback == nullptr) return session.set_interrupt({});
    session.set_interrupt([=] { return callback(simulation, data) != 0; });
  });
}

int wraith_save_state(wraith_simulation* simulation, wraith_state** state) {
  return between_steps(simulation, [&](Session& session) {
    *given(state) = nullptr;
    *state = std::make_unique<wraith_state>(session.simulation()).release();
  });
}

int wraith_restore_state(wraith_simulation* simulation, wraith_state* state) {
  return between_steps(simulation, [&](Session& session) { session.restore(given(state)->saved); });
}

void wraith_destroy_state(wraith_state* state) { delete state; }

int wraith_write_output(wraith_simulation* simulation) {
  return between_steps(simulation, [&](Session& session) { session.write_output(); });
}

int wraith_write_checkpoint(wraith_simulation* simulation) {
  return between_steps(simulation, [&](Session& session) { session.write_checkpoint(); });
}
