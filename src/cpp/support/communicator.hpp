#pragma once

#include <mpi.h>

#include <cstring>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "support/error.hpp"
#include "support/index.hpp"

namespace wraith {

template <class To, class From>
std::vector<To> same_bytes_as(const std::vector<From>& items) {
  static_assert(std::is_trivially_copyable_v<To> && std::is_trivially_copyable_v<From>);
  std::vector<To> copy(items.size() * sizeof(From) / sizeof(To));
  if (!copy.empty())
    std::memcpy(static_cast<void*>(copy.data()), items.data(), copy.size() * sizeof(To));
  return copy;
}

/// A private duplicate of an MPI communicator, shared by its copies. It may outlive MPI itself.
/// Every operation is collective.
class Communicator {
 public:
  explicit Communicator(MPI_Comm parent);

  MPI_Comm handle() const { return *handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// The ranks that share this rank's memory.
  Communicator node() const;
  /// The ranks that name the same group.
  Communicator split(int group) const;

  void barrier() const;
  void broadcast(std::string& text, int root = 0) const;
  void sum(std::vector<double>& values) const;
  void maximum(std::vector<double>& values) const;
  double sum(double value) const;
  double maximum(double value) const;
  /// Sends each rank its parcel of records, which have `width` numbers each. Gives the parcels that
  /// came, by sender.
  std::vector<std::vector<double>> exchange(std::vector<std::vector<double>> parcels,
                                            Index width) const;
  /// The same for items that are plain data.
  template <class Item>
  std::vector<std::vector<Item>> exchange_items(
      const std::vector<std::vector<Item>>& parcels) const {
    static_assert(sizeof(Item) % sizeof(double) == 0);
    std::vector<std::vector<double>> sent(parcels.size());
    std::transform(parcels.begin(), parcels.end(), sent.begin(), same_bytes_as<double, Item>);
    std::vector<std::vector<Item>> received;
    for (const auto& parcel : exchange(std::move(sent), sizeof(Item) / sizeof(double)))
      received.push_back(same_bytes_as<Item>(parcel));
    return received;
  }
  /// Every rank's value, in order.
  std::vector<Index> gather(Index value) const;
  bool any(bool condition) const { return maximum(condition ? 1.0 : 0.0) > 0; }

  /// Runs `action` on every rank. If it throws on any, all throw the lowest such rank's Error.
  void together(const std::function<void()>& action) const;
  /// Runs `action` on the root alone. If it throws, all ranks throw.
  void on_root(const std::function<void()>& action) const;
  /// The text that `action` returns on the root.
  std::string from_root(const std::function<std::string()>& action) const;

 private:
  std::shared_ptr<MPI_Comm> handle_;
  int rank_ = 0;
  int size_ = 1;
};

/// Returns if all ranks fail within seconds of each other, as they mostly do. If not, the others
/// are waiting for this one, so it reports the failure and ends the job. `all_ranks` must serve
/// nothing else.
void abort_unless_shared(const Error& error, const Communicator& all_ranks);

/// MPI_Finalize. Collective over MPI_COMM_WORLD.
void finish_mpi();

/// Reports a failure once, and ends the process and all others of MPI_COMM_WORLD with its status.
/// It needs no other rank to have failed too.
[[noreturn]] void exit_with(const Error& error, const Communicator* all_ranks);

/// An MPI datatype of `count` items of `item_bytes` each, so that no message is counted in bytes.
class Datatype {
 public:
  Datatype(Index count, Index item_bytes);
  MPI_Datatype handle() const { return *handle_; }

 private:
  std::shared_ptr<MPI_Datatype> handle_;
};

}  // namespace wraith
