#pragma once

#include <array>
#include <memory>
#include <vector>

#include "physics/state.hpp"

namespace wraith {

/// Advances one State by Runge-Kutta steps. All calls but state_changed are collective.
class Stepper {
 public:
  struct Options {
    bool keeps_potentials = false;  ///< makes the state's pressure and gauge whole, for output
    bool prepares_next = true;      ///< not worth it if something else uses the exchange first
  };

  virtual ~Stepper() = default;

  /// Forms the first stage's products, which do not depend on dt. If `measures`, it also returns
  /// the Terms::crossing_rates of the state.
  virtual std::vector<double> begin_step(bool measures) = 0;
  virtual void finish_step(double dt, const Forces& forces, Options options) = 0;

  /// To be called on all ranks after anything else has written to the state.
  virtual void state_changed() = 0;

  /// Takes new coefficients for the same unknowns.
  virtual void set_equations(const Equations& equations) = 0;

  /// The uniform force that the last stage added to hold the flow rate.
  virtual double holding_force() = 0;
};

/// What a projection makes vanish at a wall.
enum class Vanishing {
  flux,   ///< the normal component of the projected field
  value,  ///< the potential
  robin,  ///< the potential's outward derivative plus kh times itself
};
using VanishingPair = std::array<Vanishing, 2>;

/// A space, and the physics that runs on its back end.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual Space& space() = 0;

  /// The engine and the state must outlive the stepper.
  virtual std::unique_ptr<Stepper> make_stepper(const Equations& equations, Index stages,
                                                State& state) = 0;

  // The parts of a stage between walls, one at a time, for drivers that step by themselves.
  // Potentials are in mixed space.

  virtual void constrain_velocity(const VectorView& velocity, FieldView pressure,
                                  const Walls& walls, double slip_ratio) = 0;
  virtual void constrain_scalar(FieldView scalar, const Walls& walls) = 0;
  virtual void constrain_potential(const VectorView& potential, FieldView gauge,
                                   const Walls& walls) = 0;
  virtual void project(const VectorView& vector, FieldView potential, VanishingPair kinds) = 0;
  /// Fills `value` and its z derivative `slope` with the harmonic function for which `kinds` take
  /// the values now at the wall points of `value`.
  virtual void solve_laplace(FieldView value, FieldView slope, VanishingPair kinds) = 0;
};

/// The slip to set at a no-slip wall is this times the gradient of the last stage's potential.
constexpr double slip_ratio(Index stage, Index stages) {
  return static_cast<double>(stage == stages ? 1 : stage + 1) / static_cast<double>(stage);
}

/// Refuses a run unless each rank has a GPU with that many bytes free for it. Collective.
void require_device(const Communicator& communicator, double bytes);

/// Collective.
std::unique_ptr<Engine> make_engine(const SpaceSettings& settings,
                                    const Communicator& communicator);

}  // namespace wraith
