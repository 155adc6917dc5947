#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compat/input.hpp"
#include "compat/named_unknown.hpp"
#include "compat/solvers.hpp"
#include "output/cadence.hpp"
#include "output/records/record.hpp"
#include "particles/particle_settings.hpp"
#include "problem/problem.hpp"
#include "support/files.hpp"
#include "sweeps/space.hpp"

namespace wraith {

/// What upstream fixes when it is built.
struct Build {
  Dialect dialect = Dialect::specter;
  std::string solver_name;
  Grid grid;
  Grid
      fortran_grid;  ///< of the arrays that users' Fortran works on, whose planes are evenly spaced
  Index stages = 2;
  Precision precision = Precision::float64;
  bool any_box = false;     ///< GHOST's ARBSIZE
  bool posix_io = false;    ///< GHOST's IOLIB
  bool is_ghost_1 = false;  ///< its makefile gives one size, N
  Index label_digits = 4;   ///< of the numbers in file names

  /// Null if there is none of that name, outside the newest GHOST.
  const Solver* solver() const {
    return find_solver(solver_name, dialect, grid.is_planar ? Solver::planar : 0U);
  }
};

/// Steps are numbered from 1, and step t starts at time (t - 1) dt. An interval of 0 means never.
struct Schedule {
  double dt = 0;
  Index refinement = 1;  ///< mult, which dt and the counts of steps already include
  Index last_step = 0;
  bool has_last_step = false;
  Index field_interval = 0;
  Index series_interval = 0;
  Index spectrum_interval = 0;
  Index particle_interval = 0;
  Index forcing_interval = 0;
  Index checkpoint_interval = 0;
  Index statistics_interval = 0;
  double statistics_start = 0;  ///< a time
  double restart = 0;           ///< stat
  bool resets_counters = false;
  double walltime = 0;  ///< seconds
};

struct OutputSettings {
  Path input_directory;
  Path field_directory;
  Path table_directory;
  Path text_directory;
  Index level = 0;  ///< outs
  Index benchmark = 0;
  bool netcdf = false;
  bool mean_fields = false;
  bool transfers = false;
  bool generalized_spectra = false;
  Index spectral_detail = 1;  ///< spectlod
  bool swapped_input = false;
  double shell_width = 0;  ///< Dkk
};

using Values = std::map<std::string, double>;
struct InputTexts;

/// Sets the numbers of &let apart from the other parameters, some of which have the same names.
inline constexpr std::string_view let_prefix = "let.";

/// A problem, with all that its dialect adds: names, files, fragments and the times of outputs.
struct Configuration : Problem {
  Build build;
  Solver solver;
  std::vector<NamedUnknown> unknowns;  ///< those of the equations, in their order
  std::string scheme = "upstream";     ///< as `scheme` in &wraith names it
  Schedule schedule;
  Cadences cadences;
  OutputSettings output;
  std::vector<Record> records;
  std::vector<ParticleSettings> particles;  ///< none, those that move, or those and the probes
  bool runs_incscheme = false;              ///< GHOST's rand = 3
  Device device = Device::cpu;
  bool prunes = false;          ///< steps with only the modes that the 2/3 rule keeps
  bool has_own_digits = false;  ///< the input sets label_digits, so stored files do not
  Path directory;
  Path user_directory;                          ///< empty without fragments
  std::map<std::string, double> legacy_values;  ///< what fragments see, by lower-case name

  Values parameters;  ///< the physical keys as the input gives them, from which coefficients follow
  Values set_values;  ///< what a program has put in the place of some keys
  std::set<std::string> settable;  ///< the keys for which it may
  ResolvedKeys keys;
  std::string command;  ///< that asked for the run
  std::vector<std::string> overrides;
  std::shared_ptr<const InputTexts> texts;  ///< from which it can be read again

  std::vector<std::string> notices;
  std::vector<std::string> warnings;

  bool has_own_scheme() const { return scheme != "upstream"; }
  bool updates_forces() const {
    return reruns_recipes() || has_update(ForcingUpdate::random_phase);
  }
  bool reruns_recipes() const {
    return runs_incscheme || has_update(ForcingUpdate::slow_blend) ||
           has_update(ForcingUpdate::renewal);
  }
};

/// parameter.inp in a folder, or GHOST 1's parameter.txt if that is all there is.
Path usual_input(const Path& folder);

/// What the command line, or a calling program, asks for.
struct Request {
  Path directory = ".";
  Path input;  ///< empty for parameter.inp in the directory
  std::optional<std::string> input_text;
  Path makefile;
  Path user_directory;
  /// By the name of the flag: dialect, solver, nx, ny, nz, cz, oz, ord, precision, arbsize, device
  /// and so on.
  std::map<std::string, std::string> flags;
  std::vector<std::string> overrides;
  std::vector<std::string> records;  ///< the keys of further &record groups
  bool has_only_those_records = false;
  std::string command;  ///< for the record of the run
};

/// The root reads the files, and every rank gets the same result or the same Error.
Configuration read_configuration(Request request, const Communicator& communicator);

/// The same input with other values for some of its settable keys. It reads no file.
Configuration with_values(const Configuration& configuration, const Values& set_values);

/// Refuses a run that has no last step to run to.
void require_last_step(const Configuration& configuration);

/// The flags of `wraith run` that give this build.
std::string describe_as_flags(const Build& build);

/// The file of a user's fragment; empty if the unknown has none.
std::string fragment_name(const NamedUnknown& unknown, bool is_force);

}  // namespace wraith
