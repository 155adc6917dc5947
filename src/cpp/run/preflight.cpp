#include "run/preflight.hpp"

#include <unistd.h>

#include <cmath>

#include "io/stored_fields.hpp"
#include "problem/typed/terms.hpp"
#include "run/checkpoints.hpp"
#include "support/error.hpp"
#include "support/finite.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"
#include "support/version.hpp"

namespace wraith {
namespace {

std::string counted(Index count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe_grid(const Grid& grid) {
  if (grid.is_planar)
    return fmt::format("{} x {} points of the 2D code, periodic", grid.nx, grid.nz);
  std::string text = fmt::format("{} x {} x {} points", grid.nx, grid.ny, grid.planes());
  if (grid.basis() == Basis::chebyshev) text += " between walls (Chebyshev in z)";
  if (grid.basis() == Basis::continuation) {
    text += fmt::format(" between walls (nz {}, Cz {}, oz {})", grid.nz, grid.continuation,
                        grid.wall_order);
  }
  return text + fmt::format(", box {:.4g} x {:.4g} x {:.4g}{}", grid.side(x_axis),
                            grid.side(y_axis), grid.side(z_axis),
                            grid.walled() ? "" : ", periodic");
}

double rayleigh_number(const Equations& equations, double gap) {
  const auto& [bottom, top] = equations.walls<ScalarWalls>("th");
  const double drop = bottom.kind == ScalarWall::Kind::flux ? -bottom.value * gap
                      : top.kind == ScalarWall::Kind::flux  ? -top.value * gap
                                                            : bottom.value - top.value;
  return equations.buoyancy() * (equations.heating() * gap + drop) * std::pow(gap, 3) /
         (equations.viscosity() * equations.or_zero("kappa"));
}

/// The control parameters, from the input alone.
std::string describe_flow(const Configuration& configuration) {
  const Equations& equations = configuration.equations;
  const auto& values = configuration.legacy_values;
  if (equations.has("z"))
    return fmt::format("sound speed {:g}, coherence length {:g}", values.at("cspeed"),
                       values.at("lambda"));
  const double nu = equations.viscosity();
  const double gap = configuration.grid.side(z_axis);
  std::vector<std::string> parts{fmt::format("nu {:g}", nu)};
  const auto add = [&](const char* name, double value) {
    if (is_finite(value) && value != 0) parts.push_back(fmt::format("{} {:.4g}", name, value));
  };
  if (!configuration.grid.walled() || !equations.has("v")) {
    add("Re for unit speed and length", 1 / nu);
  } else {
    double force = configuration.user_directory.empty() ? 0 : values.at("f0");
    for (const Recipe& recipe : configuration.forces.at("v")) {
      if (recipe.shape == Recipe::Shape::uniform) force = recipe.amplitude;
    }
    const auto& walls = equations.walls<VelocityWalls>("v");
    const auto& [bottom, top] = walls;
    if (equations.has("th")) add("Ra", rayleigh_number(equations, gap));
    add("bulk Re", equations.flow_rate.value_or(0) * gap / nu);
    const double depth = gap / static_cast<double>(no_slip_sides(walls).size());
    if (!equations.flow_rate) add("steady Re_tau", std::sqrt(std::abs(force) * depth) * depth / nu);
    add("wall Re",
        std::hypot(top.velocity[0] - bottom.velocity[0], top.velocity[1] - bottom.velocity[1]) *
            gap / nu);
    if (parts.size() == 1) add("Re for unit speed", gap / nu);
  }
  add("Pr", nu / equations.or_zero("kappa"));
  add("Pm", nu / equations.or_zero("mu"));
  return join(parts);
}

std::string describe_recipes(const Equations& equations, const Recipes& recipes) {
  std::vector<std::string> parts;
  for (const Unknown& unknown : equations.unknowns) {
    for (const Recipe& recipe : recipes.at(unknown.name)) {
      if (unknown.is_added && recipe.shape == Recipe::Shape::null) continue;
      find_or_add(parts, recipe.name + (recipe.is_stock ? " (upstream's stock choice)" : ""));
    }
  }
  return join(parts);
}

std::string describe_scheme(const Configuration& configuration) {
  const Discretisation& chosen = configuration.discretisation;
  const Grid& grid = configuration.grid;
  const Index stages = configuration.discretisation.order;
  std::string text = configuration.has_own_scheme() ? fmt::format("rk{}", stages)
                     : chosen.has_true_order()      ? fmt::format("Runge-Kutta of order {}", stages)
                                               : "upstream's, with " + counted(stages, "stage");
  if (configuration.has_own_scheme())
    text += !grid.walled()         ? ", with exponential time differencing"
            : chosen.is_rotational ? ", in rotational form"
                                   : "";
  if (chosen.diffuses_implicitly()) text += ", with implicit diffusion";
  if (chosen.shifts_grid) text += ", with phase shifts";
  if (chosen.moves_frame) text += ", in a moving frame";
  return grid.is_dealiased ? text + ", dealiased in x and y" : text;
}

std::string describe_time(const Configuration& configuration) {
  const Schedule& schedule = configuration.schedule;
  const Timeline timeline(configuration);
  return fmt::format("steps {} to {} of dt {:g} (t = {:g} to {:g}){}", timeline.step(),
                     schedule.last_step, schedule.dt, timeline.time(),
                     timeline.time_at(schedule.last_step + 1),
                     configuration.discretisation.cfl > 0
                         ? fmt::format(", adapted to CFL {:g}", configuration.discretisation.cfl)
                         : "");
}

void check_writable(const Path& folder, const char* role, bool creates) {
  if (creates) make_directory(folder);
  Path existing = std::filesystem::absolute(folder);
  while (!is_present(existing) && existing.has_relative_path()) existing = existing.parent_path();
  if (!std::filesystem::is_directory(existing) || ::access(existing.c_str(), W_OK | X_OK) != 0) {
    fail(Status::output, "cannot write to {} ({}); choose another folder, or mend its permissions",
         folder.string(), role);
  }
  if (!creates) return;
  const Path probe = folder / fmt::format(".wraith-probe-{}", ::getpid());
  replace_file(probe, "\n");
  std::filesystem::remove(probe);
}

}  // namespace

double estimate_memory(const Configuration& configuration, const SpaceSettings& settings,
                       int ranks) {
  const Grid& grid = configuration.grid;
  const Equations& equations = configuration.equations;
  FieldStore store;
  const State state(store, equations, grid.basis(), 0);
  Flow flow{configuration, store, expressions_of(state.fields)};
  for (const Unknown& unknown : equations.unknowns) {
    for (Index i = 0; i < unknown.size() && !unknown.is_stepped; ++i)
      flow.fields[unknown.name].emplace_back(store.make_field());
  }
  flow.allows_any_form = settings.sharing == Sharing::pruned && !grid.walled();
  const StagePlan plan = plan_stage(flow, right_sides_of(flow));
  const auto buffers = static_cast<double>(plan.evaluation.exchange_buffers());
  const auto unknowns = static_cast<double>(plan.evaluation.last().values.size());
  const bool pruned = settings.sharing == Sharing::pruned;

  const auto real_bytes = static_cast<double>(bytes_per_real(settings.precision));
  const double plane_buffer =
      2 * real_bytes * static_cast<double>((grid.stored_kx() + 3) * grid.ny);
  const double columns = plane_buffer * (!pruned         ? 1
                                         : grid.walled() ? 0.5
                                                         : 0.4 * std::pow(grid.reach(), 2));
  const double field = columns * static_cast<double>(grid.nz) *
                       (pruned && !grid.walled() ? 2.0 / 3 * grid.reach() : 1);
  const auto registers = static_cast<double>(
      register_count(scheme_of(configuration.discretisation), configuration.discretisation, false));
  double fields = static_cast<double>(store.fields_made()) + (registers - 1) * unknowns;
  if (!configuration.user_directory.empty()) fields += unknowns;  // forces
  if (configuration.output.mean_fields) fields += unknowns;
  if (configuration.keeps_budgets) fields += 4 + unknowns;  // the terms and the pressure
  const double exchange =
      buffers * columns * static_cast<double>(grid.planes()) * (2 - 1.0 / ranks);
  const double slab = real_bytes * static_cast<double>(grid.points());
  const double per_rank = 20e6 + settings.threads * (4e6 + 1.5 * buffers * plane_buffer);
  // A condensate's output has about 16 fields in flight, with all their modes.
  if (configuration.solver.has(Solver::unmasked_output) && configuration.output.benchmark == 0)
    fields += 20 * slab / field;
  if (settings.device == Device::cuda) {  // its batches are large, and so is their scratch
    const double batch =
        std::min(columns, ranks * 2 * real_bytes * 65536) * static_cast<double>(grid.nz);
    const double plane_buffers = std::min(plane_buffer * static_cast<double>(grid.planes()),
                                          ranks * 2 * real_bytes * 0x1p22);
    fields += std::max(5 * unknowns * batch, 4 * buffers * plane_buffers) / field;
  }
  for (const ParticleSettings& particles : configuration.particles)
    fields += 1 + 550.0 * static_cast<double>(particles.count) / field;
  return fields * field + exchange + static_cast<double>(1 + store.point_tables()) * slab +
         ranks * per_rank;
}

void print_summary(const Configuration& configuration, const SpaceSettings& settings,
                   const Communicator& communicator, const Console& console) {
  const Build& build = configuration.build;
  const std::string solver =
      configuration.solver.has(Solver::custom)
          ? "typed equations"
          : fmt::format("{}'s {} solver", dialect_name(build.dialect), build.solver_name);
  console.print(
      fmt::format("Wraith {}: {}, {} precision", version, solver, precision_name(build.precision)));
  const auto line = [&](const char* label, const std::string& text) {
    console.print(fmt::format("  {:<9}{}", label, text));
  };
  line("grid", describe_grid(configuration.grid));
  if (!configuration.solver.has(Solver::custom) || configuration.equations.has("v"))
    line("flow", describe_flow(configuration));
  line("start", join(split(describe_recipes(configuration.equations, configuration.initial) +
                               (configuration.formulas.start.empty() ? "" : ", &start"),
                           ",")));
  if (const std::string forces = describe_recipes(configuration.equations, configuration.forces);
      !forces.empty())
    line("forces", forces);
  for (const ParticleSettings& particles : configuration.particles) {
    constexpr std::array kinds{"tracers", "inertial particles", "charged particles", "probes"};
    line("carries",
         fmt::format("{} {}{}", particles.count, kinds.at(static_cast<int>(particles.kind)),
                     particles.response_time > 0
                         ? fmt::format(" with tau {:g}", particles.response_time)
                         : ""));
  }
  line("time", describe_time(configuration));
  line("scheme", describe_scheme(configuration));
  line("machine",
       fmt::format("{} x {}{}, about {} of memory in all", counted(communicator.size(), "rank"),
                   counted(settings.threads, "thread"),
                   settings.device == Device::cuda ? " with CUDA" : "",
                   describe_bytes(estimate_memory(configuration, settings, communicator.size()))));
}

void check_memory(const Configuration& configuration, const SpaceSettings& settings,
                  const Communicator& communicator, const Console& console, bool only_warns) {
  const double total = estimate_memory(configuration, settings, communicator.size());
  const double needed = total * communicator.node().size() / communicator.size();
  try {
    if (settings.device == Device::cuda)
      return require_device(communicator, total / communicator.size());
    communicator.together([&] {
      if (needed <= memory_limit()) return;
      fail(Status::resources,
           "this grid needs about {} of memory on a node that has {} ({} in all); use more "
           "nodes, a smaller grid or single precision",
           describe_bytes(needed), describe_bytes(memory_limit()), describe_bytes(total));
    });
  } catch (const Error& error) {
    if (!only_warns) throw;
    console.warning(error.what());
  }
}

void check_folders(const Configuration& configuration, const Communicator& communicator,
                   bool creates) {
  const OutputSettings& output = configuration.output;
  communicator.on_root([&] {
    check_writable(output.text_directory, "where the text files go", creates);
    if (output.benchmark == 0) check_writable(output.field_directory, "odir in &status", creates);
  });
}

void check_start(const Configuration& configuration, const Communicator& communicator,
                 const Console& console) {
  const Grid& grid = configuration.grid;
  const OutputSettings& output = configuration.output;
  const StoredFields stored({communicator,
                             {grid.nx, grid.ny, grid.planes()},
                             {},
                             configuration.precision,
                             grid.is_chebyshev},
                            output.input_directory,
                            static_cast<Index>(configuration.schedule.restart), {}, console);
  const std::map<std::string, std::string> files = restart_files(configuration);
  if (files.count("vx") > 0) stored.check("vx");  // the name that users know comes first
  for (const auto& [file, name] : files) stored.check(file);

  if (output.benchmark > 0 || !communicator.is_root()) return;
  if (configuration.schedule.restart == 0 && !list_field_files(output.field_directory).empty()) {
    console.warning(fmt::format(
        "{} already holds a run's fields. This fresh start (stat = 0) will overwrite those of the "
        "same "
        "numbers and append to the time series; to go on instead, set stat or use --resume",
        output.field_directory.string()));
  } else if (is_present(checkpoint_paths(configuration)[0])) {
    console.notice(
        fmt::format("not using {}; --resume would", checkpoint_paths(configuration)[0].string()));
  }
}

}  // namespace wraith
