#pragma once

#include "support/files.hpp"

namespace wraith {

// Both follow from where the library was loaded, so an installation can be moved.

Path library_file();
/// Holds the bridge's Fortran sources and the Python package.
Path data_directory();

}  // namespace wraith
