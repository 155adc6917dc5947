#pragma once

#include "output/statistics/statistics.hpp"
#include "run/simulation.hpp"

namespace wraith {

/// A run's statistics.nc, which holds the samples of one flow. Those of another are set aside.
/// Every call is collective.
class StatisticsKeeper {
 public:
  StatisticsKeeper(Simulation& simulation, const Console& console);

  /// Goes on with the sums that a restart finds, if they are of this flow.
  void begin();
  void resume(const NamedNumbers& numbers);
  void take_over(const StatisticsKeeper& other);
  void save(NamedNumbers& numbers) const;

  void add_sample();
  /// Unless there is nothing new.
  void write();

 private:
  Path path() const { return simulation_.configuration().output.field_directory / "statistics.nc"; }
  /// Why a file is not of this flow, or nothing.
  std::string mismatch(const Path& file) const;
  void start_anew(const std::string& reason);

  Simulation& simulation_;
  Console console_;
  Statistics statistics_;
  std::string flow_;  // that the sums are of
  Index samples_written_ = 0;
};

}  // namespace wraith
