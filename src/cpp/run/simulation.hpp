#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "compat/configuration.hpp"
#include "compat/families/family.hpp"
#include "compat/fragments.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"
#include "output/resolution.hpp"
#include "particles/swarm.hpp"
#include "run/forcing.hpp"
#include "run/step_control.hpp"
#include "run/timeline.hpp"
#include "stepping/pruning.hpp"

namespace wraith {

/// The tables, the threads and the sharing that a configuration starts with. Collective.
SpaceSettings choose_settings(const Configuration& configuration, const Communicator& communicator,
                              const Console& console);

/// The name of every field file that the start reads, with the Field that it goes to.
std::map<std::string, std::string> restart_files(const Configuration& configuration);

/// The fields of a run and their advance in time, without any output. Every call is collective.
class Simulation {
 public:
  /// Starts from the configuration's recipes or, if one is given, from a checkpoint.
  Simulation(Configuration configuration, SpaceSettings settings, const Communicator& communicator,
             const Console& console, StoredState* checkpoint = nullptr);

  const Configuration& configuration() const { return configuration_; }
  Space& space() { return spaces_->stepping(); }
  const State& state() const { return *state_; }
  Timeline& timeline() { return timeline_; }
  StepControl& step_control() { return step_control_; }
  const System& system() const { return *configuration_.system; }
  const Family& family() const { return *configuration_.solver.family; }
  /// In the order of the configuration's particles.
  std::deque<Swarm>& swarms() { return swarms_; }
  /// The unknowns, and the forces as they act on the coming step, with that which last held the
  /// flow rate.
  ReportedFlow flow();
  /// Calls look(flow) with a flow in a space that holds all the modes that the output has.
  void observe(const std::function<void(const ReportedFlow&)>& look);
  /// The values of rows that `describe` makes of the flow, whatever is pruned.
  Rows measure_rows(const std::function<Rows(const ReportedFlow&)>& describe);

  /// Takes the memory that stepping needs, if that is not done yet.
  void prepare();
  /// Does what falls due at this instant to the forcing. To be called before its outputs.
  void update_forcing();
  /// One step of dt or, with a CFL number, one of the equal steps to the timeline's next stop.
  /// The state's multipliers are whole on reaching `limit`, and wherever fields are due.
  /// A step is cut short if it would be longer than `span`.
  void step(Index limit, double span = HUGE_VAL);
  /// Steps through that much time, with the updates of the forcing. Gives false if `stops`, which
  /// is asked after each step, has ended it early, at a whole number of dt.
  bool advance(double span, const std::function<bool()>& stops);
  /// That of the stage, while the force callback runs.
  double time() const { return timeline_.time() + (stage_ ? stage_->lead : 0); }

  /// The callback is called before every stage. In it, real_field shows the stage's input and
  /// overwrite takes only forces.
  void set_force_callback(std::function<void()> callback) { force_callback_ = std::move(callback); }
  bool is_in_callback() const { return stage_.has_value(); }
  /// Changes one of the coefficients that a fragment may change.
  void set_coefficient(const std::string& name, double value);
  /// Fails with advice if any field is not finite, or not positive where it must be.
  void check_state();
  /// Does what the system does after its last step, and gives the label of any fields to write.
  std::string polish();

  /// Measures the resolution now, and gives the worst so far.
  const Resolution& watch_resolution();

  Index steps_taken() const { return steps_taken_; }

  /// The fields that every output holds: the state, the multipliers, GHOST's time means mean_vx and
  /// so on, and the forces fxold, fxnew and so on where they are blended.
  std::vector<std::string> field_names();
  /// Those that `outs` adds.
  std::vector<std::string> derived_names();
  /// One of those, a force, or a component of the vorticity, the magnetic field or the current.
  RealArray real_field(const std::string& name);
  /// Replaces a component of the state or of a force. False if there is none of that name.
  bool overwrite(const std::string& name, const Spaces::Fill& fill);
  void add_to_running_sums();

  void save(NamedNumbers& numbers) const;
  /// All that a checkpoint must hold.
  ColumnSources stored_fields();

 private:
  /// The input of a stage, while the force callback runs.
  struct StageInput {
    const Fields* fields;
    double lead;                     ///< the time since the step began
    std::set<std::string> forced{};  ///< the unknowns whose forces were set
  };

  std::optional<Forces> after_stage(Index number, const Fields& fields, double dt);
  void call_force_callback(const Fields& fields, double lead);

  /// The unknowns and the multipliers.
  NamedFields state_fields();
  /// The forces, whose Fields are empty if they are zero, the unknowns that are not stepped, and
  /// the running sums.
  NamedSplitFields split_fields();
  /// The flow of some copy of the unknowns, without the forces.
  ReportedFlow flow_of(const Fields& fields);
  void check_finite();
  void check_positive();
  bool has_dead_modes(const SplitField& field);
  /// What a name stands for in spectral space.
  std::optional<SplitExpression> expression(const std::string& name);
  /// Puts a field in the place of any of those two kinds.
  void store(const std::string& name, const SplitField& field);

  /// What the end of a step leaves behind, so that the next one and the outputs cost the least.
  Stepper::Options economise(Index landing, Index limit) const;
  bool is_about_to_prune() const;
  /// Between walls with ny = 1, decides whether the steps can do without vy.
  void review_spanwise_flow();
  bool keeps_vy_zero(const std::vector<FieldView>& forces);
  /// The flow that a stage is planned on.
  ReportedFlow stepped_flow(const Fields& fields, bool without_vy);

  void start_particles(StoredState* checkpoint);
  void save_particles(NamedNumbers& numbers) const;
  void add_particles_to(ColumnSources& sources) const;
  /// Gives the longest step that the particles allow.
  double begin_particle_step();
  void take_particle_stage(Index number, const Fields& fields, double dt);

  void start_from_recipes();
  void read_restart_files();
  void start_from(StoredState& checkpoint, SpaceSettings settings);
  void start_unknown(const Unknown& unknown, std::set<std::string>& fragments_run);
  void make_force(const Unknown& unknown, std::set<std::string>& fragments_run);
  void run_fragment(const std::string& file);
  void adopt(const Values& assigned);
  void prune_when_due();
  void set_pruned(bool is_pruned);
  void set_up(const SpaceSettings& settings);

  Configuration configuration_;
  Communicator communicator_;
  Console console_;
  std::optional<Spaces> spaces_;
  FieldStore store_;
  std::unique_ptr<State> state_;
  std::unique_ptr<Stepper> stepper_;
  Timeline timeline_;
  StepControl step_control_;
  Forcing forcing_;
  std::map<std::string, SplitField> idle_fields_;  // of the unknowns that are not stepped
  std::map<std::string, SplitField> running_sums_;
  std::optional<Fragments> fragments_;
  std::deque<Swarm> swarms_;
  std::function<void()> force_callback_;
  std::optional<StageInput> stage_;

  /// The version and the fields of fy at the last review, unless the state has changed since.
  std::optional<std::pair<Index, std::vector<FieldView>>> reviewed_force_;
  bool leaves_out_vy_ = false;

  Values changed_values_;  // the variables that differ from the input's
  Resolution worst_resolution_;
  bool has_started_ = false;
  bool has_positive_fields_ = false;
  Index draws_ = 0;
  double holding_force_ = 0;
  Index steps_before_pruning_ = 0;
  Index steps_taken_ = 0;
  Index checked_at_ = -1;
};

}  // namespace wraith
