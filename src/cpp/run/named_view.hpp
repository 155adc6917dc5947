#pragma once

#include "run/field_owner.hpp"
#include "run/timeline.hpp"

namespace wraith {

/// A run's fields by name at one instant, as the files, the fragments and the interfaces see them.
/// It holds nothing of its own, and is made anew for each use. Every call is collective.
struct NamedView {
  FieldOwner& owner;
  const Timeline& timeline;
  const Fields& fields;                ///< the state's, or the input of a stage
  std::optional<double> stage_lead{};  ///< the time since the step began, in a stage
  double holding_force = 0;            ///< that last held the flow rate

  const Configuration& configuration() const { return owner.configuration(); }
  Engine& engine() const { return owner.spaces().engine(); }
  double time() const { return timeline.time() + stage_lead.value_or(0); }

  /// The unknowns, and the forces as they act now.
  ReportedFlow flow() const;
  /// Calls look(flow) with a flow in a space that holds all the modes that the output has.
  void observe(const std::function<void(const ReportedFlow&)>& look) const;
  /// The values of rows that `describe` makes of the flow, whatever is pruned.
  Rows measure_rows(const std::function<Rows(const ReportedFlow&)>& describe) const;

  /// The fields that every output holds: those that `outs` adds, the state, the multipliers, the
  /// time means mean_vx and so on, and the forces fxold, fxnew and so on where they are blended.
  std::vector<std::string> written_names() const;
  /// What a name stands for in spectral space. A multiplier has no such form.
  std::optional<SplitExpression> expression(const std::string& name) const;
  /// Any of those on the grid.
  RealArray real_field(const std::string& name) const;

  /// Replaces a component of a force or, outside a stage, of an unknown. False if there is none.
  bool overwrite(const std::string& name, const Spaces::Fill& fill, Setter setter) const;
  void add_to_running_sums() const;

 private:
  double forcing_age() const { return timeline.forcing_age(stage_lead.value_or(0)); }
};

}  // namespace wraith
