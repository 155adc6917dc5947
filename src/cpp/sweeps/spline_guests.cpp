#include "sweeps/spline_guests.hpp"

namespace wraith {

SplineGuests::SplineGuests(const Space& space, const PointGrid& grid,
                           const std::vector<SplinePoint>& leaving, Index first_number)
    : communicator_(space.communicator()), sent_(communicator_.size()) {
  const std::vector<int> owners = space.plane_owners();
  std::vector<std::vector<SplinePoint>> parcels(communicator_.size());
  for (const SplinePoint& point : leaving) {
    for (Index place = 0; place < grid.stencil(); ++place) {
      const int rank = owners[grid.plane(point, place)];
      std::vector<Index>& sent = sent_[rank];
      if (rank == communicator_.rank() || (!sent.empty() && sent.back() == point.number)) continue;
      sent.push_back(point.number);
      parcels[rank].push_back(point);
    }
  }
  for (const std::vector<SplinePoint>& parcel : communicator_.exchange_items(parcels)) {
    received_.push_back(length(parcel));
    arrived_.insert(arrived_.end(), parcel.begin(), parcel.end());
  }
  for (SplinePoint& guest : arrived_) guest.number = static_cast<std::int32_t>(first_number++);
}

std::vector<SplineGuests::Answer> SplineGuests::answer(const std::vector<double>& shares,
                                                       Index width) const {
  std::vector<std::vector<double>> parcels;
  auto next = shares.begin();
  for (const Index count : received_) {
    parcels.emplace_back(next, next + count * width);
    next += count * width;
  }
  std::vector<Answer> answers;
  for (std::vector<double>& parcel : communicator_.exchange(std::move(parcels), width))
    answers.push_back({sent_[answers.size()], std::move(parcel)});
  return answers;
}

}  // namespace wraith
