#include "compat/fragments.hpp"

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>

#include "compat/toolchain/plug_in.hpp"
#include "io/tables.hpp"
#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"
#include "sweeps/interpolation.hpp"
#include "sweeps/redistribution.hpp"

namespace wraith {
namespace {

std::vector<double> in_order(const Values& values) {
  std::vector<double> numbers;
  for (const auto& [name, value] : values) numbers.push_back(value);
  return numbers;
}

std::vector<std::string> fragment_files(const Configuration& configuration) {
  std::vector<std::string> files;
  for (const NamedUnknown& unknown : configuration.unknowns) {
    for (const bool is_force : {true, false}) {
      if (const std::string file = fragment_name(unknown, is_force); !file.empty())
        find_or_add(files, file);
    }
  }
  if (configuration.runs_incscheme) files.emplace_back("incscheme.f90");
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
      console_(console),
      start_values_(start_values(configuration)) {
  load(prepare_plug_in(configuration, communicator, console));
  for (const std::string& file : fragment_files(configuration)) {
    const std::vector<std::string> words = split(communicator.from_root([&] {
      return join(words_in(with_includes(configuration.user_directory, file)), " ");
    }),
                                                 " ");
    words_[file] = {words.begin(), words.end()};
  }
  const Build& build = configuration.build;
  const OutputSettings& output = configuration.output;
  SpaceSettings settings{build.fortran_grid, {},          build.precision,
                         Sharing::legacy,    Device::cpu, choose_threads(communicator)};
  if (build.grid.is_chebyshev) {
    settings.continuation =
        load_continuation(settings.grid, build.precision, output.table_directory, communicator,
                          Console(communicator, true));
    own_ = make_engine(
        {build.grid, {}, build.precision, Sharing::balanced, Device::cpu, settings.threads},
        communicator);
  }
  legacy_ = make_engine(settings, communicator);
  std::vector<int> walls(6);
  for (const NamedUnknown& unknown : configuration.unknowns) {
    for (int side = 0; side < 2 && !unknown.input.fragment.empty() && build.grid.walled(); ++side) {
      walls.at(2 * static_cast<int>(unknown.kind) + side) = std::visit(
          [&](const auto& pair) { return static_cast<int>(pair[side].kind); }, unknown.walls);
    }
  }
  function<void(const double*, const int*, const char*, const char*, const char*)>(
      "wraith_plug_in_open")(in_order(start_values_).data(), walls.data(),
                             output.input_directory.c_str(), output.field_directory.c_str(),
                             output.table_directory.c_str());
}

/// A plug-in's variables belong to one simulation, and the system loads a file only once. So each
/// further simulation gets a copy. None is unloaded, since the Fortran runtime does not expect
/// that.
void Fragments::load(const Path& original) {
  for (int copy = 0;
       library_ == nullptr || communicator_.any(function<int()>("wraith_plug_in_is_open")() != 0);
       ++copy) {
    const Path path = copy == 0 ? original : Path(fmt::format("{}.{}", original.string(), copy));
    communicator_.on_root([&] {
      if (!is_present(path)) replace_file(path, read_file(original));
    });
    communicator_.together([&] {
      library_ = ::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
      if (library_ != nullptr) return;
      fail(
          Status::resources,
          "cannot load the compiled fragments: {}; set WRAITH_CACHE to a folder that all nodes see",
          ::dlerror());
    });
  }
}

Fragments::~Fragments() { function<void()>("wraith_plug_in_close")(); }

bool Fragments::mentions(const std::string& file, const std::string& name) const {
  constexpr std::string_view mirror = "wraith_";  // the spectrum of a real array
  return words_.at(file).count(name.substr(starts_with(name, mirror) ? mirror.size() : 0)) > 0;
}

FieldView Fragments::array(const std::string& name) const {
  const Grid& grid = configuration_.build.fortran_grid;
  return {function<void*(const char*)>("wraith_plug_in_field")(name.c_str()),
          FieldView::Layout::legacy, static_cast<double>(grid.nx * grid.ny * grid.nz)};
}

std::size_t Fragments::digest(const std::string& name) const {
  const Grid& grid = configuration_.build.fortran_grid;
  const Index values =
      share(grid.stored_kx(), communicator_.size(), communicator_.rank()).count * grid.ny * grid.nz;
  return std::hash<std::string_view>()(
      {static_cast<const char*>(array(name).data),
       static_cast<std::size_t>(2 * values * bytes_per_real(configuration_.precision))});
}

void Fragments::put(const std::string& name, const Spaces::Fill& fill) {
  legacy_->space().assign({array(name)}, {Expression()});
  if (own_) {
    const Field field = own_->space().make_field();
    fill(own_->space(), field.view());
    interpolate(own_->space(), field.view(), legacy_->space(), array(name));
  } else {
    fill(legacy_->space(), array(name));
  }
  digests_[name] = digest(name);
}

Fragments::Changes Fragments::run(const std::string& file, const Values& current) {
  Values values = start_values_;
  for (auto& [name, value] : values) {
    if (current.count(name) > 0) value = current.at(name);
  }
  // Ranks draw different counts of random numbers, so each has a seed of its own.
  const auto seed_name = [](int rank) {
    return rank == 0 ? std::string("seed") : fmt::format("seed{}", rank);
  };
  const auto own_seed = current.find(seed_name(communicator_.rank()));
  values["seed"] = own_seed != current.end() ? own_seed->second : start_values_.at("seed");
  std::vector<double> numbers = in_order(values);
  int changed_grid = 0;
  {
    const StopGuard guard;
    changed_grid =
        function<int(const char*, double*)>("wraith_plug_in_run")(file.c_str(), numbers.data());
  }
  if (communicator_.any(changed_grid != 0) && !std::exchange(has_warned_, true)) {
    console_.warning(fmt::format(
        "{} has changed the wavenumbers, kmax, tiny, ord or odir, which has no effect on the step; "
        "compile your main program with wraith-fc",
        file));
  }
  const std::vector<Index> seeds = communicator_.gather(
      static_cast<Index>(numbers[std::distance(values.begin(), values.find("seed"))]));
  MPI_Bcast(numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, 0,
            communicator_.handle());
  Changes changes;
  auto number = numbers.begin();
  for (const auto& [name, value] : values) {
    if (*number != value && *number != rounded(value, configuration_.precision))
      changes.values[name] = *number;
    ++number;
  }
  for (int rank = 0; rank < communicator_.size(); ++rank)
    changes.values[seed_name(rank)] = static_cast<double>(seeds[rank]);
  for (const auto& [name, before] : std::exchange(digests_, {})) {
    if (communicator_.any(digest(name) != before)) changes.arrays.push_back(name);
  }
  return changes;
}

void Fragments::add_to(const std::string& name, Space& space, FieldView target) {
  if (own_) return interpolate(legacy_->space(), array(name), space, target);
  redistribute(legacy_->space(), array(name), space, target);
}

}  // namespace wraith
