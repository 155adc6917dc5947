#pragma once

#include <functional>
#include <map>

#include "io/netcdf_file.hpp"
#include "support/descriptor.hpp"

namespace wraith {

/// A NetCDF file that grows by one record at a time, and that nothing can leave unreadable.
///
/// It has the classic layout with 64-bit offsets, which needs no lock, and where each record lies
/// after the last. A record counts only once it is on the disk: then one small write raises the
/// count in the header. So a reader, a kill or a full disk finds only whole records, and an append
/// costs the same however long the file is. Its variables hold doubles. Nothing is collective.
class RecordFile {
 public:
  /// Makes a file with the coordinate `time` and no records. `define` adds the variables, and may
  /// write those that do not depend on time once it has ended the definitions.
  static void create(const Path& path, const std::string& title, const std::string& input,
                     const std::function<void(NetcdfFile&)>& define);
  /// Whether a file has this layout.
  static bool can_open(const Path& path);

  RecordFile(const Path& path, bool is_written);

  Index records() const { return records_; }
  /// The values that a variable has in a record; 0 if there is no such variable.
  Index size(const std::string& name) const;
  std::vector<double> read(const std::string& name, Index record, Range values) const;
  double time(Index record) const { return read("time", record, {0, 1})[0]; }
  /// How many records are earlier than that time, by more than round-off.
  Index records_before(double time) const;

  /// Writes values from `first` on into the record that is to come.
  void write(const std::string& name, Index first, const std::vector<double>& values);
  /// Ends that record. It counts from the next flush on.
  void append(double time);
  void flush();
  bool is_flushed() const { return pending_ == 0; }
  /// Both at once.
  void commit(double time) {
    append(time);
    flush();
  }
  /// Keeps only so many.
  void truncate(Index records);

 private:
  struct Place {
    Index offset = 0;  ///< in the first record
    Index bytes = 0;
  };

  void read_header();
  std::string read_bytes(Index offset, Index count) const;
  void write_bytes(Index offset, std::string_view bytes);
  void set_count(Index records);

  Path path_;
  Descriptor file_;
  std::map<std::string, Place> places_;
  Index records_ = 0;
  Index pending_ = 0;
  Index record_bytes_ = 0;
};

/// Keeps only so many records of a file. If it has more, all are kept in a copy, whose name is
/// given.
std::optional<Path> end_records_with_copy(const Path& path, Index records);

/// Whether two times differ only by round-off, that of single precision included.
bool is_same_time(double a, double b);

}  // namespace wraith
