#pragma once

#include "output/output.hpp"
#include "run/numbered_sets.hpp"
#include "run/record_keeper.hpp"
#include "run/statistics_keeper.hpp"

namespace wraith {

/// Everything that a run writes, as a list of outputs. Every call is collective.
class Recorder {
 public:
  Recorder(Simulation& simulation, const Console& console);
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// What a start from recipes writes and reads before its first instant.
  void begin();
  /// The same for a start from a checkpoint: it takes back what was written since.
  void resume(const NamedNumbers& numbers);
  void save(NamedNumbers& numbers);
  /// Goes on with the statistics of another.
  void take_over(const Recorder& other) { statistics_.take_over(other.statistics_); }

  RecordKeeper& records() { return records_; }

  /// Whatever falls due at this instant.
  void write_due();
  /// One output, whether or not it is due.
  void write(const std::string& cadence);
  /// Whatever is due when a step has been taken.
  void write_after_step();
  void write_statistics() { statistics_.write(); }
  /// Whatever the system makes of the last state.
  void write_polished();

  /// The time series, but for GHOST's tbouss files.
  Rows series_rows(const ReportedFlow& flow) const;
  Bins bins() const;

 private:
  const Family& family() const { return *configuration_.solver.family; }
  std::string label(Index number) const;
  /// Takes that number for a set of files of this instant.
  Index claim(const std::string& kind, Index number);
  void describe_run();
  void end_series_at_restart();
  std::set<std::string> series_files();

  // Upstream's files, in presets.cpp.
  std::vector<Output> presets();
  Rows measure_series();
  Spectra measure_transfers();
  void write_fields(const std::vector<std::string>& names, const std::string& label, bool netcdf);
  void write_spectra(Space& space, const Spectra& spectra, Index number);
  void write_spectral_output(const SpectralOutput& output, Space& space, Index number);

  Simulation& simulation_;
  const Configuration& configuration_;
  const OutputSettings& output_;
  Console console_;
  Communicator communicator_;
  StatisticsKeeper statistics_;
  RecordKeeper records_;
  NumberedSets sets_;
  std::vector<Output> outputs_;
  Spectra before_step_;  // while transfers are taken as differences
  std::string record_;   // as it was last written
};

}  // namespace wraith
