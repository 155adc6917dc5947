#pragma once

// fields.NNNN.nc. Everything here is collective.

#include <optional>
#include <string>

#include "io/netcdf_file.hpp"
#include "io/slab.hpp"

namespace wraith {

inline Path netcdf_name(const Path& folder, const std::string& label) {
  return folder / ("fields." + label + ".nc");
}

struct FieldDescription {
  Coordinates coordinates;
  double time = 0;
  std::string input;
  Attributes attributes;
  bool is_planar = false;  ///< the planes then lie along y, and z has one point
};

/// Writes in parallel where the library can. Otherwise the planes pass through the root one at a
/// time, so that no rank holds more than its own slab.
class NetcdfFieldWriter {
 public:
  NetcdfFieldWriter(SlabLayout layout, const Path& path, const FieldDescription& description);

  /// The slab may be of either precision.
  void write(const std::string& name, const RealArray& slab);
  void close();

 private:
  void stream(const std::string& name, const RealArray& slab);

  SlabLayout layout_;
  bool parallel_;
  std::optional<NetcdfFile> file_;
};

/// This rank's planes of a variable, in the precision in which it is stored.
RealArray read_netcdf_field(const SlabLayout& layout, const Path& path, const std::string& name);

}  // namespace wraith
