#pragma once

#include "config/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "physics/state.hpp"

namespace wraith {

/// The forces on each unknown: a uniform part, and fields that exist only where they are needed.
class Forcing {
 public:
  explicit Forcing(const Configuration& configuration);

  /// Makes the built-in forces on an unknown anew. Random ones differ with `draw`.
  void build(Space& space, Unknown unknown, Index draw);
  /// Replaces one component, its uniform part included.
  void replace(Unknown unknown, Index component, Field field);

  /// GHOST's rand = 1.
  void shift_phases(Space& space, std::int32_t& seed);
  /// GHOST's rand = 2: the present fields become the old ones, to be blended into the next.
  void retire(Unknown unknown) { old_[unknown] = fields_[unknown]; }

  /// The forces `age` steps after the last update.
  Forces at(double age) const;

  /// fx, ..., mz; and where forces are blended, fxold and the like too.
  NamedFields fields();
  /// To be called after any of those was changed.
  void changed() { ++version_; }

  /// Whether rand = 2 blends the force on this unknown.
  bool is_blended(Unknown unknown) const;

 private:
  const Configuration& configuration_;
  Fields fields_;
  Fields old_;
  ByUnknown<std::array<double, 3>> uniform_{};
  Index version_ = 0;
};

/// The seed of one recipe, so that no two built-in fields are alike.
Index recipe_seed(Index seed, Unknown unknown, bool is_force, Index position, Index draw);

}  // namespace wraith
