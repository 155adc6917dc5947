#include "sweeps/redistribution.hpp"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace wraith {

ColumnList ColumnList::of(Space& space, const Expression& expression, Domain domain) {
  ColumnList list(space.column_length(domain));
  std::mutex mutex;
  space.visit_columns({expression}, domain, [&](const Column& column, const auto& values) {
    const auto is_zero = [](Complex value) { return value == 0.0; };
    if (std::all_of(values[0], values[0] + list.points_, is_zero)) return;
    const std::lock_guard lock(mutex);
    list.append(column.kx_index, column.ky_index, values[0]);
  });
  return list;
}

void ColumnList::append(Index kx_index, Index ky_index, const Complex* values, double weight) {
  records.emplace_back(kx_index, ky_index);
  const auto first = records.insert(records.end(), values, values + points_);
  if (weight != 1) std::for_each(first, records.end(), [&](Complex& value) { value *= weight; });
}

void ColumnList::send_to_owners(const Space& space) {
  const Communicator& communicator = space.communicator();
  const int ranks = communicator.size();
  std::vector<ColumnList> parcels(ranks, ColumnList(points_));
  for (Index i = 0; i < size(); ++i) {
    const int rank = space.decomposition().owner(kx_index(i), ky_index(i));
    if (rank >= 0) parcels[rank].append(kx_index(i), ky_index(i), values(i));
  }
  std::vector<int> sent(ranks);
  std::vector<int> received(ranks);
  for (int rank = 0; rank < ranks; ++rank) sent[rank] = static_cast<int>(parcels[rank].size());
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, communicator.handle());

  records.resize(std::accumulate(received.begin(), received.end(), Index{0}) * record_length());
  const Datatype record(record_length(), sizeof(Complex));
  std::vector<MPI_Request> requests;
  Complex* next = records.data();
  for (int rank = 0; rank < ranks; ++rank) {
    MPI_Irecv(next, received[rank], record.handle(), rank, 0, communicator.handle(),
              &requests.emplace_back());
    MPI_Isend(parcels[rank].records.data(), sent[rank], record.handle(), rank, 0,
              communicator.handle(), &requests.emplace_back());
    next += received[rank] * record_length();
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void ColumnList::add_to(Space& space, FieldView target, Domain domain, const Conversion& convert) {
  if (space.communicator().size() > 1) send_to_owners(space);
  const Index ny = space.grid().ny;
  std::vector<Complex*> columns(space.grid().stored_kx() * ny);
  for (Index i = 0; i < size(); ++i) {
    Complex*& known = columns.at(kx_index(i) * ny + ky_index(i));
    for (Index z = 0; z < points_ && known != nullptr; ++z) known[z] += values(i)[z];
    if (known == nullptr) known = &records[i * record_length() + 1];
  }
  space.add_columns(target, domain, [&](const Column& column, Complex* values) {
    const Complex* listed = columns[column.kx_index * ny + column.ky_index];
    if (listed != nullptr) convert(listed, values);
    return listed != nullptr;
  });
  records = {};
}

ColumnList::Conversion same_modes(Index listed_modes, const Space& space) {
  return [listed_modes, modes = space.decomposition().modes()](const Complex* listed,
                                                               Complex* target) {
    const Index common = std::min(listed_modes, modes);
    const Index negative = common / 2;
    std::copy_n(listed, common - negative, target);
    std::copy_n(listed + listed_modes - negative, negative, target + modes - negative);
  };
}

void redistribute(Space& from, const Expression& expression, Space& to, FieldView target) {
  ColumnList::of(from, expression, Domain::spectral)
      .add_to(to, target, Domain::spectral, same_modes(from.decomposition().modes(), to));
}

}  // namespace wraith
