#pragma once

#include <map>
#include <set>
#include <string>

#include "io/raw_files.hpp"

namespace wraith {

/// The fields of one number in a folder, whether raw or in NetCDF. Collective.
class StoredFields {
 public:
  StoredFields(SlabLayout layout, Path folder, Index number, ReadOptions options,
               const Console& console);

  /// Refuses what can be seen to be wrong without reading the values.
  void check(const std::string& name) const;
  RealArray read(const std::string& name);
  /// Of the number in the name of the last file read.
  std::optional<Index> label_digits() const { return label_digits_; }

 private:
  struct Place {
    std::string label;
    bool is_netcdf;
  };
  Place find(const std::string& name) const;
  void check_basis(const Place& place) const;

  SlabLayout layout_;
  Path folder_;
  Index number_;
  ReadOptions options_;
  std::optional<Index> label_digits_;
  const Console& console_;
};

/// What a field file's name says.
struct FieldFileName {
  std::string name;  ///< "fields" for NetCDF
  std::string label;
  Index number = 0;
  bool is_netcdf = false;
};
std::optional<FieldFileName> parse_field_file_name(const Path& path);

/// One entry for each field and number in a folder, sorted by number. Not collective.
std::vector<FieldFileName> list_field_files(const Path& folder);

}  // namespace wraith
