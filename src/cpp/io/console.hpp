#pragma once

#include <cstdio>
#include <string>

#include "support/communicator.hpp"

namespace wraith {

/// Messages to the user, printed by the root rank alone.
class Console {
 public:
  /// A quiet console prints only warnings.
  explicit Console(const Communicator& communicator, bool quiet = false)
      : is_root_(communicator.is_root()), quiet_(quiet) {}

  bool is_quiet() const { return quiet_; }

  void print(const std::string& line) const {
    if (!quiet_) write(stdout, line + "\n");
  }
  void notice(const std::string& text) const { print("note: " + text); }
  void warning(const std::string& text) const { write(stderr, "warning: " + text + "\n"); }

  /// Replaces the terminal's current line.
  void overwrite(const std::string& line) const {
    if (!quiet_) write(stdout, "\r\033[K" + line);
  }

 private:
  void write(std::FILE* stream, const std::string& text) const {
    if (!is_root_) return;
    std::fputs(text.c_str(), stream);
    std::fflush(stream);
  }

  bool is_root_;
  bool quiet_;
};

}  // namespace wraith
