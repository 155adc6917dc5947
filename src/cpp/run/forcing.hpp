#pragma once

#include "compat/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "stepping/pruning.hpp"

namespace wraith {

/// Who gives a field its values. The input's own, which include those of files and fragments, are
/// taken as upstream takes them. A program's are projected, and keep their means.
enum class Setter { input, program };

/// The forces on each unknown: a uniform part, and fields that exist only where they are needed.
class Forcing {
 public:
  explicit Forcing(const Configuration& configuration);

  /// Makes the built-in forces on an unknown anew. Random ones differ with `draw`.
  void build(Space& space, const Unknown& unknown, Index draw);
  /// Replaces one component as it acts, its uniform part included. The others stay as they are.
  void replace(const Unknown& unknown, Index component, const SplitField& field, Setter setter);
  bool is_set_by_program(const Unknown& unknown) const {
    return set_by_program_.count(unknown.name) > 0;
  }

  /// GHOST's rand = 1, for the forces that take it.
  void shift_phases(Spaces& spaces, std::int32_t& seed);
  /// GHOST's rand = 2: the present force becomes the old one, and is blended into the one that
  /// `renew` builds or puts in its place.
  void blend_into_next(const Unknown& unknown, const std::function<void()>& renew);

  /// One component, `age` steps after the last update.
  SplitExpression value(const Unknown& unknown, Index component, double age) const;
  /// All of them, as the stepper sees them.
  Forces at(double age) const;

  /// fx, ..., mz; and where forces are blended, fxold and the like too.
  NamedSplitFields fields();
  /// The files of the blended forces that are not among those, such as fxnew, with their fields.
  std::map<std::string, std::string> new_force_files() const;
  /// To be called after any of those was changed.
  void changed() { ++version_; }
  /// Goes back to an earlier copy.
  void revert_to(const Forcing& earlier);

  /// All but the fields.
  void save(NamedNumbers& numbers) const;
  void restore(const StoredState& stored);

  /// Whether rand = 2 blends the force on this unknown.
  bool is_blended(const Unknown& unknown) const;

 private:
  const std::vector<Unknown>& unknowns() const { return configuration_->equations.unknowns; }

  const Configuration* configuration_;
  ByUnknown<std::vector<SplitField>> fields_;
  ByUnknown<std::vector<SplitField>> old_;
  ByUnknown<std::vector<double>> uniform_;
  std::set<std::string> set_by_program_;
  bool is_renewing_ = false;
  Index version_ = 0;
};

/// The seed of one recipe, so that no two built-in fields are alike.
Index recipe_seed(Index seed, const Unknown& unknown, bool is_force, Index position, Index draw);

}  // namespace wraith
