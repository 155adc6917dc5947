#pragma once

#include <functional>
#include <string>

namespace wraith {

/// One thing that a run writes: when, what it makes of the fields, and where that goes.
struct Output {
  std::string cadence;  ///< by its name
  std::function<void()> take;

  /// `reduce` is collective, and `write` is given its result.
  template <class Reduction, class Writer>
  Output(std::string when, Reduction reduce, Writer write)
      : cadence(std::move(when)), take([=] { write(reduce()); }) {}
};

}  // namespace wraith
