#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "config/configuration.hpp"
#include "io/console.hpp"
#include "physics/engine.hpp"

namespace wraith {

using Values = std::map<std::string, double>;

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

  /// The fields and forces whose names occur in a fragment. Only those need to be put.
  std::vector<std::string> fields_in(const std::string& file) const;
  void put(const std::string& name, Space& space, const Expression& value);

  /// Returns those of the fields put that it changed. `changed` holds the variables that differ
  /// from the input's, before and after.
  std::vector<std::string> run(const std::string& file, Index step, Values& changed);
  void add_to(const std::string& name, Space& space, FieldView target);

 private:
  template <class Function>
  Function* function(const char* name) const;
  FieldView array(const std::string& name) const;
  std::size_t digest(const std::string& name) const;

  const Configuration& configuration_;
  Communicator communicator_;
  void* library_ = nullptr;
  std::unique_ptr<Engine> legacy_;  // its space reads and writes the arrays
  Values start_values_;
  std::map<std::string, std::set<std::string>> words_;  // by file
  std::map<std::string, std::size_t> digests_;          // of the arrays as they were put
};

/// Lets the coefficients that fragments have changed take effect, as they do upstream.
void adopt_values(const Values& changed, Configuration& configuration, const Console& console);

}  // namespace wraith
