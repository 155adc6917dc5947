#pragma once

// Upstream's field files. Functions that take a layout are collective.

#include <optional>
#include <string>
#include <vector>

#include "io/console.hpp"
#include "io/slab.hpp"
#include "support/files.hpp"

namespace wraith {

/// With zeros in front, up to that many digits.
std::string file_label(Index number, Index digits);
/// The labels that a stored file of that number may have, the usual one first.
std::vector<std::string> possible_labels(Index number);

/// folder/name.label.out or, in GHOST's posix layout, one part: folder/name.RRR.label.out.
struct RawName {
  Path folder;
  std::string name;
  std::string label;

  Path whole() const { return folder / (name + "." + label + ".out"); }
  Path part(int rank) const;
  bool is_stored() const { return is_present(whole()) || is_present(part(0)); }
};

/// The stored file of that number, with however many digits it was written; else the usual name.
RawName find_raw(const Path& folder, const std::string& name, Index number);

/// The bytes of data in a stored field of either layout.
Index stored_bytes(const RawName& name);

/// Some of those bytes. Not collective.
void read_raw_bytes(const RawName& name, Range bytes, char* data);

/// iswap = 1 speaks of a run's restart files, while what the run wrote itself is native. So a
/// command that reads both kinds tells them by their values, and leans one way in a tie.
enum class ByteOrder { native, swapped, likelier_native, likelier_swapped };

struct ReadOptions {
  ByteOrder order = ByteOrder::native;
  bool allows_blown_up = false;  ///< passes values that are huge or not finite
  bool is_field = true;          ///< false for arrays that need not be smooth on their grid
};

/// Reads either layout, written by any number of ranks, and converts the other precision.
RealArray read_raw(const SlabLayout& layout, const RawName& name, ReadOptions options,
                   const Console& console);
/// The same for a file of any name.
RealArray read_raw(const SlabLayout& layout, const Path& path, ReadOptions options,
                   const Console& console);

/// Refuses a field that is missing, or whose size or coordinate files are of another grid. Not
/// collective.
void check_raw(const SlabLayout& layout, const RawName& name);

/// Refuses values that are not finite.
void check_finite_values(const SlabLayout& layout, const RealArray& slab, const Path& path);

void swap_bytes(RealArray& values);

/// Converts, with a notice, if the file at `path` was of the other precision.
RealArray in_precision(RealArray slab, Precision precision, const Path& path,
                       const Console& console);

/// Files that get their real names together, once all are whole. If the renaming is cut short, a
/// marker stays behind, and refuse_cut_short will find it.
class FileSet {
 public:
  FileSet(Communicator communicator, Path folder, std::string label);
  ~FileSet();
  FileSet(const FileSet&) = delete;
  FileSet& operator=(const FileSet&) = delete;

  void write(const SlabLayout& layout, const Path& path, const RealArray& slab);
  void write(const SlabLayout& layout, const std::string& name, const RealArray& slab, bool posix);
  /// Where to write a file of another kind that belongs to the set.
  Path adopt(const Path& path);
  void publish();

 private:
  Communicator communicator_;
  Path folder_;
  std::string label_;
  std::vector<Path> pending_;  // that this rank renames
};

void refuse_cut_short(const Path& folder, Index number);

/// x.txt, y.txt and z.txt. Not collective.
/// The files of the 2D code have its own names for the axes: y.txt has the rows, and z.txt one
/// point.
void write_coordinates(const Path& folder, const Coordinates& coordinates, bool is_planar);
std::optional<Coordinates> read_coordinates(const Path& folder);
bool has_planar_coordinates(const Path& folder);

}  // namespace wraith
