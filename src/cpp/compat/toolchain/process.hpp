#pragma once

#include <string>
#include <vector>

#include "support/files.hpp"

namespace wraith {

using Command = std::vector<std::string>;
Command operator+(Command a, const Command& b);

struct ProcessResult {
  int status = -1;
  std::string output;  ///< both streams

  bool succeeded() const { return status == 0; }
};

/// Runs a program from the PATH in `folder`. Its arguments reach it as they are.
ProcessResult run_process(const Command& command, const Path& folder = ".");

/// A new folder that only this user can enter. It is removed with all it holds.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const Path& parent = std::filesystem::temp_directory_path());
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const Path& path() const { return path_; }

 private:
  Path path_;
};

}  // namespace wraith
