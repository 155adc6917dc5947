#pragma once

#include "config/configuration.hpp"
#include "physics/scheme.hpp"
#include "physics/state.hpp"

namespace wraith {

/// What a system writes its equations and its outputs in: the unknowns, forces and coefficients.
struct Flow {
  const Configuration& configuration;
  FieldStore& store;
  Expressions fields;
  Expressions forces{};    ///< for the time series only; the stepper adds them itself
  Space* space = nullptr;  ///< null where only the memory is estimated

  /// The largest magnitude on the grid, for what does not change in time. Collective.
  double largest(const Vector& vector) const {
    return space != nullptr ? space->peaks({vector})[0] : 0;
  }
  const Equations& equations() const { return configuration.equations; }
  const Grid& grid() const { return configuration.grid(); }
  bool has(Solver::Feature feature) const { return configuration.solver.has(feature); }

  /// A coefficient.
  double operator[](const std::string& name) const { return equations().coefficients.at(name); }
  Vector vector(const std::string& name) const { return vector_of(fields.at(name)); }
  Expression scalar(const std::string& name) const { return fields.at(name).at(0); }
  Vector force(const std::string& name) const { return vector_of(forces.at(name)); }
  Expression source(const std::string& name) const { return forces.at(name).at(0); }

  /// Those that are stepped.
  std::vector<Unknown> scalars() const {
    std::vector<Unknown> found;
    for (const Unknown& unknown : equations().stepped()) {
      if (unknown.kind == Unknown::Kind::scalar) found.push_back(unknown);
    }
    return found;
  }
};

inline Scheme scheme_of(const Configuration& configuration) {
  const Index stages = configuration.build.stages;
  return configuration.discretisation.has_true_order ? runge_kutta_scheme(stages)
                                                     : upstream_scheme(stages);
}

/// 1/(1 + width^2 k^2), which smooths a field.
inline Weight helmholtz_filter(FieldStore& store, double width) {
  return store.weight(fmt::format("Helmholtz filter {}", width),
                      [=](const Wavevector& k) { return 1 / (1 + width * width * square_of(k)); });
}

}  // namespace wraith
