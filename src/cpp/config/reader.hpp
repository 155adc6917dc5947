#pragma once

// The steps of read_configuration, one a source file.

#include "config/configuration.hpp"
#include "config/input.hpp"

namespace wraith {

/// Every built-in initial field and force.
std::vector<std::string> recipe_names();

/// Reads the upstream groups into a configuration that already has its build and solver.
class Reader {
 public:
  /// `fragments` lists the files in the user's folder.
  Reader(Input& input, Configuration& configuration, std::vector<std::string> fragments)
      : input_(input), result_(configuration), fragments_(std::move(fragments)) {}

  void read_schedule();
  void read_output();
  void read_own_keys();
  void read_box();
  void read_equations();
  void read_walls();
  void read_recipes();
  /// Refuses the first needed key that was absent. Misspelt keys are to be reported before this.
  void refuse_missing_keys() const;

 private:
  bool is_ghost() const { return result_.build.dialect == Dialect::ghost; }
  bool has(Solver::Feature feature) const { return result_.solver.has(feature); }
  bool has_fragment(const std::string& name) const;

  /// A number that fragments see too.
  Setting shared(const std::string& group, const std::string& key, double fallback = 0);
  /// A key that the newer files keep in the solver's own group.
  Setting physical(const std::string& group, const std::string& key, double fallback = 0);
  /// A key of &parameter, which the newer files keep in &status.
  Setting timing(const std::string& key);
  Setting needed(const Setting& setting, const std::string& group, const std::string& key);

  void read_fragment_keys(const std::string& group, const std::string& keys,
                          const std::string& families);
  std::vector<Recipe> named_recipes(const Setting& list, Unknown unknown, bool is_force);
  Recipe read_recipe(const std::string& name, Unknown unknown, bool is_force, bool is_stock);
  void complete_recipes(Unknown unknown, bool is_force);
  void read_forcing_update();
  void warn_of_idle_keys();

  Input& input_;
  Configuration& result_;
  std::vector<std::string> fragments_;
  std::vector<std::string> missing_;
};

}  // namespace wraith
