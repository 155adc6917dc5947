#pragma once

#include <vector>

#include "support/communicator.hpp"
#include "sweeps/exchange_layout.hpp"
#include "sweeps/profile.hpp"

namespace wraith {

/// The messages around one plane sweep. While a rank works on the planes of one round, the later
/// rounds are still arriving and the results of the earlier ones are on their way back:
///
///     in      0 1 2
///     work      0 1 2
///     out         0 1 2
///
/// A sweep calls open, then await and release for each round in turn, and then close.
class Pipeline {
 public:
  /// MPI reads and writes `memory`, which has the given layout.
  Pipeline(const ExchangeLayout& layout, void* memory, Index pack_bytes, Communicator communicator,
           Profile& profile);

  /// Starts all parcels on their way to the planes, with `carried` fields. They will come back with
  /// `results` fields.
  void open(Index carried, Index results);
  /// Waits for the parcels of this rank's planes.
  void await(Index round);
  /// Sends them back.
  void release(Index round);
  /// Lets MPI move messages along, which most libraries do only inside their calls. Never waits.
  void poll();
  /// Waits until all results are with their columns.
  void close();

 private:
  enum class Direction { to_planes, to_columns };

  struct Parcel {
    int rank;
    char* start;
    Index field_bytes;
    Datatype field;
  };
  using Parcels = std::vector<Parcel>;
  using Requests = std::vector<MPI_Request>;

  struct Round {
    Parcels of_columns, of_planes;
    Requests departures{}, arrivals{};
  };

  void send(const Parcels& parcels, Index round, Direction direction, Requests& requests);
  void receive(const Parcels& parcels, Index round, Direction direction, Requests& requests);
  int fields(Direction direction) const;
  static int tag(Index round, Direction direction);
  void expect_next_results();

  Communicator communicator_;
  Profile& profile_;
  std::vector<Round> rounds_;
  Requests returns_;  // the results, in both directions
  Index carried_ = 0;
  Index results_ = 0;
  Index rounds_expected_ = 0;  // whose results have a receive waiting
};

}  // namespace wraith
