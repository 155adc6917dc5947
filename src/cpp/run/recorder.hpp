#pragma once

#include <set>

#include "output/series.hpp"
#include "output/statistics.hpp"
#include "run/simulation.hpp"

namespace wraith {

/// Everything that a run writes. Every call is collective.
class Recorder {
 public:
  Recorder(Simulation& simulation, const Console& console);

  /// What a start from recipes writes and reads before its first instant.
  void begin();
  /// The same for a start from a checkpoint: it takes back the rows written since.
  void resume(const NamedNumbers& numbers);

  /// Whatever falls due at this instant.
  void write_due();
  /// Whatever is due when a step has been taken.
  void write_after_step();
  /// Whatever the system makes of the last state.
  void write_polished();
  void write_grid();
  void write_fields(Index number);
  void write_series();
  void write_statistics();

  /// The time series, but for GHOST's tbouss files.
  Rows series_rows(const ReportedFlow& flow) const;

  Bins bins() const;

  void save(NamedNumbers& numbers);
  /// Goes on with the statistics of another.
  void take_over(const Recorder& other);

 private:
  void write_spectral_output(Index number);
  Spectra measure_transfers();
  void write_spectra(Space& space, const Spectra& spectra, Index number);
  void write_fields(const std::string& label, bool netcdf);
  std::string label(Index number) const;
  void write_set(const std::vector<std::string>& names, const std::string& label, bool netcdf);
  std::set<std::string> series_files();

  Simulation& simulation_;
  const Configuration& configuration_;
  const OutputSettings& output_;
  Console console_;
  Communicator communicator_;
  Statistics statistics_;
  Spectra before_step_;  // while transfers are taken as differences
  Index samples_written_ = 0;
};

}  // namespace wraith
