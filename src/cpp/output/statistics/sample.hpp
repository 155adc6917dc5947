#pragma once

#include "io/checkpoint_file.hpp"
#include "problem/flow.hpp"
#include "stepping/engine.hpp"

namespace wraith {

/// The velocity, and then the scalars.
std::vector<Unknown> sampled_unknowns(const Problem& problem);
/// Their components.
std::vector<std::string> sampled_fields(const Problem& problem);

/// The means of one state, by the names of the sums. Collective.
NamedNumbers take_sample(Engine& engine, const Flow& flow);

/// Gathers means over planes, so that one sweep finds them all.
class PlaneTallies {
 public:
  explicit PlaneTallies(const Grid& grid) : planes_(grid.planes()) {}

  /// The key splits them further, as [key][z].
  void add(const std::string& name, const Sum<Expression>& sum,
           BinRule::Key key = BinRule::Key::none, Index keys = 1) {
    names_.push_back(name);
    tallies_.push_back({sum, {key, keys, BinRule::Level::plane, planes_}});
  }
  void add_mean(const std::string& name, const Expression& field) {
    add(name, product(field, Expression::uniform(1)), BinRule::Key::mean);
  }

  /// Collective.
  void measure(Space& space, NamedNumbers& sample) const {
    const auto totals = space.bin_sums(tallies_, Domain::mixed, {});
    for (Index i = 0; i < length(names_); ++i) sample[names_[i]] = totals[i];
  }

 private:
  Index planes_;
  std::vector<std::string> names_;
  std::vector<Tally> tallies_;
};

/// What statistics.nc gives of the means of some samples.
struct Result {
  std::string name;
  std::string description;
  std::vector<std::string> dimensions;
  std::vector<double> values;
};
using Results = std::vector<Result>;

template <class Value>
std::vector<double> tabulate(Index count, const Value& value) {
  std::vector<double> values(count);
  for (Index i = 0; i < count; ++i) values[i] = value(i);
  return values;
}

}  // namespace wraith
