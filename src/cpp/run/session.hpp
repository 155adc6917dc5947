#pragma once

#include "run/recorder.hpp"

namespace wraith {

/// A checkpoint in memory. Each rank keeps its own share.
class SavedState final : public StoredState {
 public:
  explicit SavedState(Simulation& simulation);

  std::string name() const override { return "the saved state"; }
  const NamedNumbers& numbers() const override { return numbers_; }
  bool has_field(const std::string& name) const override { return fields_.count(name) > 0; }
  ColumnList read_field(const std::string& name) override { return fields_.at(name); }
  const Communicator& communicator() const { return communicator_; }

 private:
  Communicator communicator_;
  NamedNumbers numbers_;
  std::map<std::string, ColumnList> fields_;
};

/// A simulation that a program drives, with its output. Every call is collective.
class Session {
 public:
  Session(const Request& request, bool resumes, const Communicator& communicator);

  Simulation& simulation() { return *simulation_; }
  const Recorder& recorder() const { return *recorder_; }

  void set_force_callback(std::function<void()> callback);
  /// Each rank's `asks` is polled after every step, and any may ask all to stop.
  void set_interrupt(std::function<bool()> asks) { asks_to_stop_ = std::move(asks); }

  void advance(double span);
  /// To the input's last step, with its outputs. It calls `observer` after every so many nominal
  /// steps.
  void run(Index every = 0, const std::function<void()>& observer = {});
  void write_output();
  void write_checkpoint();
  /// Files are left as they are, and their numbers go on. A failure changes nothing.
  void restore(SavedState& state);

 private:
  void open_output();
  void refuse_while_running() const;
  [[noreturn]] void fail_as_interrupted() const;

  Communicator communicator_;
  Console console_;
  Configuration configuration_;  // as it was read
  SpaceSettings settings_;
  bool resumes_;
  std::unique_ptr<Simulation> simulation_;
  std::unique_ptr<Recorder> recorder_;
  std::function<void()> force_callback_;
  std::function<bool()> asks_to_stop_;
  bool has_output_ = false;
  bool is_running_ = false;
};

}  // namespace wraith
