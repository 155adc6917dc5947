#include "support/machine.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <set>

#include "support/files.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr int most_processors = 1024;

/// The first number in a file, or `fallback`.
double read_number(const Path& path, double fallback) {
  double number = 0;
  return std::ifstream(path) >> number ? number : fallback;
}

/// The processors that this process may run on, by core. A core is named by its first processor.
std::map<int, std::vector<int>> allowed_cores() {
  std::set<int> processors;
  // With OMP_PLACES or OMP_PROC_BIND, this thread's own mask is already narrowed to one place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, members.data());
    processors.insert(members.begin(), members.end());
  }
#ifdef __linux__
  cpu_set_t mask;
  if (processors.empty() && sched_getaffinity(0, sizeof mask, &mask) == 0) {
    for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
      if (CPU_ISSET(processor, &mask)) processors.insert(processor);
    }
  }
#endif
  if (processors.empty()) {
    for (int processor = 0; processor < omp_get_num_procs(); ++processor) {
      processors.insert(processor);
    }
  }
  std::map<int, std::vector<int>> cores;
  for (const int processor : processors) {
    const auto siblings =
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor);
    cores[static_cast<int>(read_number(siblings, processor)) % most_processors].push_back(
        processor);
  }
  return cores;
}

/// Confines the calling thread. A refusal only costs speed.
void run_on([[maybe_unused]] const std::vector<int>& processors) {
#ifdef __linux__
  cpu_set_t mask;
  CPU_ZERO(&mask);
  for (const int processor : processors) CPU_SET(processor, &mask);
  sched_setaffinity(0, sizeof mask, &mask);
#endif
}

/// The cores' worth of time that a container grants.
double core_quota() {
  double quota = 0;
  double period = 0;
  return std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period ? quota / period
                                                                    : most_processors;
}

}  // namespace

int choose_threads(const Communicator& communicator) {
  const Communicator node = communicator.node();
  const auto cores = allowed_cores();
  std::vector<double> users(most_processors);
  for (const auto& [core, processors] : cores) users[core] = 1;
  node.sum(users);
  const char* asked = std::getenv("OMP_NUM_THREADS");
  if (asked != nullptr && *asked != '\0') return omp_get_max_threads();
  double fair_share = 0;
  for (const auto& [core, processors] : cores) fair_share += 1 / users[core];
  return std::max(1, static_cast<int>(std::min(fair_share, core_quota() / node.size()) + 1e-6));
}

CoreBinding::CoreBinding(int threads) : threads_(threads) {
  if (threads == 1 || omp_get_num_places() > 0 || std::getenv("OMP_PROC_BIND") != nullptr) return;
  const auto cores = allowed_cores();
  if (length(cores) != threads) return;
  for (const auto& [core, processors] : cores) {
    allowed_.insert(allowed_.end(), processors.begin(), processors.end());
  }
#pragma omp parallel num_threads(threads_)
  run_on(std::next(cores.begin(), omp_get_thread_num())->second);
}

CoreBinding::~CoreBinding() {
  if (allowed_.empty()) return;
#pragma omp parallel num_threads(threads_)
  run_on(allowed_);
}

double memory_limit() {
  double limit =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  // Batch systems and containers set their limit on some ancestor of our control group.
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = starts_with(line, "0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const Path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (Path group = Path(line.substr(line.rfind(':') + 1)).relative_path();;
         group = group.parent_path()) {
      const Path file = root / group / (unified ? "memory.max" : "memory.limit_in_bytes");
      limit = std::min(limit, read_number(file, limit));
      if (group.empty()) break;
    }
  }
  return limit;
}

std::string processor_name() {
  std::ifstream information("/proc/cpuinfo");
  for (std::string line; std::getline(information, line);) {
    if (starts_with(line, "model name")) return trimmed(line.substr(line.find(':') + 1));
  }
  return {};
}

}  // namespace wraith
