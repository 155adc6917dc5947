// Traffic is measured by locking all pages, and unlocking each as it faults.

#include "meter.hpp"

#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <vector>

namespace fake_device {
namespace {

struct Watch {
  char* memory;
  std::size_t page_bytes;
  std::vector<bool> was_read;
  long long faults = 0;
};

/// A signal handler can find it nowhere else.
Watch* watch = nullptr;  // NOLINT(*-avoid-non-const-global-variables)

bool is_write([[maybe_unused]] void* context) {
#ifdef REG_ERR
  return (static_cast<ucontext_t*>(context)->uc_mcontext.gregs[REG_ERR] & 2) != 0;
#else
  return false;  // a write then faults twice, and counts as a read too
#endif
}

void on_fault(int number, siginfo_t* information, void* context) {
  const auto page =
      static_cast<std::size_t>(static_cast<char*>(information->si_addr) - watch->memory) /
      watch->page_bytes;
  const bool is_watched = page < watch->was_read.size();
  const bool writes = is_watched && (watch->was_read[page] || is_write(context));
  if (!is_watched || ::mprotect(watch->memory + page * watch->page_bytes, watch->page_bytes,
                                writes ? PROT_READ | PROT_WRITE : PROT_READ) != 0) {
    std::signal(number, SIG_DFL);
    return;
  }
  watch->was_read[page] = true;
  ++watch->faults;
}

}  // namespace

void Counts::append_to(const char* path) const {
  std::ofstream(path, std::ios::app)
      << "launches " << launches << "\nthreads " << threads << "\ntransforms " << transforms
      << "\nbytes_moved " << bytes_moved << "\nnarrow_bytes " << narrow_bytes << "\nbytes_copied "
      << bytes_copied << "\nwaits " << waits << '\n';
}

long long measure_traffic(char* memory, std::size_t bytes, const std::function<void()>& work) {
  const auto page_bytes = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  Watch own{memory, page_bytes, std::vector<bool>(bytes / page_bytes + 1)};
  watch = &own;
  struct sigaction handler {};
  struct sigaction earlier {};
  handler.sa_sigaction = on_fault;
  handler.sa_flags = SA_SIGINFO;
  ::sigaction(SIGSEGV, &handler, &earlier);
  ::mprotect(memory, bytes, PROT_NONE);
  work();
  ::mprotect(memory, bytes, PROT_READ | PROT_WRITE);
  ::sigaction(SIGSEGV, &earlier, nullptr);
  watch = nullptr;
  return own.faults * static_cast<long long>(page_bytes);
}

}  // namespace fake_device
