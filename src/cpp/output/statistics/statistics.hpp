#pragma once

#include <string>
#include <vector>

#include "output/statistics/profiles.hpp"

namespace wraith {

/// Means over planes and samples, as functions of z, and what follows from them.
///
/// The sums are the whole state, and they go by name into checkpoints and statistics.nc. Those of
/// spectra are [wavenumber][z]. Names that start with "history_" grow by a number each sample.
class Statistics {
 public:
  explicit Statistics(const Problem& problem) : problem_(problem) {}

  /// Collective. A time that the sums already cover is skipped, so no restart counts it twice.
  void add_sample(Engine& engine, const Flow& flow);

  Index samples() const;
  const NamedNumbers& sums() const { return sums_; }
  NamedNumbers means() const;
  /// All that has a standard error.
  Results results() const;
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

}  // namespace wraith
