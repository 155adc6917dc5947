// SPECTER's and GHOST's files, as outputs. Reader::schedule_outputs gives their cadences.

#include "io/netcdf_fields.hpp"
#include "io/raw_files.hpp"
#include "problem/typed/terms.hpp"
#include "run/recorder.hpp"

namespace wraith {

std::vector<Output> Recorder::presets() {
  Timeline& timeline = simulation_.timeline();
  const auto view = [this] { return simulation_.view(); };
  return {
      {"statistics", [this] { return &statistics_; },
       [](StatisticsKeeper* keeper) { keeper->add_sample(); }},
      // Fields and particles are reduced one file at a time, as they are written.
      {"fields", [=] { return view().written_names(); },
       [this, &timeline](const std::vector<std::string>& names) {
         statistics_.write();
         records_.flush();
         describe_run();
         write_fields(names, label(claim("fields", timeline.next_field_number())), output_.netcdf);
       }},
      {"particles", [=] { return view().flow(); },
       [this, &timeline](const ReportedFlow& flow) {
         const Index number = claim("particles", timeline.next_particle_number());
         for (const Swarm& swarm : simulation_.populations().swarms())
           write_particles(swarm, flow, number, timeline.step(), timeline.nominal_time(), console_);
       }},
      {"series", [this] { return measure_series(); },
       [this, &timeline](const Rows& rows) {
         append_rows(communicator_, rows, time_format(configuration_.build.dialect),
                     output_.text_directory, timeline.nominal_time());
       }},
      {"time means", view, [](const NamedView& now) { now.add_to_running_sums(); }},
      {"spectra", view,
       [this, &timeline](const NamedView& now) {
         const Index number = claim("spectra", timeline.next_spectrum_number());
         now.observe([&](const ReportedFlow& flow) {
           write_spectral_output(spectral_output_of(flow), *flow.space, number);
         });
       }},
      {"transfers", [this] { return measure_transfers(); },
       [this, &timeline](const Spectra& spectra) {
         if (configuration_.solver.has(Solver::transfers_by_difference)) {
           before_step_ = spectra;
         } else if (!spectra.empty()) {
           write_spectra(simulation_.space(), spectra, timeline.spectrum_number());
         }
       }},
  };
}

Rows Recorder::series_rows(const ReportedFlow& flow) const {
  Rows rows = family().series(flow).rows + rows_of_added_unknowns(flow);
  if (configuration_.equations.flow_rate) {
    const Mean mean_force{itself(flow.force("v")[x_axis])};
    rows.push_back({"flowrate.txt", {{"driving_force", {24, 16, true}, mean_force}}});
  }
  return rows;
}

Rows Recorder::measure_series() {
  const NamedView view = simulation_.view();
  Rows rows = view.measure_rows([&](const ReportedFlow& flow) { return series_rows(flow); });
  if (const auto stratification = family().series(view.flow()).stratification)
    rows = rows + stratified_rows(stratified_profiles(simulation_.space(), *stratification));
  return rows;
}

Spectra Recorder::measure_transfers() {
  Spectra measured;
  if (family().transfers == nullptr) return measured;
  simulation_.view().observe([&](const ReportedFlow& flow) {
    measured = measure(*flow.space, bins(), family().transfers(flow, right_sides_of(flow)));
  });
  return measured;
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

Bins Recorder::bins() const {
  return {configuration_.grid, configuration_.precision, output_.shell_width};
}

void Recorder::write_spectra(Space& space, const Spectra& spectra, Index number) {
  wraith::write_spectra(space, bins(), spectra, output_.text_directory, output_.field_directory,
                        label(number));
}

void Recorder::write_fields(const std::vector<std::string>& names, const std::string& label,
                            bool netcdf) {
  const SlabLayout layout = SlabLayout::of(simulation_.space());
  FileSet set(communicator_, output_.field_directory, label);
  std::optional<NetcdfFieldWriter> writer;
  if (netcdf) {
    const Build& build = configuration_.build;
    writer.emplace(layout, set.adopt(netcdf_name(output_.field_directory, label)),
                   FieldDescription{coordinates_of(configuration_.grid),
                                    simulation_.timeline().time(),
                                    configuration_.input_text,
                                    {{"dialect", dialect_name(build.dialect)},
                                     {"solver", build.solver_name},
                                     {"options", describe_as_flags(build)}},
                                    build.grid.is_planar});
  }
  for (const std::string& name : names) {
    const RealArray slab = simulation_.view().real_field(name);
    set.write(layout, name, slab, configuration_.build.posix_io);
    if (writer) writer->write(name, slab);
  }
  if (writer) writer->close();
  set.publish();
}

void Recorder::write_spectral_output(const SpectralOutput& output, Space& space, Index number) {
  write_spectra(space, output.spectra, number);
  if (output.stratification)
    write_stratified_profiles(space, *output.stratification, output_.text_directory, label(number));
  for (const auto& [name, field] : output.mode_planes)
    write_mode_planes(space, field, (output_.field_directory / name).string(), label(number));
}

}  // namespace wraith
