#pragma once

#include <memory>
#include <vector>

#include "support/communicator.hpp"

namespace wraith {

/// Memory that a group of ranks on one node all read and write.
///
/// It is an anonymous file rather than an MPI window. Freeing a window is collective, so a rank
/// that failed alone would hang, and windows must fit in /dev/shm, which containers keep small.
class SharedMemory {
 public:
  /// The group is the node, or WRAITH_SHARING_RANKS of its ranks. It is this rank alone unless
  /// sharing is `wanted` and the system allows it. Collective.
  SharedMemory(const Communicator& communicator, bool wanted);

  /// The group, by rank in the communicator.
  const std::vector<Index>& ranks() const { return ranks_; }
  bool is_shared() const { return ranks_.size() > 1; }

  /// Zeroed pages, which last until all ranks of the group have let go of them. Collective.
  std::shared_ptr<void> allocate(Index bytes) const;
  /// Waits until the group has come this far, and sees all that it wrote.
  void synchronize() const;

 private:
  Communicator group_;
  std::vector<Index> ranks_;
};

}  // namespace wraith
