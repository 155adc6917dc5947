#pragma once

#include "backend/cpu/paired_pack.hpp"
#include "backend/cpu/register_pack.hpp"

namespace wraith {

/// The pack of the CPU back end. One of ARM's 128-bit registers holds a single complex number in
/// double precision, but there are 32 of them, so a pack takes two.
#if defined(__aarch64__)
template <class Real>
using VectorPack = PairedPack<RegisterPack<Real>>;
#else
template <class Real>
using VectorPack = RegisterPack<Real>;
#endif

}  // namespace wraith
