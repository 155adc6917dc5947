#include "support/shared_memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <atomic>
#include <charconv>
#include <cstdlib>
#include <new>

#include "support/descriptor.hpp"

namespace wraith {
namespace {

int largest_group(const Communicator& communicator) {
  const std::string text = communicator.from_root([] {
    const char* variable = std::getenv("WRAITH_SHARING_RANKS");
    return std::string(variable != nullptr ? variable : "");
  });
  if (text.empty()) return communicator.size();
  int count = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, count).ptr != end || count < 1) {
    refuse("WRAITH_SHARING_RANKS is \"{}\"; set it to a whole number from 1 up, or unset it", text);
  }
  return count;
}

/// A sparse file without a name, larger than any memory. Invalid where there can be none.
std::unique_ptr<Descriptor> create_sparse_file() {
#ifdef __linux__
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY) {
    auto file = std::make_unique<Descriptor>(memfd_create("wraith", MFD_CLOEXEC));
    if (*file && ftruncate(file->get(), off_t{1} << 50) == 0) return file;
  }
#endif
  return std::make_unique<Descriptor>(-1);
}

/// Device and inode, or nothing.
std::string file_identity(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? fmt::format("{} {}", status.st_dev, status.st_ino) : "";
}

/// The root creates the file, and the others open it through /proc. Ranks in separate containers
/// would find some other process there, so they check that it is the same file.
std::unique_ptr<Descriptor> open_together(const Communicator& group) {
  std::unique_ptr<Descriptor> file;
  const std::string path = group.from_root([&] {
    file = create_sparse_file();
    return fmt::format("/proc/{}/fd/{}", getpid(), file->get());
  });
  const std::string identity = group.from_root([&] { return file_identity(path); });
  if (!group.is_root()) {
    const bool is_same = !identity.empty() && file_identity(path) == identity;
    file = std::make_unique<Descriptor>(is_same ? open(path.c_str(), O_RDWR | O_CLOEXEC) : -1);
  }
  return group.any(!*file) ? nullptr : std::move(file);
}

}  // namespace

SharedMemory::SharedMemory(const Communicator& communicator, bool wanted)
    : group_(communicator.node()), ranks_{communicator.rank()} {
  group_ = group_.split(group_.rank() / largest_group(communicator));
  if (wanted && group_.size() > 1 && open_together(group_))
    ranks_ = group_.gather(communicator.rank());
}

std::shared_ptr<void> SharedMemory::allocate(Index bytes) const {
  const std::unique_ptr<Descriptor> file = open_together(group_);
  if (!file) throw std::bad_alloc();
  constexpr Index huge_page = 2 << 20;
  const Index mapped = divide_up(std::max<Index>(bytes, 1), huge_page) * huge_page;
  void* mapping = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_SHARED, file->get(), 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
#ifdef MADV_HUGEPAGE
  madvise(mapping, mapped, MADV_HUGEPAGE);
#endif
  return {mapping, [mapped](void* start) { munmap(start, mapped); }};
}

void SharedMemory::synchronize() const {
  if (!is_shared()) return;
  std::atomic_thread_fence(std::memory_order_release);
  group_.barrier();
  std::atomic_thread_fence(std::memory_order_acquire);
}

}  // namespace wraith
