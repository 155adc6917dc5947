#pragma once

#include <vector>

#include "stepping/stage/stage.hpp"
#include "sweeps/swept_space.hpp"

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
        inputs_(method.scheme.registers() > 1 ? new_fields() : state.fields),
        sums_(method.scheme.registers() > 2 ? new_fields() : state.fields),
        start_plan_(method.plan(state.fields)),
        input_plan_(method.plan(inputs_)),
        stencils_(space.grid().wall_order),
        push_(space.backend(), 1) {
    touch_memory();
    dispatch_state();
  }

  std::optional<Peaks> begin_step(bool measures) override {
    if (dispatched_at_ != space_.exchange().claims()) dispatch_state();
    dispatched_at_ = never;
    const std::vector<double> values = space_.form_results(
        start_plan_.evaluation, measures ? start_plan_.peaks : std::vector<PlanePlan::Peak>());
    if (!measures) return std::nullopt;
    Peaks peaks;
    for (Index i = 0; i < length(values); ++i) {
      double& peak = peaks.*start_plan_.peak_members[i];
      peak = std::max(peak, values[i]);
    }
    return peaks;
  }

  void finish_step(double dt, const Forces& forces, const Options& options) override {
    const Scheme& scheme = method_.scheme;
    const Register start = register_of(state_.fields);
    const Register input = register_of(inputs_);
    const Register sum = register_of(sums_);
    std::vector<Expression> acting = acting_forces(forces);
    for (Index number = 0; number < length(scheme.stages); ++number) {
      const Scheme::Stage& row = scheme.stages[number];
      const bool is_first = number == 0;
      const bool is_last = number + 1 == length(scheme.stages);
      if (!is_first) space_.form_results(input_plan_.evaluation);
      const Stage<Backend> stage{is_first ? start_plan_ : input_plan_,
                                 row,
                                 dt,
                                 scheme.advance(number) * dt,
                                 is_last,
                                 scheme.reads_start_after(number),
                                 number > scheme.first_weighted(),
                                 scheme.total_weight(number),
                                 start,
                                 is_first ? start : input,
                                 sum,
                                 is_last ? start : input,
                                 acting,
                                 state_.multipliers,
                                 stencils_,
                                 static_cast<Real>(row.length * dt / state_.last_stage_length),
                                 flow_control(),
                                 is_last && options.keeps_multipliers,
                                 start_plan_.integrates_damping && !options.varies_forces};
      const StagePlan* next = !is_last                ? &input_plan_
                              : options.prepares_next ? &start_plan_
                                                      : nullptr;
      sweep(stage, options.after_stage ? nullptr : next);
      state_.last_stage_length = row.length * dt;
      if (!options.after_stage) continue;
      if (const auto changed = options.after_stage(number, is_last ? state_.fields : inputs_))
        acting = acting_forces(*changed);
      if (next != nullptr) space_.dispatch(next->evaluation);
    }
    state_.last_dt = dt;
    if (options.prepares_next) dispatched_at_ = space_.exchange().claims();
    if (options.keeps_multipliers)
      correct_multipliers(scheme.advance(length(scheme.stages) - 1) * dt);
  }

  void state_changed() override { dispatched_at_ = never; }

  void equations_changed() override {
    start_plan_ = method_.plan(state_.fields);
    input_plan_ = method_.plan(inputs_);
    dispatched_at_ = never;
  }

  const StagePlan& plan() const override { return start_plan_; }

  double holding_force() override {
    const double push = space_.backend().reduce(push_.data(), 1, Plus());
    return space_.communicator().sum(push) / state_.last_stage_length;
  }

 private:
  static constexpr Index never = -1;

  /// While a block is in the cache, it also starts the `next` evaluation, if there is one.
  void sweep(const Stage<Backend>& stage, const StagePlan* next) {
    space_.columns().run({}, {}, [&](const Block& block) {
      const auto first = forced_pencils_.begin() + block.pencils.first;
      stage.run(block, std::count(first, first + block.pencils.count, true) > 0);
      if (next != nullptr) send_carried(block, next->evaluation.trips[0].planes);
    });
  }

  /// The excess is that of the last stage's input, from which that stage moved on by `advance`.
  void correct_multipliers(double advance) {
    for (const Equation& equation : input_plan_.equations) {
      if (equation.multiplier_excess.is_zero()) continue;
      const Unknown& unknown = equation.unknown;
      const auto subtract = [&](const Block& block, const std::vector<Expression>& values) {
        const Lines<Pack> excess = mixed_values(block, values[0]);
        apply_phases(block, frame_phases(block, input_plan_.frame, advance), excess,
                     block.geometry.planes);
        subtract_excess(block, std::get<VelocityWalls>(unknown.walls),
                        static_cast<Real>(state_.last_stage_length), excess,
                        block.lines(state_.multipliers.at(unknown.name).view()));
      };
      space_.sweep_columns({filtered(dealiased(equation.multiplier_excess))}, {}, subtract);
    }
  }

  void dispatch_state() {
    space_.dispatch(start_plan_.evaluation);
    dispatched_at_ = space_.exchange().claims();
  }

  Fields new_fields() const {
    FieldStore store(&space_);
    return make_fields(store, method_.equations);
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
    for (const Fields* fields : std::array<const Fields*, 3>{&state_.fields, &inputs_, &sums_}) {
      const Register views = register_of(*fields);
      space_.assign(views, {views.begin(), views.end()});
    }
    for (const auto& [name, potential] : state_.multipliers)
      space_.assign({potential.view()}, {potential});
  }

  FlowControl<Pack> flow_control() const {
    const std::optional<double>& rate = method_.equations.flow_rate;
    return {rate.value_or(0), rate ? push_.data() : nullptr};
  }

  /// In the order of a register.
  std::vector<Expression> acting_forces(const Forces& forces) {
    if (forces.version != surveyed_version_) survey(forces);
    std::vector<Expression> acting;
    for (const Equation& equation : start_plan_.equations) {
      for (const Expression& force : forces.values.at(equation.unknown.name))
        acting.push_back(!equation.is_forced ? Expression()
                         : equation.gain     ? weighted(*equation.gain, force)
                                             : force);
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
  Fields sums_;
  StagePlan start_plan_;
  StagePlan input_plan_;
  Stencils<Real> stencils_;
  Buffer<Pack> push_;
  std::vector<bool> forced_pencils_;
  Index surveyed_version_ = never;
  Index dispatched_at_ = never;  // the exchange's claim count when it last took the state's fields
};

}  // namespace wraith
