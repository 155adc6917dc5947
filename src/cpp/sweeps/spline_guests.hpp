#pragma once

#include <vector>

#include "sweeps/space.hpp"

namespace wraith {

/// Takes the points whose stencils reach other ranks' planes to those ranks, where they are guests,
/// and brings their shares back. Both calls are collective.
class SplineGuests {
 public:
  /// What one rank has found for some of this rank's points.
  struct Answer {
    std::vector<Index> numbers;
    std::vector<double> shares;  ///< a row for each, with zeros for the planes that it lacks
  };

  /// The guests that arrive are numbered from `first_number` on.
  SplineGuests(const Space& space, const PointGrid& grid, const std::vector<SplinePoint>& leaving,
               Index first_number);

  const std::vector<SplinePoint>& arrived() const { return arrived_; }
  /// `shares` has a row of `width` for each guest.
  std::vector<Answer> answer(const std::vector<double>& shares, Index width) const;

 private:
  Communicator communicator_;
  std::vector<std::vector<Index>> sent_;  // by rank, as is the next
  std::vector<Index> received_;
  std::vector<SplinePoint> arrived_;
};

}  // namespace wraith
