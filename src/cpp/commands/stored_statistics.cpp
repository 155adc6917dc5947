// wraith statistics: what a run gathers as it goes, from its stored fields.

#include "commands/archive.hpp"
#include "compat/run_record.hpp"
#include "io/stored_fields.hpp"
#include "output/statistics.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

void gather_statistics(const Request& request, const StatisticsOptions& options,
                       const Communicator& communicator) {
  const Console console(communicator);
  const Configuration configuration = read_configuration(request, communicator);
  if (!configuration.has_statistics())
    refuse("statistics need a solver that steps a three-dimensional velocity, which {} does not",
           configuration.solver.name);
  const Path& folder = configuration.output.field_directory;
  const Path output = options.output.empty() ? folder / "statistics.nc" : options.output;
  const std::string numbers = communicator.from_root([&] {
    if (is_present(output) && !options.overwrites) {
      refuse("{} exists; name another file with --output, or replace it with --force",
             output.string());
    }
    std::vector<std::string> found;
    for (const FieldFileName& file : list_field_files(folder)) {
      const bool is_wanted = file.number >= options.first && file.number <= options.last;
      if (is_wanted && (file.is_netcdf || file.name == "vx"))
        find_or_add(found, std::to_string(file.number));
    }
    if (found.empty())
      refuse("{} holds no fields of those numbers; check odir, --first and --last",
             folder.string());
    return join(found, " ");
  });

  SpaceSettings settings = choose_settings(configuration, communicator, console);
  settings.sharing = Sharing::balanced;
  const std::unique_ptr<Engine> engine = make_engine(settings, communicator);
  Space& space = engine->space();
  FieldStore store(&space);
  const State state(store, configuration.equations, space.grid().basis(),
                    configuration.schedule.dt);
  Statistics statistics(configuration);
  const double period = configuration.schedule.dt * static_cast<double>(std::max<Index>(
                                                        1, configuration.schedule.field_interval));
  const OutputLog log(folder);
  Archive archive;
  archive.has_swapped_files = configuration.output.swapped_input;
  archive.restart = static_cast<Index>(configuration.schedule.restart);
  for (const std::string& number : split(numbers, " ")) {
    StoredFields stored(SlabLayout::of(space), folder, std::stoll(number),
                        {archive.byte_order(std::stoll(number))}, console);
    for (const Unknown& unknown : sampled_unknowns(configuration)) {
      for (Index i = 0; i < unknown.size(); ++i) {
        RealArray slab = stored.read(unknown.components[i]);
        space.from_real(slab.view(), state.fields.at(unknown.name)[i].view(), Domain::spectral);
      }
    }
    statistics.add_sample(space, state, log.time_of_fields(std::stoll(number), period));
  }
  communicator.on_root([&] { statistics.write(output, describe_physics(configuration)); });
  for (const Quantity& quantity : derive_quantities(configuration, statistics.means())) {
    console.print(fmt::format("  {:<28}{:.6g}", quantity.name, quantity.value));
  }
  console.print(
      fmt::format("wrote {} from {} sets of fields", output.string(), statistics.samples()));
}

}  // namespace wraith
