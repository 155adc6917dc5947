#include "run/recorder.hpp"

#include "compat/files/particle_output.hpp"
#include "io/netcdf_fields.hpp"
#include "io/raw_files.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr const char* statistics_file = "statistics.nc";
constexpr std::string_view series_prefix = "series:";
constexpr std::string_view statistics_prefix = "statistics:";

}  // namespace

Recorder::Recorder(Simulation& simulation, const Console& console)
    : simulation_(simulation),
      configuration_(simulation.configuration()),
      output_(configuration_.output),
      console_(console),
      communicator_(simulation.space().communicator()),
      statistics_(configuration_) {}

void Recorder::write_grid() {
  communicator_.on_root([&] {
    make_directory(output_.text_directory);
    write_coordinates(output_.text_directory, coordinates_of(configuration_.grid),
                      configuration_.grid.is_planar);
  });
}

void Recorder::begin() {
  if (output_.benchmark > 0) return;
  write_grid();
  const Schedule& schedule = configuration_.schedule;
  if (schedule.restart == 1 && configuration_.build.dialect == Dialect::specter) {
    write_set({"vx", "vy", "vz"}, label(0), false);
  }
  if (schedule.restart == 0 || schedule.resets_counters || schedule.statistics_interval == 0)
    return;
  communicator_.together([&] {
    for (const Path& folder : {output_.field_directory, output_.input_directory}) {
      const Path path = folder / statistics_file;
      if (!is_present(path)) continue;
      if (statistics_.continue_from(Statistics::read_sums(path))) {
        return console_.notice(
            fmt::format("adding to the {} samples in {}", statistics_.samples(), path.string()));
      }
      console_.notice(fmt::format("{} is of another grid or solver, so its sums do not carry on",
                                  path.string()));
    }
  });
}

void Recorder::resume(const NamedNumbers& numbers) {
  NamedNumbers sums;
  for (const auto& [name, values] : numbers) {
    if (starts_with(name, statistics_prefix)) sums[name.substr(statistics_prefix.size())] = values;
  }
  statistics_.continue_from(sums);
  write_grid();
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
}

void Recorder::save(NamedNumbers& numbers) {
  for (const auto& [name, values] : statistics_.sums())
    numbers[std::string(statistics_prefix) + name] = values;
  communicator_.on_root([&] {
    for (const std::string& file : series_files()) {
      const Path path = output_.text_directory / file;
      flush_file(path);
      numbers[std::string(series_prefix) + file] = {
          static_cast<double>(std::max<Index>(0, file_bytes(path)))};
    }
  });
}

void Recorder::take_over(const Recorder& other) {
  statistics_.continue_from(other.statistics_.sums());
  samples_written_ = other.samples_written_;
}

void Recorder::write_due() {
  Timeline& timeline = simulation_.timeline();
  if (!timeline.is_on_step()) return;
  const Index step = timeline.step();
  const auto is_due = [&](bool due) {
    if (due) simulation_.check_state();
    return due;
  };
  Space& space = simulation_.space();
  if (is_due(timeline.statistics_due(step)))
    statistics_.add_sample(space, simulation_.state(), timeline.time());
  if (is_due(timeline.fields_due(step))) {
    write_statistics();
    write_fields(timeline.next_field_number());
  }
  if (is_due(timeline.particles_due(step))) {
    for (const Swarm& swarm : simulation_.swarms())
      write_particles(swarm, simulation_.flow(), step, timeline.nominal_time());
  }
  if (is_due(timeline.series_due(step))) {
    write_series();
    simulation_.add_to_running_sums();
  }
  if (is_due(timeline.spectra_due(step))) write_spectral_output(timeline.next_spectrum_number());
  if (!is_due(timeline.transfers_due(step) && simulation_.family().transfers != nullptr)) return;
  if (configuration_.solver.has(Solver::transfers_by_difference)) {
    before_step_ = measure_transfers();
  } else {
    write_spectra(space, measure_transfers(), timeline.spectrum_number());
  }
}

void Recorder::write_after_step() {
  if (before_step_.empty()) return;
  simulation_.check_state();
  Spectra changes = measure_transfers();
  for (Index i = 0; i < length(changes); ++i) {
    std::vector<double>& sums = changes[i].sums[0];
    for (Index bin = 0; bin < length(sums); ++bin)
      sums[bin] = (sums[bin] - before_step_[i].sums[0][bin]) / simulation_.state().last_dt;
  }
  before_step_.clear();
  write_spectra(simulation_.space(), changes, simulation_.timeline().spectrum_number());
}

void Recorder::write_polished() {
  const std::string label = simulation_.polish();
  if (label.empty()) return;
  simulation_.check_state();
  write_fields(label, false);
}

Spectra Recorder::measure_transfers() {
  Spectra measured;
  simulation_.observe([&](const ReportedFlow& flow) {
    measured =
        measure(*flow.space, bins(),
                simulation_.family().transfers(flow, simulation_.system().right_sides(flow)));
  });
  return measured;
}

Bins Recorder::bins() const {
  return {configuration_.grid, configuration_.precision, output_.shell_width};
}

void Recorder::write_spectra(Space& space, const Spectra& spectra, Index number) {
  wraith::write_spectra(space, bins(), spectra, output_.text_directory, output_.field_directory,
                        label(number));
}

void Recorder::write_spectral_output(Index number) {
  simulation_.observe([&](const ReportedFlow& flow) {
    Space& space = *flow.space;
    const SpectralOutput output = simulation_.family().spectra(flow);
    write_spectra(space, output.spectra, number);
    if (output.stratification)
      write_stratified_profiles(space, *output.stratification, output_.text_directory,
                                label(number));
    for (const auto& [name, field] : output.mode_planes)
      write_mode_planes(space, field, (output_.field_directory / name).string(), label(number));
  });
}

std::string Recorder::label(Index number) const {
  return file_label(number, configuration_.build.label_digits);
}

void Recorder::write_fields(Index number) { write_fields(label(number), output_.netcdf); }

void Recorder::write_fields(const std::string& label, bool netcdf) {
  std::vector<std::string> names = simulation_.derived_names();
  for (const std::string& name : simulation_.field_names()) names.push_back(name);
  write_set(names, label, netcdf);
}

void Recorder::write_set(const std::vector<std::string>& names, const std::string& label,
                         bool netcdf) {
  const SlabLayout layout = SlabLayout::of(simulation_.space());
  FileSet set(communicator_, output_.field_directory, label);
  std::optional<NetcdfFieldWriter> writer;
  if (netcdf) {
    const Build& build = configuration_.build;
    writer.emplace(layout, set.adopt(netcdf_name(output_.field_directory, label)),
                   FieldDescription{coordinates_of(build.grid),
                                    simulation_.timeline().time(),
                                    configuration_.input_text,
                                    {{"dialect", dialect_name(build.dialect)},
                                     {"solver", build.solver_name},
                                     {"options", describe_as_flags(build)}},
                                    build.grid.is_planar});
  }
  for (const std::string& name : names) {
    const RealArray slab = simulation_.real_field(name);
    set.write(layout, name, slab, configuration_.build.posix_io);
    if (writer) writer->write(name, slab);
  }
  if (writer) writer->close();
  set.publish();
}

Rows Recorder::series_rows(const ReportedFlow& flow) const {
  Rows rows = simulation_.family().series(flow).rows;
  if (configuration_.equations.flow_rate) {
    const Mean mean_force{itself(flow.force("v")[x_axis])};
    rows.push_back({"flowrate.txt", {{"driving_force", {24, 16, true}, mean_force}}});
  }
  return rows;
}

std::set<std::string> Recorder::series_files() {
  std::set<std::string> files;
  for (const Row& row : series_rows(simulation_.flow())) files.insert(row.file);
  if (simulation_.family().series(simulation_.flow()).stratification)
    files.insert(stratified_files.begin(), stratified_files.end());
  return files;
}

void Recorder::write_series() {
  Rows rows = simulation_.measure_rows([&](const ReportedFlow& flow) { return series_rows(flow); });
  if (const auto stratification = simulation_.family().series(simulation_.flow()).stratification)
    rows = rows + stratified_rows(stratified_profiles(simulation_.space(), *stratification));
  append_rows(communicator_, rows, time_format(configuration_.build.dialect),
              output_.text_directory, simulation_.timeline().nominal_time());
}

void Recorder::write_statistics() {
  if (output_.benchmark > 0 ||
      std::exchange(samples_written_, statistics_.samples()) == statistics_.samples())
    return;
  communicator_.on_root([&] { statistics_.write(output_.field_directory / statistics_file); });
}

}  // namespace wraith
