#pragma once

// A periodic or dealiased run steps in a space that stores only what the 2/3 rule keeps. Forces and
// time means may hold other modes too, which fragments, the interfaces and the files must still
// see.

#include <limits>
#include <map>

#include "stepping/engine.hpp"
#include "sweeps/redistribution.hpp"

namespace wraith {

/// Something in two parts: the modes that the stepping space stores, and the others, which lie in
/// the whole space. Most fields have no others.
template <class Value>
struct Split {
  Value stored{};
  Value others{};
};
using SplitField = Split<Field>;
using SplitExpression = Split<Expression>;
using NamedFields = std::map<std::string, Field*>;
using NamedSplitFields = std::map<std::string, SplitField*>;

/// A transform leaves a few units of round-off in every mode, and that is not worth keeping.
inline double round_off(Precision precision) {
  return 8 * (precision == Precision::float32 ? std::numeric_limits<float>::epsilon()
                                              : std::numeric_limits<double>::epsilon());
}

inline SplitExpression value_of(const SplitField& field) { return {field.stored, field.others}; }

/// The stepping space and the whole one, which are the same unless pruned. Every call is
/// collective.
class Spaces {
 public:
  /// Writes into a field of zeros.
  using Fill = std::function<void(Space&, FieldView)>;

  Spaces(const SpaceSettings& settings, const Communicator& communicator)
      : engine_(make_engine(settings, communicator)) {}

  Engine& engine() { return *engine_; }
  Space& stepping() { return engine_->space(); }
  Space& whole();
  bool is_pruned() const { return engine_->space().settings().sharing == Sharing::pruned; }

  SplitField make_field(const Fill& fill);
  /// From columns of either space, with nothing rounded away.
  SplitField make_field(ColumnList columns);
  /// As one field of the whole space.
  Field joined(const SplitExpression& value);
  ColumnList columns_of(const SplitField& field);

  void to_real(const SplitExpression& value, RealView target, Domain domain);
  /// target += value, in a space on the same grid.
  void add_to(const SplitExpression& value, Space& space, FieldView target);
  /// target += value
  void accumulate(SplitField& target, const SplitExpression& value);
  void shift_phase(const SplitField& field, Complex factor);

  // These move all fields to a new stepping space. No stepper may outlive the old one. The state
  // must hold no other modes, which is so after any step.
  void prune(const NamedFields& state, const NamedSplitFields& fields);
  void unprune(const NamedFields& state, const NamedSplitFields& fields);

 private:
  /// Takes a field of the whole space apart. Other modes of at most `negligible` times its
  /// amplitude are dropped.
  SplitField split(const Field& field, double negligible);

  std::unique_ptr<Engine> engine_;
  std::unique_ptr<Engine> whole_;  // while pruned, from its first use on
};

}  // namespace wraith
