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

  /// Whether the output of that name falls due at a step.
  bool is_due(const std::string& output, Index step) const;
  /// Whether it does so within the steps of its approach.
  bool is_approaching(const std::string& output, Index step) const;
  /// Whether any output that falls due there has that need.
  bool has_need(bool Cadence::*need, Index step) const;
  /// The span of time that this instant stands for. A fixed step takes the instants of a clock that
  /// are nearest to it, and one that adapts lands on them.
  std::array<double, 2> span_of_instant() const;
  bool forcing_due(Index step) const { return step == next_forcing_; }

  /// The next nominal step on which the run must land, `limit` at the latest.
  Index next_stop(Index limit) const;

  /// To the next instant of a record that a run must land on, unless that is a nominal step.
  double time_until_record() const;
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
  /// From this instant on, which keeps its place between two nominal steps. With `relabels`, the
  /// text files count all earlier steps as if they had been of the new length.
  void change_dt(const Schedule& schedule, bool relabels);
  /// The counters of upstream's main program, before this instant's outputs.
  std::map<std::string, double> counters() const;

  void forcing_updated();
  /// Nominal steps since then, at a time `later` than now.
  double forcing_age(double later) const {
    return static_cast<double>(step_ - last_forcing_) + (lead_ + later) / schedule_.dt;
  }

  Index field_number() const { return field_number_; }
  Index next_field_number() { return ++field_number_; }
  Index next_particle_number() { return ++particle_number_; }
  void number_particles_after(Index number) { particle_number_ = number; }
  Index next_spectrum_number() { return ++spectrum_number_; }
  Index spectrum_number() const { return spectrum_number_; }

  /// Goes on with the file numbers of another, so that none of its files is replaced.
  void number_files_after(const Timeline& other) {
    particle_number_ = std::max(particle_number_, other.particle_number_);
    field_number_ = other.field_number_;
    spectrum_number_ = other.spectrum_number_;
  }

  void save(NamedNumbers& numbers) const;
  /// Keeps the time continuous if dt or mult has changed.
  void restore(const NamedNumbers& numbers);

 private:
  /// Two times that differ by less are one instant.
  double slack() const { return 1e-7 * schedule_.dt + 1e-14 * std::abs(time()); }
  /// The time of that next instant, and its nominal step or else 0.
  std::pair<double, Index> next_record() const;
  Index origin_of(const Cadence& cadence) const {
    return cadence.counts_from_restart ? origin_ : 1;
  }

  Schedule schedule_;
  bool adapts_;
  Cadences cadences_;
  std::vector<Clock> clocks_;  // of the records
  Index step_ = 1;
  double lead_ = 0;
  double offset_ = 0;
  double label_shift_ = 0;
  Index origin_ = 1;
  Index first_output_ = 1;
  Index field_number_ = 0;
  Index spectrum_number_ = 0;
  Index particle_number_ = 0;
  Index last_forcing_ = 1;
  Index next_forcing_ = 0;  // 0 for never
};

}  // namespace wraith
