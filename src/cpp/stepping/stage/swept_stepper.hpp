#pragma once

#include "stepping/stage/chebyshev_integrator.hpp"
#include "stepping/stage/continued_integrator.hpp"
#include "stepping/stage/exponential_integrator.hpp"
#include "stepping/stage/stage_sweep.hpp"

namespace wraith {

/// Takes the stages of a Scheme. A stage is two sweeps: the planes form the pointwise terms, and
/// the columns finish the stage and send off what the next one's planes will need.
template <class Backend>
class SweptStepper final : public Stepper {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  SweptStepper(SweptSpace<Backend>& space, const Method& method, State& state)
      : space_(space),
        method_(method),
        state_(state),
        inputs_(registers() > 1 ? new_fields() : state.fields),
        history_(registers() > 2 ? new_fields() : state.fields),
        start_plan_(method.plan(state.fields)),
        input_plan_(method.plan(inputs_)),
        walls_(space, method.problem),
        push_(space.backend(), 1),
        integrator_(make_integrator()),
        error_sums_(space, length(start_plan_.equations)),
        wall_values_(space.backend(), 1 + length(state.multipliers) * space.columns().extent(2)) {
    touch_memory();
    dispatch_state();
  }

  std::optional<Peaks> begin_step(double time, bool measures) override {
    start_time_ = time;
    start_plan_.slots.fill(space_, {time, time, noise_dt_});
    if (dispatched_at_ != space_.exchange().claims()) dispatch_state();
    dispatched_at_ = never;
    const std::vector<double> values = space_.trips().form_results(
        start_plan_.evaluation, measures ? start_plan_.peaks : std::vector<PlanePlan::Peak>());
    if (!measures) return std::nullopt;
    Peaks peaks;
    for (Index i = 0; i < length(values); ++i) {
      double& peak = peaks.*start_plan_.peak_members[i];
      peak = std::max(peak, values[i]);
    }
    return peaks;
  }

  StepErrors finish_step(const Step& step) override {
    if (start_plan_.slots.depend_on_dt && std::exchange(noise_dt_, step.dt) != step.dt)
      begin_step(start_time_, false);
    const bool may_be_undone = step.is_checked || method_.may_fail;
    last_dt_ = state_.last_dt;
    last_stage_length_ = state_.last_stage_length;
    if (may_be_undone || step.is_brief) copy_wall_values(true);
    const bool is_in_place = !may_be_undone && integrator_->works_in_place(step.scheme);
    const Registers registers{register_of(state_.fields), register_of(inputs_),
                              register_of(is_in_place ? state_.fields : history_)};
    try {
      for (Index number = 0; number < step.scheme.size(); ++number)
        take_stage(step, number, registers);
    } catch (...) {
      if (may_be_undone) restore_multipliers();
      throw;
    }

    // A run of brief steps makes them the usual ones in the end.
    state_.last_dt = step.is_brief ? 0.9 * last_dt_ : step.dt;
    if (step.is_brief) restore_multipliers();
    if (step.prepares_next) dispatched_at_ = space_.exchange().claims();
    if (step.keeps_multipliers && !step.is_brief)
      correct_multipliers((1 - step.scheme.time(step.scheme.size() - 1)) * step.dt);
    return step.is_checked ? error_sums_.errors() : StepErrors();
  }

  void take_back() override {
    const Register earlier = register_of(history_);
    space_.assign(register_of(state_.fields), {earlier.begin(), earlier.end()});
    restore_multipliers();
    state_.last_dt = last_dt_;
    dispatched_at_ = never;
  }

  void state_changed() override { dispatched_at_ = never; }

  void equations_changed() override {
    start_plan_ = method_.plan(state_.fields);
    input_plan_ = method_.plan(inputs_);
    walls_ = {space_, method_.problem};
    dispatched_at_ = never;
  }

  const StagePlan& plan() const override { return start_plan_; }

  double holding_force() override {
    const double push = space_.backend().reduce(push_.data(), 1, Plus());
    return space_.communicator().sum(push) / state_.last_stage_length;
  }

 private:
  static constexpr Index never = -1;

  Index registers() const {
    const Discretisation& discretisation = method_.problem.discretisation;
    return register_count(scheme_of(discretisation), discretisation, method_.may_fail);
  }

  std::unique_ptr<ColumnIntegrator<Backend>> make_integrator() const {
    const std::optional<double>& rate = method_.problem.equations.flow_rate;
    const FlowControl<Pack> flow_control{rate.value_or(0), rate ? push_.data() : nullptr};
    switch (space_.grid().basis()) {
      case Basis::fourier:
        if (start_plan_.integrates_damping)
          return std::make_unique<ExponentialIntegrator<Backend>>();
        return std::make_unique<FourierIntegrator<Backend>>();
      case Basis::continuation:
        return std::make_unique<ContinuedIntegrator<Backend>>(space_.grid(), flow_control);
      case Basis::chebyshev:
        return std::make_unique<ChebyshevIntegrator<Backend>>(space_.grid(), flow_control);
    }
    unknown_case();
  }

  void take_stage(const Step& step, Index number, const Registers& registers) {
    const Stage stage{step, number == 0 ? start_plan_ : input_plan_, number,
                      state_.last_stage_length};
    const ActingForces forces = acting_forces(step.forces(stage.input_time()));
    const GridShift<Backend>* shift = space_.trips().shift(stage.row().shift);
    const GridShift<Backend>* next_shift =
        space_.trips().shift(stage.is_last() ? 0 : step.scheme.stages[number + 1].shift);
    if (!stage.is_first()) {
      const Index claims = space_.exchange().claims();
      input_plan_.slots.fill(space_, {start_time_ + stage.input_time(), start_time_, step.dt});
      if (space_.exchange().claims() != claims)
        space_.trips().dispatch(input_plan_.evaluation, shift);
      space_.trips().form_results(input_plan_.evaluation);
    }
    walls_.set_time(start_time_ + stage.result_time());

    // While a block is in the cache, it also starts the next evaluation, if there is one.
    const StagePlan* next = !stage.is_last()     ? &input_plan_
                            : step.prepares_next ? &start_plan_
                                                 : nullptr;
    const StageSweep<Backend> sweep{stage,
                                    *integrator_,
                                    registers,
                                    forces,
                                    state_.multipliers,
                                    walls_,
                                    shift,
                                    step.is_checked && stage.is_last() ? &error_sums_ : nullptr};
    space_.columns().run({}, {}, [&](const Block& block) {
      const auto first = forced_pencils_.begin() + block.pencils.first;
      sweep.run(block, std::count(first, first + block.pencils.count, true) > 0);
      if (next != nullptr && !step.after_stage)
        send_carried(block, next->evaluation.trips[0].planes, next_shift);
    });
    state_.last_stage_length = stage.length();
    if (!step.after_stage) return;
    step.after_stage(step, number, stage.is_last() ? state_.fields : inputs_);
    if (next != nullptr) space_.trips().dispatch(next->evaluation, next_shift);
  }

  /// Keeps the multipliers at the walls, which steer the next stage, or puts them back.
  void copy_wall_values(bool keeps) {
    if (state_.multipliers.empty()) return;
    space_.columns().run({}, {}, [&](const Block& block) {
      Pack* kept = wall_values_.data();
      for (const auto& [name, field] : state_.multipliers) {
        copy_walls(block, block.lines(field.view()), block.lines_in(kept, 2), keeps);
        kept += space_.columns().extent(2);
      }
    });
  }

  void restore_multipliers() {
    copy_wall_values(false);
    state_.last_stage_length = last_stage_length_;
  }

  /// The excess is that of the last stage's input, from which that stage moved on by `advance`.
  void correct_multipliers(double advance) {
    for (const Equation& equation : input_plan_.equations) {
      const Unknown& unknown = equation.unknown;
      if (equation.multiplier_excess.is_zero() || state_.multipliers.count(unknown.name) == 0)
        continue;
      const auto subtract = [&](const Block& block, const std::vector<Expression>& values) {
        const Lines<Pack> excess = mixed_values(block, values[0]);
        apply_phases(block, frame_phases(block, input_plan_.frame, advance), excess, excess,
                     block.geometry.planes);
        subtract_excess(block, std::get<VelocityWalls>(unknown.walls),
                        static_cast<Real>(state_.last_stage_length), excess,
                        block.lines(state_.multipliers.at(unknown.name).view()));
      };
      space_.trips().sweep_columns({filtered(dealiased(equation.multiplier_excess))}, {}, subtract);
    }
  }

  void dispatch_state() {
    space_.trips().dispatch(start_plan_.evaluation);
    dispatched_at_ = space_.exchange().claims();
  }

  Fields new_fields() const {
    FieldStore store(&space_);
    return make_fields(store, method_.problem.equations);
  }

  Register register_of(const Fields& fields) const {
    Register views;
    for (const Equation& equation : start_plan_.equations) {
      for (const Field& field : fields.at(equation.unknown.name)) views.push_back(field.view());
    }
    return views;
  }

  /// Each thread touches its own pages now, which also keeps page faults out of the first step.
  void touch_memory() {
    for (const Fields* fields : std::array<const Fields*, 3>{&state_.fields, &inputs_, &history_}) {
      const Register views = register_of(*fields);
      space_.assign(views, {views.begin(), views.end()});
    }
    for (const auto& [name, potential] : state_.multipliers)
      space_.assign({potential.view()}, {potential});
  }

  ActingForces acting_forces(const Forces& forces) {
    if (forces.version != surveyed_version_) survey(forces);
    ActingForces acting{{}, forces.set_by_program};
    for (const Equation& equation : start_plan_.equations) {
      const Unknown& unknown = equation.unknown;
      const bool is_programs = forces.set_by_program.count(unknown.name) > 0;
      std::vector<Expression> parts = forces.values.at(unknown.name);
      if (is_programs && unknown.is_solenoidal && !space_.grid().walled())
        parts = components_of(solenoidal(vector_of(parts)));
      for (const Expression& force : parts) {
        acting.values.push_back(!equation.is_forced && !is_programs ? Expression()
                                : equation.gain ? weighted(*equation.gain, force)
                                                : force);
      }
    }
    return acting;
  }

  /// Forces mostly fill a narrow band, and elsewhere they need not be read.
  void survey(const Forces& forces) {
    forced_pencils_.assign(space_.columns().pencils(), false);
    if (space_.communicator().is_root()) forced_pencils_.at(0) = true;  // for the means
    for (const auto& [name, force] : forces.values) {
      for (const FieldView& field : fields_of(force)) {
        const std::vector<double> power = space_.power_by_pencil(field);
        for (Index pencil = 0; pencil < length(power); ++pencil) {
          if (power[pencil] != 0) forced_pencils_[pencil] = true;
        }
      }
    }
    surveyed_version_ = forces.version;
  }

  SweptSpace<Backend>& space_;
  Method method_;
  State& state_;
  Fields inputs_;  // of the stages after the first; the state keeps u0
  Fields history_;
  StagePlan start_plan_;
  StagePlan input_plan_;
  GivenWalls<Backend> walls_;
  Buffer<Pack> push_;
  std::unique_ptr<ColumnIntegrator<Backend>> integrator_;
  ErrorSums<Backend> error_sums_;
  double start_time_ = 0;
  double noise_dt_ = 0;  // for which the first stage has scaled any white noise
  // As they were before the step.
  Buffer<Pack> wall_values_;
  double last_dt_ = 0;
  double last_stage_length_ = 0;
  std::vector<bool> forced_pencils_;
  Index surveyed_version_ = never;
  Index dispatched_at_ = never;  // the exchange's claim count when it last took the state's fields
};

}  // namespace wraith
