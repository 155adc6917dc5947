#include "compat/toolchain/installation.hpp"

#include <dlfcn.h>

#include "support/error.hpp"

namespace wraith {
namespace {

void landmark() {}

/// Resolved as the library loads, since its name may be relative to a folder that is later left.
const Path loaded_from = [] {
  Dl_info information{};
  std::error_code ignored;
  const bool found = ::dladdr(reinterpret_cast<void*>(&landmark), &information) != 0;
  return found ? std::filesystem::canonical(information.dli_fname, ignored) : Path();
}();

}  // namespace

Path library_file() { return loaded_from; }

Path data_directory() {
  Path path = (library_file().parent_path() / WRAITH_DATA_FROM_LIBRARY).lexically_normal();
  if (!is_present(path))
    fail(Status::resources, "{} is missing; install Wraith again", path.string());
  return path;
}

}  // namespace wraith
