#include "compat/toolchain/bridge_build.hpp"

#include <cstdlib>
#include <set>

#include "compat/toolchain/configured.hpp"
#include "compat/toolchain/installation.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace wraith {
namespace {

/// In the order in which they use each other.
std::vector<std::string> bridge_sources(const BridgeChoice& choice) {
  Command sources{"common/bindings.f90", "common/modules.F90", "common/timers.F90",
                  "common/slabs.F90"};
  if (choice.has_operators) sources.emplace_back("common/grid_modules.F90");
  if (choice.build.dialect == Dialect::specter) {
    return sources + Command{"specter/modules.F90",      "specter/boundary.f90",
                             "specter/transforms.f90",   "specter/operators.f90",
                             "specter/release_2020.f90", "common/operators.F90"};
  }
  sources.emplace_back("ghost/transforms.F90");
  if (choice.build.grid.is_planar) sources.emplace_back("ghost2d/transforms.f90");
  if (!choice.has_operators) return sources;
  if (choice.build.grid.is_planar)
    return sources + Command{"ghost/modules.F90", "ghost2d/operators.f90"};
  return sources + Command{"ghost/modules.F90", "ghost/operators.f90", "ghost/spectra.f90",
                           "ghost/bin_sums.f90", "common/operators.F90"};
}

/// Writes one unit that includes all parts, since that compiles in a fraction of the time of a
/// dozen. Gives the compiler's arguments for it.
Command stage_bridge(const BridgeChoice& choice, const Path& folder) {
  std::string unit;
  for (const std::string& source : bridge_sources(choice))
    unit += fmt::format("#include \"{}\"\n", source);
  replace_file(folder / "wraith_bridge.F90", unit);
  return Command{"-I" + (data_directory() / "bridge").string(),
                 fmt::format("-I{}", configured::fftw_include_folder)} +
         choice.flags + definitions(choice.build) + Command{"wraith_bridge.F90"};
}

}  // namespace

Compiler::Compiler() {
  const char* named = std::getenv("WRAITH_FC");
  const bool is_named = named != nullptr && *named != '\0';
  is_configured_ = !is_named && is_present(configured::compiler);
  if (is_configured_) {
    command_ = Command{configured::compiler} + split(configured::mpi_includes, ";");
  } else if (is_named) {
    command_ = is_present(named) ? Command{std::filesystem::absolute(named).string()}
                                 : split(named, " \t");
  }
  const ProcessResult answer = run_process(command_ + Command{"--version"});
  if (answer.succeeded()) identity_ = join(command_, " ") + "\n" + answer.output;
}

Command Compiler::lenient_flags() const {
  if (!is_gnu()) return {};
  Command flags{"-ffree-line-length-none"};
  const std::string mismatch = "-fallow-argument-mismatch";  // new in version 10, and needed since
  if (run_process(command_ + Command{mismatch, "-fsyntax-only", "-x", "f95", "/dev/null"})
          .succeeded()) {
    flags.push_back(mismatch);
  }
  return flags;
}

Command Compiler::link_flags() const {
  Command flags = Command{library_file().string()} +
                  split(is_configured_ ? configured::mpi_libraries : "", ";");
  const std::string run_path = spelling(configured::run_path, {"-Wl,-rpath,"}).back();
  for (const Path library : Command(flags)) {
    if (library.is_absolute()) find_or_add(flags, run_path + library.parent_path().string());
  }
  return flags;
}

Command Compiler::spelling(const char* configured, const Command& usual) const {
  const Command found = split(is_configured_ ? configured : "", "; ");
  return found.empty() ? usual : found;
}

std::string Compiler::run(const Command& arguments, const Path& folder,
                          const std::string& subject) const {
  if (!is_available()) {
    fail(Status::resources,
         "the Fortran compiler \"{}\" cannot be run here; install gfortran and MPI's Fortran "
         "wrapper, or name one in WRAITH_FC. Fragments can be compiled beforehand on another node "
         "with --check",
         join(command_, " "));
  }
  const ProcessResult result = run_process(command_ + arguments, folder);
  if (!result.succeeded()) refuse("cannot compile {}:\n{}", subject, trimmed(result.output));
  return result.output;
}

Command definitions(const Build& build) {
  const Grid& grid = build.fortran_grid;
  Command flags{fmt::format("-D{}_SOL", build.solver_name),
                fmt::format("-DG{}_PRECISION", upper_case(precision_name(build.precision))),
                fmt::format("-DWRAITH_{}", dialect_name(build.dialect))};
  for (const auto& [name, value] : {std::pair{"NX", grid.nx},
                                    {"NY", grid.ny},
                                    {"NZ", grid.nz},
                                    {"CX", 0},
                                    {"CY", 0},
                                    {"CZ", grid.continuation},
                                    {"OX", 0},
                                    {"OY", 0},
                                    {"OZ", grid.wall_order},
                                    {"ORD", build.stages},
                                    {"IKIND", 8},
                                    {"CSIZE", 32},
                                    {"NSTRIP", 1},
                                    {"NSTREAMS", 1},
                                    {"WRAITH_DIGITS", build.label_digits}}) {
    flags.push_back(fmt::format("-D{}_={}", name, value));
  }
  if (build.dialect == Dialect::ghost && build.any_box) flags.emplace_back("-DDEF_ARBSIZE_");
  if (grid.is_planar) flags = flags + Command{fmt::format("-DN_={}", grid.nx), "-DWRAITH_PLANAR"};
  if (build.is_ghost_1)
    flags = flags + Command{fmt::format("-DN_={}", grid.nx), "-DWRAITH_GHOST_1"};
  const Solver* solver = build.solver();
  if (solver != nullptr && !solver->name_of_2020.empty())
    flags.push_back(fmt::format("-D{}_SOL", solver->name_of_2020));
  if (build.posix_io) flags.emplace_back("-DWRAITH_POSIX");
  return flags;
}

std::string bridge_fingerprint() {
  std::set<Path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(data_directory() / "bridge")) {
    if (entry.is_regular_file()) files.insert(entry.path());
  }
  // A plug-in names the library that it needs, and in a wheel that has another name.
  std::string text = version + library_file().filename().string();
  for (const Path& file : files) text += read_file(file);
  return fingerprint(text);
}

std::string bridge_text(const Compiler& compiler, const BridgeChoice& choice, const Path& folder) {
  compiler.run(Command{"-E", "-o", "wraith_bridge.txt"} + stage_bridge(choice, folder), folder,
               "Wraith's Fortran bridge");
  return read_file(folder / "wraith_bridge.txt");
}

Command compile_bridge(const Compiler& compiler, const BridgeChoice& choice, const Path& folder) {
  compiler.run(Command{"-c", "-O1"} +
                   compiler.spelling(configured::position_independent, {"-fPIC"}) +
                   stage_bridge(choice, folder),
               folder, "Wraith's Fortran bridge");
  return {"wraith_bridge.o"};
}

}  // namespace wraith
