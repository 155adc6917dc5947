#include "commands/stored_flow.hpp"

#include "api/command_line.hpp"
#include "compat/run_record.hpp"
#include "compat/sources.hpp"
#include "io/stored_fields.hpp"

namespace wraith {
namespace {

Request completed(Request request, const Communicator& communicator) {
  const Path path = request.directory / record_file;
  const std::string text = communicator.from_root([&] {
    return is_present(path) && request.makefile.empty() && request.input.empty()
               ? read_file(path, largest_input)
               : "";
  });
  if (text.empty()) return request;
  const Input record(text, path.string());
  Request then;
  parse({"run", "", run_options(then)}, split_words(record.written("run", "flags")));
  request.flags.insert(then.flags.begin(), then.flags.end());
  const std::vector<std::string> overrides = split(record.written("run", "overrides"), "`");
  request.overrides.insert(request.overrides.begin(), overrides.begin(), overrides.end());
  if (record.written("run", "command").find("--input") != std::string::npos ||
      !communicator.any(is_present(usual_input(request.directory))))
    request.input = path;
  return request;
}

/// Its start makes the forces, and no fields.
Configuration without_start(Configuration configuration) {
  for (const Unknown& unknown : configuration.equations.unknowns) {
    if (!unknown.is_given) configuration.initial.at(unknown.name).clear();
  }
  configuration.formulas.start.clear();
  configuration.particles.clear();
  configuration.schedule.restart = 0;
  configuration.output.mean_fields = configuration.prunes = false;
  return configuration;
}

}  // namespace

StoredFlow::StoredFlow(Request request, const Selected& selected, const Communicator& communicator)
    : communicator_(communicator),
      console_(communicator),
      configuration_(
          read_configuration(completed(std::move(request), communicator), communicator)) {
  const Path& folder = configuration_.output.field_directory;
  const Schedule& schedule = configuration_.schedule;
  const std::string found = communicator.from_root([&] {
    const OutputLog log(folder);
    const double period =
        schedule.dt * static_cast<double>(std::max<Index>(1, schedule.field_interval));
    std::vector<std::string> sets;
    for (const FieldFileName& file : list_field_files(folder)) {
      const auto entry = log.find("fields", file.number);
      if (file.number < selected.first || file.number > selected.last ||
          (entry && !entry->is_of_this_run))
        continue;
      if (file.is_netcdf || file.name == configuration_.equations.stepped()[0].components[0])
        find_or_add(sets,
                    fmt::format("{} {}", file.number, log.time_of_fields(file.number, period)));
    }
    if (sets.empty())
      refuse("{} holds no fields of those numbers; check odir, --first and --last",
             folder.string());
    return join(sets, "\n");
  });
  for (const std::string& line : split(found, "\n")) {
    numbers_.push_back(std::stoll(line));
    times_.push_back(std::stod(line.substr(line.find(' '))));
  }
}

double StoredFlow::time_of(Index number) const {
  return times_.at(std::find(numbers_.begin(), numbers_.end(), number) - numbers_.begin());
}

NamedView StoredFlow::load(Index number, const std::vector<std::string>& optional) {
  if (!simulation_) {
    const Configuration bare = without_start(configuration_);
    simulation_.emplace(bare, choose_settings(bare, communicator_, console_), communicator_,
                        console_);
  }
  Archive archive;
  archive.has_swapped_files = configuration_.output.swapped_input;
  archive.restart = static_cast<Index>(configuration_.schedule.restart);
  StoredFields stored(SlabLayout::of(simulation_->space()), configuration_.output.field_directory,
                      number, {archive.byte_order(number)}, console_);
  for (const Unknown& unknown : configuration_.equations.stepped()) {
    try {
      for (const std::string& name : unknown.components) {
        RealArray slab = stored.read(name);
        simulation_->view().overwrite(
            name,
            [&](Space& space, FieldView field) {
              space.from_real(slab.view(), field, Domain::spectral);
            },
            Setter::input);
      }
    } catch (const Error& error) {
      if (error.status() != Status::input || !contains(optional, unknown.name)) throw;
      console_.warning(fmt::format("taking {} for zero, since {}", unknown.name, error.what()));
    }
  }
  simulation_->timeline().set_time(time_of(number));
  return simulation_->view();
}

}  // namespace wraith
