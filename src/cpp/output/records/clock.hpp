#pragma once

#include <cmath>

namespace wraith {

/// The instants from, from + every, and so on, in physical time. It has no state, so a resumed run
/// finds the same ones.
struct Clock {
  double every = 0;  ///< 0 stands for every step
  double from = 0;
  double until = HUGE_VAL;

  /// The first instant that is later than a time, or infinity. With every step, only `from` counts.
  double next_after(double time) const {
    if (time < from) return from;
    if (every == 0) return HUGE_VAL;
    const double next = from + every * (std::floor((time - from) / every) + 1);
    return next <= until + 1e-9 * every ? next : HUGE_VAL;
  }

  bool covers(double earliest, double latest) const { return latest >= from && earliest <= until; }

  /// Whether it has an instant after the first of two times, and no later than the second.
  bool strikes(double earliest, double latest) const {
    return every == 0 ? covers(earliest, latest) : next_after(earliest) <= latest;
  }
};

}  // namespace wraith
