#include "run/session.hpp"

#include "run/checkpoints.hpp"
#include "run/preflight.hpp"
#include "run/run.hpp"

namespace wraith {
namespace {

bool has_same_ranks(MPI_Comm a, MPI_Comm b) {
  int relation = MPI_UNEQUAL;
  MPI_Comm_compare(a, b, &relation);
  return relation == MPI_IDENT || relation == MPI_CONGRUENT;
}

}  // namespace

SavedState::SavedState(Simulation& simulation) : communicator_(simulation.space().communicator()) {
  simulation.save(numbers_);
  for (const auto& [name, source] : simulation.stored_fields()) fields_.emplace(name, source());
}

Session::Session(const Request& request, bool resumes, const Communicator& communicator)
    : communicator_(communicator),
      console_(communicator, true),
      configuration_(read_configuration(request, communicator)),
      settings_(choose_settings(configuration_, communicator, console_)),
      resumes_(resumes) {
  for (const std::string& warning : configuration_.warnings) console_.warning(warning);
  if (!configuration_.user_directory.empty() &&
      !has_same_ranks(communicator.handle(), MPI_COMM_WORLD))
    refuse("fragments call MPI_COMM_WORLD, so --user needs all ranks");
  check_memory(configuration_, settings_, communicator, console_, false);
  const auto checkpoint =
      resumes ? open_checkpoint(configuration_, communicator, console_) : nullptr;
  simulation_ = std::make_unique<Simulation>(configuration_, settings_, communicator, console_,
                                             checkpoint.get());
  recorder_ = std::make_unique<Recorder>(*simulation_, console_);
  has_output_ = checkpoint != nullptr;
  if (checkpoint) recorder_->resume(checkpoint->numbers());
}

void Session::set_force_callback(std::function<void()> callback) {
  force_callback_ = std::move(callback);
  simulation_->set_force_callback(force_callback_);
}

void Session::fail_as_interrupted() const {
  fail(Status::interrupted, "interrupted at t = {:g}", simulation_->timeline().time());
}

void Session::refuse_while_running() const {
  if (is_running_)
    refuse("the callback of a run cannot step or restore; do that once the run has ended");
}

void Session::advance(double span) {
  refuse_while_running();
  const bool is_done = simulation_->advance(
      span, [&] { return asks_to_stop_ && communicator_.any(asks_to_stop_()); });
  simulation_->check_state();
  if (!is_done) fail_as_interrupted();
}

void Session::open_output() {
  if (has_output_) return;
  check_folders(configuration_, communicator_, true);
  recorder_->begin();
  has_output_ = true;
}

void Session::run(Index every, const std::function<void()>& observer) {
  refuse_while_running();
  require_last_step(configuration_);
  simulation_->check_state();
  open_output();
  RunOptions options;
  options.resumes = resumes_;
  options.caught_signal = [&] { return asks_to_stop_ && asks_to_stop_() ? 1 : 0; };
  options.observer_interval = every * simulation_->configuration().schedule.refinement;
  options.observer = observer;
  is_running_ = true;
  const std::unique_ptr<bool, void (*)(bool*)> ending(&is_running_,
                                                      [](bool* flag) { *flag = false; });
  if (!run_on(*simulation_, *recorder_, options, console_)) fail_as_interrupted();
}

void Session::write_output() {
  simulation_->check_state();
  open_output();
  recorder_->write("fields");
  recorder_->write("series");
}

void Session::write_checkpoint() {
  open_output();
  wraith::write_checkpoint(*simulation_, *recorder_, true);
}

void Session::restore(SavedState& state) {
  refuse_while_running();
  if (!has_same_ranks(state.communicator().handle(), communicator_.handle()))
    refuse("the state was saved on other ranks; move it there with a checkpoint");
  auto simulation =
      std::make_unique<Simulation>(configuration_, settings_, communicator_, console_, &state);
  auto recorder = std::make_unique<Recorder>(*simulation, console_);
  simulation->timeline().number_files_after(simulation_->timeline());
  simulation->set_force_callback(force_callback_);
  recorder->take_over(*recorder_);
  recorder_ = std::move(recorder);
  simulation_ = std::move(simulation);
}

}  // namespace wraith
