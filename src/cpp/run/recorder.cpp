#include "run/recorder.hpp"

#include "compat/run_record.hpp"
#include "io/raw_files.hpp"
#include "support/text.hpp"

#include <unistd.h>

namespace wraith {

namespace {

constexpr std::string_view series_prefix = "series:";

}  // namespace

Recorder::Recorder(Simulation& simulation, const Console& console)
    : simulation_(simulation),
      configuration_(simulation.configuration()),
      output_(configuration_.output),
      console_(console),
      communicator_(simulation.communicator()),
      statistics_(simulation, console),
      records_(simulation, console),
      sets_(configuration_, communicator_, console),
      outputs_(presets()) {}

/// The record lies both in the run's directory and with the fields, so that it travels with them.
void Recorder::describe_run() {
  const Values coefficients = simulation_.coefficients();
  communicator_.on_root([&] {
    const Path& directory = configuration_.directory;
    const std::string text = record_text(configuration_, coefficients, directory);
    if (text == record_) return;
    make_directory(output_.text_directory);
    make_directory(output_.field_directory);
    if (record_.empty())
      write_coordinates(output_.text_directory, coordinates_of(configuration_.grid),
                        configuration_.grid.is_planar);
    replace_file(output_.field_directory / record_file,
                 record_text(configuration_, coefficients, output_.field_directory));
    if (::access(directory.c_str(), W_OK) == 0) replace_file(directory / record_file, text);
    record_ = text;
  });
}

void Recorder::begin() {
  if (output_.benchmark > 0) return;
  describe_run();
  const Schedule& schedule = configuration_.schedule;
  if (schedule.restart == 0 || schedule.resets_counters) {
    sets_.start_afresh();
    records_.start_afresh();
  } else {
    sets_.go_on_after(static_cast<Index>(schedule.restart));
    end_series_at_restart();
  }
  if (schedule.restart == 1 && configuration_.build.dialect == Dialect::specter)
    write_fields({"vx", "vy", "vz"}, label(0), false);
  statistics_.begin();
  Populations& populations = simulation_.populations();
  for (const Swarm& swarm : populations.swarms()) {
    if (output_.netcdf && swarm.settings().moves())
      begin_trajectories(swarm, simulation_.view().flow(), populations.origin(), console_);
  }
}

/// Only the log can tell the time of the fields, since dt or tstep may have changed.
void Recorder::end_series_at_restart() {
  const std::set<std::string> files = series_files();
  communicator_.on_root([&] {
    const auto fields = OutputLog(output_.input_directory)
                            .find("fields", static_cast<Index>(configuration_.schedule.restart));
    if (!fields) return;
    const Path aside = superseded_name(output_.text_directory / "");
    bool went_on = false;
    for (const std::string& file : files)
      went_on |= end_series_at(output_.text_directory / file, fields->label, aside / file);
    if (went_on)
      console_.notice(
          fmt::format("the time series went on past t = {:g}; their later rows are now in {}",
                      fields->label, aside.lexically_normal().string()));
  });
}

void Recorder::resume(const NamedNumbers& numbers) {
  statistics_.resume(numbers);
  records_.resume();
  if (output_.benchmark > 0) return;
  describe_run();
  sets_.go_on_after(simulation_.timeline().field_number());
  communicator_.on_root([&] {
    for (const auto& [name, values] : numbers) {
      if (!starts_with(name, series_prefix)) continue;
      const Path path = output_.text_directory / name.substr(series_prefix.size());
      const auto bytes = static_cast<Index>(values.at(0));
      if (file_bytes(path) > bytes) std::filesystem::resize_file(path, bytes);
      if (bytes > 0 && file_bytes(path) < bytes) {
        console_.warning(path.string() + " is shorter than at the checkpoint, so it lacks rows");
      }
    }
  });
  Populations& populations = simulation_.populations();
  const Timeline& timeline = simulation_.timeline();
  // A checkpoint at the instant of a restart comes after that instant's record.
  const bool rewrites = timeline.is_on_step() && timeline.is_due("particles", timeline.step());
  for (const Swarm& swarm : populations.swarms()) {
    if (!output_.netcdf || !swarm.settings().moves()) continue;
    if (populations.are_resumed()) {
      resume_trajectories(
          swarm, simulation_.view().flow(),
          timeline.nominal_time() + (rewrites ? 0 : 1e-3 * configuration_.schedule.dt), console_);
    } else {
      begin_trajectories(swarm, simulation_.view().flow(), {}, console_);
    }
  }
}

void Recorder::save(NamedNumbers& numbers) {
  records_.flush();
  statistics_.save(numbers);
  const std::set<std::string> files = series_files();
  communicator_.on_root([&] {
    for (const std::string& file : files) {
      const Path path = output_.text_directory / file;
      flush_file(path);
      numbers[std::string(series_prefix) + file] = {
          static_cast<double>(std::max<Index>(0, file_bytes(path)))};
    }
  });
}

void Recorder::write_due() {
  records_.write_due();
  const Timeline& timeline = simulation_.timeline();
  for (const Output& output : outputs_) {
    if (timeline.is_on_step() && timeline.is_due(output.cadence, timeline.step()))
      write(output.cadence);
  }
}

void Recorder::write(const std::string& cadence) {
  simulation_.check_state();
  for (const Output& output : outputs_) {
    if (output.cadence == cadence) output.take();
  }
}

void Recorder::write_polished() {
  const std::string label = simulation_.polish();
  if (label.empty()) return;
  simulation_.check_state();
  write_fields(simulation_.view().written_names(), label, false);
}

Index Recorder::claim(const std::string& kind, Index number) {
  sets_.claim(kind, number, simulation_.timeline().time(), simulation_.timeline().nominal_time());
  return number;
}

std::string Recorder::label(Index number) const {
  return file_label(number, configuration_.build.label_digits);
}

std::set<std::string> Recorder::series_files() {
  std::set<std::string> files;
  for (const Row& row : series_rows(simulation_.view().flow())) files.insert(row.file);
  if (family().series(simulation_.view().flow()).stratification)
    files.insert(stratified_files.begin(), stratified_files.end());
  return files;
}

}  // namespace wraith
