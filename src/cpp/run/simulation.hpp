#pragma once

#include "run/field_maker.hpp"
#include "run/health.hpp"
#include "run/populations.hpp"

namespace wraith {

/// The tables, the threads and the sharing that a configuration starts with. Collective.
SpaceSettings choose_settings(const Configuration& configuration, const Communicator& communicator,
                              const Console& console);

/// A run's advance in time, without any output. Every call is collective.
class Simulation {
 public:
  /// Starts from the configuration's recipes or, if one is given, from a checkpoint.
  Simulation(Configuration configuration, SpaceSettings settings, const Communicator& communicator,
             const Console& console, StoredState* checkpoint = nullptr);

  const Configuration& configuration() const { return configuration_; }
  const Communicator& communicator() const { return communicator_; }
  /// It lasts only until the next step or change.
  Space& space() { return owner_.space(); }
  const State& state() const { return owner_.state(); }
  Timeline& timeline() { return timeline_; }
  StepControl& step_control() { return control_; }
  Populations& populations() { return populations_; }
  Index steps_taken() const { return steps_taken_; }
  /// The fields now or, while the force callback runs, in its stage.
  NamedView view();

  /// Takes the memory that stepping needs, if that is not done yet.
  void prepare() { stepper(); }
  /// Does what falls due at this instant to the forces. To be called before its outputs.
  void update_forces() { maker_.update_forces(); }
  /// One step of dt or, with a CFL number, one of the equal steps to the timeline's next stop. It
  /// is cut short if it would be longer than `span`. The multipliers are whole on reaching `limit`,
  /// and wherever an output needs them. If the force callback fails, all stays as it was.
  void step(Index limit, double span = HUGE_VAL);
  /// Steps through that much time, with the updates of the forces. Gives false if `stops`, which
  /// is asked after each step, has ended it early, at a whole number of dt.
  bool advance(double span, const std::function<bool()>& stops);
  /// Does what the system does after its last step, and gives the label of any fields to write.
  std::string polish();

  /// The callback is called before every stage.
  void set_force_callback(std::function<void()> callback) { force_callback_ = std::move(callback); }
  bool is_in_callback() const { return stage_.has_value(); }
  /// Replaces a component of an unknown or of a force. False if none of that name can be set now.
  bool set_field(const std::string& name, const Spaces::Fill& fill);
  Values coefficients() const { return coefficients_.values(); }
  void set_coefficient(const std::string& name, double value);

  /// Fails with advice if any field is not finite, or not positive where it must be.
  void check_state();
  const Resolution& watch_resolution() { return health_.watch_resolution(view()); }

  /// These two give all that a checkpoint must hold.
  void save(NamedNumbers& numbers) const;
  ColumnSources stored_fields();

 private:
  /// The input of a stage, while the force callback runs.
  struct StageInput {
    const Fields* fields;
    double lead;  ///< the time since the step began
  };
  /// A step as it was chosen.
  struct Attempt {
    Stepper::Step step;
    Index landing = 0;  ///< the nominal step that it reaches, or 0 if it ends between two
  };

  Stepper& stepper() {
    return owner_.stepper(control_.frame(), static_cast<bool>(force_callback_));
  }
  void restore(StoredState& checkpoint);
  void call_force_callback(const Fields& fields, double lead);

  // The parts of a step, in simulation_step.cpp.
  void watch_state();
  Attempt take_stages_until_they_stand(Index limit, double span);
  Attempt begin_attempt(Index limit, double span, double longest);
  double begin_particle_step();
  void finish_step(const Attempt& attempt);

  Configuration configuration_;
  Communicator communicator_;
  Console console_;
  Coefficients coefficients_;
  Timeline timeline_;
  FieldOwner owner_;
  FieldMaker maker_;
  Populations populations_;
  StepControl control_;
  Health health_;

  std::function<void()> force_callback_;
  std::optional<StageInput> stage_;
  bool has_positive_fields_ = false;
  double holding_force_ = 0;
  Index steps_taken_ = 0;
};

}  // namespace wraith
