// Stands in for cuda_engine.cu in a build without CUDA.

#include "stepping/engines.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

[[noreturn]] void refuse_cuda() {
  fail(Status::resources,
       "this Wraith was built without CUDA; configure it with -DWRAITH_CUDA=ON, or use --device "
       "cpu");
}

}  // namespace

void require_device(const Communicator&, double) { refuse_cuda(); }

std::unique_ptr<Engine> make_cuda_engine(const SpaceSettings&, const Communicator&) {
  refuse_cuda();
}

}  // namespace wraith
