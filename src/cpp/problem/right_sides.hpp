#pragma once

#include <optional>

#include "formula/lowering.hpp"
#include "problem/state.hpp"

namespace wraith {

/// One physical effect on an unknown, with an expression for each component.
struct NamedTerm {
  /// In a box, a mean pressure gradient takes up the mean of a balanced one. No gain acts on a
  /// typed one.
  enum class Kind { plain, balanced, typed };

  std::string name;
  std::vector<Expression> components;
  Kind kind = Kind::plain;
  /// Its form adds the gradient of this to the effect itself, and so adds this to the pressure.
  Expression head{};
};

/// The typed terms that are linear in their own unknown, and that the stepper supplies with the
/// damping: diffusivity lap u - (drag + damping(k) - i frequency(k)) u. Between walls there is only
/// the first.
struct LinearPart {
  double diffusivity = 0;
  double drag = 0;
  WeightFunction damping{}, frequency{};  ///< none stands for 0
  double fastest = 0;                     ///< bounds those two together
  std::vector<Expression> wave_terms{};   ///< what the frequency stands for
};

/// du/dt = gain (terms + unfiltered_terms - damping u + force). The stepper supplies the damping
/// and the force, and enforces the unknown's constraint.
struct RightSide {
  std::vector<NamedTerm>
      named_terms;  ///< are projected in a periodic box, and filtered between walls
  std::vector<Expression> unfiltered_terms;
  WeightFunction gain;  ///< none stands for 1; for a periodic box only
  bool is_forced = true;
  /// The terms hold any plain diffusion. The stepper then supplies only the damping of other
  /// orders.
  bool diffuses_itself = false;
  /// Adds i dispersion lap z, where z is the first component plus i times the second.
  double dispersion = 0;
  LinearPart linear;
  int order_in_z = 0;  ///< of the typed terms, in their own unknown

  void add(const std::string& name, const Expression& term) { add_parts(name, {term}); }
  void add(const std::string& name, const Vector& term) { add_parts(name, components_of(term)); }
  void add_parts(const std::string& name, std::vector<Expression> components) {
    named_terms.push_back({name, std::move(components)});
  }
  void add_balanced(const std::string& name, const Vector& term) {
    named_terms.push_back({name, components_of(term), NamedTerm::Kind::balanced});
  }
  Expression head() const {
    Expression sum;
    for (const NamedTerm& term : named_terms) sum = sum + term.head;
    return sum;
  }

  /// Their sum, with the system's own under a weight if there is one.
  std::vector<Expression> terms(const std::optional<Weight>& weight = {}) const {
    std::vector<Expression> sum;
    for (const NamedTerm& term : named_terms) {
      sum.resize(term.components.size());
      const bool is_weighted = weight && term.kind != NamedTerm::Kind::typed;
      for (Index i = 0; i < length(sum); ++i)
        sum[i] =
            sum[i] + (is_weighted ? weighted(*weight, term.components[i]) : term.components[i]);
    }
    return sum;
  }
};

/// How fast the terms act, from which the step is chosen. Each term adds its own.
struct Speeds {
  Vector flow;                    ///< the velocity that carries the fields
  std::optional<Vector> alfven;   ///< the field along which Alfven waves run
  double dispersion_length = 0;   ///< those outrun it by a factor of at most 1 + this k
  double frequency = 0;           ///< of the fastest inertial wave
  double buoyancy_frequency = 0;  ///< of the fastest gravity wave or overturning
  double dispersion = 0;          ///< matter waves have this times k^2 for their frequency
  double drag = 0;                ///< the highest rate of any friction among the terms

  // In a compressible medium. These may be nonlinear.
  Expression sound_square{};  ///< of the speed of a wave that runs alike in all directions
  Expression specific_volume =
      Expression::uniform(1);  ///< scales `alfven` squared, and `viscosity`
  double viscosity = 0;        ///< the largest among the terms

  bool are_complete = true;  ///< false if some term may be faster than all of these
};

struct RightSides {
  ByUnknown<RightSide> of;
  Speeds speeds;
  /// What must stay positive, by its description. The expressions are linear.
  std::map<std::string, Expression> positive;
  /// Unless it is taken exactly, the damping is taken by the backward Euler rule.
  bool damps_implicitly = false;
  Slots slots;
  double friction_time = 0;                  ///< of a solid
  std::vector<std::string> singular_places;  ///< as in Formulas

  RightSide& operator[](const std::string& unknown) { return of[unknown]; }
};

}  // namespace wraith
