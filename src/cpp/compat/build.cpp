#include "compat/sources.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

Dialect infer_dialect(const Sources& sources, const std::string& solver) {
  if (sources.are_planar()) return Dialect::ghost;
  if (const Setting given = sources.flag("dialect"))
    return static_cast<Dialect>(given.choice({"specter", "ghost"}));
  const bool in_specter = find_solver(solver, Dialect::specter) != nullptr;
  const bool in_ghost = find_solver(solver, Dialect::ghost) != nullptr ||
                        is_bridge_only_solver(solver) ||
                        find_solver(solver, Dialect::ghost, Solver::newest_format) != nullptr;
  if (sources.mentions("status", "tdir") || sources.mentions("velbound") ||
      sources.mentions("boussinesq", "gama") || sources.grid("cz").integer() > 0 ||
      sources.basis()) {
    return Dialect::specter;
  }
  if (in_specter != in_ghost) return in_specter ? Dialect::specter : Dialect::ghost;
  for (const char* key : {"sstep", "rand", "cort"}) {
    if (sources.mentions("parameter", key)) return Dialect::ghost;
  }
  return sources.grid("cz") ? Dialect::specter : Dialect::ghost;
}

Index read_size(const Sources& sources, const std::string& key, bool may_be_odd = false) {
  const Setting size = sources.grid(key);
  if (!size) sources.refuse_missing(key, "grid");
  size.between(1, Index{1} << 20);
  size.require(may_be_odd || size.integer() % 2 == 0 || (key == "ny" && size.integer() == 1),
               "sizes must be even, except that ny = 1 makes a 2D run, and that Chebyshev points "
               "take any nz");
  return size.integer();
}

void read_continuation(const Sources& sources, bool is_needed, Grid& grid) {
  for (const char* key : {"cx", "cy"}) {
    const Setting points = sources.grid(key);
    points.require(points.integer() == 0, "walls can stand only in z, so it must be 0");
  }
  sources.grid("ox");
  sources.grid("oy");
  const Setting points = sources.grid("cz");
  const Setting order = sources.grid("oz");
  if (is_needed && !points) sources.refuse_missing("cz", "grid");
  grid.continuation = points.between(0, Continuation::most_points).integer(0);
  if (!grid.walled()) return;
  order.require(order.integer(5) >= 2 && order.integer(5) <= Continuation::highest_order,
                fmt::format("the continuation is accurate and stable only for oz from 2 to {}; "
                            "the usual pairs (Cz, oz) are (25, 5) and (33, 7)",
                            Continuation::highest_order));
  grid.wall_order = order.integer(5);
  sources.grid("nz").require(
      grid.planes() >= 2 * grid.wall_order,
      fmt::format("nz counts the {} continuation points, and oz = {} needs {} physical points "
                  "besides, so it must be at least {}",
                  grid.continuation, grid.wall_order, 2 * grid.wall_order,
                  grid.continuation + 2 * grid.wall_order));
}

/// The continuation points of an input that was written for them are left out.
Grid chebyshev_grid(const Sources& sources) {
  constexpr Index fewest_planes = 7;
  Grid grid{read_size(sources, "nx"), read_size(sources, "ny"), read_size(sources, "nz", true)};
  read_continuation(sources, false, grid);
  sources.grid("nz").require(
      grid.planes() >= fewest_planes,
      fmt::format("nz - Cz is the count of Chebyshev points, and must be at least {}",
                  fewest_planes));
  grid = {grid.nx, grid.ny, grid.planes()};
  grid.is_chebyshev = true;
  return grid;
}

/// Fragments keep the grid that they were given, if it has continuation points, and so make the
/// same fields on either basis. Otherwise theirs has twice the planes, to resolve the walls.
Grid fortran_grid(const Sources& sources, const Grid& grid) {
  if (!grid.is_chebyshev) return grid;
  Grid uniform{grid.nx, grid.ny, sources.grid("nz").integer()};
  read_continuation(sources, false, uniform);
  if (uniform.walled() && uniform.nz % 2 == 0) return uniform;
  constexpr Index points = 25;
  return {grid.nx, grid.ny, 2 * grid.planes() - 1 + points, points, 5};
}

Index read_stages(const Sources& sources) {
  const bool is_gexrk = sources.file("stepper", "sname").choice({"traditional", "gexrk"}) == 1;
  sources.file("stepper", "itype");
  const Setting order = sources.file("stepper", "norder");
  const Setting stages = sources.file("stepper", "nstage");
  stages.require(is_gexrk || stages.integer() == order.integer(stages.integer()),
                 "this Runge-Kutta scheme has as many stages as norder");
  // Two stages amplify every wave, which at the steps that cfl allows would spoil most runs.
  const Index usual = sources.file("wraith", "cfl").real() > 0 ? 3 : 2;
  return (sources.flag("ord") | order | stages | sources.make("ord"))
      .between(1, 100)
      .integer(usual);
}

}  // namespace

bool Sources::are_planar() const {
  if (const Setting given = flag("dialect"))
    return given.choice({"specter", "ghost", "ghost2d"}) == 2;
  if (flag("nz") || file("grid", "nz") || make("nz") || grid("cz") || basis()) return false;
  const std::string solver = (flag("solver") | file("pdes", "solver") | make("solver")).text();
  if (find_solver(solver, Dialect::ghost, Solver::planar) == nullptr && !solver.empty())
    return false;
  if (contains({"SQG", "SWHD"}, upper_case(trimmed(solver)))) return true;
  // GHOST 1 has the same file names and the same N, but it has the key mean, and it had P_HYBRID
  // before P_CUDA.
  if (mentions("status", "mean") || make("p_hybrid")) return false;
  if (make("n")) return make("p_cuda") || mentions("status", "trans");
  return input_ != nullptr && ends_with(input_->file_name(), "parameter.txt");
}

Grid choose_grid(const Sources& sources, bool needs_continuation) {
  if (sources.are_planar()) {
    const Index side = read_size(sources, "nx");
    sources.grid("ny").require(sources.grid("ny").integer() == side,
                               "the grid of the 2D code is square, so it must equal nx");
    (sources.flag("nz") | sources.file("grid", "nz"))
        .require(sources.grid("nz").integer() == 1, "the 2D code has no z; leave it out");
    Grid grid{side, 1, side};
    grid.is_planar = grid.integer_mask = true;
    return grid;
  }
  if (sources.basis().choice({"continuation", "chebyshev"}) == 1) return chebyshev_grid(sources);
  Grid grid{read_size(sources, "nx"), read_size(sources, "ny"), read_size(sources, "nz")};
  read_continuation(sources, needs_continuation, grid);
  sources.basis().require(grid.walled(), "continuation needs Cz above 0, which is usually 25");
  return grid;
}

Build choose_build(const Sources& sources) {
  const Setting solver =
      sources.flag("solver") | sources.file("pdes", "solver") | sources.make("solver");
  if (!solver) sources.refuse_missing("solver", "pdes");

  Build build;
  build.solver_name = upper_case(trimmed(solver.text()));
  build.dialect = infer_dialect(sources, build.solver_name);
  const bool ghost = build.dialect == Dialect::ghost;
  if (const Solver* known = find_solver(build.solver_name, build.dialect)) {
    build.solver_name = known->name;
  }
  sources.grid("cz").require(!ghost || sources.grid("cz").integer() == 0,
                             "GHOST's boxes are periodic; walls need --dialect specter");
  sources.basis().require(!ghost, "GHOST's boxes are periodic; walls need --dialect specter");
  build.grid = choose_grid(sources, !ghost);
  build.fortran_grid = fortran_grid(sources, build.grid);
  build.stages = read_stages(sources);
  build.precision = static_cast<Precision>((sources.flag("precision") | sources.make("precision"))
                                               .choice({"single", "double"}, ghost ? 0 : 1));
  // Files with a &grid come from builds that always read the box.
  build.any_box = !ghost || sources.flag("arbsize") ||
                  sources.make("arbsize").choice({"no", "yes"}) == 1 ||
                  ((sources.mentions("grid") || build.solver_name == "CUSTOM") &&
                   sources.mentions("boxparams"));
  if (build.grid.is_planar) {
    sources.flag("arbsize").require(false,
                                    "the box of the 2D code is always 2 pi wide; leave it out");
    build.any_box = false;
    build.label_digits = 3;
  }
  build.posix_io = (sources.flag("iolib") | sources.make("iolib")).choice({"mpiio", "posix"}) == 1;
  if (build.grid.is_planar) return build;
  build.is_ghost_1 = ghost && sources.make("n") && !sources.make("nx");
  build.grid.integer_mask =
      !build.any_box && build.grid.nx == build.grid.ny && build.grid.ny == build.grid.nz;
  return build;
}

std::string describe_as_flags(const Build& build) {
  const Grid& grid = build.grid;
  const bool ghost = build.dialect == Dialect::ghost;
  if (grid.is_planar) {
    return fmt::format("--dialect ghost2d --solver {} --nx {} --ord {} --precision {}{}",
                       build.solver_name, grid.nx, build.stages, precision_name(build.precision),
                       build.posix_io ? " --iolib posix" : "");
  }
  return fmt::format(
      "--dialect {} --solver {} --nx {} --ny {} --nz {}{} --ord {} --precision {}{}",
      lower_case(dialect_name(build.dialect)), build.solver_name, grid.nx, grid.ny, grid.nz,
      ghost               ? ""
      : grid.is_chebyshev ? " --cz 0 --basis chebyshev"
                          : fmt::format(" --cz {} --oz {}", grid.continuation, grid.wall_order),
      build.stages, precision_name(build.precision),
      std::string(ghost && build.any_box ? " --arbsize" : "") +
          (build.posix_io ? " --iolib posix" : ""));
}

}  // namespace wraith
