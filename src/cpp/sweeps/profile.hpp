#pragma once

#include <array>
#include <optional>

#include "support/stopwatch.hpp"

namespace wraith {

/// Work inside the sweeps that is timed apart.
enum class Activity { transform, transposition, continuation, neumann, robin, whole_batch };

/// Seconds spent on each activity in a sample of the batches, since reading the clock in all of
/// them would slow the step.
class Samples {
 public:
  void begin_batch() { active_ = batches_++ % period == 0; }

  std::optional<Timed> time(Activity activity) {
    if (!active_) return std::nullopt;
    return std::optional<Timed>(std::in_place, seconds_[static_cast<int>(activity)]);
  }

  /// The estimated part of the sweeps' time that an activity takes.
  double fraction(Activity activity) const {
    return seconds_.back() > 0 ? seconds_[static_cast<int>(activity)] / seconds_.back() : 0;
  }

 private:
  static constexpr unsigned period = 31;
  std::array<double, 6> seconds_{};
  unsigned batches_ = 0;
  bool active_ = false;
};

/// Where one rank's wall-clock seconds went.
struct Profile {
  double columns = 0;
  double planes = 0;
  double exchange = 0;
  double bytes_sent = 0;
  double messages_sent = 0;
  Samples samples;  ///< of the first thread

  double seconds(Activity activity) const {
    return samples.fraction(activity) * (columns + planes);
  }
};

}  // namespace wraith
