#pragma once

#include "problem/problem.hpp"
#include "problem/state.hpp"

#include <fmt/format.h>

namespace wraith {

/// What a system writes its equations and its outputs in: the unknowns, forces and coefficients.
struct Flow {
  const Problem& problem;
  FieldStore& store;
  Expressions fields;
  Expressions forces{};    ///< for the time series only; the stepper adds them itself
  Space* space = nullptr;  ///< null where only the memory is estimated
  double time = 0;
  /// Whether products are free of aliasing and v is free of divergence, so that every form of a
  /// term gives the same.
  bool allows_any_form = false;

  /// The largest magnitude on the grid, for what does not change in time. Collective.
  double largest(const Vector& vector) const {
    return space != nullptr ? space->peaks({vector})[0] : 0;
  }
  const Equations& equations() const { return problem.equations; }
  const Grid& grid() const { return problem.grid; }
  bool has(const std::string& unknown) const { return equations().has(unknown); }

  /// A coefficient.
  double operator[](const std::string& name) const { return equations().coefficients.at(name); }
  Vector vector(const std::string& name) const { return vector_of(fields.at(name)); }
  Expression scalar(const std::string& name) const { return fields.at(name).at(0); }
  Vector force(const std::string& name) const { return vector_of(forces.at(name)); }
  Expression source(const std::string& name) const { return forces.at(name).at(0); }

  /// Those that the system steps.
  std::vector<Unknown> scalars() const {
    std::vector<Unknown> found;
    for (const Unknown& unknown : equations().stepped()) {
      if (unknown.kind == Unknown::Kind::scalar && !unknown.is_added) found.push_back(unknown);
    }
    return found;
  }
};

/// A flow without a space, whose fields can only be named. It serves to check and to count.
inline Flow placeholder_flow(const Problem& problem, FieldStore& store) {
  Flow flow{problem, store, {}};
  for (const Unknown& unknown : problem.equations.unknowns) {
    for (Index i = 0; i < unknown.size(); ++i)
      flow.fields[unknown.name].emplace_back(store.make_field());
  }
  return flow;
}

/// 1/(1 + width^2 k^2), which smooths a field.
inline Weight helmholtz_filter(FieldStore& store, double width) {
  return store.weight(fmt::format("Helmholtz filter {}", width),
                      [=](const Wavevector& k) { return 1 / (1 + width * width * square_of(k)); });
}

}  // namespace wraith
