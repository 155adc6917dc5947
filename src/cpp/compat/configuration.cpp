#include "compat/families/family.hpp"
#include "compat/reader.hpp"
#include "compat/source_tree.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

/// All that a configuration is read from.
struct InputTexts {
  Request request;
  std::string input, input_name;
  Makefile makefile;
  std::vector<std::string> fragments;
};

namespace {

Solver choose_solver(const Build& build, const Input& input) {
  const Solver* newest = find_solver(build.solver_name, build.dialect, Solver::newest_format);
  if (newest != nullptr && !build.grid.is_planar &&
      (input.mentions(lower_case(build.solver_name)) || build.solver() == nullptr))
    return *newest;
  if (const Solver* solver = build.solver()) return *solver;
  const std::vector<std::string> names = solver_names(build.dialect, build.grid.is_planar);
  if (build.dialect == Dialect::ghost && is_bridge_only_solver(build.solver_name)) {
    refuse(
        "wraith run lacks GHOST's {0} solver. To run it on Wraith's transforms and I/O, build it "
        "in GHOST's src folder with: wraith-fc --makefile Makefile.in --solver {0}",
        build.solver_name);
  }
  refuse("{} has no solver \"{}\"; the nearest is {}, and the choice is {}",
         build.grid.is_planar ? "GHOST's 2D code" : dialect_name(build.dialect), build.solver_name,
         nearest(build.solver_name, names), join(names));
}

/// The fragments in the user's folder, one a line.
std::string list_fragments(const Path& directory) {
  std::error_code error;
  std::string names;
  for (const auto& entry : std::filesystem::directory_iterator(directory, error)) {
    names += entry.path().filename().string() + "\n";
  }
  if (error) {
    refuse("--user {}: {}; name the folder that holds initialv.f90 and the other fragments",
           directory.string(), error.message());
  }
  return names;
}

void check_makefile(const Sources& sources, const Makefile& makefile, Configuration& result) {
  result.warnings = unheeded_options(makefile, false);
  const bool offloads = sources.make("p_hybrid").text() == "offl";
  if ((offloads || sources.make("p_cuda").text() == "yes") && !sources.flag("device")) {
    result.warnings.push_back(fmt::format(
        "the makefile has {}, but this run is on the CPU; give --device cuda for the GPU, or "
        "--device cpu",
        offloads ? "P_HYBRID = offl" : "P_CUDA = yes"));
  }
}

Configuration interpret(const std::shared_ptr<const InputTexts>& texts, const Values& set_values) {
  const Request& request = texts->request;
  Configuration result;
  result.texts = texts;
  result.set_values = set_values;
  result.command = request.command;
  result.overrides = request.overrides;
  result.directory = request.directory;
  result.user_directory = request.user_directory;
  result.input_text = texts->input;
  Input input(texts->input, texts->input_name);
  for (const std::string& assignment : request.overrides) {
    input.override_with(assignment);
    result.input_text += fmt::format("\n! --set {}\n", assignment);
  }

  std::vector<Input> records = input.take_copies("record");
  if (request.has_only_those_records) records.clear();
  for (const std::string& keys : request.records) {
    for (const Input& record : Input("&record " + keys + " /", "--record").take_copies("record"))
      records.push_back(record);
    result.input_text += fmt::format("\n! --record {}\n", keys);
  }
  const Sources sources(request, &input, texts->makefile);
  result.build = choose_build(sources);
  result.grid = result.build.grid;
  result.precision = result.build.precision;
  result.solver = choose_solver(result.build, input);
  result.system = result.solver.family->system;
  result.device = static_cast<Device>(sources.flag("device").choice({"cpu", "cuda"}));
  check_makefile(sources, texts->makefile, result);

  Reader reader(input, result, texts->fragments);
  reader.read_schedule();
  reader.read_output();
  reader.read_box();
  declare_family(result.solver, reader);
  reader.read_added_unknowns();
  reader.publish_unknowns();
  reader.read_formulas();
  reader.publish_unknowns();
  reader.read_discretisation(sources.flag("ord") | input("stepper", "norder"), sources.make("ord"));
  reader.read_own_keys();
  reader.read_recipes();
  reader.publish_unknowns();
  reader.read_particles(sources.particles());
  result.build.grid = result.grid;
  result.build.fortran_grid.box = result.grid.box;
  if (!result.grid.is_chebyshev) result.build.fortran_grid = result.grid;
  result.build.stages = result.discretisation.order;
  input.refuse_unknown_keys();
  reader.refuse_missing_keys();
  if (result.has_formulas() || result.solver.has(Solver::custom)) reader.check_formulas();
  reader.publish_unknowns();
  if (result.grid.is_shifted) reader.check_phase_shift();
  for (Input& record : records) reader.read_record(record);

  for (const std::string& remark : input.remarks()) result.notices.push_back(remark);
  input.resolve("pdes", "solver", in_quotes(result.build.solver_name));
  const Grid& grid = result.grid;
  input.resolve("grid", "nx", std::to_string(grid.nx));
  if (!grid.is_planar) {
    for (const auto& [key, size] : {std::pair{"ny", grid.ny}, {"nz", grid.nz}})
      input.resolve("grid", key, std::to_string(size));
  }
  if (grid.walled())
    input.resolve("wraith", "basis", in_quotes(grid.is_chebyshev ? "chebyshev" : "continuation"));
  if (grid.walled()) {
    for (const auto& [key, size] : {std::pair{"cz", grid.continuation}, {"oz", grid.wall_order}})
      input.resolve("grid", key, std::to_string(size));
  }
  result.keys = input.resolved();
  for (Index i = 0; i < length(records); ++i)
    result.keys[fmt::format("record_{}", i + 1)] = records[i].resolved().at("record");
  return result;
}

}  // namespace

Path usual_input(const Path& folder) {
  const bool is_old = !is_present(folder / "parameter.inp") && is_present(folder / "parameter.txt");
  return (folder / (is_old ? "parameter.txt" : "parameter.inp")).lexically_normal();
}

std::string fragment_name(const NamedUnknown& unknown, bool is_force) {
  const std::string& stem = is_force ? unknown.input.force_fragment : unknown.input.fragment;
  return stem.empty() ? stem : stem + ".f90";
}

Configuration read_configuration(Request request, const Communicator& communicator) {
  if (request.flags.count("dialect") == 0 &&
      !communicator.from_root([&] { return std::string(has_planar_sources(request) ? "yes" : ""); })
           .empty())
    request.flags["dialect"] = "ghost2d";
  const auto text_of = [&](const Path& path) {
    return communicator.from_root([&] { return decode_text(read_file(path, largest_input)); });
  };
  const Path path = !request.input.empty() ? request.input : Path(communicator.from_root([&] {
    return usual_input(request.directory).string();
  }));
  const auto texts = std::make_shared<InputTexts>();
  texts->request = request;
  texts->input = request.input_text ? decode_text(*request.input_text) : text_of(path);
  texts->input_name = request.input_text ? "input text" : path.string();
  texts->makefile = parse_makefile(request.makefile.empty() ? "" : text_of(request.makefile),
                                   request.makefile.string());
  texts->fragments = split(communicator.from_root([&] {
    return request.user_directory.empty() ? "" : list_fragments(request.user_directory);
  }),
                           "\n");
  Configuration result = interpret(texts, {});

  if (!result.has_own_digits)
    result.build.label_digits = std::stoll(communicator.from_root(
        [&] { return std::to_string(label_digits_of(request, result.build)); }));
  const std::string changes =
      communicator.from_root([&] { return join(unused_changes(request, result), "\n"); });
  for (const std::string& warning : split(changes, "\n")) result.warnings.push_back(warning);
  return result;
}

Configuration with_values(const Configuration& configuration, const Values& set_values) {
  return interpret(configuration.texts, set_values);
}

void require_last_step(const Configuration& configuration) {
  if (!configuration.schedule.has_last_step)
    refuse("{}: a run to the last step needs step in &parameter; add it",
           configuration.texts->input_name);
}

}  // namespace wraith
