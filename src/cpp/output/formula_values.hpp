#pragma once

#include "formula/interpreter.hpp"
#include "formula/lowering.hpp"
#include "problem/flow.hpp"
#include "stepping/engine.hpp"
#include "sweeps/probing.hpp"

namespace wraith {

/// Gives the values of formulas for the fields of one instant, with the pressure as p. Its
/// expressions last no longer than itself. Every call is collective.
class FormulaValues {
 public:
  /// With `keeps_tables`, functions of the position stay tabulated in the flow's store.
  FormulaValues(Engine& engine, const Flow& flow, bool keeps_tables = false);

  Space& space() { return engine_.space(); }
  Interpreter& interpreter() { return interpreter_; }

  /// These two are as in Lowering.
  Expression on_planes(Graph::Id id);
  Expression in_columns(Graph::Id id);
  /// As values_at gives them. Only the linear parts are interpolated, so products do not alias.
  std::vector<double> at(Graph::Id id, const Positions& positions);

  /// Each component on the grid. Refuses values that are not finite.
  std::vector<RealArray> on_grid(const Formula& formula);
  [[noreturn]] void refuse_infinite(const Formula& formula) const;

 private:
  Vocabulary vocabulary();
  void fill_slots() { slots_.fill(space(), {flow_.time, flow_.time}); }

  Engine& engine_;
  Flow flow_;
  FieldStore own_store_;
  Field pressure_;
  Interpreter interpreter_;
  Slots slots_;
  Lowering lowering_;
};

}  // namespace wraith
