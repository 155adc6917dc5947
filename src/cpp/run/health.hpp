#pragma once

#include "output/resolution.hpp"
#include "run/named_view.hpp"
#include "run/step_control.hpp"

namespace wraith {

/// Watches a run for fields that are not finite or not positive, and for a grid that is too coarse.
/// A failure gives advice. Every call is collective.
class Health {
 public:
  explicit Health(const StepControl& control) : control_(control) {}

  /// Does nothing if neither a step nor a change has come since it last passed.
  void check_finite(const NamedView& view, Index steps_taken);
  bool has_seen(const FieldOwner& owner) const {
    return checked_ && (*checked_)[1] == owner.version();
  }
  /// Refuses a typed term that is not finite.
  static void check_formulas(const NamedView& view);
  void check_positive(const NamedView& view, Index steps_taken) const;
  /// Measures the resolution now, and gives the worst so far.
  const Resolution& watch_resolution(const NamedView& view);

  void save(NamedNumbers& numbers) const;
  void restore(const NamedNumbers& numbers);

 private:
  const StepControl& control_;
  std::optional<std::array<Index, 2>> checked_;  // the count of steps, and the owner's version
  Resolution worst_resolution_;
};

}  // namespace wraith
