#pragma once

#include "compat/configuration.hpp"
#include "io/console.hpp"
#include "io/output_log.hpp"

namespace wraith {

/// Keeps a run's numbered files from being overwritten by those of another time, and logs the time
/// of each set. The kinds are "fields", "spectra" and "particles". Every call is collective.
class NumberedSets {
 public:
  NumberedSets(const Configuration& configuration, Communicator communicator,
               const Console& console)
      : configuration_(configuration), communicator_(std::move(communicator)), console_(console) {}

  /// A run from nothing overwrites what it finds, as upstream does.
  void start_afresh();
  /// Marks the fields after that number as those of another future.
  void go_on_after(Index number);
  /// To be called before a set is written. `label` is its time in the text files.
  void claim(const std::string& kind, Index number, double time, double label);

 private:
  OutputLog& log();
  void set_aside_files(const std::string& kind, Index number, double time) const;

  const Configuration& configuration_;
  Communicator communicator_;
  Console console_;
  std::optional<OutputLog> log_;  // on the root
};

}  // namespace wraith
