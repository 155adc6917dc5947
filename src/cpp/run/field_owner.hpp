#pragma once

#include "compat/families/family.hpp"
#include "run/forcing.hpp"

namespace wraith {

/// The one owner of a run's fields: the state, the forces, the unknowns that are not stepped and
/// the time means. Every change but a step passes through it and raises a version, against which
/// whatever is derived from the fields is checked before its use. It prunes them when it can, which
/// moves them to another space, so no caller may keep a space or a view across a change or a step.
/// Every call is collective.
class FieldOwner {
 public:
  FieldOwner(const Configuration& configuration, const SpaceSettings& settings,
             const Communicator& communicator);

  const Configuration& configuration() const { return configuration_; }
  Spaces& spaces() { return spaces_; }
  Space& space() { return spaces_.stepping(); }
  const State& state() const { return state_; }
  Forcing& forcing() { return forcing_; }
  /// Changes with the unknowns and the coefficients, unless a step has changed them.
  Index version() const { return version_; }

  /// The flow of some copy of the unknowns, without the forces.
  ReportedFlow flow_of(const Fields& fields);
  /// The stepped unknowns and their multipliers.
  NamedFields state_fields();
  /// The forces, whose Fields are empty if they are zero, the unknowns that are not stepped, and
  /// the time means.
  NamedSplitFields split_fields();
  const std::map<std::string, SplitField>& idle_fields() const { return idle_fields_; }
  std::map<std::string, SplitField>& running_sums() { return running_sums_; }

  /// Puts a field in the place of any of those.
  void set(const std::string& name, const SplitField& field, Setter setter = Setter::input);
  /// Lets `change` write into the components of an unknown.
  void modify(const Unknown& unknown, const std::function<void(const std::vector<Field>&)>& change);
  /// To be called after a system's own hook has written to the state, which keeps the step's pace.
  void state_touched() { ++touches_; }
  void equations_changed();
  bool is_set_by_program(const Unknown& unknown) const {
    return set_by_program_.count(unknown.name) > 0;
  }
  /// Removes the gradient part of what a program has set since the last step.
  void project_what_was_set();
  /// As if the last step and its last stage had taken that long.
  void set_last_step(double dt) { state_.last_dt = state_.last_stage_length = dt; }

  /// One that is up to date. It lasts until the next change, or the end of the step.
  Stepper& stepper(const Frame& frame, bool may_fail);
  bool is_about_to_prune() const;
  void finish_step();

  /// The sharing with which to take up a stored state.
  static Sharing sharing_of(const StoredState& stored, const Configuration& configuration);
  void save(NamedNumbers& numbers) const;
  ColumnSources columns();
  void restore(StoredState& stored);

 private:
  /// What a stepper was made and planned for.
  struct Plan {
    bool may_fail = false;
    bool leaves_out_vy = false;
    bool allows_any_form = false;
    Frame frame{};
    Index equations = -1;  ///< a version, as is the next
    Index state = -1;
  };

  void set_given(const std::string& name, const SplitField& field);
  void set_state(const std::string& name, const SplitField& field);
  void set_pruned(bool is_pruned);
  bool can_leave_out_vy();
  bool allows_any_form();
  StagePlan plan_for(const Fields& fields);

  const Configuration& configuration_;
  Spaces spaces_;
  FieldStore store_;
  State state_;
  Forcing forcing_;
  std::map<std::string, SplitField> idle_fields_;
  std::map<std::string, SplitField> running_sums_;
  std::set<std::string> set_by_program_;  // unknowns
  std::set<std::string> unprojected_;

  Index version_ = 0;
  Index equations_version_ = 0;
  Index touches_ = 0;
  bool prunes_;
  bool has_stepped_ = false;
  Index steps_before_pruning_ = 0;

  std::unique_ptr<Stepper> stepper_;
  Plan planned_;
  std::optional<std::array<Index, 2>>
      spanwise_review_;  // the versions of the fields and the forces
  bool has_no_vy_ = false;
  std::array<Index, 2> form_review_{-1, -1};  // the same
  bool needs_usual_form_ = false;
};

}  // namespace wraith
