// The wraith-fc command.

#include <cstdio>

#include "api/command_line.hpp"
#include "config/source_tree.hpp"
#include "support/failure.hpp"
#include "toolchain/driver_build.hpp"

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

void compile(const std::vector<std::string>& words) {
  Request request;
  Syntax syntax{
      "wraith-fc",
      "Compile and link a SPECTER or GHOST main program against Wraith's versions of their "
      "modules.",
      build_options(request) + Options{device_option(request)},
      "Sources, objects, -o PROGRAM and all other flags go on to the Fortran compiler, WRAITH_FC.\n"
      "A GHOST source that defines the module grid brings its own operators: Wraith then\n"
      "supplies only the transforms, the timers and the I/O (layer 1).\n"
      "Example: wraith-fc --makefile src/Makefile.in src/specter.fpp -o bin/HD"};
  syntax.keeps_others = true;
  const Parsed parsed = parse(syntax, words);
  if (parsed.help) return fmt::print("{}", *parsed.help);

  const Makefile makefile = read_makefile(request.makefile);
  const Sources sources(request, nullptr, makefile);
  if (!sources.make("solver"))
    request.flags.emplace("solver", "HD");  // a program need not ask for one
  const bool uses_cuda = sources.flag("device").choice(
                             {"cpu", "cuda"}, sources.make("p_cuda").text() == "yes" ? 1 : 0) == 1;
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
  build_driver(driver);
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
