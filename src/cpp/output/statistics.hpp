#pragma once

#include <string>
#include <vector>

#include "io/checkpoint_file.hpp"
#include "problem/problem.hpp"
#include "problem/state.hpp"

namespace wraith {

/// Means over planes and samples, as functions of z, and what follows from them.
///
/// The sums are the whole state, and they go by name into checkpoints and statistics.nc. Those of
/// spectra are [wavenumber][z]. Names that start with "history_" grow by a number each sample.
class Statistics {
 public:
  explicit Statistics(const Problem& problem) : problem_(problem) {}

  /// Collective. A time that the sums already cover is skipped, so no restart counts it twice.
  void add_sample(Space& space, const State& state, double time);

  Index samples() const;
  const NamedNumbers& sums() const { return sums_; }
  NamedNumbers means() const;
  /// Takes over earlier sums. False if they are of another grid or other fields.
  bool continue_from(const NamedNumbers& sums);

  // These are not collective.
  /// `flow` describes what was sampled, so that a later run can tell whether to add to it.
  void write(const Path& path, const std::string& flow) const;
  /// For a file without that: whether its viscosity, Prandtl and Rayleigh numbers are this
  /// problem's.
  bool has_numbers_of(const Path& path) const;
  void clear() { sums_.clear(); }
  static NamedNumbers read_sums(const Path& path);

 private:
  const Problem& problem_;
  NamedNumbers sums_;
};

/// The velocity, and then the scalars.
std::vector<Unknown> sampled_unknowns(const Problem& problem);
/// Their components.
std::vector<std::string> sampled_fields(const Problem& problem);

/// The plane means of one state, by the names of the sums. Collective.
NamedNumbers take_sample(const Problem& problem, Space& space, const State& state);

/// A number derived from mean profiles.
struct Quantity {
  std::string name;
  std::string description;
  double value;
  bool varies = false;  ///< its history is kept, from which to judge the sampling error
};
std::vector<Quantity> derive_quantities(const Problem& problem, const NamedNumbers& means);

}  // namespace wraith
