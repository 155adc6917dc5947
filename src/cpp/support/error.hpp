#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace wraith {

/// The exit status of the commands, and the status of the C interface.
enum class Status {
  success = 0,
  internal = 1,
  input = 2,
  output = 3,
  diverged = 4,
  resources = 5,
  different = 6,
  interrupted = 7
};

/// A failure that the user can cure. The message names its place and the cure.
class Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}
  Status status() const { return status_; }

 private:
  Status status_;
};

template <class... Arguments>
[[noreturn]] void fail(Status status, fmt::format_string<Arguments...> format,
                       Arguments&&... arguments) {
  throw Error(status, fmt::format(format, std::forward<Arguments>(arguments)...));
}

/// Follows a switch that names every case, so that the compiler can point out a missing one.
[[noreturn]] inline void unknown_case() { throw std::logic_error("a case that has no name"); }

/// Fails on bad input.
template <class... Arguments>
[[noreturn]] void refuse(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  throw Error(Status::input, fmt::format(format, std::forward<Arguments>(arguments)...));
}

}  // namespace wraith
