#include "compat/toolchain/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <cstring>

#include "support/descriptor.hpp"
#include "support/error.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

namespace wraith {

Command operator+(Command a, const Command& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

// posix_spawn, unlike fork, is safe beside MPI's pinned memory.
ProcessResult run_process(const Command& command, const Path& folder) {
  std::vector<char*> arguments;
  // Not every C library can spawn into a folder. The shell gets the words as arguments, which it
  // does not interpret.
  const Command whole = Command{"/bin/sh", "-c", R"(cd "$0" && exec "$@")",
                                std::filesystem::absolute(folder).string()} +
                        command;
  for (const std::string& word : whole) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  std::array<int, 2> ends{-1, -1};
  if (::pipe(ends.data()) != 0) return {-1, std::strerror(errno)};
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  const Descriptor reading(ends[0]);
  pid_t child = 0;
  {
    const Descriptor writing(ends[1]);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, writing.get(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, writing.get(), STDERR_FILENO);
    const int error =
        posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) return {-1, std::strerror(error)};
  }

  ProcessResult result;
  std::array<char, 4096> chunk{};
  for (ssize_t count = 0; (count = ::read(reading.get(), chunk.data(), chunk.size())) != 0;) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) result.output.append(chunk.data(), count);
  }
  int status = -1;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFEXITED(status)) result.status = WEXITSTATUS(status);
  return result;
}

TemporaryFolder::TemporaryFolder(const Path& parent) {
  std::string name = std::filesystem::absolute(parent / "wraith-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) {
    fail(Status::output, "cannot create a folder in {}: {}", parent.string(), std::strerror(errno));
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace wraith
