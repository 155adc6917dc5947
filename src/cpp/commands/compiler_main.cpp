// The wraith-fc command.

#include <cstdio>

#include "api/command_line.hpp"
#include "compat/source_tree.hpp"
#include "compat/toolchain/bridge_build.hpp"
#include "compat/toolchain/driver_build.hpp"
#include "compat/toolchain/make_plan.hpp"
#include "support/failure.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// The macros that upstream's makefile derives from its options. Those of its CUDA library and its
/// offloading are left out, since Wraith takes their place.
Command option_macros(const Sources& sources) {
  Command macros{sources.make("p_hybrid").choice({"no", "yes", "offl"}) > 0 ? "-DDO_HYBRIDyes"
                                                                            : "-DDO_HYBRIDno"};
  const std::array kinds{"", "LAGP", "LAGP", "INERP", "TESTP", "PICP"};
  const Index kind = sources.particles().choice({"no", "yes", "lag", "iner", "test", "pic"});
  if (kind > 0) macros.push_back(fmt::format("-DDEF_GHOST_{}", kinds.at(kind)));
  return macros;
}

/// The target of make that the arguments ask for, which is then taken from them. It is empty for
/// the default one, and there is none if they name files to compile.
std::optional<std::string> take_target(Command& arguments) {
  std::vector<Index> operands;
  for (Index i = 0; i < length(arguments); ++i) {
    if (arguments[i][0] != '-') operands.push_back(i);
    if (contains({"-o", "-I", "-L", "-J", "-D", "-l"}, arguments[i])) ++i;
  }
  if (operands.empty()) return "";
  const Path named = arguments[operands[0]];
  const std::string stem = named.stem().string();
  const bool is_analysis =
      std::filesystem::absolute(named).parent_path().filename() == "analysis" &&
      ends_with(stem, "3D");
  if (operands.size() > 1 || (named.has_extension() && !is_analysis)) return std::nullopt;
  arguments.erase(arguments.begin() + operands[0]);
  return is_analysis ? stem.substr(0, stem.size() - 2) : stem;
}

/// Fills in what the user's own make would compile, and gives the program's name.
std::string follow_make(const Request& request, const Sources& sources, const std::string& target,
                        DriverRequest& driver) {
  const Build& build = driver.build;
  Command assignments{"PRECISION=" + upper_case(precision_name(build.precision))};
  if (!target.empty()) assignments.push_back(target);
  if (sources.flag("solver")) assignments.push_back("SOLVER=" + build.solver_name);
  if (sources.flag("particles"))
    assignments.push_back("PARTICLES=" + sources.flag("particles").text());
  const MakePlan plan =
      plan_make(std::filesystem::absolute(request.makefile).parent_path(), assignments);
  driver.tree_sources = plan.sources;
  // Wraith's own macros follow the flags, so they win over make's.
  const Command known = definitions(build) + driver.arguments;
  const auto name_of = [](const std::string& macro) { return macro.substr(0, macro.find('=')); };
  for (const std::string& macro : plan.macros) {
    if (std::none_of(known.begin(), known.end(),
                     [&](const std::string& other) { return name_of(other) == name_of(macro); }))
      driver.arguments.push_back(macro);
  }
  driver.arguments = driver.arguments + plan.flags;
  if (std::any_of(known.begin(), known.end(),
                  [](const std::string& word) { return starts_with(word, "-o"); }))
    return {};
  make_directory(plan.program.parent_path());
  driver.arguments.push_back("-o" + plan.program.string());
  return plan.program.string();
}

void compile(const std::vector<std::string>& words) {
  Request request;
  Syntax syntax{
      "wraith-fc",
      "Compile and link a SPECTER or GHOST main program against Wraith's versions of their "
      "modules.",
      build_options(request) + Options{device_option(request)},
      "With no source named, it builds what make would, or the target that is named, such as "
      "boots.\n"
      "Sources, objects, -o PROGRAM and all other flags go on to the Fortran compiler, WRAITH_FC.\n"
      "A GHOST source that defines the module grid brings its own operators: Wraith then\n"
      "supplies only the transforms, the timers and the I/O (layer 1).\n"
      "Example: wraith-fc --makefile src/Makefile.in"};
  syntax.keeps_others = true;
  Parsed parsed = parse(syntax, words);
  if (parsed.help) return fmt::print("{}", *parsed.help);

  const Makefile makefile = read_makefile(request.makefile);
  const Sources sources(request, nullptr, makefile);
  if (!sources.make("solver"))
    request.flags.emplace("solver", "HD");  // a program need not ask for one
  const bool uses_cuda = sources.flag("device").choice(
                             {"cpu", "cuda"}, sources.make("p_cuda").text() == "yes" ? 1 : 0) == 1;
  const bool has_tree =
      !request.makefile.empty() && is_present(request.makefile.parent_path() / "Makefile");
  const std::optional<std::string> target = has_tree ? take_target(parsed.others) : std::nullopt;
  sources.basis().require(sources.basis().choice({"continuation", "chebyshev"}) == 0,
                          "a main program of upstream's steps on even planes; use wraith run, or "
                          "the module wraith, for Chebyshev points");
  DriverRequest driver{choose_build(sources), parsed.others, request.user_directory,
                       source_folders(request)};
  driver.build.label_digits = label_digits_of(request, driver.build);
  driver.arguments = option_macros(sources) + makefile_macros(makefile) + driver.arguments;
  driver.uses_openmp = sources.make("p_hybrid").choice({"no", "yes", "offl"}) > 0;
  driver.uses_cuda = uses_cuda;
  const std::string solver = (sources.flag("solver") | sources.make("solver")).text();
  driver.is_named_as_in_2020 = upper_case(trimmed(solver)) != driver.build.solver_name;
  for (const std::string& warning : unheeded_options(makefile, true))
    fmt::print(stderr, "warning: {}\n", warning);
  const std::string program = target ? follow_make(request, sources, *target, driver) : "";
  build_driver(driver);
  if (!program.empty()) fmt::print("Wrote {}\n", program);
}

}  // namespace
}  // namespace wraith

int main(int argc, char** argv) {
  try {
    wraith::compile({argv + 1, argv + argc});
  } catch (...) {
    wraith::exit_with(wraith::current_failure(), nullptr);
  }
  return 0;
}
