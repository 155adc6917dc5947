#pragma once

#include <ctime>

#include "run/simulation.hpp"
#include "support/stopwatch.hpp"

namespace wraith {

/// Tells how far the time loop is, and at its end how fast it was.
class Progress {
 public:
  Progress(Simulation& simulation, const Console& console);
  ~Progress() { clear_line(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// One line that is rewritten on a terminal, and ever rarer plain lines elsewhere.
  void update();
  void clear_line();
  /// The closing line. With bench above 0 also the split by phase, and a row of benchmark.txt.
  void finish(double setup_seconds);

 private:
  void report_benchmark(double seconds, double setup_seconds) const;

  Simulation& simulation_;
  Console console_;
  bool on_terminal_;
  bool has_line_ = false;
  double start_time_;
  double next_report_ = 0;
  Stopwatch watch_;
  std::clock_t processor_start_ = std::clock();
};

}  // namespace wraith
