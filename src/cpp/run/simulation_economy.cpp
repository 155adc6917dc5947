// What a Simulation does only to save time: it prunes, it leaves out a vy that is zero, and it
// prepares one step during the last.

#include "run/simulation.hpp"

namespace wraith {

/// A step masks whatever the run was given, so that afterwards only live modes need be kept.
bool Simulation::is_about_to_prune() const {
  return configuration_.prunes && !spaces_->is_pruned() && steps_before_pruning_ <= 0;
}

void Simulation::prune_when_due() {
  if (is_about_to_prune()) {
    set_pruned(true);
  } else if (steps_before_pruning_ > 0) {
    --steps_before_pruning_;
  }
}

void Simulation::set_pruned(bool is_pruned) {
  stepper_.reset();
  store_ = FieldStore();
  if (is_pruned) {
    spaces_->prune(state_fields(), split_fields());
  } else {
    spaces_->unprune(state_fields(), split_fields());
  }
  store_ = FieldStore(&space());
  forcing_.changed();
}

ReportedFlow Simulation::stepped_flow(const Fields& fields, bool without_vy) {
  ReportedFlow flow = flow_of(fields);
  if (without_vy) flow.fields.at("v")[y_axis] = {};
  return flow;
}

bool Simulation::keeps_vy_zero(const std::vector<FieldView>& forces) {
  const auto& walls = configuration_.equations.walls<VelocityWalls>("v");
  if (walls[0].velocity[y_axis] != 0 || walls[1].velocity[y_axis] != 0) return false;
  const RightSide side = system().right_sides(stepped_flow(state_->fields, true)).of.at("v");
  if (!without_derivatives(side.terms()[y_axis], y_axis).is_zero() ||
      !side.unfiltered_terms.empty())
    return false;
  constexpr double magnification = 0x1p100;  // so that no seed of an instability squares to zero
  Sum<Expression> squares = square(magnification * Expression(state_->fields.at("v")[y_axis]));
  for (const FieldView& force : forces)
    squares = squares + square(magnification * Expression(force));
  return space().means({{squares, Mean::Region::period}})[0] == 0;
}

void Simulation::review_spanwise_flow() {
  if (!space().grid().walled() || space().grid().ny > 1) return;
  const Forces forces = forcing_.at(timeline_.forcing_age());
  const Expression& force = forces.values.at("v")[y_axis];
  const std::pair current{forces.version, fields_of({force})};
  bool leaves_out = false;
  if (force_callback_ || force.constant != 0) {
    reviewed_force_.reset();
  } else {
    leaves_out = reviewed_force_ == current ? leaves_out_vy_ : keeps_vy_zero(current.second);
    reviewed_force_ = current;
  }
  if (leaves_out != std::exchange(leaves_out_vy_, leaves_out)) stepper_.reset();
}

Stepper::Options Simulation::economise(Index landing, Index limit) const {
  const bool lands = landing > 0;
  const bool writes_fields = lands && timeline_.fields_due(landing);
  // GHOST's series have maxima on the grid, and its spectra may have nonlinear terms.
  const bool visits_planes = lands && configuration_.build.dialect == Dialect::ghost &&
                             (timeline_.series_due(landing) || timeline_.spectra_due(landing));
  Stepper::Options options;
  options.keeps_multipliers = writes_fields || landing == limit;
  options.prepares_next = !writes_fields && !visits_planes && !is_about_to_prune() &&
                          swarms_.empty() && !force_callback_;
  return options;
}

}  // namespace wraith
