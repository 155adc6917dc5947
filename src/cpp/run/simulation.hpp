#pragma once

#include <memory>
#include <optional>

#include "config/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"
#include "physics/engine.hpp"
#include "physics/stability.hpp"
#include "run/forcing.hpp"
#include "run/fragments.hpp"
#include "run/timeline.hpp"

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
             const Console& console, CheckpointReader* checkpoint = nullptr);

  const Configuration& configuration() const { return configuration_; }
  Space& space() { return engine_->space(); }
  const State& state() const { return *state_; }
  Timeline& timeline() { return timeline_; }
  Forcing& forcing() { return forcing_; }
  /// As they act on the coming step, with the force that last held the flow rate.
  Expressions forces() const;

  /// Takes the memory that stepping needs, if that is not done yet.
  void prepare();
  /// Does what falls due at this instant to the forcing. To be called before its outputs.
  void update_forcing();
  /// One step of dt or, with a CFL number, one of the equal steps to the timeline's next stop.
  /// The state's potentials are whole on reaching `limit`, and wherever fields are due.
  void step(Index limit);
  /// Fails with advice if any field is not finite.
  void check_finite();

  Index steps_taken() const { return steps_taken_; }
  /// Of the last step in which it was measured.
  double courant() const { return courant_; }

  /// The state, the forces, and for GHOST's mean = 1 the running sums mean_vx and so on. The
  /// Fields of forces that are zero are empty.
  NamedFields fields();
  /// What a name in the field files stands for, but for the potentials and the means.
  std::optional<Expression> expression(const std::string& name) const;
  /// Has `fill` write a component of the state or of a force into a field of zeros. False if there
  /// is none of that name.
  bool overwrite(const std::string& name, const std::function<void(FieldView)>& fill);
  void add_to_running_sums();

  void save(NamedNumbers& numbers) const;

 private:
  void start_from_recipes();
  void read_restart_files();
  void start_from(CheckpointReader& checkpoint);
  void make_force(Unknown unknown);
  void run_fragment(const std::string& file);
  void prune();
  double choose_dt(const std::vector<double>& crossing_rates, double remaining);
  void set_up(Sharing sharing);

  Configuration configuration_;
  SpaceSettings settings_;
  Communicator communicator_;
  Console console_;
  std::unique_ptr<Engine> engine_;
  std::unique_ptr<State> state_;
  std::unique_ptr<Stepper> stepper_;
  Timeline timeline_;
  Forcing forcing_;
  std::map<std::string, Field> running_sums_;
  std::optional<Fragments> fragments_;

  std::map<std::string, double> changed_values_;  // the variables that differ from the input's
  Index draws_ = 0;
  double holding_force_ = 0;
  bool may_prune_ = true;
  Index steps_taken_ = 0;
  Index checked_at_ = -1;
  double courant_ = 0;
  double advised_dt_ = 0;  // from the last measurement before any trouble
};

}  // namespace wraith
