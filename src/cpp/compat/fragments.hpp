#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "compat/configuration.hpp"
#include "compat/fragment_values.hpp"
#include "io/console.hpp"
#include "stepping/pruning.hpp"

namespace wraith {

/// The user's fragments as a shared library, which the root compiles unless it is in the cache.
/// Collective.
Path prepare_plug_in(const Configuration& configuration, const Communicator& communicator,
                     const Console& console);

/// The plug-in, loaded, with the Fortran arrays that its fragments work on. Those go when this
/// does. Every call is collective.
class Fragments {
 public:
  Fragments(const Configuration& configuration, const Communicator& communicator,
            const Console& console);
  ~Fragments();
  Fragments(const Fragments&) = delete;
  Fragments& operator=(const Fragments&) = delete;

  /// Only the arrays whose names occur in a fragment exist, and need to be put.
  bool mentions(const std::string& file, const std::string& name) const;
  void put(const std::string& name, const Spaces::Fill& fill);

  struct Changes {
    std::vector<std::string> arrays;  ///< of those that were put
    Values values;
  };
  /// `current` holds the variables that may differ from the input's.
  Changes run(const std::string& file, const Values& current);
  void add_to(const std::string& name, Space& space, FieldView target);

 private:
  template <class Function>
  Function* function(const char* name) const;
  void load(const Path& original);
  FieldView array(const std::string& name) const;
  std::size_t digest(const std::string& name) const;

  const Configuration& configuration_;
  Communicator communicator_;
  Console console_;
  bool has_warned_ = false;
  void* library_ = nullptr;
  std::unique_ptr<Engine> legacy_;  // its space reads and writes the arrays
  std::unique_ptr<Engine> own_;     // has the run's grid, where that is not the arrays'
  Values start_values_;
  std::map<std::string, std::set<std::string>> words_;  // by file
  std::map<std::string, std::size_t> digests_;          // of the arrays as they were put
};

}  // namespace wraith
