#pragma once

// The steps of read_configuration, one a source file.

#include "compat/configuration.hpp"
#include "compat/input.hpp"

namespace wraith {

struct Flow;
struct RightSides;

/// Every built-in initial field and force.
std::vector<std::string> recipe_names();

/// Whether a name such as tg_fv or shift_fv is meant for this unknown.
bool is_named_by(const NamedUnknown& unknown, const std::string& name, bool is_force);
/// Whether &forcing is where it belongs: a force, or a potential such as cyltrap_vq.
bool is_listed_as_force(const std::string& name);
/// Whether it is one such as constant_fv, shift_fs or shuffle_fb.
bool is_update_name(const std::string& name);

/// Reads the upstream groups into a configuration that already has its build and solver.
class Reader {
 public:
  /// `fragments` lists the files in the user's folder.
  Reader(Input& input, Configuration& configuration, std::vector<std::string> fragments)
      : input_(input), result_(configuration), fragments_(std::move(fragments)) {}

  void read_schedule();
  void read_output();
  void read_own_keys();
  /// `named_order` is that of a flag or a key, which `scheme` overrules with a notice.
  void read_discretisation(const Setting& named_order, const Setting& makefile_order);
  void read_box();
  /// Gives the equations the unknowns as they now stand, without their names.
  void publish_unknowns();
  void read_recipes();
  /// Adds those of &unknowns.
  void read_added_unknowns();
  /// Reads the text, and gives the unknowns the kinds of wall that it asks for.
  void read_formulas();
  /// Finds what the formulas mean, refuses those that cannot be right, and suits the method to
  /// them.
  void check_formulas();
  /// `named_kind` is that of a flag or the makefile.
  void read_particles(const Setting& named_kind);
  /// Reads one &record, which stands alone in `group`.
  void read_record(Input& group);
  /// Refuses a term whose aliasing shifts of the grid do not cancel.
  void check_phase_shift();
  /// Refuses the first needed key that was absent. Misspelt keys are to be reported before this.
  void refuse_missing_keys() const;

  // With these a system declares its unknowns and its coefficients.

  bool is_ghost() const { return result_.build.dialect == Dialect::ghost; }
  bool has(Solver::Feature feature) const { return result_.solver.has(feature); }
  Configuration& configuration() { return result_; }

  /// Reads its damping and its walls too, unless the damping has no order. The reference lasts
  /// until the next one is added.
  NamedUnknown& add_unknown(NamedUnknown unknown, bool needs_diffusivity = true);
  /// One that was added.
  NamedUnknown& unknown(const std::string& name);
  /// The built-in field for an unknown that the input gives none, in place of zero. It is
  /// upstream's choice unless it has an amplitude of its own.
  void set_usual_start(const std::string& unknown, const std::string& name, double amplitude = 0);
  /// Whether &forcing lists it.
  bool names_force(const std::string& name);
  /// As many as npassive says.
  void add_passive_scalars();
  /// Sets a coefficient, which fragments see and may change.
  double define(const std::string& name, double value);
  /// A key that the newer files keep in the solver's own group. Fragments see it too.
  Setting physical(const std::string& group, const std::string& key);
  /// Such a key as the coefficient of that name.
  Setting coefficient(const std::string& group, const std::string& key);
  /// A key that only the solver's own group has.
  Setting own(const std::string& key);
  /// A number that fragments see too.
  Setting shared(const std::string& group, const std::string& key,
                 std::optional<double> fallback = {});
  /// Shares `keys`, and for each of the `families`, such as "v", vparam0 to vparam9.
  void read_fragment_keys(const std::string& group, const std::string& keys,
                          const std::string& families);
  Setting needed(const Setting& setting, const std::string& group, const std::string& key);
  bool mentions(const std::string& group, const std::string& key = "") const {
    return input_.mentions(group, key);
  }
  std::string own_group() const;

 private:
  /// The value that a program has given the coefficient `name`, or else the input's.
  Setting settable(const std::string& name, const Setting& setting);
  /// The same, noted as one of the parameters.
  Setting parameter(const std::string& name, const Setting& setting);
  void schedule_outputs();
  bool has_fragment(const std::string& name) const;
  /// A key of &parameter, which the newer files keep in &status.
  Setting timing(const std::string& key);

  void read_damping(const NamedUnknown& unknown, bool needs_diffusivity);
  void choose_quantum_stages(const Setting& order);
  template <class Wall>
  void read_wall_kind(const Setting& setting, Wall& wall);
  void read_wall(const NamedUnknown& unknown, int side, VelocityWall& wall);
  void read_wall(const NamedUnknown& unknown, int side, ScalarWall& wall);
  void read_wall(const NamedUnknown& unknown, int side, MagneticWall& wall);
  Setting wall_kind(const std::string& group, const std::string& stem, int side);

  void read_named_recipes(const Setting& list, bool is_force);
  Recipe read_recipe(const std::string& name, const NamedUnknown& unknown, bool is_force,
                     bool is_stock);
  void read_condensate(Recipe& recipe);
  void read_wall_noise(const NamedUnknown& unknown, Recipe& recipe);
  /// From the group of a built-in field, or else from the unknown's own.
  Setting recipe_key(const std::string& name, const NamedUnknown& unknown, const std::string& key,
                     const std::string& old_key = "");
  bool is_restarted(const NamedUnknown& unknown);
  void complete_recipes(const NamedUnknown& unknown, bool is_force);
  void read_particle_start(ParticleSettings& particles);
  std::vector<ParticleSettings> read_populations(const ParticleSettings& first,
                                                 const std::string& group);
  void read_inertia(ParticleSettings& particles, const std::string& group, Index population,
                    Index count);
  void read_charge(ParticleSettings& particles, const std::string& group);
  void read_named_updates(const Setting& list);
  void read_forcing_update();
  void warn_of_idle_keys();

  void add_named_unknown(const NamelistEntry& entry, const std::string& name);
  /// What a name stands for already, or nothing.
  std::string meaning_of_name(const std::string& name) const;
  void read_definitions();
  std::vector<Formula> formulas_in(const std::string& group,
                                   const std::vector<NamelistEntry>& entries);
  void read_solid();
  void read_typed_wall(int side);
  void free_means();
  void couple_means();
  void skip_restarted_start();
  void check_definitions(const Flow& flow);
  void suit_walls_to_terms(const RightSides& sides);
  void check_wall_values();

  Input& input_;
  Configuration& result_;
  std::vector<std::string> fragments_;
  std::vector<std::string> missing_;
  std::vector<std::string> fresh_;  // the unknowns that a restart does not read
  ByUnknown<std::pair<std::string, double>> usual_starts_;
};

}  // namespace wraith
