#include "compat/source_tree.hpp"

#include <cctype>

namespace wraith {
namespace {

/// source_checksum of each published version of upstream's main programs, steps, operators,
/// transforms and I/O, and of the fragments that Wraith's stock fields stand for.
constexpr std::string_view stock_checksums =
#include "compat/stock_checksums.inc"
    ;

/// Lower case, without comments, blanks and continuation marks.
std::string bare_code(const std::string& text) {
  std::string code;
  for (const std::string& line : split(lower_case(text), "\n")) {
    for (const char letter : without_comment(line)) {
      if (std::isspace(static_cast<unsigned char>(letter)) == 0 && letter != '&') code += letter;
    }
  }
  return code;
}

/// Those that Wraith acts on, and those that only say how and where to build.
bool is_known_option(const std::string& name) {
  constexpr std::string_view whole =
      "N NX NY NZ CX CY CZ OX OY OZ ORD SOLVER PRECISION ARBSIZE IOLIB P_HYBRID P_CUDA PARTICLES "
      "FFTP IKIND CSIZE NSTRIP NSTREAMS PPN UNDER APPEND COMPILER CUCOMPILER MPI";
  constexpr std::string_view starts =
      "CPP FC CC CU FFLAGS FPSPEC CFLAGS TARGET MPIINC MPILIB MPILD LD";
  const auto any = [&](std::string_view list, const auto& matches) {
    const std::vector<std::string> parts = split(list, " ");
    return std::any_of(parts.begin(), parts.end(),
                       [&](const std::string& part) { return matches(name, part); });
  };
  return contains(split(whole, " "), name) || any(starts, starts_with) ||
         any("DIR _OMP _OFFL HOME ROOT PATH", ends_with);
}

/// Calls visit(flag, origin) for the flags of the chosen compiler.
template <class Visit>
void for_each_flag(const Makefile& makefile, const Visit& visit) {
  const auto chosen = makefile.find("COMPILER");
  const std::string suffix = "_" + (chosen != makefile.end() ? chosen->second.value : "GNU");
  for (const std::string stem : {"CPP", "CPPFLAGS", "FC", "FFLAGS", "TARGET"}) {
    for (const std::string& name : {stem, stem + suffix}) {
      const auto found = makefile.find(name);
      if (found == makefile.end()) continue;
      for (const std::string& flag : split(found->second.value, " \t"))
        visit(flag, found->second.origin);
    }
  }
}

std::string listed(const std::vector<Path>& paths) {
  return join({paths.begin(), paths.end()}) + (paths.size() == 1 ? " differs" : " differ");
}

}  // namespace

std::vector<std::string> makefile_macros(const Makefile& makefile) {
  std::vector<std::string> macros;
  for_each_flag(makefile, [&](const std::string& flag, const std::string&) {
    if (starts_with(flag, "-D") && flag.size() > 2) find_or_add(macros, flag);
  });
  return macros;
}

std::vector<std::string> unheeded_options(const Makefile& makefile, bool compiles_program) {
  std::vector<std::string> warnings;
  for (const auto& [name, variable] : makefile) {
    if (name == "include") {
      warnings.push_back(fmt::format(
          "{}: the included {} is not read; name it with --makefile, or give its settings as flags",
          variable.origin, variable.value));
    } else if (!is_known_option(name) && !variable.is_referred_to) {
      warnings.push_back(fmt::format(
          "{}: {} = {} is no option of upstream's, and has no effect. If it switches on code of "
          "your own, build your program with wraith-fc and give its macro with -D",
          variable.origin, name, variable.value));
    }
  }
  for_each_flag(makefile, [&](const std::string& flag, const std::string& origin) {
    const auto warn = [&](const char* cure) {
      find_or_add(warnings, fmt::format("{}: {} has no effect; {}", origin, flag, cure));
    };
    if (starts_with(flag, "-D") && !compiles_program)
      warn("if it switches on code of your own, build your program with wraith-fc");
    if (flag.find("convert") != std::string::npos || flag.find("byteswap") != std::string::npos)
      warn(
          "files are written in this machine's byte order, and iswap = 1 swaps those that are "
          "read");
    if (starts_with(flag, "-fdefault-real") || starts_with(flag, "-freal-") || flag == "-r8")
      warn("set PRECISION = DOUBLE for double precision");
  });
  return warnings;
}

std::string source_checksum(Dialect dialect, const std::string& name, const std::string& text) {
  return fingerprint(dialect_name(dialect) + lower_case(name) + bare_code(text)).substr(0, 9);
}

bool SourceTree::is_changed(const Path& path) const {
  if (file_bytes(path) < 0) return false;
  const std::string checksum =
      source_checksum(build_.dialect, path.filename().string(), read_file(path));
  return stock_checksums.find(checksum) == std::string_view::npos;
}

std::vector<Path> SourceTree::changed_among(const std::vector<std::string>& names) const {
  std::vector<Path> changed;
  for (const std::string& name : names) {
    if (is_changed(folder_ / name)) find_or_add(changed, (folder_ / name).lexically_normal());
  }
  return changed;
}

std::vector<Path> SourceTree::changed_steps() const {
  std::vector<std::string> names{"main3D.fpp", "ghost3D.h",  "specter.fpp",
                                 "specter.h",  "main2D.fpp", "ghost2D.h"};
  const Solver* solver = build_.solver();
  for (const std::string& stem : {lower_case(build_.solver_name),
                                  lower_case(solver != nullptr ? solver->name_of_2020 : "")}) {
    for (const char* part : {"rkstep1", "rkstep2", "global", "spectrum", "validate"}) {
      names.push_back(fmt::format("include/{}_{}.f90", stem, part));
      names.push_back(fmt::format("include/{0}/{0}_{1}.f90", stem, part));
    }
  }
  return changed_among(names);
}

std::vector<Path> SourceTree::changed_operators() const {
  std::vector<std::string> names{"pseudo/pseudospec3D_mod.fpp", "pseudo/pseudospec_mod.fpp",
                                 "pseudo/module_dns.f90",       "boundary/boundary_mod.fpp",
                                 "boundary/vboundary.f90",      "fftp/fcgram_mod.f90",
                                 "pseudo/pseudospec2D_mod.fpp"};
  const Solver* solver = build_.solver();
  const auto has = [&](Solver::Feature feature) {
    return solver == nullptr || solver->has(feature);
  };
  const auto add = [&](bool is_used, const char* family) {
    for (const char* stem : {"pseudospec3D", "pseudospec", "pseudospec2D"}) {
      if (is_used) names.push_back(fmt::format("pseudo/{}_{}.f90", stem, family));
    }
  };
  add(true, "hd");
  const bool has_scalars =
      has(Solver::scalar) || has(Solver::two_more_scalars) || has(Solver::three_more_scalars);
  add(has_scalars, "phd");
  add(has(Solver::magnetic), "mhd");
  add(has(Solver::anisotropic_spectra), "rot");
  add(has(Solver::anisotropic_spectra) && has_scalars, "prot");
  add(solver != nullptr && contains({"LAHD", "CAHD", "LHD", "LAMHD"}, solver->name), "lles");
  add(has(Solver::stratified_output), "bouss");
  const std::string& name = build_.solver_name;
  add(starts_with(name, "COMP") || starts_with(name, "CMHD") || starts_with(name, "CHMHD"),
      "compr");
  add(has(Solver::unmasked_output), "gpe");
  add(has(Solver::trap), "rgpe");
  add(name == "ARGL", "newt");
  add(has(Solver::hall), "25D");
  add(name == "SQG", "sqg");
  for (const char* family : {"swhd", "vel"}) add(name == "SWHD", family);
  if (has(Solver::scalar)) names.emplace_back("boundary/sboundary.f90");
  if (has(Solver::magnetic)) names.emplace_back("boundary/bboundary.f90");
  return changed_among(names);
}

bool SourceTree::has_own_fragment(const std::string& name) const {
  return is_changed(folder_ / name);
}

std::optional<Index> SourceTree::label_digits() const {
  constexpr std::string_view assignment = "fmtext='(i";
  for (const char* name : {"pseudo/pseudospec3D_mod.fpp", "pseudo/pseudospec_mod.fpp",
                           "pseudo/pseudospec2D_mod.fpp"}) {
    if (file_bytes(folder_ / name) < 0) continue;
    const std::string code = bare_code(read_file(folder_ / name));
    const auto at = code.find(assignment);
    const char digit = at == std::string::npos ? '0' : code[at + assignment.size()];
    if (digit > '0' && digit <= '9') return digit - '0';
  }
  return std::nullopt;
}

std::vector<Path> source_folders(const Request& request) {
  std::vector<Path> folders;
  const auto add = [&](const Path& folder) {
    std::error_code absent;
    if (folders.empty() || !std::filesystem::equivalent(folders[0], folder, absent))
      folders.push_back(folder);
  };
  if (!request.user_directory.empty()) add(request.user_directory);
  if (!request.makefile.empty()) {
    add(request.makefile.has_parent_path() ? request.makefile.parent_path() : ".");
  } else if (is_present(request.directory / "../src/Makefile.in")) {  // a run in upstream's bin
    add((request.directory / "../src").lexically_normal());
  }
  return folders;
}

bool has_planar_sources(const Request& request) {
  for (const Path& folder : source_folders(request)) {
    if (is_present(folder / "main2D.fpp")) return true;
    for (const char* name : {"initialv.f90", "initialfv.f90"}) {
      const std::string code =
          file_bytes(folder / name) > 0 ? bare_code(read_file(folder / name)) : "";
      if (code.find("callfftp2d_") != std::string::npos ||
          code.find("ps(j,i)=") != std::string::npos || code.find("fk(j,i)=") != std::string::npos)
        return true;
    }
  }
  return false;
}

Index label_digits_of(const Request& request, const Build& build) {
  for (const Path& folder : source_folders(request)) {
    if (const auto digits = SourceTree(folder, build).label_digits()) return *digits;
  }
  return build.label_digits;
}

std::vector<std::string> unused_changes(const Request& request,
                                        const Configuration& configuration) {
  std::vector<std::string> warnings;
  for (const Path& folder : source_folders(request)) {
    const SourceTree tree(folder, configuration.build);
    std::vector<Path> changed = tree.changed_steps();
    for (const Path& path : tree.changed_operators()) changed.push_back(path);
    if (!changed.empty()) {
      warnings.push_back(fmt::format(
          "{} from upstream's, but this run uses Wraith's own step and operators. To run your "
          "changes, compile your main program and the changed operator files with wraith-fc",
          listed(changed)));
    }
    std::vector<Path> fragments;
    for (const NamedUnknown& unknown : configuration.unknowns) {
      for (const bool is_force : {false, true}) {
        const auto& recipes =
            (is_force ? configuration.forces : configuration.initial).at(unknown.name);
        const std::string name = fragment_name(unknown, is_force);
        if (!name.empty() && !uses(recipes, Recipe::Shape::fragment) &&
            !uses(recipes, Recipe::Shape::read) && tree.has_own_fragment(name)) {
          find_or_add(fragments, (folder / name).lexically_normal());
        }
      }
    }
    if (!fragments.empty()) {
      warnings.push_back(fmt::format(
          "{} from upstream's, but this run uses the built-in fields. To use your fragments, add "
          "--user {}",
          listed(fragments), folder.string()));
    }
  }
  return warnings;
}

}  // namespace wraith
