#pragma once

#include "problem/typed/names.hpp"
#include "run/named_view.hpp"

namespace wraith {

/// Gives the values of formulas for the fields of one instant, with the pressure as p. It lasts no
/// longer than its view, and its expressions no longer than itself. Every call is collective.
class FormulaValues {
 public:
  explicit FormulaValues(const NamedView& view);

  /// One expression for each component, which is exact at the points.
  std::vector<Expression> on_planes(const Formula& formula);
  /// Each component on the grid. Refuses values that are not finite.
  std::vector<RealArray> on_grid(const Formula& formula);
  /// Adds a formula to the unknowns that its key names.
  void add_to_unknowns(const Formula& formula);

 private:
  Vocabulary vocabulary();
  Expression find_pressure();
  void fill_slots();

  const NamedView& view_;
  Space& space_;
  FieldStore store_;
  Field pressure_;
  Interpreter interpreter_;
  Slots slots_;
  Lowering lowering_;
};

}  // namespace wraith
