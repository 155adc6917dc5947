#pragma once

// What the functions of wraith.h share.

#include <unistd.h>
#include <wraith.h>

#include "run/session.hpp"
#include "support/failure.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
struct wraith_simulation {
  std::optional<wraith::Session> session;
  std::optional<wraith::Communicator> for_failures;
  std::string message;
  std::string names;
  wraith::Index population = 0;  ///< of particles, that the calls are about
  pid_t process = 0;             ///< that made it
};

namespace wraith {

/// No exception leaves the interface.
template <class Action>
int guarded(wraith_simulation* handle, const Action& action) noexcept {
  if (handle == nullptr) return WRAITH_INPUT_ERROR;
  try {
    action();
    handle->message.clear();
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

/// For the calls that a force callback may make too.
template <class Action>
int with_simulation(wraith_simulation* handle, const Action& action) noexcept {
  return guarded(handle, [&] {
    if (!handle->session) refuse("this simulation was never created; it can only be destroyed");
    Simulation& run = handle->session->simulation();
    // OpenMP's threads and MPI's connections stay behind in the parent.
    if (handle->process != ::getpid() &&
        (run.space().settings().threads > 1 || run.communicator().size() > 1))
      refuse(
          "this simulation has threads or ranks, which a forked process lacks; create it after the "
          "fork");
    action(run);
  });
}

/// For the others.
template <class Action>
int between_steps(wraith_simulation* handle, const Action& action) noexcept {
  return with_simulation(handle, [&](const Simulation& run) {
    if (run.is_in_callback())
      refuse(
          "a force callback may only look at the simulation and set forces; make this call between "
          "steps");
    action(*handle->session);
  });
}

template <class Item>
Item* given(Item* pointer) {
  if (pointer == nullptr) refuse("an argument is a null pointer");
  return pointer;
}

}  // namespace wraith
