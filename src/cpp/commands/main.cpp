// The wraith command.

#include <mpi.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "commands/commands.hpp"
#include "support/failure.hpp"
#include "support/machine.hpp"

namespace {

volatile std::sig_atomic_t caught_signal = 0;

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int number) { caught_signal = number; };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) sigaction(number, &action, nullptr);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace wraith;
  const std::vector<std::string> words(argv, argv + argc);
  Job job;
  std::optional<Error> failure;
  try {
    job = interpret(words, [] { return static_cast<int>(caught_signal); });
    if (job.alone) return job.alone();
  } catch (...) {
    failure = current_failure();
    if (job.alone) exit_with(*failure, nullptr);
  }

  if (job.stops_on_signals) catch_stop_signals();
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails the write, as a full disk does
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const Communicator for_failures(MPI_COMM_WORLD);
  if (failure) exit_with(*failure, &for_failures);
  try {
    require_whole_job();
    job.together(Communicator(MPI_COMM_WORLD));
  } catch (...) {
    exit_with(current_failure(), &for_failures);
  }
  finish_mpi();
  return 0;
}
