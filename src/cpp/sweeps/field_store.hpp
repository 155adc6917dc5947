#pragma once

#include <functional>
#include <map>
#include <string>

#include "sweeps/space.hpp"

namespace wraith {

using Wavevector = std::array<double, 3>;
using WeightFunction = std::function<double(const Wavevector&)>;

inline double square_of(const Wavevector& k) { return k[0] * k[0] + k[1] * k[1] + k[2] * k[2]; }

/// Makes the fields and the tables that plans need. Without a space it only counts them, for an
/// estimate of the memory. Calls are collective.
class FieldStore {
 public:
  explicit FieldStore(Space* space = nullptr) : space_(space) {}

  Field make_field();
  // Each tabulates its function the first time that it sees the name.
  Weight weight(const std::string& name, const WeightFunction& function);
  Expression point_table(const std::string& name, const PointFunction& function);
  /// A point table that all plans share, and that holds nothing between evaluations.
  Field scratch_table(Index number);

  /// Counts those that hold weights too.
  Index fields_made() const { return fields_made_; }
  Index point_tables() const { return length(point_tables_); }

 private:
  Space* space_;
  Index fields_made_ = 0;
  std::vector<Field> placeholders_;  // are kept, so that no two have the same address
  std::map<std::string, Weight> weights_;
  std::map<std::string, Field> point_tables_;
};

}  // namespace wraith
