#include "support/machine.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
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

/// The cores this process may run on, each named by its first hardware thread.
std::set<int> allowed_cores() {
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
  std::set<int> cores;
  for (const int processor : processors) {
    const auto siblings =
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor);
    cores.insert(static_cast<int>(read_number(siblings, processor)) % most_processors);
  }
  return cores;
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
  const std::set<int> cores = allowed_cores();
  std::vector<double> users(most_processors);
  for (const int core : cores) users[core] = 1;
  node.sum(users);
  const char* asked = std::getenv("OMP_NUM_THREADS");
  if (asked != nullptr && *asked != '\0') return omp_get_max_threads();
  double fair_share = 0;
  for (const int core : cores) fair_share += 1 / users[core];
  return std::max(1, static_cast<int>(std::min(fair_share, core_quota() / node.size()) + 1e-6));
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
