#pragma once

#include "support/files.hpp"

namespace wraith {

/// A temporary stand-in for a source tree, in which its makefiles can do what they like. It holds
/// the tree's files, and the small ones that lie beside it. Absolute paths to those are rewritten
/// in the makefiles.
class TreeCopy {
 public:
  /// The path must be canonical.
  explicit TreeCopy(const Path& tree);
  ~TreeCopy();
  TreeCopy(const TreeCopy&) = delete;
  TreeCopy& operator=(const TreeCopy&) = delete;

  Path path() const { return stand_in(tree_); }
  std::string with_original_paths(const std::string& text) const;

 private:
  Path stand_in(const Path& original) const { return root_ / original.relative_path(); }
  void copy(const Path& folder, int depth, Index& entries_left) const;

  Path tree_;
  Path root_;
};

}  // namespace wraith
