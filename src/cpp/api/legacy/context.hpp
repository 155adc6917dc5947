#pragma once

#include "api/legacy/legacy.hpp"
#include "compat/files/spectrum_kinds.hpp"
#include "compat/solvers.hpp"
#include "stepping/engine.hpp"

namespace wraith {

/// An engine on upstream's slabs, and the meaning of a driver's arrays in it.
class LegacyContext {
 public:
  explicit LegacyContext(const wraith_legacy_settings& given);

  Space& space() const { return engine->space(); }
  Dialect dialect() const { return static_cast<Dialect>(settings.dialect); }
  Bins bins() const { return {space().grid(), space().precision(), settings.shell_width}; }
  /// This rank's kx.
  Range slab() const {
    return {settings.bounds[0] - 1, settings.bounds[1] - settings.bounds[0] + 1};
  }

  /// An array that holds the amplitudes times the points of the transforms that made it.
  FieldView view(void* array, Domain domain = Domain::spectral) const;
  VectorView views(Operand operand) const;
  std::vector<Expression> expressions(Operand operand) const;
  Vector vector(Operand operand) const { return vector_of(expressions(operand)); }
  Sum<Expression> product(Operand left, Operand right) const;

  wraith_legacy_settings settings;
  std::unique_ptr<Engine> engine;
  std::array<double, 4> seconds_taken{};
};

[[noreturn]] void end_legacy_program() noexcept;

/// No exception crosses into Fortran.
template <class Action>
auto or_exit(const Action& action) noexcept {
  try {
    return action();
  } catch (...) {
    end_legacy_program();
  }
}

/// The bridge's one duplicate of MPI_COMM_WORLD. Collective when first called.
const Communicator& legacy_world();

/// The walls that a driver's two kinds describe for one unknown.
template <class Pair>
Pair legacy_walls(const int* kinds) {
  Pair walls;
  for (int side = 0; side < 2; ++side)
    walls[side].kind = static_cast<typename Pair::value_type::Kind>(std::max(kinds[side], 0));
  return walls;
}

}  // namespace wraith
