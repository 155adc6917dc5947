#pragma once

#include <map>
#include <optional>

#include "support/files.hpp"

namespace wraith {

/// outputs.log, in the folder of the fields: the time of each numbered set of files. It only grows,
/// by a line at a time, and later lines overrule earlier ones. Nothing is collective.
///
///     KIND NUMBER TIME LABEL   a set was written; LABEL is the time that text files give it
///     chebyshev NUMBER         those fields are on Chebyshev points, and not on even planes
///     after KIND NUMBER        the run went on from there, so later sets are of another future
///     fresh                    a run started from nothing, so all sets are of another run
class OutputLog {
 public:
  struct Entry {
    double time = 0;
    double label = 0;
    bool is_of_this_run = true;
    bool is_chebyshev = false;
  };

  explicit OutputLog(const Path& folder);

  std::optional<Entry> find(const std::string& kind, Index number) const;
  /// The logged time of a set of fields, or else the one that its number stands for.
  double time_of_fields(Index number, double time_per_number) const;

  void add(const std::string& kind, Index number, double time, double label,
           bool is_chebyshev = false);
  void go_on_after(const std::string& kind, Index number);
  void start_afresh();

 private:
  void append(const std::string& lines);
  void take(const std::string& line);

  Path path_;
  bool ends_in_a_line_ = true;
  std::map<std::pair<std::string, Index>, Entry> entries_;
};

}  // namespace wraith
