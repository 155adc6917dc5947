#include "run/record_keeper.hpp"

#include "compat/run_record.hpp"

namespace wraith {

void RecordKeeper::open() {
  writers_.clear();
  const Configuration& configuration = simulation_.configuration();
  const double now = simulation_.timeline().time();
  const RecordWriter::Past past{
      std::exchange(is_fresh_, false) ? -HUGE_VAL : now + 1e-7 * configuration.schedule.dt,
      !std::exchange(is_resumed_, false)};
  for (const Record& record : configuration.records) {
    if (configuration.output.benchmark > 0) break;
    writers_.emplace_back(
        record, configuration, configuration.output.field_directory / (record.name + ".nc"),
        simulation_.communicator(), console_, describe_physics(configuration), past);
  }
}

void RecordKeeper::write_due() {
  if (writers_.empty()) return;
  const double now = simulation_.timeline().time();
  const auto [earliest, latest] = simulation_.timeline().span_of_instant();
  std::optional<FormulaValues> values;
  for (RecordWriter& writer : writers_) {
    const Clock& clock = writer.record().clock;
    const std::optional<double> last = writer.last_time();
    // A record starts at the run's first instant, whether or not that is one of its own.
    const bool is_due = last ? *last <= earliest && clock.strikes(earliest, latest)
                             : clock.covers(earliest, latest);
    if (!is_due) continue;
    if (!values) values.emplace(simulation_.view().engine(), simulation_.view().flow(), true);
    if (writer.record().averages_time)
      writer.set_flow(describe_physics(simulation_.configuration()));
    writer.add(*values, now, [&] { simulation_.check_state(); });
  }
  simulation_.communicator().on_root([&] {
    for (RecordWriter& writer : writers_) writer.flush_in_time();
  });
}

void RecordKeeper::flush() {
  for (RecordWriter& writer : writers_) writer.flush();
}

void RecordKeeper::close() {
  write_due();
  flush();
  writers_.clear();
}

}  // namespace wraith
