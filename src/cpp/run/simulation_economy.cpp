// What a Simulation does only to save time: it prunes, and it prepares one step during the last.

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

Stepper::Options Simulation::economise(Index landing, Index limit) const {
  const bool lands = landing > 0;
  const bool writes_fields = lands && timeline_.fields_due(landing);
  // GHOST's series have maxima on the grid, and its spectra may have nonlinear terms.
  const bool visits_planes = lands && configuration_.build.dialect == Dialect::ghost &&
                             (timeline_.series_due(landing) || timeline_.spectra_due(landing));
  Stepper::Options options;
  options.keeps_potentials = writes_fields || landing == limit;
  options.prepares_next = !writes_fields && !visits_planes && !is_about_to_prune() &&
                          swarms_.empty() && !force_callback_;
  return options;
}

}  // namespace wraith
