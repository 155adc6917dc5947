#include "commands/commands.hpp"

#include <cstdio>
#include <memory>

#include "api/command_line.hpp"
#include "commands/archive.hpp"
#include "commands/compare.hpp"
#include "compat/input.hpp"
#include "io/tables.hpp"
#include "run/run.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Whatever any command's options set.
struct Arguments {
  Request request;
  RunOptions run;
  CompareOptions compare;
  ConvertOptions convert;
  RegridOptions regrid;
  AnalysisOptions analysis;
};

auto setting(bool& flag) {
  return [&flag](const std::string&) { flag = true; };
}

template <class Text>
auto storing(Text& text) {
  return [&text](const std::string& given) { text = given; };
}

template <class Number>
Option whole_number(const std::string& name, const std::string& help, Number& number) {
  return {name, "N", help, [name, &number](const std::string& given) {
            number = loose_setting(name.substr(2), given, name).not_negative().integer();
          }};
}

Options pick(const Options& options, const std::vector<std::string>& names) {
  Options picked;
  for (const Option& option : options) {
    if (contains(names, option.name)) picked.push_back(option);
  }
  return picked;
}

Syntax run_syntax(Arguments& given) {
  return {
      "run", "Run a SPECTER or GHOST input file",
      run_options(given.request) +
          Options{
              {"--resume", "", "Go on from the checkpoint if there is one, else start afresh",
               setting(given.run.resumes)},
              {"--check", "", "Check the input, compile any fragments, print the summary, and stop",
               setting(given.run.only_checks)}},
      "Flags override the input file, which overrides the makefile.\n"
      "Example: mpiexec -n 4 wraith run --solver HD --nx 128 --ny 64 --nz 256 --cz 25 --oz 5"};
}

Syntax regrid_syntax(Arguments& given) {
  const Options all = run_options(given.request);
  return {
      "regrid", "Move stored fields to another grid, finer or coarser",
      pick(all, {"DIR", "--precision"}) + grid_options(given.request) +
          Options{{"--input", "FILE", "Upstream's boots.inp (default: the one in DIR, if any)",
                   storing(given.request.input)},
                  {"--from", "NX NY NZ", "The old physical points (default: from the run's files)",
                   [&given](const std::string& size) {
                     given.regrid.old_points.push_back(
                         loose_setting("from", size, "--from").between(1, 1 << 20).integer());
                   },
                   3},
                  whole_number("--number", "Which fields (default: the last)", given.regrid.number),
                  {"--output", "FOLDER", "Where to write (default: regridded in DIR)",
                   storing(given.regrid.output)}},
      "The grid flags give the new grid; a periodic box takes --cz 0.\n"
      "With --basis, the sizes that you leave out stay as they are.\n"
      "Example: wraith regrid coarse --nx 128 --ny 64 --nz 256 --cz 25 --output fine/in"};
}

Syntax convert_syntax(Arguments& given) {
  return {
      "convert", "Convert between raw field files and NetCDF",
      Options{{"PATH", "FILE|FOLDER",
               "Field files, their folder or a run's directory (default: the present one)",
               [&given](const std::string& path) { given.convert.paths.emplace_back(path); },
               Option::any_number},
              {"--to", "netcdf|raw", "Default: NetCDF if there are raw files, else raw",
               storing(given.convert.target)},
              {"--output", "FOLDER", "Where to write (default: beside the originals)",
               storing(given.convert.output)},
              {"--force", "", "Replace files that exist", setting(given.convert.overwrites)}} +
          pick(run_options(given.request), {"--input", "--arbsize"}) + grid_options(given.request),
      "The grid is needed only where neither the input file nor x.txt, y.txt and z.txt give it."};
}

Options analysis_options(Arguments& given, const std::string& place, const std::string& usual) {
  AnalysisOptions& options = given.analysis;
  return run_options(given.request) +
         Options{whole_number("--first", "The first field number to use (default 1)",
                              options.selected.first),
                 whole_number("--last", "The last (default: all)", options.selected.last),
                 {"--output", place, "Default: " + usual + " in odir", storing(options.output)},
                 {"--force", "", "Replace a file that exists", setting(options.overwrites)}};
}

Syntax statistics_syntax(Arguments& given) {
  return {"statistics", "Compute statistics.nc from stored fields",
          analysis_options(given, "FILE", "statistics.nc"),
          "For a run of upstream's, give the flags that wraith run would need."};
}

Syntax record_syntax(Arguments& given) {
  return {"record", "Compute records from stored fields",
          analysis_options(given, "FOLDER", "records"),
          "It takes the records of --record, or else those of the input, at every set of fields.\n"
          "For a run of upstream's, give the flags that wraith run would need.\n"
          "Example: wraith record --record \"name='wall', fields='dz(vx)', z=0\""};
}

Syntax compare_syntax(Arguments& given) {
  CompareOptions& options = given.compare;
  return {
      "compare",
      "Print the differences between two runs",
      {{"RUN", "FOLDER", "The directories of the two, which may be upstream's",
        [&options](const std::string& path) { options.runs.emplace_back(path); },
        Option::any_number},
       {"--tolerance", "X",
        "Of the relative differences (default 1e-8, or 1e-3 in single precision)",
        [&options](const std::string& text) {
          options.tolerance = loose_setting("tolerance", text, "--tolerance").not_negative().real();
        }},
       {"--common", "", "Pass files and rows that only one run has", setting(options.only_common)}},
      "The exit status is 6 if they differ by more than the tolerance, known differences aside."};
}

Syntax syntax_of(Arguments& given) {
  const Syntax tables{
      "tables", "Write continuation tables in SPECTER's format",
      Options{{"DIR,--output", "FOLDER", "Where to write (default: the present directory)",
               storing(given.request.directory)}} +
          pick(grid_options(given.request), {"--cz", "--oz"}),
      "The default pair is --cz 25 --oz 5."};
  return {
      "wraith",
      "Wraith: a pseudospectral solver that runs SPECTER's and GHOST's cases.",
      {},
      "Each command has its own --help. Called through a link named after a solver, as in\n"
      "mpirun ./BOUSS, Wraith runs that solver in the present directory.\n\n"
      "Exit status: 0 done, or stopped with a checkpoint; 1 internal error; 2 bad input;\n"
      "3 failed write; 4 the fields blew up; 5 too little memory, or no GPU, compiler or Python;\n"
      "6 the compared runs differ.\n"
      "Environment: OMP_NUM_THREADS, WRAITH_CACHE, WRAITH_FC, WRAITH_FFT, WRAITH_PYTHON.",
      {run_syntax(given),
       regrid_syntax(given),
       convert_syntax(given),
       statistics_syntax(given),
       record_syntax(given),
       compare_syntax(given),
       {"plot", "Draw what a run has left", {}},
       tables,
       {"keys", "Print every key of an input file, with its default and its meaning", {}}}};
}

/// Fragments open files by relative names, so the process moves into the run's directory.
void enter_directory(Request& request) {
  if (request.directory == ".") return;
  for (Path* path : {&request.input, &request.makefile, &request.user_directory}) {
    if (!path->empty() && (is_present(*path) || !is_present(request.directory / *path))) {
      *path = std::filesystem::absolute(*path);
    }
  }
  std::error_code error;
  std::filesystem::current_path(request.directory, error);
  if (error) {
    refuse("cannot enter {}: {}; name the run's directory, and its input file with --input",
           request.directory.string(), error.message());
  }
  request.directory = ".";
}

int write_table_files(const Request& request) {
  const auto number = [&](const char* name, Index usual) {
    const auto found = request.flags.find(name);
    return found == request.flags.end()
               ? usual
               : loose_setting(name, found->second, fmt::format("--{}", name)).integer();
  };
  for (const Path& path :
       write_tables(accurate_continuation(number("cz", 25), number("oz", 5)), request.directory)) {
    fmt::print("wrote {}\n", path.lexically_normal().string());
  }
  return 0;
}

/// What `mpirun ./BOUSS` stands for, or else the arguments as they are.
std::vector<std::string> arguments_of(const std::vector<std::string>& words) {
  const Path program = words.at(0);
  const std::string name = program.filename().string();
  std::vector<std::string> arguments;
  if (find_solver(name, Dialect::specter) != nullptr ||
      find_solver(name, Dialect::ghost) != nullptr ||
      find_solver(name, Dialect::ghost, Solver::planar) != nullptr || is_bridge_only_solver(name)) {
    arguments = {"run", "--solver", name};
    for (const Path& makefile :
         {Path("../src/Makefile.in"), program.parent_path() / "../src/Makefile.in"}) {
      if (arguments.size() == 3 && is_present(makefile))
        arguments.insert(arguments.end(), {"--makefile", makefile.string()});
    }
  }
  arguments.insert(arguments.end(), words.begin() + 1, words.end());
  return arguments;
}

}  // namespace

Job interpret(const std::vector<std::string>& words, const std::function<int()>& caught_signal) {
  const std::vector<std::string> arguments = arguments_of(words);
  if (!arguments.empty() && arguments[0] == "plot") {
    return {[=] { return plot({arguments.begin() + 1, arguments.end()}); }, {}};
  }
  const auto given = std::make_shared<Arguments>();
  given->run.caught_signal = caught_signal;
  given->request.command = join(words, " ");
  const Parsed parsed = parse(syntax_of(*given), arguments);
  if (parsed.help)
    return {[text = *parsed.help] { return std::fputs(text.c_str(), stdout) < 0 ? 1 : 0; }, {}};
  if (parsed.command.empty())
    refuse(
        "name a command: run, regrid, convert, statistics, record, compare, plot, tables or keys; "
        "see wraith --help");
  if (parsed.command == "keys")
    return {[] { return std::fputs(describe_keys().c_str(), stdout) < 0 ? 1 : 0; }, {}};
  if (parsed.command == "tables") return {[=] { return write_table_files(given->request); }, {}};
  if (parsed.command == "compare") {
    return {[=] {
              return static_cast<int>(compare_runs(given->compare) ? Status::success
                                                                   : Status::different);
            },
            {}};
  }

  const auto together = [given, command = parsed.command](const Communicator& communicator) {
    if (command == "regrid") return regrid(given->request, given->regrid, communicator);
    if (command == "convert") return convert(given->request, given->convert, communicator);
    if (command == "statistics")
      return gather_statistics(given->request, given->analysis, communicator);
    if (command == "record") return gather_records(given->request, given->analysis, communicator);
    communicator.together([&] { enter_directory(given->request); });
    run(given->request, given->run, communicator);
  };
  return {{}, together, parsed.command == "run"};
}

}  // namespace wraith
