// Everything is compiled in a folder of its own. A compiler looks for module files beside the
// source and in the working folder first, and there a user often has those of an upstream build.

#include "compat/toolchain/driver_build.hpp"

#include <cstdio>

#include "compat/source_tree.hpp"
#include "compat/toolchain/bridge_build.hpp"
#include "compat/toolchain/configured.hpp"
#include "compat/toolchain/fortran_text.hpp"
#include "compat/toolchain/operator_choice.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

std::string full_name(const Path& path) {
  return std::filesystem::absolute(path).lexically_normal().string();
}

struct Arguments {
  std::vector<Path> sources;
  Command flags;      // for compiling and linking
  Command libraries;  // for linking
  std::string output;
  Path module_folder = ".";
  bool links = true;
};

Arguments sort_arguments(const Command& words) {
  Arguments sorted;
  for (Index i = 0; i < length(words); ++i) {
    std::string word = words[i];
    const std::string option = word.substr(0, 2);
    if (contains({"-o", "-I", "-L", "-J", "-D", "-l"}, word)) {
      if (++i == length(words)) refuse("{} needs a value after it", word);
      word += words[i];
    }
    const std::string extension = lower_case(Path(word).extension().string());
    if (word == "-c") {
      sorted.links = false;
    } else if (option == "-o") {
      sorted.output = full_name(word.substr(2));
    } else if (option == "-J") {
      sorted.module_folder = word.substr(2);
    } else if (option == "-I" || option == "-L") {
      sorted.flags.push_back(option + full_name(word.substr(2)));
    } else if (word[0] == '-') {
      (option == "-l" || starts_with(word, "-Wl,") ? sorted.libraries : sorted.flags)
          .push_back(word);
    } else if (contains({".f90", ".f95", ".f03", ".f08", ".fpp", ".f", ".for"}, extension)) {
      sorted.sources.emplace_back(word);
    } else if (is_present(word)) {
      sorted.libraries.push_back(full_name(word));
    } else {
      sorted.flags.push_back(word);
    }
  }
  return sorted;
}

struct Unit {
  Path source;
  std::string copy;  // in the build folder, with line markers that name the source
  ModuleUse modules;
  bool yields = false;  // to the bridge, where both have a routine
};

Unit stage(const Compiler& compiler, const Path& source, Index number, const Command& flags,
           const Path& folder) {
  const std::string extension = source.extension().string();
  const bool fixed_form = contains({".f", ".for"}, lower_case(extension));
  Unit unit{source,
            fmt::format("{}-{}{}", number, source.stem().string(), fixed_form ? ".f" : ".f90"),
            {}};
  const std::string text = read_file(source);
  if (extension == ".fpp" || extension != lower_case(extension) || contains(flags, "-cpp")) {
    // Upstream's .fpp files are in free form, though compilers take that ending for fixed.
    compiler.run(Command{"-E"} + compiler.spelling(configured::preprocess, {"-cpp"}) +
                     (fixed_form ? compiler.spelling(configured::fixed_form, {"-ffixed-form"})
                                 : compiler.spelling(configured::free_form, {"-ffree-form"})) +
                     flags + Command{full_name(source), "-o", unit.copy},
                 folder, source.string());
  } else {
    std::string name;
    for (const char letter : source.string())
      name += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    replace_file(folder / unit.copy, fmt::format("# 1 \"{}\"\n{}", name, text));
  }
  unit.modules = modules_in(read_file(folder / unit.copy));
  return unit;
}

/// Moves each unit behind those whose modules it uses, and otherwise keeps the order.
void order_by_use(std::vector<Unit>& units) {
  for (auto next = units.begin(); next != units.end(); ++next) {
    const auto ready = std::find_if(next, units.end(), [&](const Unit& unit) {
      return std::none_of(next, units.end(), [&](const Unit& other) {
        const auto& used = unit.modules.used;
        const auto& defined = other.modules.defined;
        return &other != &unit && std::find_first_of(used.begin(), used.end(), defined.begin(),
                                                     defined.end()) != used.end();
      });
    });
    if (ready != units.end()) std::rotate(next, ready, ready + 1);
  }
}

Command search_path(const DriverRequest& request, const Arguments& arguments) {
  Command flags;
  for (const Path& source : arguments.sources) {
    const Path folder = Path(full_name(source)).parent_path();
    for (const Path& path : {folder, folder / "include"}) {
      if (is_present(path)) find_or_add(flags, "-I" + path.string());
    }
  }
  flags.push_back("-I" + full_name(arguments.module_folder));
  Command first{"-I."};
  if (!request.user_directory.empty()) first.push_back("-I" + full_name(request.user_directory));
  return first + arguments.flags + flags;
}

void keep_results(const Unit& unit, const std::string& object, const Arguments& arguments,
                  const Path& folder) {
  const auto copy = [&](const std::string& name, const Path& target) {
    replace_file(target, read_file(folder / name));
  };
  copy(object, arguments.output.empty() ? unit.source.stem().string() + ".o" : arguments.output);
  for (const std::string& module : unit.modules.defined)
    copy(module + ".mod", arguments.module_folder / (module + ".mod"));
}

/// SPECTER's 2020 release has other plans, and keeps Cz in another module.
bool is_of_2020(const DriverRequest& request, const Arguments& arguments) {
  std::string text;
  for (const Path& source : arguments.sources) text += lower_case(read_file(source));
  const auto mentions = [&](const char* name) { return text.find(name) != std::string::npos; };
  return request.build.dialect == Dialect::specter && !mentions("fcgram_create_plan") &&
         (request.is_named_as_in_2020 || mentions("fftp3d_create_plan_rc"));
}

void warn_of_unused_operators(const DriverRequest& request, const Arguments& arguments) {
  std::vector<std::string> named;
  std::vector<Path> folders = request.source_folders;
  for (const Path& source : arguments.sources) folders.push_back(source.parent_path());
  for (const Path& source : arguments.sources) named.push_back(source.stem().string());
  for (const Path library : arguments.libraries) named.push_back(library.stem().string());
  for (const Path& folder : folders) {
    for (const Path& path : SourceTree(folder, request.build).changed_operators()) {
      if (!arguments.links || contains(named, path.stem().string())) continue;
      named.push_back(path.stem().string());
      fmt::print(stderr,
                 "warning: {} differs from upstream's, but the program gets Wraith's version. To "
                 "use yours, name it among the sources of wraith-fc\n",
                 path.string());
    }
  }
}

/// Adds the tree's sources to those that the user has named, but for layer 1.
Arguments all_arguments(const DriverRequest& request) {
  Command words;
  for (const Path& source : request.tree_sources) {
    if (!is_of_layer_1(source)) {
      words.push_back(source.string());
    } else if (SourceTree({}, request.build).is_changed(source)) {
      fmt::print(
          stderr,
          "warning: {} differs from upstream's, but the program gets Wraith's transforms, timers "
          "and I/O. To keep a changed routine, move it to a file of the folder pseudo\n",
          source.string());
    }
  }
  Arguments arguments = sort_arguments(words + request.arguments);
  if (arguments.sources.empty() && arguments.libraries.empty())
    refuse("name the Fortran sources to compile, or a tree with --makefile; see --help");
  return arguments;
}

/// Drops the units that the bridge replaces, and says whether it can have its operators.
bool give_way(std::vector<Unit>& units, const std::string& bridge, const Build& build,
              const Path& folder) {
  const SourceTree tree({}, build);
  std::vector<TreeFile> files;
  for (const Unit& unit : units) {
    TreeFile& file = files.emplace_back(TreeFile{unit.source, read_file(folder / unit.copy)});
    for (const Path& path :
         included_files(unit.source.parent_path(), unit.source.filename().string())) {
      if (file.text.find(path.filename().string()) == std::string::npos)
        continue;  // not for this solver
      file.is_changed |= tree.is_changed(path);
      if (path != unit.source) file.text += read_file(path);
    }
  }
  const OperatorChoice choice = choose_operators(files, bridge, build.dialect);
  fmt::print("{}", choice.report);
  std::vector<Unit> kept;
  for (Index i = 0; i < length(units); ++i) {
    units[i].yields = choice.of_files[i] == Choice::completes;
    if (choice.of_files[i] != Choice::replaced) kept.push_back(units[i]);
  }
  units = kept;
  return choice.uses_operators;
}

}  // namespace

void build_driver(const DriverRequest& request) {
  const Arguments arguments = all_arguments(request);
  const Compiler compiler;
  const TemporaryFolder temporary;
  const Path& folder = temporary.path();
  Command shared = compiler.lenient_flags();
  const Command openmp = compiler.spelling(configured::openmp, {"-fopenmp"});
  if (request.uses_openmp || contains(arguments.flags, openmp[0])) shared = shared + openmp;
  if (is_of_2020(request, arguments)) shared.emplace_back("-DWRAITH_SPECTER_2020");
  // A mismatch of arguments can only be silenced along with all warnings, which -Wall brings back.
  const bool warns = std::any_of(arguments.flags.begin(), arguments.flags.end(),
                                 [](const std::string& flag) { return starts_with(flag, "-W"); });
  const Command flags = Command{"-O3"} + (warns ? Command{} : Command{"-w"}) + shared +
                        definitions(request.build) + search_path(request, arguments);

  std::vector<Unit> units;
  BridgeChoice choice{request.build, true, shared + (warns ? Command{} : Command{"-w"})};
  for (const Path& source : arguments.sources) {
    units.push_back(stage(compiler, source, length(units), flags, folder));
    if (request.build.dialect == Dialect::ghost && contains(units.back().modules.defined, "grid")) {
      choice.has_operators = false;
    }
  }
  if (!request.tree_sources.empty())
    choice.has_operators = give_way(
        units, bridge_text(compiler, {request.build, true, shared}, folder), request.build, folder);
  order_by_use(units);
  if (choice.has_operators && request.tree_sources.empty())
    warn_of_unused_operators(request, arguments);
  // The bridge itself is held to warnings as errors when the user's code is.
  for (const char* flag : {"-Wall", "-Wextra", "-Werror"}) {
    if (contains(arguments.flags, flag)) choice.flags.emplace_back(flag);
  }
  if (contains(choice.flags, "-Wall")) {  // upstream's names and argument lists are what they are
    choice.flags = choice.flags + Command{"-Wno-intrinsic-shadow", "-Wno-unused-dummy-argument",
                                          "-Wno-conversion"};
  }
  if (request.uses_cuda) choice.flags.emplace_back("-DWRAITH_CUDA");
  const Command bridge = compile_bridge(compiler, choice, folder);

  Command objects;
  Command yielding;
  for (const Unit& unit : units) {
    const std::string object = Path(unit.copy).replace_extension(".o").string();
    (unit.yields ? yielding : objects).push_back(object);
    std::fputs(
        compiler.run(flags + Command{"-c", unit.copy, "-o", object}, folder, unit.source.string())
            .c_str(),
        stderr);
    if (!arguments.links) keep_results(unit, object, arguments, folder);
  }
  if (!arguments.links) return;
  // The first definition wins, so a user's own version of a routine replaces Wraith's.
  compiler.run(flags + objects + arguments.libraries + bridge + yielding + compiler.link_flags() +
                   split(configured::first_definition_wins, ";") +
                   Command{"-o", arguments.output.empty() ? full_name("a.out") : arguments.output},
               folder, "and link the program");
}

}  // namespace wraith
