#include "run/timeline.hpp"

#include <cmath>

namespace wraith {

Timeline::Timeline(const Configuration& configuration)
    : schedule_(configuration.schedule),
      adapts_(configuration.discretisation.adapts()),
      cadences_(configuration.cadences) {
  if (configuration.build.dialect != Dialect::ghost) schedule_.spectrum_interval = 0;
  for (const Record& record : configuration.records) clocks_.push_back(record.clock);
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

/// Nothing is written for the instant of a restart, since the run before has done that.
bool Timeline::is_due(const std::string& output, Index step) const {
  const auto found = cadences_.find(output);
  if (found == cadences_.end()) return false;
  const Cadence& cadence = found->second;
  return cadence.interval > 0 && (step - origin_of(cadence)) % cadence.interval == 0 &&
         (cadence.repeats_restart || step >= first_output_) &&
         time_at(step) >= cadence.start - 1e-6 * schedule_.dt;
}

bool Timeline::is_approaching(const std::string& output, Index step) const {
  for (Index ahead = 1; cadences_.count(output) > 0 && ahead <= cadences_.at(output).approach;
       ++ahead) {
    if (is_due(output, step + ahead)) return true;
  }
  return false;
}

bool Timeline::has_need(bool Cadence::*need, Index step) const {
  return std::any_of(cadences_.begin(), cadences_.end(), [&](const auto& pair) {
    return pair.second.*need && is_due(pair.first, step);
  });
}

std::array<double, 2> Timeline::span_of_instant() const {
  const double reach = adapts_ ? 0 : schedule_.dt / 2;
  return {time() - reach + (adapts_ ? -slack() : slack()), time() + reach + slack()};
}

std::pair<double, Index> Timeline::next_record() const {
  double next = HUGE_VAL;
  for (const Clock& clock : clocks_) next = std::min(next, clock.next_after(time() + slack()));
  const double steps = (next - time_at(step_)) / schedule_.dt;
  if (!adapts_ || !(steps < 1e15)) return {HUGE_VAL, 0};
  const Index nearest = step_ + std::llround(steps);
  return {next, std::abs(time_at(nearest) - next) < slack() / 2 ? nearest : 0};
}

double Timeline::time_until_record() const {
  const auto [next, step] = next_record();
  return step > 0 ? HUGE_VAL : next - time();
}

Index Timeline::next_stop(Index limit) const {
  if (!adapts_) return step_ + 1;
  const Index now = current_step();
  for (const auto& [name, cadence] : cadences_) {
    for (Index before = 0; before <= cadence.approach && cadence.interval > 0; ++before)
      limit = std::min(
          limit, now + cadence.interval - (now - origin_of(cadence) + before) % cadence.interval);
  }
  if (const Index record = next_record().second; record > 0) limit = std::min(limit, record);
  if (next_forcing_ > now) limit = std::min(limit, next_forcing_);
  return limit;
}

void Timeline::change_dt(const Schedule& schedule, bool relabels) {
  const double now = time();
  const double offset = offset_;
  lead_ *= schedule.dt / schedule_.dt;
  schedule_.dt = schedule.dt;
  schedule_.forcing_interval = schedule.forcing_interval;
  set_time(now);
  if (relabels) label_shift_ += offset - offset_;
}

std::map<std::string, double> Timeline::counters() const {
  const auto since = [&](const char* output, Index interval, Index origin) {
    if (is_due(output, step_)) return interval;
    return interval > 0 ? (step_ - origin) % interval : step_ - origin;
  };
  const std::map<std::string, Index> whole{
      {"tind", field_number_},
      {"sind", spectrum_number_},
      {"timet", since("fields", schedule_.field_interval, origin_)},
      {"timec", since("series", schedule_.series_interval, 1)},
      {"times", since("spectra", schedule_.spectrum_interval, 1)},
      {"timef", step_ - last_forcing_}};
  return {whole.begin(), whole.end()};
}

void Timeline::forcing_updated() {
  last_forcing_ = step_;
  next_forcing_ = schedule_.forcing_interval > 0 ? step_ + schedule_.forcing_interval : 0;
}

void Timeline::save(NamedNumbers& numbers) const {
  numbers["particle_number"] = {static_cast<double>(particle_number_)};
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
  if (numbers.count("particle_number") > 0) particle_number_ = whole("particle_number", 0);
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
