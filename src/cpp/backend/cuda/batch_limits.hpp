#pragma once

#include "support/index.hpp"

namespace wraith {

/// These bound the scratch memory, and still give every thread of a large GPU work.
struct BatchLimits {
  Index columns = Index{1} << 16;
  Index plane_buffer_packs = Index{1} << 22;
};

}  // namespace wraith
