#pragma once

#include "compat/configuration.hpp"
#include "io/checkpoint_file.hpp"
#include "io/console.hpp"

namespace wraith {

/// The changes to a run's coefficients. A program sets a key, and the input is then read again with
/// that value, so that all which follows from the key follows from the call. A fragment assigns a
/// variable of upstream's main program, which replaces that coefficient alone.
class Coefficients {
 public:
  explicit Coefficients(Configuration& configuration)
      : configuration_(configuration), input_(parameters()) {}

  /// By the names and in the units of the input, where it has them.
  Values values() const;
  /// A refusal changes nothing.
  void set(const std::string& name, double value);

  /// True if any of them acts on the step. `console` may be null.
  bool assign(const Values& variables, const Console* console);
  const Values& assigned() const { return assigned_; }

  void save(NamedNumbers& numbers) const;
  /// A key that the input has changed since takes its new value.
  void restore(const NamedNumbers& numbers);
  bool differ_from(const NamedNumbers& numbers) const;

 private:
  Values parameters() const;
  void read_again(const Values& set_values);

  Configuration& configuration_;
  Values input_;  // the parameters before any change
  Values assigned_;
};

}  // namespace wraith
