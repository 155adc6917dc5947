// How formulas name the parts of a problem.
#pragma once

#include "formula/interpreter.hpp"
#include "problem/flow.hpp"

namespace wraith {

/// One component of an unknown.
struct Component {
  const Unknown* unknown = nullptr;
  Index index = 0;

  const std::string& name() const { return unknown->components[index]; }
};

/// The one component of that name, or those of a vector in x, y and z, where one that the run lacks
/// has no unknown. Empty if the name means nothing.
std::vector<Component> components_named(const Equations& equations, const std::string& name);

/// Those that a key may be: each component, and each vector.
std::vector<std::string> target_names(const Equations& equations);

/// The velocity of the fluid: v, or else the first solenoidal unknown. Empty if there is none.
std::string fluid_name(const Equations& equations);

/// Whether what is measured of a run can name its pressure. A filtered model's is of another
/// equation.
bool has_pressure(const Problem& problem);

/// Without the fields.
Vocabulary vocabulary_of(const Problem& problem);
Vocabulary vocabulary_of(const Flow& flow);

/// Of placeholders for the fields and the pressure, with which formulas can be checked.
Vocabulary placeholder_vocabulary(const Problem& problem, FieldStore& placeholders);
Index count_components(const Problem& problem, const Formula& formula);

/// The components that a formula's key names, each with its part of the formula.
std::vector<std::pair<Component, Graph::Id>> assignments_of(const Formula& formula,
                                                            const Equations& equations,
                                                            Interpreter& interpreter);

}  // namespace wraith
