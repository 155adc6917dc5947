#pragma once

// Upstream's field files. Functions that take a layout are collective.

#include <optional>
#include <string>
#include <vector>

#include "io/console.hpp"
#include "io/slab.hpp"
#include "support/files.hpp"

namespace wraith {

/// At least four digits.
std::string file_label(Index number);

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

struct ReadOptions {
  bool swapped = false;       ///< iswap
  bool checks_values = true;  ///< refuses values that no simulation holds
};

/// Reads either layout, written by any number of ranks, and converts the other precision.
RealArray read_raw(const SlabLayout& layout, const RawName& name, ReadOptions options,
                   const Console& console);
/// The same for a file of any name.
RealArray read_raw(const SlabLayout& layout, const Path& path, ReadOptions options,
                   const Console& console);

/// Refuses a field that is missing or of the wrong size. Not collective.
void check_raw(const SlabLayout& layout, const RawName& name);

/// Refuses values that are not finite, or that look byte-swapped.
void check_values(const SlabLayout& layout, const RealArray& slab, const Path& path);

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
void write_coordinates(const Path& folder, const Coordinates& coordinates);
std::optional<Coordinates> read_coordinates(const Path& folder);

}  // namespace wraith
