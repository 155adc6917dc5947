#include "backend/cpu/pages.hpp"

#include <sys/mman.h>

#include <new>

namespace wraith {

std::shared_ptr<void> allocate_pages(Index bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  const auto wanted = static_cast<std::size_t>(std::max<Index>(bytes, 1));
  const bool huge = wanted >= huge_page;
  const std::size_t mapped = wanted + (huge ? huge_page : 0);
  void* mapping = mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  void* start = mapping;
  if (huge) {
    std::size_t room = mapped;
    std::align(huge_page, wanted, start, room);
#ifdef MADV_HUGEPAGE
    madvise(start, wanted, MADV_HUGEPAGE);
#endif
  }
  return {start, [mapping, mapped](void*) { munmap(mapping, mapped); }};
}

}  // namespace wraith
