#include "run/timeline.hpp"

#include <cmath>

namespace wraith {

Timeline::Timeline(const Configuration& configuration)
    : schedule_(configuration.schedule),
      adapts_(configuration.discretisation.adapts()),
      writes_(configuration.output.benchmark == 0),
      writes_transfers_(writes_ && configuration.output.transfers),
      keeps_history_(!configuration.particles.empty() && configuration.particles[0].keeps_history) {
  if (configuration.build.dialect != Dialect::ghost) schedule_.spectrum_interval = 0;
  if (!writes_) schedule_.checkpoint_interval = 0;
  const bool updates = configuration.updates_forces();
  next_forcing_ = updates ? 1 : 0;
  if (schedule_.restart == 0) return;

  const Index first =
      static_cast<Index>((schedule_.restart - 1) * static_cast<double>(schedule_.field_interval)) +
      1;
  if (!schedule_.resets_counters) {
    step_ = origin_ = first;
    first_output_ = first + 1;
    field_number_ = static_cast<Index>(schedule_.restart);
    if (schedule_.spectrum_interval > 0)
      spectrum_number_ = (first - 1) / schedule_.spectrum_interval + 1;
  }
  const Index period = schedule_.forcing_interval;
  last_forcing_ = step_ - (period > 0 ? (first - 1) % period : 0);
  next_forcing_ = updates && period > 0 ? last_forcing_ + period : 0;
}

bool Timeline::transfers_due(Index step) const {
  return writes_transfers_ && is_multiple(step, schedule_.spectrum_interval, 1);
}

bool Timeline::statistics_due(Index step) const {
  return is_multiple(step, schedule_.statistics_interval, 1) &&
         time_at(step) >= schedule_.statistics_start - 1e-6 * schedule_.dt;
}

Index Timeline::next_stop(Index limit) const {
  if (!adapts_) return step_ + 1;
  const Index now = current_step();
  const auto consider = [&](Index interval, Index origin) {
    if (interval > 0) limit = std::min(limit, now + interval - (now - origin) % interval);
  };
  if (writes_) {
    consider(schedule_.field_interval, origin_);
    consider(schedule_.series_interval, 1);
    consider(schedule_.spectrum_interval, 1);
    for (Index before = 0; before <= (keeps_history_ ? 2 : 0); ++before)
      consider(schedule_.particle_interval, origin_ - before);
  }
  consider(schedule_.statistics_interval, 1);
  consider(schedule_.checkpoint_interval, 1);
  if (next_forcing_ > now) limit = std::min(limit, next_forcing_);
  return limit;
}

void Timeline::change_dt(double dt) {
  const double jump = static_cast<double>(step_ - 1) * (dt - schedule_.dt);
  offset_ -= jump;
  label_shift_ += jump;
  schedule_.dt = dt;
}

std::map<std::string, double> Timeline::counters() const {
  const auto since = [&](Index interval, Index origin) {
    if (is_output(step_, interval, origin)) return interval;
    return interval > 0 ? (step_ - origin) % interval : step_ - origin;
  };
  const std::map<std::string, Index> whole{{"tind", field_number_},
                                           {"sind", spectrum_number_},
                                           {"timet", since(schedule_.field_interval, origin_)},
                                           {"timec", since(schedule_.series_interval, 1)},
                                           {"times", since(schedule_.spectrum_interval, 1)},
                                           {"timef", step_ - last_forcing_}};
  return {whole.begin(), whole.end()};
}

void Timeline::forcing_updated() {
  last_forcing_ = step_;
  next_forcing_ = schedule_.forcing_interval > 0 ? step_ + schedule_.forcing_interval : 0;
}

void Timeline::save(NamedNumbers& numbers) const {
  const std::array steps{step_, origin_, first_output_, last_forcing_, next_forcing_};
  const std::array counts{field_number_, spectrum_number_, schedule_.refinement};
  numbers["steps"].assign(steps.begin(), steps.end());
  numbers["counts"].assign(counts.begin(), counts.end());
  numbers["times"] = {schedule_.dt, offset_, lead_, label_shift_};
}

void Timeline::restore(const NamedNumbers& numbers) {
  const auto whole = [&](const char* name, int i) {
    return static_cast<Index>(numbers.at(name).at(i));
  };
  const Index old_refinement = whole("counts", 2);
  const auto rescaled = [&](int i) {
    return (whole("steps", i) - 1) * schedule_.refinement / old_refinement + 1;
  };
  const bool updates = next_forcing_ != 0;
  step_ = rescaled(0);
  origin_ = rescaled(1);
  first_output_ = origin_ + whole("steps", 2) - whole("steps", 1);
  last_forcing_ = rescaled(3);
  next_forcing_ = updates ? std::max(step_, rescaled(4)) : 0;
  if (whole("steps", 4) == 0 && schedule_.forcing_interval == 0) next_forcing_ = 0;
  field_number_ = whole("counts", 0);
  spectrum_number_ = whole("counts", 1);

  const std::vector<double>& times = numbers.at("times");
  offset_ = times.at(1);
  lead_ = times.at(2);
  label_shift_ = times.size() > 3 ? times[3] : 0;
  if (times[0] != schedule_.dt || old_refinement != schedule_.refinement) {
    const double then = offset_ + static_cast<double>(whole("steps", 0) - 1) * times[0] + lead_;
    lead_ *= schedule_.dt / times[0] * static_cast<double>(schedule_.refinement) /
             static_cast<double>(old_refinement);
    offset_ += then - time();
  }
  if (!adapts_ && lead_ >= schedule_.dt) {  // the run had been adapting its steps
    step_ = current_step();
    lead_ = std::fmod(lead_, schedule_.dt);
  }
}

}  // namespace wraith
