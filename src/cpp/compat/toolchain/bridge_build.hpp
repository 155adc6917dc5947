#pragma once

#include <functional>
#include <string>

#include "compat/configuration.hpp"
#include "compat/toolchain/process.hpp"

namespace wraith {

/// The MPI Fortran compiler: WRAITH_FC, or else the one that Wraith was configured with.
class Compiler {
 public:
  Compiler();

  bool is_available() const { return !identity_.empty(); }
  /// Changes with the compiler and its version.
  const std::string& identity() const { return identity_; }

  /// What old code needs of gfortran; other compilers allow it anyway.
  Command lenient_flags() const;
  Command link_flags() const;
  /// The flags in one of the `configured` lists. They are `usual` if CMake knew none, or if the
  /// compiler is not the one that it looked at.
  Command spelling(const char* configured, const Command& usual) const;
  bool is_gnu() const { return identity_.find("GNU Fortran") != std::string::npos; }

  /// Gives what the compiler printed, or fails with that and `subject`.
  std::string run(const Command& arguments, const Path& folder, const std::string& subject) const;

 private:
  Command command_{"mpif90"};
  std::string identity_;
  bool is_configured_ = false;
};

/// Upstream's modules hold the sizes as constants, so the bridge is compiled for each build.
struct BridgeChoice {
  Build build;
  bool has_operators = true;  ///< false for GHOST's layer 1 alone
  Command flags;
};

/// The preprocessor's definitions for a build, by upstream's names.
Command definitions(const Build& build);

/// Changes with the bridge's sources and the library's version.
std::string bridge_fingerprint();

/// The bridge's source after preprocessing, which is done in `folder`.
std::string bridge_text(const Compiler& compiler, const BridgeChoice& choice, const Path& folder);

/// Leaves the bridge's module files and objects in `folder`, and returns the objects' names.
Command compile_bridge(const Compiler& compiler, const BridgeChoice& choice, const Path& folder);

}  // namespace wraith
