#pragma once

// The commands that work on stored fields. All are collective.

#include <optional>

#include "compat/configuration.hpp"
#include "io/output_log.hpp"
#include "io/raw_files.hpp"

namespace wraith {

/// What can be told of stored fields without a whole configuration, since an old archive may have
/// no more than its coordinate files.
struct Archive {
  Path folder;
  std::array<Index, 3> points{};
  Coordinates coordinates;
  bool is_planar = false;  ///< of the 2D code
  double time_per_number = 1;
  bool has_swapped_files = false;  ///< iswap = 1
  Index restart = 0;               ///< stat
  std::string input_text;

  double time_of(Index number) const {
    return OutputLog(folder).time_of_fields(number, time_per_number);
  }
  /// Those of a set of fields, which need not be on the basis of the last run in its folder.
  Coordinates coordinates_at(Index number) const;
  ByteOrder byte_order(Index number) const;
  /// Shares the planes out evenly.
  SlabLayout layout(const Communicator& communicator, Precision precision) const;
  /// The precision in which a field of that many bytes is stored; double if neither fits.
  Precision precision_of(Index bytes) const;
};

struct RunFolders {
  Path fields, text, particles;
};
/// As the run's record has them, or else its input file.
RunFolders folders_of(const Path& place, const Request& request);

/// `place` is a run's directory or the folder of its fields.
Path field_folder_of(const Path& place, const Request& request);

/// Whether the fields there are of the 2D code.
bool holds_planar_fields(const Path& place, const Request& request);

/// The grid comes from the flags, the input file, the makefile or x.txt, y.txt and z.txt; failing
/// all those, a field's size may show it to be a cube or a square.
Archive describe_archive(const Path& place, const Request& request);

struct ConvertOptions {
  std::vector<Path> paths;
  std::string target;  ///< "netcdf", "raw", or empty for the other kind
  Path output;
  bool overwrites = false;
};
void convert(const Request& request, const ConvertOptions& options,
             const Communicator& communicator);

struct RegridOptions {
  std::vector<Index> old_points;
  std::optional<Index> number;
  Path output;
};
void regrid(const Request& request, const RegridOptions& options, const Communicator& communicator);

/// Sets of fields, by their numbers.
struct Selected {
  Index first = 1;
  Index last = INT64_MAX;
};

struct AnalysisOptions {
  Selected selected;
  Path output;
  bool overwrites = false;
};

void gather_statistics(const Request& request, const AnalysisOptions& options,
                       const Communicator& communicator);
void gather_records(Request request, const AnalysisOptions& options,
                    const Communicator& communicator);

}  // namespace wraith
