// With WRAITH_CUDA_AWARE_MPI=1, MPI reaches the fake device's memory as a CUDA-aware one does:
// directly, and without regard to the work that is queued. Otherwise such an address crashes it.

#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <list>
#include <string_view>
#include <vector>

#include "fake_device.hpp"

namespace {

struct Transfer {
  MPI_Request request;
  void* destination;  // null for a message that leaves
  std::vector<char> bytes;
};

std::list<Transfer>& transfers() {
  static std::list<Transfer> unfinished;
  return unfinished;
}

/// A new transfer, or null if the message is none of the device's.
Transfer* begin_transfer(const void* data, int count, MPI_Datatype type) {
  const char* variable = std::getenv("WRAITH_CUDA_AWARE_MPI");
  MPI_Count size = 0;
  MPI_Type_size_x(type, &size);
  const auto bytes = static_cast<std::size_t>(count * size);
  if (variable == nullptr || std::string_view(variable) != "1" || !fake_device::holds(data, bytes))
    return nullptr;
  return &transfers().emplace_back(Transfer{MPI_REQUEST_NULL, nullptr, std::vector<char>(bytes)});
}

void finish_transfers(const std::vector<MPI_Request>& requests) {
  transfers().remove_if([&](const Transfer& transfer) {
    if (std::count(requests.begin(), requests.end(), transfer.request) == 0) return false;
    if (transfer.destination != nullptr)
      fake_device::copy_directly(transfer.destination, transfer.bytes.data(),
                                 transfer.bytes.size());
    return true;
  });
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): each MPI has its own.

int MPI_Isend(const void* data, int count, MPI_Datatype type, int rank, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  Transfer* transfer = begin_transfer(data, count, type);
  if (transfer == nullptr) return PMPI_Isend(data, count, type, rank, tag, ranks, request);
  fake_device::copy_directly(transfer->bytes.data(), data, transfer->bytes.size());
  const int status = PMPI_Isend(transfer->bytes.data(), count, type, rank, tag, ranks, request);
  transfer->request = *request;
  return status;
}

int MPI_Irecv(void* data, int count, MPI_Datatype type, int rank, int tag, MPI_Comm ranks,
              MPI_Request* request) {
  Transfer* transfer = begin_transfer(data, count, type);
  if (transfer == nullptr) return PMPI_Irecv(data, count, type, rank, tag, ranks, request);
  transfer->destination = data;
  const int status = PMPI_Irecv(transfer->bytes.data(), count, type, rank, tag, ranks, request);
  transfer->request = *request;
  return status;
}

int MPI_Waitall(int count, MPI_Request* requests, MPI_Status* statuses) {
  const std::vector<MPI_Request> awaited(requests, requests + count);
  const int status = PMPI_Waitall(count, requests, statuses);
  finish_transfers(awaited);
  return status;
}

int MPI_Testall(int count, MPI_Request* requests, int* complete, MPI_Status* statuses) {
  const std::vector<MPI_Request> tested(requests, requests + count);
  const int status = PMPI_Testall(count, requests, complete, statuses);
  if (*complete != 0) finish_transfers(tested);
  return status;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
