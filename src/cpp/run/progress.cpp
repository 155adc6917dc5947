#include "run/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "io/fortran_format.hpp"
#include "support/text.hpp"

namespace wraith {

Progress::Progress(Simulation& simulation, const Console& console)
    : simulation_(simulation),
      console_(console),
      on_terminal_(::isatty(STDOUT_FILENO) != 0 && simulation.space().communicator().size() == 1),
      start_time_(simulation.timeline().time()) {
  simulation.space().profile() = {};
}

void Progress::update() {
  const double elapsed = watch_.seconds();
  if (elapsed < next_report_) return;
  next_report_ = elapsed + (on_terminal_ ? 0.25 : std::clamp(elapsed / 4, 5.0, 600.0));
  const Timeline& timeline = simulation_.timeline();
  const Index last = simulation_.configuration().schedule.last_step;
  const double left =
      elapsed * (timeline.time_at(last + 1) - timeline.time()) / (timeline.time() - start_time_);
  const std::string& limit = simulation_.step_control().limit();
  const std::string line =
      fmt::format("step {} of {}  t = {:.6g}  CFL {:.3f}{}  {} left", timeline.current_step() - 1,
                  last, timeline.time(), simulation_.step_control().courant(),
                  limit.empty() ? "" : "  limited by " + limit, describe_seconds(left));
  has_line_ = on_terminal_;
  on_terminal_ ? console_.overwrite(line) : console_.print(line);
}

void Progress::clear_line() {
  if (std::exchange(has_line_, false)) console_.overwrite("");
}

void Progress::finish(double setup_seconds) {
  clear_line();
  const double seconds = simulation_.space().communicator().maximum(watch_.seconds());
  const auto steps = static_cast<double>(simulation_.steps_taken());
  if (steps == 0) return;
  console_.print(fmt::format(
      "{} steps to t = {:.6g} in {}: {:.3g} s a step, {:.3g} million point-steps a second",
      simulation_.steps_taken(), simulation_.timeline().time(), describe_seconds(seconds),
      seconds / steps,
      static_cast<double>(simulation_.space().grid().points()) * steps / seconds / 1e6));
  if (const std::string limits = simulation_.step_control().describe_limits(); !limits.empty())
    console_.print(limits);
  if (const std::string cost = simulation_.step_control().describe_cost(); !cost.empty())
    console_.notice(cost);
  if (simulation_.configuration().output.benchmark > 0) report_benchmark(seconds, setup_seconds);
  simulation_.step_control().advise();
  const Resolution& worst = simulation_.watch_resolution();
  if (console_.is_quiet() && worst.is_poor())
    console_.warning("at its worst the run was " + worst.describe());
  console_.print("At its worst the run was " + worst.describe());
}

void Progress::report_benchmark(double seconds, double setup_seconds) const {
  const Configuration& configuration = simulation_.configuration();
  Space& space = simulation_.space();
  const Profile& profile = space.profile();
  const auto steps = static_cast<double>(simulation_.steps_taken());
  const double transforms = profile.seconds(Activity::transform);
  const double transposition = profile.seconds(Activity::transposition);
  const double continuation = profile.seconds(Activity::continuation);
  const auto part = [&](const char* name, double time) {
    console_.print(
        fmt::format("  {:<28}{:10.3e} s {:5.1f}%", name, time / steps, 100 * time / seconds));
  };
  console_.print("A step on the first rank, by phase:");
  part("column sweeps", profile.columns);
  part("plane sweeps", profile.planes);
  part("exchange, waiting included", profile.exchange);
  part("all else", seconds - profile.columns - profile.planes - profile.exchange);
  console_.print("Within the sweeps, from a sample of their batches:");
  part("Fourier transforms", transforms);
  part("changes of layout", transposition);
  part("continuation", continuation);
  console_.print(fmt::format("It sends {:.0f} bytes in {:.0f} messages a step.",
                             profile.bytes_sent / steps, profile.messages_sent / steps));

  const bool ghost = configuration.build.dialect == Dialect::ghost;
  std::vector<double> columns{static_cast<double>(std::clock() - processor_start_) / CLOCKS_PER_SEC,
                              seconds,
                              seconds,
                              transforms,
                              transposition,
                              profile.exchange};
  if (!ghost) {
    columns.insert(columns.end(), {continuation, profile.seconds(Activity::neumann),
                                   profile.seconds(Activity::robin)});
  }
  columns.push_back(transforms + transposition + continuation + profile.exchange);
  const Grid& grid = space.grid();
  std::string row =
      fmt::format("{:12}{:12}{:12}{:12}{:12}{:12}", grid.nx, grid.ny, grid.nz,
                  simulation_.steps_taken(), space.communicator().size(), space.settings().threads);
  constexpr Format number{25, 16, true};
  for (const double column : columns) row += number(column / steps);
  if (grid.is_planar) {
    row = fmt::format("{:12}{:12}{:12}", grid.nx, simulation_.steps_taken(),
                      space.communicator().size());
    for (const double column : {seconds, transforms, transposition}) row += number(column / steps);
  }
  if (configuration.output.benchmark == 2) {
    const std::string planning = number(setup_seconds / steps);
    row += "\n FFTW: Create_plan = " + planning + planning + planning;
  }
  space.communicator().on_root([&] {
    const Path path = configuration.output.text_directory / "benchmark.txt";
    if (!is_present(path) && !grid.is_planar) {
      append_to_file(
          path,
          fmt::format(" # nx ny nz nsteps nprocs nth TCPU TOMP TWTIME TFFT TTRA TCOM{} TTOT\n",
                      ghost ? "" : " TCONT TNEU TROB"));
    }
    append_to_file(path, row + "\n");
  });
}

}  // namespace wraith
