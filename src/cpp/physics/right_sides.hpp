#pragma once

#include <optional>

#include "physics/flow.hpp"

namespace wraith {

/// du/dt = gain (terms + unfiltered_terms - damping u + force). The stepper supplies the damping
/// and the force, and enforces the unknown's constraint.
struct RightSide {
  std::vector<Expression> terms;  ///< are projected in a periodic box, and filtered between walls
  std::vector<Expression> unfiltered_terms;
  WeightFunction gain;  ///< none stands for 1; for a periodic box only
  bool is_forced = true;
  /// Between walls: what the form of the terms adds to the potential that is projected out. It is
  /// taken off before that is written.
  Expression potential_excess;

  void operator+=(const Expression& more) { add({more}); }
  void operator+=(const Vector& more) { add(components_of(more)); }

 private:
  void add(const std::vector<Expression>& more) {
    terms.resize(more.size());
    for (Index i = 0; i < length(more); ++i) terms[i] = terms[i] + more[i];
  }
};

/// How fast the terms act, from which the step is chosen. Each term adds its own.
struct Speeds {
  Vector flow;                    ///< the velocity that carries the fields
  std::optional<Vector> alfven;   ///< the field along which Alfven waves run
  double dispersion_length = 0;   ///< those outrun it by a factor of at most 1 + this k
  double frequency = 0;           ///< of the fastest inertial wave
  double buoyancy_frequency = 0;  ///< of the fastest gravity wave or overturning
  double drag = 0;                ///< the highest rate of any friction among the terms
};

struct RightSides {
  ByUnknown<RightSide> of;
  Speeds speeds;

  RightSide& operator[](const std::string& unknown) { return of[unknown]; }
};

}  // namespace wraith
