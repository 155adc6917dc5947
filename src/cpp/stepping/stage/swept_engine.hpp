#pragma once

#include "stepping/engine.hpp"
#include "stepping/particles/swept_particle_stepper.hpp"
#include "stepping/stage/swept_stepper.hpp"

namespace wraith {

/// The Engine on one back end. Each back end and precision compiles it in a source file of its own.
template <class Backend>
class SweptEngine final : public Engine {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  SweptEngine(const SpaceSettings& settings, const Communicator& communicator)
      : space_(settings, communicator), particles_(space_), stencils_(settings.grid.wall_order) {}

  Space& space() override { return space_; }
  ParticleStepper& particle_stepper() override { return particles_; }

  std::unique_ptr<Stepper> make_stepper(const Method& method, State& state) override {
    return std::make_unique<SweptStepper<Backend>>(space_, method, state);
  }

  void find_potential(const Vector& vector, const Expression& blowing, VanishingPair kinds,
                      FieldView target) override {
    const auto solve = [&](const Block& block, const std::vector<Expression>& linear) {
      VectorLines<Pack> values;
      for (int axis = 0; axis < 3; ++axis) values[axis] = spectral_values(block, linear[axis]);
      wraith::find_potential(block, values,
                             blowing.is_zero() ? Lines<Pack>() : mixed_values(block, linear[3]),
                             kinds, block.lines(target));
    };
    space_.trips().sweep_columns({vector[0], vector[1], vector[2], blowing}, {target}, solve);
  }

  void constrain_velocity(const VectorView& velocity, FieldView pressure,
                          const VelocityWalls& walls, double slip_ratio) override {
    modify({velocity[0], velocity[1], velocity[2], pressure}, [&](const Block& block) {
      wraith::constrain_velocity(block, stencils_, walls, static_cast<Real>(slip_ratio),
                                 FlowControl<Pack>{}, block.lines(velocity), block.lines(velocity),
                                 block.lines(pressure), true);
    });
  }

  void constrain_scalar(FieldView scalar, const ScalarWalls& walls) override {
    modify({scalar}, [&](const Block& block) {
      wraith::constrain_scalar(block, stencils_, walls, false, block.lines(scalar),
                               block.lines(scalar));
    });
  }

  void constrain_potential(const VectorView& potential, FieldView gauge,
                           const MagneticWalls& walls) override {
    modify({potential[0], potential[1], potential[2], gauge}, [&](const Block& block) {
      wraith::constrain_potential(block, stencils_, walls, block.lines(potential),
                                  block.lines(potential), block.lines(gauge), true);
    });
  }

  void project(const VectorView& vector, FieldView potential, VanishingPair kinds) override {
    modify({vector[0], vector[1], vector[2], potential}, [&](const Block& block) {
      wraith::project(block, block.lines(vector), kinds, block.lines(vector),
                      block.lines(potential), true);
    });
  }

  void solve_laplace(FieldView value, FieldView slope, VanishingPair kinds) override {
    modify({value, slope}, [&](const Block& block) {
      wraith::solve_laplace(block, block.lines(value), block.lines(slope), kinds);
    });
  }

 private:
  template <class Work>
  void modify(const std::vector<FieldView>& fields, const Work& work) {
    space_.columns().run(fields, fields, work);
  }

  SweptSpace<Backend> space_;
  SweptParticleStepper<Backend> particles_;
  Stencils<Real> stencils_;
};

}  // namespace wraith
