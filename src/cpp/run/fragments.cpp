#include "run/fragments.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>

#include "run/timeline.hpp"
#include "spectral/redistribution.hpp"
#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"
#include "toolchain/plug_in.hpp"

namespace wraith {
namespace {

/// The keys, and the main program's own variables that outlast a fragment.
Values start_values(const Configuration& configuration) {
  Values values = configuration.legacy_values;
  const Grid& grid = configuration.grid();
  values.insert({{"lx", grid.box[0]},
                 {"ly", grid.box[1]},
                 {"lz", grid.box[2]},
                 {"t", 0},
                 {"ini", Timeline(configuration).step()},
                 {"mu", 0}});
  if (configuration.build.dialect == Dialect::specter) return values;
  values.insert(
      {{"dkk", configuration.output.shell_width}, {"ampl", 1}, {"phase", 0}, {"cort", 0}});
  for (int i = 1; i <= 10; ++i) {
    values.insert({{fmt::format("faux1({})", i), 1}, {fmt::format("faux2({})", i), 0}});
  }
  return values;
}

std::vector<double> in_order(const Values& values) {
  std::vector<double> numbers;
  for (const auto& [name, value] : values) numbers.push_back(value);
  return numbers;
}

std::vector<std::string> fragment_files(const Configuration& configuration) {
  std::vector<std::string> files;
  for (const Unknown unknown : all_unknowns) {
    for (const bool is_force : {true, false}) {
      if (configuration.has(unknown)) files.push_back(fragment_name(unknown, is_force));
    }
  }
  if (configuration.forcing_update == ForcingUpdate::user_scheme)
    files.emplace_back("incscheme.f90");
  return files;
}

/// Fortran's STOP ends the process with status 0, which a job script would take for success.
class StopGuard {
 public:
  StopGuard() {
    [[maybe_unused]] static const int registered = std::atexit([] {
      if (!is_running()) return;
      std::fputs("wraith: error: a fragment ended the run with STOP; see its message\n", stderr);
      std::fflush(nullptr);
      ::_exit(static_cast<int>(Status::input));
    });
    is_running() = true;
  }
  ~StopGuard() { is_running() = false; }
  StopGuard(const StopGuard&) = delete;
  StopGuard& operator=(const StopGuard&) = delete;

 private:
  static bool& is_running() {
    static bool flag = false;
    return flag;
  }
};

}  // namespace

Path prepare_plug_in(const Configuration& configuration, const Communicator& communicator,
                     const Console& console) {
  PlugInRequest request{configuration.build, configuration.user_directory, {}, {}};
  for (const auto& [name, value] : start_values(configuration)) request.variables.push_back(name);
  return communicator.from_root([&] {
    for (const std::string& file : fragment_files(configuration)) {
      if (is_present(request.folder / file)) request.files.push_back(file);
    }
    return build_plug_in(request, [&](const std::string& text) { console.notice(text); }).string();
  });
}

template <class Function>
Function* Fragments::function(const char* name) const {
  return reinterpret_cast<Function*>(::dlsym(library_, name));
}

Fragments::Fragments(const Configuration& configuration, const Communicator& communicator,
                     const Console& console)
    : configuration_(configuration),
      communicator_(communicator),
      start_values_(start_values(configuration)) {
  const Path path = prepare_plug_in(configuration, communicator, console);
  communicator.together([&] {
    // It is never unloaded, since the Fortran runtime does not expect that.
    library_ = ::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library_ == nullptr) {
      fail(
          Status::resources,
          "cannot load the compiled fragments: {}; set WRAITH_CACHE to a folder that all nodes see",
          ::dlerror());
    }
  });
  for (const std::string& file : fragment_files(configuration)) {
    const std::vector<std::string> words = split(communicator.from_root([&] {
      return join(words_in(configuration.user_directory, file), " ");
    }),
                                                 " ");
    words_[file] = {words.begin(), words.end()};
  }
  const Build& build = configuration.build;
  legacy_ = make_engine(
      {build.grid, {}, build.precision, Sharing::legacy, Device::cpu, choose_threads(communicator)},
      communicator);
  const Output& output = configuration.output;
  std::vector<int> walls(6);
  for (int side = 0; side < 2; ++side) {
    const Wall& wall = configuration.equations.walls[side];
    walls[side] = static_cast<int>(wall.velocity_kind);
    walls[2 + side] = static_cast<int>(wall.scalar_kind);
    walls[4 + side] = static_cast<int>(wall.magnetic_kind);
  }
  function<void(const double*, const int*, const char*, const char*, const char*)>(
      "wraith_plug_in_open")(in_order(start_values_).data(), walls.data(),
                             output.input_directory.c_str(), output.field_directory.c_str(),
                             output.table_directory.c_str());
}

Fragments::~Fragments() { function<void()>("wraith_plug_in_close")(); }

std::vector<std::string> Fragments::fields_in(const std::string& file) const {
  std::vector<std::string> names;
  for (const Unknown unknown : all_unknowns) {
    for (Index i = 0; i < components(unknown) && configuration_.has(unknown); ++i) {
      for (const bool is_force : {false, true}) {
        const std::string name = component_name(unknown, i, is_force);
        if (words_.at(file).count(name) > 0) names.push_back(name);
      }
    }
  }
  return names;
}

FieldView Fragments::array(const std::string& name) const {
  const Grid& grid = configuration_.grid();
  return {function<void*(const char*)>("wraith_plug_in_field")(name.c_str()),
          FieldView::Layout::legacy, static_cast<double>(grid.nx * grid.ny * grid.nz)};
}

std::size_t Fragments::digest(const std::string& name) const {
  const Grid& grid = configuration_.grid();
  const Index values =
      share(grid.stored_kx(), communicator_.size(), communicator_.rank()).count * grid.ny * grid.nz;
  return std::hash<std::string_view>()(
      {static_cast<const char*>(array(name).data),
       static_cast<std::size_t>(2 * values * bytes_per_real(configuration_.build.precision))});
}

void Fragments::put(const std::string& name, Space& space, const Expression& value) {
  legacy_->space().assign({array(name)}, {Expression()});
  redistribute(space, value, legacy_->space(), array(name));
  digests_[name] = digest(name);
}

std::vector<std::string> Fragments::run(const std::string& file, Index step, Values& changed) {
  Values values = start_values_;
  for (auto& [name, value] : values) {
    if (changed.count(name) > 0) value = changed.at(name);
  }
  // Ranks draw different counts of random numbers, so each has a seed of its own.
  const auto seed_name = [](int rank) {
    return rank == 0 ? std::string("seed") : fmt::format("seed{}", rank);
  };
  const auto own_seed = changed.find(seed_name(communicator_.rank()));
  if (own_seed != changed.end()) values["seed"] = own_seed->second;
  values["t"] = static_cast<double>(step);
  std::vector<double> numbers = in_order(values);
  {
    const StopGuard guard;
    function<void(const char*, double*)>("wraith_plug_in_run")(file.c_str(), numbers.data());
  }
  const std::vector<Index> seeds = communicator_.gather(
      static_cast<Index>(numbers[std::distance(values.begin(), values.find("seed"))]));
  MPI_Bcast(numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, 0,
            communicator_.handle());
  auto number = numbers.begin();
  for (const auto& [name, value] : values) {
    if (*number != value && *number != rounded(value, configuration_.build.precision))
      changed[name] = *number;
    ++number;
  }
  for (int rank = 0; rank < communicator_.size(); ++rank)
    changed[seed_name(rank)] = static_cast<double>(seeds[rank]);
  std::vector<std::string> fields;
  for (const auto& [name, before] : std::exchange(digests_, {})) {
    if (communicator_.any(digest(name) != before)) fields.push_back(name);
  }
  return fields;
}

void Fragments::add_to(const std::string& name, Space& space, FieldView target) {
  redistribute(legacy_->space(), array(name), space, target);
}

void adopt_values(const Values& changed, Configuration& configuration, const Console& console) {
  Equations& equations = configuration.equations;
  auto& [bottom, top] = equations.walls;
  const std::map<std::string, double*> coefficients{{"nu", &equations.viscosity},
                                                    {"kappa", &equations.scalar_diffusivity},
                                                    {"mu", &equations.magnetic_diffusivity},
                                                    {"xmom", &equations.buoyancy},
                                                    {"xtemp", &equations.heating},
                                                    {"ep", &equations.hall},
                                                    {"omegax", &equations.rotation[x_axis]},
                                                    {"omegay", &equations.rotation[y_axis]},
                                                    {"omegaz", &equations.rotation[z_axis]},
                                                    {"bx0", &equations.uniform_field[x_axis]},
                                                    {"by0", &equations.uniform_field[y_axis]},
                                                    {"bz0", &equations.uniform_field[z_axis]},
                                                    {"vxzsta", &bottom.velocity[x_axis]},
                                                    {"vyzsta", &bottom.velocity[y_axis]},
                                                    {"vxzend", &top.velocity[x_axis]},
                                                    {"vyzend", &top.velocity[y_axis]}};
  for (const auto& [name, value] : changed) {
    if (const auto found = coefficients.find(name); found != coefficients.end()) {
      *found->second =
          name == "xmom" && configuration.build.dialect == Dialect::ghost ? -value : value;
      console.notice(fmt::format("a fragment has set {} to {:g}", name, value));
    } else if (name == "dt" || ends_with(name, "step") || name == "lx" || name == "ly" ||
               name == "lz") {
      console.warning(fmt::format(
          "a fragment has set {} to {:g}, which has no effect; set it in the input file", name,
          value));
    }
  }
}

}  // namespace wraith
