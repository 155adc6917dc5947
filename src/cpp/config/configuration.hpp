#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "config/equations.hpp"
#include "config/particle_settings.hpp"
#include "config/solvers.hpp"
#include "spectral/space.hpp"
#include "support/files.hpp"

namespace wraith {

/// One contribution to an initial field or a force.
struct Recipe {
  enum class Shape {
    null,
    read,
    fragment,
    uniform,
    puff,
    couette,
    poiseuille,
    wall_noise,
    taylor_green,
    abc,
    orszag_tang,
    random,
    sound,
    merger,
    condensate,  ///< which of them, its name tells
    trap,
  };

  Shape shape = Shape::null;
  std::string name;
  bool is_stock = false;  ///< chosen because the input names none
  double amplitude = 0;
  std::array<double, 2> band{};            ///< of wavenumbers
  std::array<Index, 2> harmonics{1, 1};    ///< in z, between walls
  bool independent_phases = false;         ///< of the toroidal and poloidal noise
  std::array<double, 3> weights{1, 1, 1};  ///< A, B and C
  std::array<double, 2> wall_speeds{};
  std::array<double, 3> centre{};  ///< of a puff, in fractions of the box
  double radius = 0;
  /// Gives a random field the newest GHOST's spectrum, and a vector the relative helicity sin 2
  /// alpha.
  std::optional<double> alpha;
  double correlation = 0;                 ///< of an electromotive force with the mechanical one
  std::map<std::string, double> numbers;  ///< what else the shape needs, by the names of the keys

  /// The mean is in no band, and rounding does not decide the ends.
  bool in_band(double k) const {
    return k > 0 && k >= band[0] * (1 - 1e-12) && k <= band[1] * (1 + 1e-12);
  }
};

inline bool uses(const std::vector<Recipe>& recipes, Recipe::Shape shape) {
  return std::any_of(recipes.begin(), recipes.end(),
                     [&](const Recipe& recipe) { return recipe.shape == shape; });
}

using Recipes = ByUnknown<std::vector<Recipe>>;

/// How a run is advanced in time.
struct Discretisation {
  /// `scheme` in &wraith. Wraith's own take true Runge-Kutta stages, integrate the damping of a
  /// periodic box exactly, and between walls take the advection in rotational form.
  enum class Kind { upstream, rk3, rk4 };

  Kind kind = Kind::upstream;
  bool has_true_order = false;  ///< for nonlinear terms too, as GHOST's GEXRK steppers also have
  bool moves_frame = false;     ///< with the mean flow between walls

  bool is_own() const { return kind != Kind::upstream; }
};

/// The default. In a periodic box it keeps the shortest wave of a uniform flow stable. Between
/// walls the fastest points are few and brief, and Stability guards against those that are not.
double usual_cfl(Discretisation::Kind kind, bool is_walled);

/// What upstream fixes when it is built.
struct Build {
  Dialect dialect = Dialect::specter;
  std::string solver_name;
  Grid grid;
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
  double cfl = 0;       ///< 0 keeps dt fixed
  double walltime = 0;  ///< seconds
};

struct Output {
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

/// What happens to a force once in each correlation time. These are GHOST's rand = 0, 1 and 2, and
/// the fresh draw that rand = 1 means for a thermal bath.
enum class ForcingUpdate { constant, random_phase, slow_blend, renewal };

/// Everything about a run, checked and free of dialect.
struct Configuration {
  Build build;
  Solver solver;
  Equations equations;
  Discretisation discretisation;
  Schedule schedule;
  Output output;
  Recipes initial;
  Recipes forces;
  std::vector<ParticleSettings> particles;  ///< none, those that move, or those and the probes
  ByUnknown<ForcingUpdate> forcing_updates;
  bool runs_incscheme = false;  ///< GHOST's rand = 3
  Index seed = 0;
  Device device = Device::cpu;
  bool prunes = false;          ///< steps with only the modes that the 2/3 rule keeps
  bool has_own_digits = false;  ///< the input sets label_digits, so stored files do not
  Path directory;
  Path user_directory;  ///< empty without fragments

  std::map<std::string, double> legacy_values;  ///< what fragments see, by lower-case name
  std::string input_text;
  std::vector<std::string> notices;
  std::vector<std::string> warnings;

  const Grid& grid() const { return build.grid; }
  bool has_update(ForcingUpdate update) const {
    return std::any_of(forcing_updates.begin(), forcing_updates.end(),
                       [&](const auto& pair) { return pair.second == update; });
  }
  bool updates_forces() const {
    return reruns_recipes() || has_update(ForcingUpdate::random_phase);
  }
  bool reruns_recipes() const {
    return runs_incscheme || has_update(ForcingUpdate::slow_blend) ||
           has_update(ForcingUpdate::renewal);
  }
  /// Statistics are those of a three-dimensional velocity that is stepped.
  bool has_statistics() const {
    const Unknown* velocity = equations.find("v");
    return velocity != nullptr && velocity->is_stepped && velocity->size() == 3;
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
};

/// The root reads the files, and every rank gets the same result or the same Error.
Configuration read_configuration(Request request, const Communicator& communicator);

/// The flags of `wraith run` that give this build.
std::string describe_as_flags(const Build& build);

/// The file of a user's fragment; empty if the unknown has none.
std::string fragment_name(const Unknown& unknown, bool is_force);

}  // namespace wraith
