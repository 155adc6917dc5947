#pragma once

#include <memory>

#include "support/index.hpp"

namespace wraith {

/// Zeroed, page-aligned memory, on huge pages if it is large. A page costs nothing until it is
/// written, and then belongs to the memory node of the thread that wrote it.
std::shared_ptr<void> allocate_pages(Index bytes);

}  // namespace wraith
