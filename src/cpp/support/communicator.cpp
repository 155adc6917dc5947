#include "support/communicator.hpp"

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <thread>

#include "support/failure.hpp"
#include "support/finite.hpp"
#include "support/stopwatch.hpp"

namespace wraith {
namespace {

/// Legacy drivers destroy their plans after MPI_Finalize, when nothing is left to free.
template <class Handle>
std::shared_ptr<Handle> own(Handle handle, int (*release)(Handle*)) {
  return {new Handle(handle), [release](Handle* owned) {
            int finalized = 0;
            MPI_Finalized(&finalized);
            if (finalized == 0) release(owned);
            delete owned;
          }};
}

void reduce(std::vector<double>& values, MPI_Op operation, MPI_Comm communicator) {
  constexpr Index chunk = Index{1} << 26;
  for (Index first = 0; first < length(values); first += chunk) {
    const auto count = static_cast<int>(std::min(chunk, length(values) - first));
    MPI_Allreduce(MPI_IN_PLACE, &values[first], count, MPI_DOUBLE, operation, communicator);
  }
}

}  // namespace

Communicator::Communicator(MPI_Comm parent) {
  MPI_Comm duplicate = MPI_COMM_NULL;
  MPI_Comm_dup(parent, &duplicate);
  handle_ = own(duplicate, MPI_Comm_free);
  MPI_Comm_rank(duplicate, &rank_);
  MPI_Comm_size(duplicate, &size_);
}

Communicator Communicator::node() const {
  MPI_Comm shared = MPI_COMM_NULL;
  MPI_Comm_split_type(handle(), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &shared);
  return Communicator(*own(shared, MPI_Comm_free));
}

Communicator Communicator::split(int group) const {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(handle(), group, rank_, &part);
  return Communicator(*own(part, MPI_Comm_free));
}

void Communicator::barrier() const { MPI_Barrier(handle()); }

void Communicator::broadcast(std::string& text, int root) const {
  constexpr Index chunk = Index{1} << 30;
  Index size = length(text);
  MPI_Bcast(&size, 1, MPI_INT64_T, root, handle());
  text.resize(size);
  for (Index first = 0; first < size; first += chunk) {
    const auto count = static_cast<int>(std::min(chunk, size - first));
    MPI_Bcast(&text[first], count, MPI_CHAR, root, handle());
  }
}

void Communicator::sum(std::vector<double>& values) const { reduce(values, MPI_SUM, handle()); }

void Communicator::maximum(std::vector<double>& values) const {
  // MPI_MAX leaves the fate of a NaN open, and ranks must agree.
  for (double& value : values) {
    if (is_nan(value)) value = std::numeric_limits<double>::infinity();
  }
  reduce(values, MPI_MAX, handle());
}

double Communicator::sum(double value) const {
  std::vector<double> values{value};
  sum(values);
  return values[0];
}

double Communicator::maximum(double value) const {
  std::vector<double> values{value};
  maximum(values);
  return values[0];
}

std::vector<std::vector<double>> Communicator::exchange(std::vector<std::vector<double>> parcels,
                                                        Index width) const {
  std::vector<int> sent(size_);
  std::vector<int> received(size_);
  for (int other = 0; other < size_; ++other)
    sent[other] = static_cast<int>(length(parcels[other]) / width);
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, handle());
  std::vector<std::vector<double>> arrived(size_);
  const Datatype record(width, sizeof(double));
  std::vector<MPI_Request> requests;
  for (int other = 0; other < size_; ++other) {
    if (other == rank_) continue;
    arrived[other].resize(received[other] * width);
    if (received[other] > 0)
      MPI_Irecv(arrived[other].data(), received[other], record.handle(), other, 0, handle(),
                &requests.emplace_back());
    if (sent[other] > 0)
      MPI_Isend(parcels[other].data(), sent[other], record.handle(), other, 0, handle(),
                &requests.emplace_back());
  }
  arrived[rank_] = std::move(parcels[rank_]);
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return arrived;
}

std::vector<Index> Communicator::gather(Index value) const {
  std::vector<Index> values(size_);
  MPI_Allgather(&value, 1, MPI_INT64_T, values.data(), 1, MPI_INT64_T, handle());
  return values;
}

void Communicator::together(const std::function<void()>& action) const {
  Status status = Status::success;
  std::string message;
  try {
    action();
  } catch (...) {
    const Error error = current_failure();
    status = error.status();
    message = error.what();
  }
  int failed = status == Status::success ? size_ : rank_;
  MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, handle());
  if (failed == size_) return;
  auto code = static_cast<int>(status);
  MPI_Bcast(&code, 1, MPI_INT, failed, handle());
  broadcast(message, failed);
  throw Error(static_cast<Status>(code), message);
}

void Communicator::on_root(const std::function<void()>& action) const {
  together([&] {
    if (is_root()) action();
  });
}

std::string Communicator::from_root(const std::function<std::string()>& action) const {
  std::string text;
  on_root([&] { text = action(); });
  broadcast(text);
  return text;
}

namespace {

void report(const Error& error) { std::fprintf(stderr, "wraith: error: %s\n", error.what()); }

}  // namespace

void abort_unless_shared(const Error& error, const Communicator& all_ranks) {
  MPI_Request meeting = MPI_REQUEST_NULL;
  MPI_Ibarrier(all_ranks.handle(), &meeting);
  const Stopwatch watch;
  while (watch.seconds() < (all_ranks.is_root() ? 5 : 6)) {
    int all_failed = 0;
    MPI_Test(&meeting, &all_failed, MPI_STATUS_IGNORE);
    if (all_failed != 0) return;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  report(error);
  MPI_Abort(MPI_COMM_WORLD, static_cast<int>(error.status()));
}

void finish_mpi() {
#if defined(MPICH_NUMVERSION) && MPICH_NUMVERSION < 40200000
  // Over UCX and TCP, these versions hang if one rank finishes while another still communicates.
  MPI_Barrier(MPI_COMM_WORLD);
  std::this_thread::sleep_for(std::chrono::milliseconds(100));
#endif
  MPI_Finalize();
}

void exit_with(const Error& error, const Communicator* all_ranks) {
  if (all_ranks != nullptr) abort_unless_shared(error, *all_ranks);
  if (all_ranks == nullptr || all_ranks->is_root()) report(error);
  if (all_ranks != nullptr) finish_mpi();
  // HDF5 crashes in its exit handler if a write has failed.
  if (error.status() == Status::output) {
    std::fflush(nullptr);
    std::_Exit(static_cast<int>(error.status()));
  }
  std::exit(static_cast<int>(error.status()));
}

Datatype::Datatype(Index count, Index item_bytes) {
  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Datatype whole = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(item_bytes), MPI_BYTE, &item);
  MPI_Type_contiguous(static_cast<int>(count), item, &whole);
  MPI_Type_commit(&whole);
  MPI_Type_free(&item);
  handle_ = own(whole, MPI_Type_free);
}

}  // namespace wraith
