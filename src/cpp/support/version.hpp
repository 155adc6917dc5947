#pragma once

namespace wraith {

inline constexpr const char* version = WRAITH_VERSION;

}  // namespace wraith
