#pragma once

#include "commands/archive.hpp"
#include "run/simulation.hpp"

namespace wraith {

/// A run's stored sets of fields, one at a time, with the run's own equations and forces. Every
/// call is collective.
class StoredFlow {
 public:
  /// What the request leaves open comes from the record that the run has left, if there is one.
  StoredFlow(Request request, const Selected& selected, const Communicator& communicator);

  const Configuration& configuration() const { return configuration_; }
  const std::vector<Index>& numbers() const { return numbers_; }
  double time_of(Index number) const;

  /// The view lasts until the next call. Unknowns that are `optional` stay zero if they have no
  /// files.
  NamedView load(Index number, const std::vector<std::string>& optional = {});

 private:
  Communicator communicator_;
  Console console_;
  Configuration configuration_;
  std::vector<Index> numbers_;
  std::vector<double> times_;
  std::optional<Simulation> simulation_;
};

}  // namespace wraith
