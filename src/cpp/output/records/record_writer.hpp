#pragma once

#include "io/console.hpp"
#include "io/record_file.hpp"
#include "output/records/measurement.hpp"
#include "support/stopwatch.hpp"

namespace wraith {

/// The file of one record. Every call is collective.
///
/// A mean over time is kept in memory. The file gains its present value at each flush, so that a
/// run can go on from any of those.
class RecordWriter {
 public:
  /// Where a run takes up a file that is there already.
  struct Past {
    double latest = -HUGE_VAL;  ///< of the instants that belong to it
    bool keeps_future = true;   ///< in a copy
  };

  /// `flow` describes the physics, of which a mean over time must have only one.
  RecordWriter(const Record& record, const Problem& problem, Path path, Communicator communicator,
               const Console& console, const std::string& flow, Past past);
  RecordWriter(const RecordWriter&) = delete;
  RecordWriter& operator=(const RecordWriter&) = delete;
  /// Saves what it can of a run that has failed.
  ~RecordWriter();

  const Record& record() const { return record_; }
  /// Of its last instant; empty if it has none.
  std::optional<double> last_time() const { return last_time_; }

  /// Starts anew if a mean over time is of another flow.
  void set_flow(const std::string& flow);
  /// Values that are not finite are written too, with one warning that names their formula.
  /// `check_fields` is called before those count, and may throw if the fault is the fields' own.
  void add(
      FormulaValues& values, double time, const std::function<void()>& check_fields = [] {});
  void flush();
  /// Flushes whole instants, as often as takes only a small part of the time. Not collective.
  void flush_in_time();

 private:
  std::string signature() const;
  void take_up(Past past);
  void start_anew(const std::string& reason);
  void create();
  void add_to_mean(Index variable, const Piece& piece);
  void write(Index variable, const Piece& piece);

  const Record& record_;
  const Problem& problem_;
  Path path_;
  Communicator communicator_;
  Console console_;
  std::string flow_;
  std::vector<Record::Variable> variables_;
  std::optional<RecordFile> file_;  // on the root
  std::optional<double> last_time_;
  bool has_warned_ = false;
  Stopwatch since_flush_;
  double flush_seconds_ = 0;
  // Of a mean over time.
  std::vector<Piece> means_;
  Index samples_ = 0;
  Index stored_samples_ = 0;
};

}  // namespace wraith
