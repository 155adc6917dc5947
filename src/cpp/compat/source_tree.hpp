#pragma once

// What a user's copy of SPECTER or GHOST asks for that Wraith will not do. Nothing is collective.

#include "compat/sources.hpp"

namespace wraith {

/// Warnings about the options of a makefile that would change upstream's results or files.
/// `compiles_program` says that the macros among the compiler's flags are put to use.
std::vector<std::string> unheeded_options(const Makefile& makefile, bool compiles_program);

/// The -D flags that the makefile gives its chosen compiler.
std::vector<std::string> makefile_macros(const Makefile& makefile);

/// A checksum of Fortran text and its file's name, blind to comments, blanks and case.
std::string source_checksum(Dialect dialect, const std::string& name, const std::string& text);

/// The files of upstream's `src` folder that differ from every version upstream has published.
class SourceTree {
 public:
  SourceTree(Path folder, const Build& build) : folder_(std::move(folder)), build_(build) {}

  /// The main program, and the files that it includes for this solver.
  std::vector<Path> changed_steps() const;
  /// The operators, modules and wall conditions that this solver is built from.
  std::vector<Path> changed_operators() const;
  /// Whether the fragment is there and is not the one that Wraith's stock choice stands for.
  bool has_own_fragment(const std::string& name) const;
  /// The width of the file numbers that its module filefmt sets, if any.
  std::optional<Index> label_digits() const;

  bool is_changed(const Path& path) const;

 private:
  std::vector<Path> changed_among(const std::vector<std::string>& names) const;

  Path folder_;
  const Build& build_;
};

/// The folders that may be the user's `src`: that of the fragments, and that of the makefile.
std::vector<Path> source_folders(const Request& request);
/// Whether those hold the 2D code's main program, or a fragment that is written for it.
bool has_planar_sources(const Request& request);

/// The width of file numbers that one of them sets, or else that of the build.
Index label_digits_of(const Request& request, const Build& build);

/// Warnings about the changed files in them that `wraith run` will not use.
std::vector<std::string> unused_changes(const Request& request, const Configuration& configuration);

}  // namespace wraith
