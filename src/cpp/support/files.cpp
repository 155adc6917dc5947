#include "support/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <sys/resource.h>
#include <sys/statvfs.h>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <random>

#include "support/descriptor.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

bool write_all(const Descriptor& file, std::string_view bytes) {
  while (!bytes.empty()) {
    const auto written = ::write(file.get(), bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

std::optional<Path> named_cache_directory() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return Path(value != nullptr ? value : "");
  };
  if (Path path = variable("WRAITH_CACHE"); !path.empty()) return path;
  if (const Path path = variable("XDG_CACHE_HOME"); !path.empty()) return path / "wraith";
  if (const Path path = variable("HOME"); !path.empty()) return path / ".cache" / "wraith";
  return std::nullopt;
}

}  // namespace

bool is_present(const Path& path) {
  std::error_code unreachable;
  return std::filesystem::exists(path, unreachable);
}

Index file_bytes(const Path& path) {
  std::error_code error;
  const auto bytes = std::filesystem::file_size(path, error);
  return error ? -1 : static_cast<Index>(bytes);
}

Index reopened_file_bytes(const Path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  return file && ::fstat(file.get(), &status) == 0 ? status.st_size : -1;
}

std::string read_file(const Path& path, Index limit) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string bytes;
  std::array<char, 65536> chunk{};
  while (true) {
    const auto count = file ? ::read(file.get(), chunk.data(), chunk.size()) : -1;
    if (count == 0) return bytes;
    if (count > 0) {
      bytes.append(chunk.data(), count);
    } else if (errno != EINTR) {
      refuse("cannot read {}: {}", path.string(), std::strerror(errno));
    }
    if (length(bytes) > limit) {
      refuse("{} is larger than {} KiB; check that it is the file you meant", path.string(),
             limit / 1024);
    }
  }
}

void replace_file(const Path& path, std::string_view bytes) {
  // Jobs on several nodes may share a cache, so the process number would not be unique.
  const Path temporary = fmt::format("{}.{:08x}.partial", path.string(), std::random_device()());
  const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file || !write_all(file, bytes)) {
    const int cause = errno;
    ::unlink(temporary.c_str());
    fail_to_write(path, cause);
  }
  publish_file(temporary, path);
}

void publish_file(const Path& temporary, const Path& path) {
  const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CLOEXEC));
  if (!file || ::fsync(file.get()) != 0 || ::rename(temporary.c_str(), path.c_str()) != 0) {
    const int cause = errno;
    ::unlink(temporary.c_str());
    fail_to_write(path, cause);
  }
  flush_file(path.has_parent_path() ? path.parent_path() : ".");
}

void flush_file(const Path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  // Some file systems cannot flush a folder, and say so with EINVAL.
  if (file && ::fsync(file.get()) != 0 && errno != EINVAL) fail_to_write(path, errno);
}

void append_to_file(const Path& path, std::string_view bytes) {
  const Descriptor file(::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666));
  if (!file) fail_to_write(path, errno);
  const auto size = ::lseek(file.get(), 0, SEEK_END);
  if (write_all(file, bytes)) return;
  const int cause = errno;
  [[maybe_unused]] const int restored = ::ftruncate(file.get(), size);
  fail_to_write(path, cause);
}

void fail_to_write(const Path& path, int cause) {
  fail(Status::output, "cannot write {}: {}; check the folder's permissions, space and quota",
       path.string(), std::strerror(cause));
}

Path superseded_name(const Path& path) {
  for (Index number = 1;; ++number) {
    const std::string stem = path.stem().string();
    Path name =
        path.parent_path() / fmt::format("{}{}superseded-{}{}", stem, stem.empty() ? "" : ".",
                                         number, path.extension().string());
    if (!is_present(name)) return name;
  }
}

Path set_aside(const Path& path) {
  Path name = superseded_name(path);
  if (::rename(path.c_str(), name.c_str()) != 0) fail_to_write(name, errno);
  return name;
}

void require_room(const Path& path, Index bytes) {
  rlimit limit{};
  if (::getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < static_cast<rlim_t>(bytes))
    fail_to_write(path, EFBIG);
  struct statvfs disk {};
  const Path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (::statvfs(folder.c_str(), &disk) != 0 || disk.f_blocks == 0) return;
  const double room = static_cast<double>(::geteuid() == 0 ? disk.f_bfree : disk.f_bavail) *
                      static_cast<double>(disk.f_frsize);
  if (room < static_cast<double>(bytes - std::max<Index>(0, file_bytes(path))))
    fail_to_write(path, ENOSPC);
}

void make_directory(const Path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) {
    fail(Status::output, "cannot create the folder {}: {}; choose another or mend its permissions",
         path.string(), error.message());
  }
}

std::optional<Path> cache_directory() {
  const auto path = named_cache_directory();
  if (!path) return std::nullopt;
  std::error_code ignored;
  if (std::filesystem::create_directories(*path, ignored)) ::chmod(path->c_str(), 0700);
  struct stat status {};
  if (::stat(path->c_str(), &status) != 0 || !S_ISDIR(status.st_mode) ||
      status.st_uid != ::geteuid() || (status.st_mode & (S_IWGRP | S_IWOTH)) != 0) {
    return std::nullopt;
  }
  return std::filesystem::absolute(*path, ignored);
}

}  // namespace wraith
