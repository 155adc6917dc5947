#include "run/run.hpp"

#include "run/checkpoints.hpp"
#include "run/disk_estimate.hpp"
#include "run/equations_text.hpp"
#include "run/preflight.hpp"
#include "run/progress.hpp"
#include "support/machine.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Decides, for all ranks alike, when to stop early.
class StopWatcher {
 public:
  StopWatcher(const RunOptions& options, Communicator communicator)
      : options_(options), communicator_(std::move(communicator)) {}

  /// Why the run should stop before its next step, or nothing.
  std::string reason(double walltime) {
    const double now = watch_.seconds();
    if (last_poll_ > 0) longest_turn_ = std::max(longest_turn_, now - last_poll_);
    last_poll_ = now;
    // Leave time for one more turn of the loop, and for a checkpoint that takes a few.
    const bool is_late = walltime > 0 && now + 3 * longest_turn_ >= walltime;
    std::vector<double> flags{static_cast<double>(options_.caught_signal()), is_late ? 1.0 : 0.0};
    communicator_.maximum(flags);
    if (flags[0] > 0) return fmt::format("signal {}", flags[0]);
    return flags[1] > 0 ? "the walltime of " + describe_seconds(walltime) : "";
  }

  double seconds() const { return watch_.seconds(); }

 private:
  const RunOptions& options_;
  Communicator communicator_;
  Stopwatch watch_;
  double last_poll_ = 0;
  double longest_turn_ = 0;
};

/// What the start leaves to the loop.
struct LoopStart {
  bool resumed;
  bool keeps_checkpoints;
  bool newest_is_whole;
};

bool step_to_the_end(Simulation& simulation, Recorder& recorder, LoopStart start,
                     const RunOptions& options, StopWatcher& watcher, const Console& console) {
  const Schedule& schedule = simulation.configuration().schedule;
  const bool writes = simulation.configuration().output.benchmark == 0;
  Timeline& timeline = simulation.timeline();
  Index saved_at = start.resumed ? 0 : -1;
  const auto save = [&] {
    if (!writes || std::exchange(saved_at, simulation.steps_taken()) == simulation.steps_taken())
      return;
    write_checkpoint(simulation, recorder, std::exchange(start.newest_is_whole, true));
  };
  recorder.records().open();
  // With a checkpoint from before the first row, no resumed run can write a row twice.
  if (start.keeps_checkpoints) save();

  simulation.prepare();
  const double setup_seconds = watcher.seconds();
  const CoreBinding binding(simulation.space().settings().threads);
  Progress progress(simulation, console);
  std::string reason;
  while (timeline.current_step() <= schedule.last_step) {
    if (timeline.is_on_step() && timeline.is_due("checkpoint", timeline.step())) save();
    simulation.update_forces();
    recorder.write_due();
    const Index every = options.observer_interval;
    const Index observed = every > 0 ? 1 + divide_up(timeline.current_step(), every) * every : 0;
    simulation.step(every > 0 ? std::min(observed, schedule.last_step + 1)
                              : schedule.last_step + 1);
    recorder.write_after_step();
    if (timeline.step() == observed && timeline.is_on_step()) options.observer();
    progress.update();
    if (reason = watcher.reason(schedule.walltime); !reason.empty()) break;
  }
  simulation.check_state();
  const bool is_early = timeline.current_step() <= schedule.last_step;
  recorder.records().close();
  if (is_early || start.keeps_checkpoints) save();
  recorder.write_statistics();
  progress.finish(setup_seconds);
  if (!is_early && writes) recorder.write_polished();
  if (is_early) {
    console.print(fmt::format("Stopped by {} before step {}{}", reason, timeline.current_step(),
                              writes ? ", with a checkpoint; go on with --resume" : ""));
  }
  return !is_early;
}

}  // namespace

bool run_on(Simulation& simulation, Recorder& recorder, const RunOptions& options,
            const Console& console) {
  StopWatcher watcher(options, simulation.communicator());
  require_last_step(simulation.configuration());
  const bool keeps_checkpoints =
      options.resumes || simulation.configuration().schedule.checkpoint_interval > 0;
  return step_to_the_end(simulation, recorder, {false, keeps_checkpoints, true}, options, watcher,
                         console);
}

void run(const Request& request, const RunOptions& options, const Communicator& communicator) {
  StopWatcher watcher(options, communicator);
  const Console console(communicator);
  const Configuration configuration = read_configuration(request, communicator);
  require_last_step(configuration);
  const SpaceSettings settings = choose_settings(configuration, communicator, console);
  print_summary(configuration, settings, communicator, console);
  for (const std::string& notice : configuration.notices) console.notice(notice);
  for (const std::string& warning : configuration.warnings) console.warning(warning);
  const std::string binding = describe_poor_binding(settings.threads, communicator);
  if (!binding.empty()) console.warning(binding);

  check_memory(configuration, settings, communicator, console, options.only_checks);
  std::unique_ptr<CheckpointReader> checkpoint;
  if (options.resumes) checkpoint = open_checkpoint(configuration, communicator, console);
  if (!checkpoint) check_start(configuration, communicator, console);
  check_folders(configuration, communicator, !options.only_checks);
  if (options.only_checks) {
    if (!configuration.user_directory.empty())
      prepare_plug_in(configuration, communicator, console);
    if (!checkpoint) check_particle_files(configuration, communicator, console);
    console.print(describe_disk(configuration));
    console.print("The equations:\n  " + join(describe_equations(configuration), "\n  "));
    console.print("The input is in order.");
    return;
  }

  Simulation simulation(configuration, settings, communicator, console, checkpoint.get());
  simulation.check_state();
  Recorder recorder(simulation, console);
  const Timeline& timeline = simulation.timeline();
  const Schedule& schedule = configuration.schedule;
  const LoopStart start{checkpoint != nullptr, options.resumes || schedule.checkpoint_interval > 0,
                        !checkpoint || checkpoint->path() == checkpoint_paths(configuration)[0]};
  if (checkpoint) {
    console.print(fmt::format("Resuming from {} at step {} (t = {:g})", checkpoint->path().string(),
                              timeline.current_step(), timeline.time()));
    recorder.resume(checkpoint->numbers());
    checkpoint.reset();
  } else {
    recorder.begin();
  }
  if (timeline.current_step() > schedule.last_step) {
    console.notice(fmt::format(
        "nothing is left to do: the run is at step {}, and step is {}; raise it to go on",
        timeline.current_step(), schedule.last_step / schedule.refinement));
  }
  step_to_the_end(simulation, recorder, start, options, watcher, console);
}

}  // namespace wraith
