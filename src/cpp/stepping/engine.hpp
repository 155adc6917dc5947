#pragma once

#include <array>
#include <memory>
#include <vector>

#include "stepping/particles/particle_stepper.hpp"
#include "stepping/scheme.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {

/// What a stepper advances, and how.
struct Method {
  const Problem& problem;
  /// Plans a stage on some copy of the unknowns.
  std::function<StagePlan(const Fields&)> plan;
  bool may_fail = false;  ///< between two stages, which must then leave the state as it was
};

/// The rms values, over one part of an unknown, of a step's estimated error and of the unknown
/// before and after the step.
struct PartError {
  double error = 0;
  double before = 0;
  double after = 0;
};
/// Two for each unknown: of its background, which is its mean over planes between walls and over
/// the volume in a box, and of its departure from that.
using StepErrors = std::vector<PartError>;

/// Advances one State by Runge-Kutta steps. All calls but state_changed are collective.
class Stepper {
 public:
  struct Step {
    Scheme scheme;
    double dt = 0;
    /// Gives the forces at a time after the start of the step.
    std::function<Forces(double)> forces;
    /// Is shown the number and the result of each stage, and may use the space.
    std::function<void(const Step&, Index, const Fields&)> after_stage{};
    bool is_checked = false;         ///< estimates the error, and lets the step be taken back
    bool is_brief = false;           ///< too short to tell the multipliers, which stay as they are
    bool keeps_multipliers = false;  ///< makes the state's multipliers whole, for output
    bool prepares_next = true;       ///< not worth it if something else uses the exchange first
  };

  virtual ~Stepper() = default;

  /// Forms the first stage's products, which but for white noise do not depend on dt. If
  /// `measures`, it also returns the peaks of the state.
  virtual std::optional<Peaks> begin_step(double time, bool measures) = 0;
  /// Gives errors only if the step is checked.
  virtual StepErrors finish_step(const Step& step) = 0;
  /// Undoes the last step, which must have been checked.
  virtual void take_back() = 0;

  /// To be called on all ranks after anything else has written to the state.
  virtual void state_changed() = 0;
  /// Plans the stages anew, after a coefficient has changed.
  virtual void equations_changed() = 0;
  /// For the state's own fields.
  virtual const StagePlan& plan() const = 0;
  /// The uniform force that the last stage added to hold the flow rate.
  virtual double holding_force() = 0;
};

/// A space, and the physics that runs on its back end.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual Space& space() = 0;
  virtual ParticleStepper& particle_stepper() = 0;

  /// The engine and the state must outlive the stepper.
  virtual std::unique_ptr<Stepper> make_stepper(const Method& method, State& state) = 0;

  /// With continuation: the function whose gradient a projection takes from a vector, so that what
  /// is left flows through the walls as `blowing` does.
  virtual void find_potential(const Vector& vector, const Expression& blowing, VanishingPair kinds,
                              FieldView target) = 0;

  // The parts of a stage between walls, one at a time, for drivers that step by themselves.
  // Potentials are in mixed space.

  virtual void constrain_velocity(const VectorView& velocity, FieldView pressure,
                                  const VelocityWalls& walls, double slip_ratio) = 0;
  virtual void constrain_scalar(FieldView scalar, const ScalarWalls& walls) = 0;
  virtual void constrain_potential(const VectorView& potential, FieldView gauge,
                                   const MagneticWalls& walls) = 0;
  virtual void project(const VectorView& vector, FieldView potential, VanishingPair kinds) = 0;
  /// Fills `value` and its z derivative `slope` with the harmonic function for which `kinds` take
  /// the values now at the wall points of `value`.
  virtual void solve_laplace(FieldView value, FieldView slope, VanishingPair kinds) = 0;
};

/// Refuses a run unless each rank has a GPU with that many bytes free for it. Collective.
void require_device(const Communicator& communicator, double bytes);

/// Collective.
std::unique_ptr<Engine> make_engine(const SpaceSettings& settings,
                                    const Communicator& communicator);

}  // namespace wraith
