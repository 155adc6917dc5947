// wraith statistics and wraith record: what a run gathers as it goes, from its stored fields.

#include <deque>

#include "commands/stored_flow.hpp"
#include "compat/run_record.hpp"
#include "output/records/record_writer.hpp"
#include "output/statistics/statistics.hpp"

namespace wraith {
namespace {

void refuse_to_replace(const Path& path, const AnalysisOptions& options,
                       const Communicator& communicator) {
  communicator.on_root([&] {
    if (is_present(path) && !options.overwrites)
      refuse("{} exists; name another place with --output, or replace it with --force",
             path.string());
  });
}

void warn_of_unknown_forces(const Configuration& configuration, const Console& console) {
  if (configuration.updates_forces())
    console.warning(
        "the budgets take the forces as they were at the start, so their terms for the force are "
        "right only for a steady one");
}

}  // namespace

void gather_statistics(const Request& request, const AnalysisOptions& options,
                       const Communicator& communicator) {
  const Console console(communicator);
  StoredFlow stored(request, options.selected, communicator);
  const Configuration& configuration = stored.configuration();
  if (!configuration.has_statistics())
    refuse("statistics need a solver that steps a three-dimensional velocity, which {} does not",
           configuration.solver.name);
  const Path output = options.output.empty()
                          ? configuration.output.field_directory / "statistics.nc"
                          : options.output;
  refuse_to_replace(output, options, communicator);
  if (configuration.keeps_budgets) warn_of_unknown_forces(configuration, console);

  Statistics statistics(configuration);
  for (const Index number : stored.numbers()) {
    const NamedView view = stored.load(number, {configuration.keeps_budgets ? "" : "a"});
    statistics.add_sample(view.engine(), view.flow());
  }
  communicator.on_root([&] { statistics.write(output, describe_physics(configuration)); });
  for (const Result& result : statistics.results()) {
    if (result.dimensions.empty())
      console.print(fmt::format("  {:<32}{:.6g}", result.name, result.values[0]));
  }
  console.print(
      fmt::format("wrote {} from {} sets of fields", output.string(), statistics.samples()));
}

void gather_records(Request request, const AnalysisOptions& options,
                    const Communicator& communicator) {
  const Console console(communicator);
  request.has_only_those_records = !request.records.empty();
  StoredFlow stored(request, options.selected, communicator);
  const Configuration& configuration = stored.configuration();
  if (configuration.records.empty())
    refuse(
        "there is nothing to record; add &record to the input, or give its keys, as in --record "
        "\"name='top', fields='vx', z=1\"");
  const Path folder =
      options.output.empty() ? configuration.output.field_directory / "records" : options.output;
  const auto path_of = [&](const Record& record) { return folder / (record.name + ".nc"); };
  const auto covers = [&](const Record& record, Index number) {
    const double slack = 1e-6 * configuration.schedule.dt;
    return record.clock.covers(stored.time_of(number) - slack, stored.time_of(number) + slack);
  };
  for (const Record& record : configuration.records) {
    refuse_to_replace(path_of(record), options, communicator);
    if (std::none_of(stored.numbers().begin(), stored.numbers().end(),
                     [&](Index number) { return covers(record, number); }))
      refuse("{}: no stored fields lie in the span of the record {}; change from or until",
             record.origin, record.name);
  }

  // Each is written under a temporary name, so that a failure replaces nothing.
  std::deque<RecordWriter> writers;
  for (const Record& record : configuration.records) {
    communicator.on_root([&] {
      make_directory(folder);
      std::filesystem::remove(partial_name(path_of(record)));
    });
    writers.emplace_back(record, configuration, partial_name(path_of(record)), communicator,
                         console, describe_physics(configuration), RecordWriter::Past());
  }
  for (const Index number : stored.numbers()) {
    std::optional<FormulaValues> values;
    for (RecordWriter& writer : writers) {
      if (!covers(writer.record(), number)) continue;
      if (!values) {
        const NamedView view = stored.load(number);
        values.emplace(view.engine(), view.flow(), true);
      }
      writer.add(*values, stored.time_of(number));
    }
  }
  for (RecordWriter& writer : writers) {
    writer.flush();
    const Path path = path_of(writer.record());
    communicator.on_root([&] { publish_file(partial_name(path), path); });
    console.print("wrote " + path.lexically_normal().string());
  }
}

}  // namespace wraith
