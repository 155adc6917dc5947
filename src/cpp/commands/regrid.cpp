// wraith regrid: stored fields onto another grid.

#include "commands/archive.hpp"
#include "compat/sources.hpp"
#include "io/stored_basis.hpp"
#include "io/stored_fields.hpp"
#include "io/tables.hpp"
#include "stepping/engine.hpp"
#include "support/machine.hpp"
#include "sweeps/interpolation.hpp"

namespace wraith {
namespace {

struct Plan {
  struct File {
    Path source;
    Path target;
  };

  Grid grid;
  Coordinates coordinates;
  Index old_order = 0;
  Archive old;
  bool was_chebyshev = false;
  Index number = 0;
  std::string label;  ///< empty for a list of files
  std::optional<Precision> precision;
  bool swaps_output = false;
  std::vector<File> files;
};

/// Upstream's boots.inp lists files, which get the new size as a suffix.
void read_boots(Input& input, const Request& request, const RegridOptions& options, Plan& plan) {
  const auto needed = [&](const char* key) {
    Setting setting = input("regrid", key);
    if (!setting) refuse("{}: &regrid needs {}; add it", input.file_name(), key);
    return setting;
  };
  const Path from = request.directory / input("regrid", "idir").text(".");
  const Path to = options.output.empty() ? request.directory / input("regrid", "odir").text(".")
                                         : options.output;
  input("regrid", "tdir");  // no special tables are needed
  input("order", "oxt");
  input("order", "oyt");
  plan.old.has_swapped_files = input("regrid", "iswap").integer() == 1;
  plan.swaps_output = input("regrid", "oswap").between(0, 1).integer() == 1;
  plan.old_order = input("order", "ozt").between(0, Continuation::highest_order).integer();
  for (int axis = 0; axis < 3; ++axis) {
    plan.old.points[axis] =
        needed(std::array{"nxt", "nyt", "nzt"}[axis]).between(1, 1 << 20).integer();
  }
  for (const std::string& name : split(needed("fnlist").text(), ";")) {
    plan.files.push_back({from / name, to / fmt::format("{}_P{:05}-{:05}-{:05}", name, plan.grid.nx,
                                                        plan.grid.ny, plan.grid.planes())});
  }
  input.refuse_unknown_keys();
}

Archive describe_old_run(const Request& request, const RegridOptions& options) {
  Request old_request;
  old_request.input = request.input;
  for (Index axis = 0; axis < length(options.old_points); ++axis) {
    old_request.flags[fmt::format("n{}", "xyz"[axis])] = std::to_string(options.old_points[axis]);
    old_request.flags["cz"] = "0";
  }
  return describe_archive(request.directory, old_request);
}

/// A change of basis keeps each count of points that the flags do not give.
void keep_old_sizes(const Archive& old, Request& request) {
  auto& flags = request.flags;
  const bool is_continued = lower_case(flags.at("basis")) == "continuation";
  const std::string& given = flags.emplace("cz", is_continued ? "25" : "0").first->second;
  const Index nz = old.points[z_axis] + loose_setting("cz", given, "--cz").integer();
  flags.emplace("nx", std::to_string(old.points[x_axis]));
  flags.emplace("ny", std::to_string(old.points[y_axis]));
  flags.emplace("nz", std::to_string(is_continued ? nz + nz % 2 : nz));
}

/// Without boots.inp one numbered set of a run keeps its names, ready for a restart.
void choose_set(const Request& request, const RegridOptions& options, Plan& plan) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& old = plan.old.coordinates[axis];
    const double side = length(old) < 2            ? 2 * pi
                        : plan.grid.periodic(axis) ? old[1] * static_cast<double>(length(old))
                                                   : old.back();
    Grid grid = plan.grid;
    grid.box[axis] = grid.periodic(axis) ? side / (2 * pi) : side;
    plan.coordinates[axis] = coordinates_of(grid)[axis];
  }
  const std::vector<FieldFileName> stored = list_field_files(plan.old.folder);
  plan.number = options.number.value_or(stored.empty() ? 0 : stored.back().number);
  plan.was_chebyshev = are_chebyshev_points(plan.old.coordinates_at(plan.number)[z_axis]);
  const Path to = options.output.empty() ? request.directory / "regridded" : options.output;
  std::error_code absent;
  if (std::filesystem::equivalent(to, plan.old.folder, absent)) {
    refuse("--output {} would overwrite the old fields; name another folder", to.string());
  }
  for (const FieldFileName& file : stored) {
    if (file.number != plan.number || file.is_netcdf) continue;
    plan.files.push_back({RawName{plan.old.folder, file.name, file.label}.whole(),
                          RawName{to, file.name, file.label}.whole()});
    plan.label = file.label;
  }
  if (plan.files.empty()) {
    refuse("{} holds no raw fields{}; check the folder and --number, or run wraith convert first",
           plan.old.folder.string(),
           options.number ? fmt::format(" numbered {}", plan.number) : "");
  }
}

Plan make_plan(Request request, const RegridOptions& options) {
  const Path boots = request.input.empty() ? request.directory / "boots.inp" : request.input;
  std::optional<Input> input;
  if (is_present(boots) || !request.input.empty())
    input.emplace(decode_text(read_file(boots, largest_input)), boots.string());
  if (input && !input->mentions("regrid")) input.reset();
  const Makefile makefile = read_makefile(request.makefile);
  request.flags["dialect"] =
      !input && holds_planar_fields(request.directory, request) ? "ghost2d" : "ghost";
  Plan plan;
  if (!input) plan.old = describe_old_run(request, options);
  if (!input && request.flags.count("basis") > 0 && request.makefile.empty())
    keep_old_sizes(plan.old, request);
  const Sources sources(request, input ? &*input : nullptr, makefile);

  // GHOST's boots.inp has a &grid without Cz, and none of SPECTER's &order.
  const bool is_periodic = input && input->mentions("grid") && !input->mentions("order");
  plan.grid = choose_grid(sources, !is_periodic);
  if (const Setting precision = sources.flag("precision")) {
    plan.precision = static_cast<Precision>(precision.choice({"single", "double"}));
  }
  if (input) {
    read_boots(*input, request, options, plan);
  } else {
    choose_set(request, options, plan);
  }
  if (input && !plan.files.empty()) {
    const std::optional<FieldFileName> first = parse_field_file_name(plan.files[0].source);
    const auto basis = find_stored_basis(plan.files[0].source.parent_path(),
                                         first ? first->number : -1, plan.old.points[z_axis]);
    plan.was_chebyshev = basis && basis->is_chebyshev;
  }
  if (plan.was_chebyshev && !plan.grid.walled())
    refuse(
        "the old fields are on Chebyshev points between walls; give --basis chebyshev, or --cz 25");
  if (plan.old_order < 2)
    plan.old_order = plan.grid.is_chebyshev ? sources.grid("oz").integer(5) : plan.grid.wall_order;
  const auto [x, y, z] = plan.old.points;
  if (x % 2 != 0 || (y % 2 != 0 && y != 1) ||
      (plan.grid.walled() ? z < 2 * plan.old_order && !plan.was_chebyshev : z % 2 != 0)) {
    refuse(
        "the old grid, {} x {} x {}, suits no {} run with these settings; check its sizes and --cz",
        x, y, z, plan.grid.walled() ? "walled" : "periodic");
  }
  return plan;
}

}  // namespace

void regrid(const Request& request, const RegridOptions& options,
            const Communicator& communicator) {
  const Console console(communicator);
  Plan plan;
  communicator.together([&] { plan = make_plan(request, options); });

  // The old samples are continued anew, by as many points as make an even length.
  const auto [nx, ny, planes] = plan.old.points;
  const Index points = plan.grid.walled() && !plan.was_chebyshev ? 25 + (planes + 25) % 2 : 0;
  Grid old_grid{nx, ny, planes + points, points, plan.old_order};
  old_grid.is_chebyshev = plan.was_chebyshev;
  const auto engine_for = [&](const Grid& grid) {
    const Continuation continuation =
        load_continuation(grid, Precision::float64, "", communicator, Console(communicator, true));
    return make_engine({grid, continuation, Precision::float64, Sharing::balanced, Device::cpu,
                        choose_threads(communicator)},
                       communicator);
  };
  const auto old_engine = engine_for(old_grid);
  const auto new_engine = engine_for(plan.grid);
  Space& from = old_engine->space();
  Space& to = new_engine->space();

  FileSet set(communicator, plan.files[0].target.parent_path(),
              plan.label.empty() ? "regrid" : plan.label);
  for (const Plan::File& file : plan.files) {
    const std::optional<FieldFileName> parsed = parse_field_file_name(file.source);
    const RawName raw{file.source.parent_path(), parsed ? parsed->name : "",
                      parsed ? parsed->label : ""};
    const bool is_plain = communicator.any(!parsed || is_present(file.source));
    const Precision stored =
        plan.old.precision_of(is_plain ? file_bytes(file.source) : stored_bytes(raw));
    const Console quiet(communicator, true);
    const ReadOptions reading{plan.old.byte_order(plan.number)};
    RealArray slab = is_plain ? read_raw(SlabLayout::of(from), file.source, reading, quiet)
                              : read_raw(SlabLayout::of(from), raw, reading, quiet);
    const Field old_field = from.make_field();
    const Field new_field = to.make_field();
    from.from_real(slab.view(), old_field.view(), Domain::spectral);
    interpolate(from, old_field.view(), to, new_field.view());
    slab = to.make_slab();
    to.to_real(new_field, slab.view(), Domain::spectral);
    SlabLayout layout = SlabLayout::of(to);
    layout.precision = plan.precision.value_or(stored);
    slab = in_precision(std::move(slab), layout.precision, file.source, quiet);
    if (plan.swaps_output) swap_bytes(slab);
    set.write(layout, file.target, slab);
  }
  set.publish();
  // Beside the fields, these overrule those of an older grid in the run's directory.
  communicator.on_root([&] {
    const Path folder = plan.files[0].target.parent_path();
    if (plan.label.empty()) return;
    write_coordinates(folder, plan.coordinates, plan.grid.is_planar);
    OutputLog log(folder);
    const double time = plan.old.time_of(plan.number);
    if (log.find("fields", plan.number))
      log.add("fields", plan.number, time, time, plan.grid.is_chebyshev);
  });
  for (const Plan::File& file : plan.files)
    console.print("wrote " + file.target.lexically_normal().string());
  console.print(fmt::format("from {} x {} x {} to {} x {} x {} physical points", nx, ny, planes,
                            plan.grid.nx, plan.grid.ny, plan.grid.planes()));
}

}  // namespace wraith
