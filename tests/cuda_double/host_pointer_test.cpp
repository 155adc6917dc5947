// The fake device must stop a kernel that a GPU would fault on, and only that one.

#include <gtest/gtest.h>
#include <thrust/iterator/counting_iterator.h>

#include <vector>

#include "backend/cuda/launch_policy.hpp"

namespace wraith {
namespace {

void fill(double* values) {
  cudaStream_t stream = nullptr;
  cudaStreamCreateWithFlags(&stream, 0);
  FakePolicy policy = launch_policy(stream);
  for_each_n(policy, thrust::counting_iterator<Index>(0), Index{1},
             [values, value = 2.5](Index i) { values[i] = value; });
  cudaStreamDestroy(stream);
}

TEST(FakeDevice, RunsAKernelOnItsOwnMemory) {
  void* memory = nullptr;
  ASSERT_EQ(cudaMalloc(&memory, sizeof(double)), cudaSuccess);
  fill(static_cast<double*>(memory));
  double found = 0;
  fake_device::copy_directly(&found, memory, sizeof found);
  EXPECT_EQ(found, 2.5);
}

TEST(FakeDevice, StopsAKernelThatPointsToTheHost) {
  std::vector<double> on_heap(1);
  double on_stack = 0;
  EXPECT_DEATH(fill(on_heap.data()), "points to the host's memory");
  EXPECT_DEATH(fill(&on_stack), "points to the host's memory");
}

}  // namespace
}  // namespace wraith
