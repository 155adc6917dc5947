#include "grid/decomposition.hpp"

#include <gtest/gtest.h>

#include <random>

namespace wraith {
namespace {

void expect_one_owner_for_each_column(const Grid& grid, Index lanes, Sharing sharing, int ranks) {
  const Decomposition split(grid, Precision::float64, lanes, sharing, ranks);
  std::vector<int> copies(grid.stored_kx() * grid.ny);
  Index planes = 0;
  for (int rank = 0; rank < ranks; ++rank) {
    planes += split.planes_of(rank).count;
    const Range run = split.pencils_of(rank);
    for (Index i = 0; i < run.count; ++i) {
      const Pencil pencil = split.pencils()[run.first + i];
      const Strip strip = split.strips()[pencil.strip];
      for (Index kx = strip.first; kx < strip.first + strip.count; ++kx) {
        ++copies[kx * grid.ny + pencil.ky_index];
        ASSERT_EQ(split.owner(kx, pencil.ky_index), rank);
        if (kx == 0 && sharing != Sharing::pruned) {
          ASSERT_EQ(split.owner(0, (grid.ny - pencil.ky_index) % grid.ny), rank);
        }
      }
    }
  }
  EXPECT_EQ(planes, grid.planes());
  for (Index i = 0; i < length(copies); ++i) {
    const bool may_lack = sharing == Sharing::pruned &&
                          grid.highest_live_mode(i / grid.ny, i % grid.ny, Precision::float64) < 0;
    ASSERT_TRUE(copies[i] == 1 || (may_lack && copies[i] == 0));
  }
}

TEST(Decomposition, GivesEveryColumnAndPlaneToOneRank) {
  std::mt19937 generator(3);  // NOLINT(cert-msc*)
  const auto up_to = [&](int most) { return 1 + static_cast<Index>(generator() % most); };
  for (int trial = 0; trial < 300; ++trial) {
    SCOPED_TRACE(trial);
    const Grid grid{2 * up_to(20), trial % 7 == 0 ? 1 : 2 * up_to(20), 2 * up_to(20)};
    expect_one_owner_for_each_column(grid, Index{1} << (up_to(4) - 1),
                                     static_cast<Sharing>(trial % 3), static_cast<int>(up_to(50)));
  }
}

}  // namespace
}  // namespace wraith
