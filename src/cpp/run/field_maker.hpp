#pragma once

#include "compat/fragments.hpp"
#include "run/coefficients.hpp"
#include "run/named_view.hpp"
#include "run/timeline.hpp"

namespace wraith {

/// The name of every field file that the start reads, with the field that it goes to.
std::map<std::string, std::string> restart_files(const Configuration& configuration);

/// Makes the fields and the forces that the input describes: from built-in recipes, restart files
/// and the user's fragments. Every call is collective.
class FieldMaker {
 public:
  /// What it works on.
  struct Run {
    Configuration& configuration;
    FieldOwner& owner;
    Timeline& timeline;
    Coefficients& coefficients;
    const Communicator& communicator;
    const Console& console;
  };

  explicit FieldMaker(const Run& run) : run_(run), first_step_(run.timeline.step()) {}

  /// The first fields of a run that has no checkpoint.
  void start();
  /// Does what falls due at this instant to the forces.
  void update_forces();
  /// Lets the variables that a fragment or a system has assigned take effect.
  void adopt(const Values& variables, const Console* console);

  /// Holds the signatures of the recipes too.
  void save(NamedNumbers& numbers) const;
  /// Makes anew each force and each given field whose recipe is no longer the one in `numbers`.
  void follow_changed_recipes(const NamedNumbers& numbers);
  /// Takes the place of `start`, once the owner has its fields.
  void restore(const StoredState& stored);

 private:
  void read_restart_files();
  void start_unknown(const NamedUnknown& unknown, std::set<std::string>& fragments_run);
  /// Adds it to the unknowns that its key names.
  void add_start(const Formula& formula);
  void make_force(const NamedUnknown& unknown, std::set<std::string>& fragments_run);
  void run_fragment(const std::string& file);
  NamedView view() const { return {run_.owner, run_.timeline, run_.owner.state().fields}; }

  Run run_;
  std::optional<Fragments> fragments_;
  Index first_step_;
  bool has_started_ = false;
  Index draws_ = 0;  // of the random forces
};

}  // namespace wraith
