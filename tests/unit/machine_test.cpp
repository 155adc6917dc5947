#include "support/machine.hpp"

#include <gtest/gtest.h>
#include <omp.h>
#include <sched.h>

#include <cstdlib>
#include <numeric>

namespace wraith {
namespace {

/// How many processors each thread may run on.
std::vector<int> freedoms(int threads) {
  std::vector<int> counts(threads);
#pragma omp parallel num_threads(threads)
  {
    cpu_set_t mask;
    sched_getaffinity(0, sizeof mask, &mask);
    counts[omp_get_thread_num()] = CPU_COUNT(&mask);
  }
  return counts;
}

TEST(CoreBinding, SharesOutTheProcessorsOnlyAmongThreadsThatFillTheCores) {
  const int processors = freedoms(1)[0];
  if (choose_threads(Communicator(MPI_COMM_SELF)) < 2 || omp_get_num_places() > 0 ||
      std::getenv("OMP_PROC_BIND") != nullptr) {
    GTEST_SKIP() << "there is one core, or the threads are bound already";
  }
  int bindings = 0;
  for (int threads = 2; threads <= processors + 1; ++threads) {
    const std::vector<int> unbound(threads, processors);
    {
      const CoreBinding binding(threads);
      const std::vector<int> counts = freedoms(threads);
      if (counts != unbound) {
        ++bindings;
        EXPECT_EQ(std::accumulate(counts.begin(), counts.end(), 0), processors);
      }
    }
    EXPECT_EQ(freedoms(threads), unbound);
  }
  EXPECT_EQ(bindings, 1);
}

}  // namespace
}  // namespace wraith
