// The wraith-fc command.

#include <cstdio>

#include "api/command_line.hpp"
#include "config/sources.hpp"
#include "support/failure.hpp"
#include "toolchain/driver_build.hpp"

namespace wraith {
namespace {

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
  build_driver({choose_build(sources), parsed.others, request.user_directory,
                sources.make("p_hybrid").text() == "yes", uses_cuda});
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
