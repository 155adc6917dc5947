#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/index.hpp"

namespace wraith {

using Path = std::filesystem::path;

/// False too if the path cannot be reached.
bool is_present(const Path& path);

/// -1 if there is no such regular file.
Index file_bytes(const Path& path);

/// The same for a file that other nodes have just written. NFS may answer a plain query from its
/// cache, but must ask the server when a file is opened.
Index reopened_file_bytes(const Path& path);

/// The bytes of a file, refused if there are more than `limit`.
std::string read_file(const Path& path, Index limit = Index{1} << 40);

/// Writes under a temporary name, flushes and renames, so that `path` is never half written.
void replace_file(const Path& path, std::string_view bytes);

/// Gives a finished temporary file its real name, durably.
void publish_file(const Path& temporary, const Path& path);

/// Appends all of `bytes` or, if that fails, none.
void append_to_file(const Path& path, std::string_view bytes);

/// Forces what was written to a file, if it exists, onto the disk.
void flush_file(const Path& path);

/// A name beside `path` that nothing has yet, such as statistics.superseded-1.nc.
Path superseded_name(const Path& path);
/// Moves a file there, and gives that name.
Path set_aside(const Path& path);

/// Fails as a write would, unless a file can grow to that many bytes.
void require_room(const Path& path, Index bytes);
[[noreturn]] void fail_to_write(const Path& path, int cause);

/// Creates a directory and its parents where they are missing.
void make_directory(const Path& path);

/// The folder for FFT plans and compiled Fortran, made private to this user if it is new.
/// Empty if there is none that only this user can write to.
std::optional<Path> cache_directory();

}  // namespace wraith
