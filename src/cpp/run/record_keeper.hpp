#pragma once

#include <deque>

#include "output/records/record_writer.hpp"
#include "run/simulation.hpp"

namespace wraith {

/// The records of a run, whose files are open while it runs. Every call is collective.
class RecordKeeper {
 public:
  RecordKeeper(Simulation& simulation, const Console& console)
      : simulation_(simulation), console_(console) {}

  /// What the run makes of the files that it finds. By default it takes their past for its own, and
  /// keeps a copy of their future.
  void start_afresh() { is_fresh_ = true; }
  void resume() { is_resumed_ = true; }

  void open();
  /// Whatever falls due at this instant.
  void write_due();
  void flush();
  void close();

 private:
  Simulation& simulation_;
  Console console_;
  std::deque<RecordWriter> writers_;
  bool is_fresh_ = false;
  bool is_resumed_ = false;
};

}  // namespace wraith
