#include "sweeps/pipeline.hpp"

namespace wraith {
namespace {

void wait_for(std::vector<MPI_Request>& requests) {
  if (!requests.empty())
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  requests.clear();
}

bool are_complete(std::vector<MPI_Request>& requests) {
  int complete = 1;
  if (!requests.empty())
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &complete, MPI_STATUSES_IGNORE);
  if (complete != 0) requests.clear();
  return complete != 0;
}

}  // namespace

Pipeline::Pipeline(const ExchangeLayout& layout, void* memory, Index pack_bytes,
                   Communicator communicator, Profile& profile)
    : communicator_(std::move(communicator)), profile_(profile) {
  const auto parcels = [&](std::vector<ExchangeLayout::Message> messages) {
    // The messages come in the order of their ranks. Each rank starts with the next one, so that
    // not all send to the same rank at once.
    const auto is_later = [&](const auto& message) { return message.rank > communicator_.rank(); };
    std::rotate(messages.begin(), std::find_if(messages.begin(), messages.end(), is_later),
                messages.end());
    Parcels result;
    for (const auto& [rank, place] : messages) {
      result.push_back({rank, static_cast<char*>(memory) + place.offset * pack_bytes,
                        place.field_stride * pack_bytes, Datatype(place.field_stride, pack_bytes)});
    }
    return result;
  };
  for (const ExchangeLayout::Round& round : layout.rounds)
    rounds_.push_back({parcels(round.column_messages), parcels(round.plane_messages)});
}

void Pipeline::open(Index carried, Index results) {
  carried_ = carried;
  results_ = results;
  rounds_expected_ = 0;
  for (Index i = 0; i < length(rounds_); ++i)
    receive(rounds_[i].of_planes, i, Direction::to_planes, rounds_[i].arrivals);
  for (Index i = 0; i < length(rounds_); ++i)
    send(rounds_[i].of_columns, i, Direction::to_planes, rounds_[i].departures);
}

void Pipeline::await(Index round) {
  wait_for(rounds_[round].arrivals);
  poll();
}

void Pipeline::release(Index round) {
  send(rounds_[round].of_planes, round, Direction::to_columns, returns_);
}

void Pipeline::poll() {
  while (rounds_expected_ < length(rounds_) && are_complete(rounds_[rounds_expected_].departures))
    expect_next_results();
  are_complete(rounds_.back().arrivals);
  are_complete(returns_);
}

void Pipeline::close() {
  while (rounds_expected_ < length(rounds_)) {
    wait_for(rounds_[rounds_expected_].departures);
    expect_next_results();
  }
  wait_for(returns_);
}

/// Results land where their parcel started, so MPI must have finished sending it.
void Pipeline::expect_next_results() {
  const Index round = rounds_expected_++;
  receive(rounds_[round].of_columns, round, Direction::to_columns, returns_);
}

void Pipeline::send(const Parcels& parcels, Index round, Direction direction, Requests& requests) {
  if (fields(direction) == 0) return;
  for (const Parcel& parcel : parcels) {
    MPI_Isend(parcel.start, fields(direction), parcel.field.handle(), parcel.rank,
              tag(round, direction), communicator_.handle(), &requests.emplace_back());
    profile_.bytes_sent += static_cast<double>(fields(direction) * parcel.field_bytes);
    profile_.messages_sent += 1;
  }
}

void Pipeline::receive(const Parcels& parcels, Index round, Direction direction,
                       Requests& requests) {
  if (fields(direction) == 0) return;
  for (const Parcel& parcel : parcels) {
    MPI_Irecv(parcel.start, fields(direction), parcel.field.handle(), parcel.rank,
              tag(round, direction), communicator_.handle(), &requests.emplace_back());
  }
}

int Pipeline::fields(Direction direction) const {
  return static_cast<int>(direction == Direction::to_planes ? carried_ : results_);
}

int Pipeline::tag(Index round, Direction direction) {
  return static_cast<int>(2 * round) + static_cast<int>(direction);
}

}  // namespace wraith
