#pragma once

#include <vector>

#include "physics/stage/advance.hpp"
#include "physics/stage/walls.hpp"
#include "physics/terms.hpp"
#include "spectral/sweeps/swept_space.hpp"

namespace wraith {

/// For o = stages..1: u = u0 + (dt/o) du/dt(u). A stage is two sweeps. The planes form the
/// products; the columns finish the stage and send off what the next one's planes will need.
template <class Backend>
class SweptStepper final : public Stepper {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;

  SweptStepper(SweptSpace<Backend>& space, const Equations& equations, Index stages, State& state)
      : space_(space),
        equations_(equations),
        stages_(stages),
        state_(state),
        between_(stages > 1 ? make_fields(space, equations) : state.fields),
        start_terms_(make_terms(equations, space.grid(), state.fields)),
        between_terms_(make_terms(equations, space.grid(), between_)),
        stencils_(space.grid().wall_order),
        push_(space.backend(), 1) {
    // Each thread touches its own pages now, which also keeps page faults out of the first step.
    std::vector<FieldView> fields;
    for (const Fields* set : std::array<const Fields*, 2>{&state.fields, &between_}) {
      for (const std::vector<Field>& components : *set) {
        for (const Field& field : components) fields.push_back(field.view());
      }
    }
    for (const Field& potential : {state.pressure, state.gauge}) {
      if (potential) fields.push_back(potential.view());
    }
    space.assign(fields, {fields.begin(), fields.end()});
    space.dispatch(start_terms_.plan);
    prepared_at_ = space.exchange().claims();
  }

  std::vector<double> begin_step(bool measures) override {
    if (prepared_at_ != space_.exchange().claims()) space_.dispatch(start_terms_.plan);
    prepared_at_ = never;
    return space_.multiply_planes(
        start_terms_.plan, measures ? start_terms_.crossing_rates : std::vector<PlanePlan::Peak>());
  }

  void finish_step(double dt, const Forces& forces, Options options) override {
    if (forces.version != surveyed_version_) survey(forces);
    for (Index o = stages_; o >= 1; --o) {
      const bool first = o == stages_;
      const bool last = o == 1;
      const double rescaling = first ? dt / state_.last_dt : 1;
      const Stage stage{first ? state_.fields : between_,
                        last ? state_.fields : between_,
                        first ? start_terms_ : between_terms_,
                        forces,
                        static_cast<Real>(dt / static_cast<double>(o)),
                        static_cast<Real>(slip_ratio(o, stages_) * rescaling),
                        last && options.keeps_potentials};
      if (!first) space_.multiply_planes(between_terms_.plan, {});
      space_.columns().run({}, {}, [&](const Block& block) {
        finish_stage(block, stage);
        if (!last) send_carried(block, between_terms_.plan);
        if (last && options.prepares_next) send_carried(block, start_terms_.plan);
      });
    }
    state_.last_dt = dt;
    if (options.prepares_next) prepared_at_ = space_.exchange().claims();
  }

  void state_changed() override { prepared_at_ = never; }

  void set_equations(const Equations& equations) override {
    equations_ = equations;
    start_terms_ = make_terms(equations, space_.grid(), state_.fields);
    between_terms_ = make_terms(equations, space_.grid(), between_);
    prepared_at_ = never;
  }

  double holding_force() override {
    const double push = space_.backend().reduce(push_.data(), 1, Plus());
    return space_.communicator().sum(push) / state_.last_dt;
  }

 private:
  static constexpr Index never = -1;
  using Components = std::array<Advanced<Pack>, 3>;

  struct Stage {
    const Fields& now;
    const Fields& target;
    const Terms& terms;
    const Forces& forces;
    Real step;
    Real slip_ratio;
    bool keeps_potentials;
  };

  void finish_stage(const Block& block, const Stage& stage) const {
    const auto frame = block.frame();
    // One unknown's terms read the others, so all are gathered before any is overwritten.
    ByUnknown<Components> lines{};
    Index slot = 0;
    for (const Unknown unknown : all_unknowns) {
      for (Index i = 0; i < length(stage.now[unknown]); ++i) {
        lines[unknown][i] = gather(block, stage, unknown, i, slot++);
      }
    }
    for (const Unknown unknown : all_unknowns) {
      if (!equations_.has(unknown)) continue;
      const auto diffusivity = static_cast<Real>(equations_.diffusivity(unknown));
      const Advanced<Pack>* parts = lines[unknown].data();
      if (space_.grid().walled()) {
        for (Index i = 0; i < components(unknown); ++i) {
          advance_filtered(block, parts[i], stage.step, diffusivity);
        }
        constrain(block, stage, unknown, lines[unknown]);
      } else if (unknown == Unknown::scalar) {
        advance_masked<1>(block, parts, stage.step, diffusivity, equations_.evolves_means);
      } else {
        advance_masked<3>(block, parts, stage.step, diffusivity, equations_.evolves_means);
      }
    }
  }

  Advanced<Pack> gather(const Block& block, const Stage& stage, Unknown unknown, Index i,
                        Index slot) const {
    Advanced<Pack> lines{block.lines(state_.fields[unknown][i].view()),
                         block.lines(stage.now[unknown][i].view()),
                         block.scratch(),
                         {},
                         block.lines(stage.target[unknown][i].view())};
    receive(block, slot, lines.rate);
    to_spectral(block, lines.rate, lines.rate);
    accumulate(block, stage.terms.couplings[unknown][i], lines.rate);

    const Expression& force = stage.forces.values[unknown][i];
    const Expression& remainder = stage.terms.remainders[unknown][i];
    if (!remainder.is_zero()) {
      lines.source = block.scratch();
      evaluate(block, remainder, lines.source);
      if (is_forced(block, force)) accumulate(block, force, lines.source);
    } else if (is_forced(block, force)) {
      lines.source = spectral_values(block, force);
    }
    return lines;
  }

  void constrain(const Block& block, const Stage& stage, Unknown unknown,
                 const Components& lines) const {
    const Walls& walls = equations_.walls;
    const VectorLines<Pack> moved{{lines[0].rate, lines[1].rate, lines[2].rate}};
    const VectorLines<Pack> target{{lines[0].target, lines[1].target, lines[2].target}};
    if (unknown == Unknown::velocity) {
      constrain_velocity(block, stencils_, walls, stage.slip_ratio,
                         FlowControl<Pack>{equations_.flow_rate.value_or(0),
                                           equations_.flow_rate ? push_.data() : nullptr},
                         moved, target, block.lines(state_.pressure.view()),
                         stage.keeps_potentials);
    } else if (unknown == Unknown::scalar) {
      constrain_scalar(block, stencils_, walls, equations_.filters_scalar, moved[0], target[0]);
    } else {
      constrain_potential(block, stencils_, walls, moved, target, block.lines(state_.gauge.view()),
                          stage.keeps_potentials);
    }
  }

  bool is_forced(const Block& block, const Expression& force) const {
    const auto first = forced_sites_.begin() + block.sites.first;
    const bool has_mean = block.sites.first == 0 && space_.communicator().is_root();
    return (has_mean && force.constant != 0) ||
           (!force.terms.empty() && std::count(first, first + block.sites.count, true) > 0);
  }

  /// Forces mostly fill a narrow band, and elsewhere they need not be read.
  void survey(const Forces& forces) {
    forced_sites_.assign(space_.columns().sites(), false);
    for (const std::vector<Expression>& force : forces.values) {
      for (const FieldView& field : fields_of(force)) {
        const std::vector<double> power = space_.power_by_site(field);
        for (Index site = 0; site < length(power); ++site) {
          if (power[site] != 0) forced_sites_[site] = true;
        }
      }
    }
    surveyed_version_ = forces.version;
  }

  SweptSpace<Backend>& space_;
  Equations equations_;
  Index stages_;
  State& state_;
  Fields between_;  // u between stages; the state keeps u0
  Terms start_terms_;
  Terms between_terms_;
  Stencils<Real> stencils_;
  Buffer<Pack> push_;
  std::vector<bool> forced_sites_;
  Index surveyed_version_ = never;
  Index prepared_at_ = never;  // the exchange's claim count when it last took the state's fields
};

}  // namespace wraith
