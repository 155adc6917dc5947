#pragma once

#include "compat/configuration.hpp"
#include "io/checkpoint_file.hpp"

namespace wraith {

/// Where a run is in time, and what falls due when.
///
/// Everything is scheduled in nominal steps of the input's dt. A run that adapts its own steps
/// stays at the last nominal one where something fell due, with a growing `lead`, until it lands
/// on the next.
class Timeline {
 public:
  explicit Timeline(const Configuration& configuration);

  Index step() const { return step_; }
  double lead() const { return lead_; }
  double time() const { return time_at(step_) + lead_; }
  double time_at(Index step) const {
    return offset_ + static_cast<double>(step - 1) * schedule_.dt;
  }
  /// The time in the text files. Upstream writes (t - 1) dt, even after a fragment has changed dt.
  double nominal_time() const { return time() + label_shift_; }
  /// The nominal step that the time lies in.
  Index current_step() const { return step_ + static_cast<Index>(lead_ / schedule_.dt); }
  bool is_on_step() const { return lead_ == 0; }

  bool fields_due(Index step) const { return is_output(step, schedule_.field_interval, origin_); }
  bool series_due(Index step) const { return is_output(step, schedule_.series_interval, 1); }
  bool spectra_due(Index step) const { return is_output(step, schedule_.spectrum_interval, 1); }
  bool particles_due(Index step) const {
    return is_output(step, schedule_.particle_interval, origin_);
  }
  /// Whether particles are due one or two steps later.
  bool precedes_particles(Index step) const {
    return particles_due(step + 1) || particles_due(step + 2);
  }
  bool transfers_due(Index step) const;
  bool statistics_due(Index step) const;
  bool checkpoint_due(Index step) const {
    return is_multiple(step, schedule_.checkpoint_interval, 1);
  }
  bool forcing_due(Index step) const { return step == next_forcing_; }

  /// The next nominal step on which the run must land, `limit` at the latest.
  Index next_stop(Index limit) const;

  double time_until(Index step) const {
    return static_cast<double>(step - step_) * schedule_.dt - lead_;
  }
  /// `landing` is the nominal step that this reaches, or 0 if it ends between two.
  void advance(double dt, Index landing) {
    lead_ = landing > 0 ? 0 : lead_ + dt;
    if (landing > 0) step_ = landing;
  }

  /// Changes the clock, and not the count of steps.
  void set_time(double now) { offset_ += now - time(); }
  /// From this step on.
  void change_dt(double dt);
  /// The counters of upstream's main program, before this instant's outputs.
  std::map<std::string, double> counters() const;

  void forcing_updated();
  /// Nominal steps since then.
  double forcing_age() const {
    return static_cast<double>(step_ - last_forcing_) + lead_ / schedule_.dt;
  }

  Index next_field_number() { return ++field_number_; }
  Index next_spectrum_number() { return ++spectrum_number_; }
  Index spectrum_number() const { return spectrum_number_; }

  /// Goes on with the file numbers of another, so that none of its files is replaced.
  void number_files_after(const Timeline& other) {
    field_number_ = other.field_number_;
    spectrum_number_ = other.spectrum_number_;
  }

  void save(NamedNumbers& numbers) const;
  /// Keeps the time continuous if dt or mult has changed.
  void restore(const NamedNumbers& numbers);

 private:
  static bool is_multiple(Index step, Index interval, Index origin) {
    return interval > 0 && (step - origin) % interval == 0;
  }
  /// Nothing is written for the instant of a restart, since the run before has done that.
  bool is_output(Index step, Index interval, Index origin) const {
    return writes_ && step >= first_output_ && is_multiple(step, interval, origin);
  }

  Schedule schedule_;
  bool adapts_;
  bool writes_;
  bool writes_transfers_;
  bool keeps_history_;
  Index step_ = 1;
  double lead_ = 0;
  double offset_ = 0;
  double label_shift_ = 0;
  Index origin_ = 1;
  Index first_output_ = 1;
  Index field_number_ = 0;
  Index spectrum_number_ = 0;
  Index last_forcing_ = 1;
  Index next_forcing_ = 0;  // 0 for never
};

}  // namespace wraith
