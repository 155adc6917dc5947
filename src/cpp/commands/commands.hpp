#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/communicator.hpp"

namespace wraith {

/// What a command line asks for: one of the two actions.
struct Job {
  std::function<int()> alone;  ///< needs no MPI, and gives the exit status
  std::function<void(const Communicator&)> together;
  bool stops_on_signals = false;
};

/// `words` starts with the name under which the program was called.
Job interpret(const std::vector<std::string>& words, const std::function<int()>& caught_signal);

/// Hands over to the Python package, and returns only by failing.
int plot(const std::vector<std::string>& arguments);

}  // namespace wraith
