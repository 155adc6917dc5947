#pragma once

#include <map>
#include <string>
#include <vector>

#include "grid/grid.hpp"
#include "support/communicator.hpp"
#include "support/files.hpp"

namespace wraith {

using Attributes = std::map<std::string, std::string>;

/// Those of the coordinates.
Attributes time_attributes();
Attributes axis_attributes(int axis);

/// A NetCDF file, with every status checked.
class NetcdfFile {
 public:
  /// Of the files that Wraith writes. It opens this and every earlier one.
  static constexpr int format_version = 2;

  /// Whether the library lets all ranks write one file.
  static bool is_parallel();

  static NetcdfFile open(const Path& path);
  /// With the attributes that all of Wraith's files carry. If `ranks` is given, which needs a
  /// parallel library, all of them make every call.
  static NetcdfFile create(const Path& path, const std::string& title, const std::string& input,
                           const Communicator* ranks = nullptr);

  /// The same in the classic layout, where nothing is written before end_definitions.
  static NetcdfFile create_classic(const Path& path, const std::string& title,
                                   const std::string& input);
  void end_definitions();

  NetcdfFile(NetcdfFile&& other) noexcept;
  ~NetcdfFile();
  /// Reports a failed flush, which the destructor cannot.
  void close();

  /// A size of 0 makes it unlimited.
  void add_dimension(const std::string& name, Index size);
  void add_variable(const std::string& name, const std::vector<std::string>& dimensions,
                    const Attributes& attributes, Precision precision = Precision::float64);
  /// A dimension and its variable.
  void add_coordinate(const std::string& name, const std::vector<double>& values,
                      const Attributes& attributes, bool unlimited = false);
  void set_attribute(const std::string& name, const std::string& text);

  /// All of a variable.
  void write(const std::string& name, const std::vector<double>& values);
  std::vector<double> read(const std::string& name) const;
  /// Those values that have an index in each of the ranges.
  std::vector<double> read_block(const std::string& name, const std::vector<Range>& ranges) const;
  /// Some planes of a (time, z, y, x) variable at its first time, in the variable's own type.
  void write_planes(const std::string& name, Range planes, const void* data);
  void read_planes(const std::string& name, Range planes, void* data) const;

  std::vector<std::string> variables() const;
  std::vector<Index> shape(const std::string& name) const;
  /// That of a field: the times, the planes, the rows of a plane and the points of a row. The
  /// planes of a field with one point in z lie along y.
  std::vector<Index> field_shape(const std::string& name) const;
  Precision precision(const std::string& name) const;
  /// Empty if there is none.
  std::string attribute(const std::string& name) const;

 private:
  NetcdfFile(Path path, bool is_written) : path_(std::move(path)), is_written_(is_written) {}
  void check(int status, const std::string& subject = "") const;
  int variable(const std::string& name) const;
  /// The starts and the counts.
  std::array<std::array<std::size_t, 4>, 2> plane_block(const std::string& name,
                                                        Range planes) const;
  void describe(const std::string& title, const std::string& input);
  void reserve(Index bytes);

  Path path_;
  bool is_written_;
  bool is_shared_ = false;
  int id_ = -1;
  Index reserved_ = 0;
};

}  // namespace wraith
