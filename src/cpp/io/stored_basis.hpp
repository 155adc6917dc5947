// On which planes stored fields lie. A raw file does not say, and fits either basis.
#pragma once

#include <optional>

#include "io/slab.hpp"
#include "support/files.hpp"

namespace wraith {

struct StoredBasis {
  bool is_chebyshev = false;
  Path witness;  ///< the file that tells
};

bool are_chebyshev_points(const std::vector<double>& heights);

/// Of the raw fields of a number, by their folder's log or else by the nearest z.txt with as many
/// planes. Not collective.
std::optional<StoredBasis> find_stored_basis(const Path& folder, Index number, Index planes);

/// Whether the continuity equation shows a velocity to be of the other basis between walls. Read on
/// the wrong planes, its dvz/dz is off by the ratio of their distances. Collective.
bool is_of_other_basis(Space& space, const Vector& velocity);

/// `evidence` completes "they are on such planes, ...".
[[noreturn]] void refuse_other_basis(const Path& folder, Index number, bool are_chebyshev,
                                     const std::string& evidence);

}  // namespace wraith
