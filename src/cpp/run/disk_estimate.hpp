#pragma once

#include "compat/configuration.hpp"

namespace wraith {

/// A sentence on the disk that a run will fill, by kind of output. It leaves out the small files.
std::string describe_disk(const Configuration& configuration);

}  // namespace wraith
