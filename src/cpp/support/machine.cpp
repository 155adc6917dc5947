#include "support/machine.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>
#include <numeric>
#include <set>
#include <thread>

#include "support/files.hpp"
#include "support/text.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration)

namespace wraith {
namespace {

constexpr int most_processors = 1024;

/// The first number in a file, or `fallback`.
double read_number(const Path& path, double fallback) {
  double number = 0;
  return std::ifstream(path) >> number ? number : fallback;
}

/// Processors by core. A core is named by its first processor.
using Cores = std::map<int, std::vector<int>>;

Cores by_core(const std::set<int>& processors) {
  Cores cores;
  for (const int processor : processors) {
    const auto siblings =
        fmt::format("/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list", processor);
    cores[static_cast<int>(read_number(siblings, processor)) % most_processors].push_back(
        processor);
  }
  return cores;
}

/// The processors of the calling thread's mask; none where the system does not tell.
std::set<int> own_processors() {
  std::set<int> processors;
#ifdef __linux__
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) != 0) return {};
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (CPU_ISSET(processor, &mask)) processors.insert(processor);
  }
#endif
  return processors;
}

/// Those that this process may run on.
Cores allowed_cores() {
  std::set<int> processors;
  // With OMP_PLACES or OMP_PROC_BIND, this thread's own mask is already narrowed to one place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> members(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, members.data());
    processors.insert(members.begin(), members.end());
  }
  if (processors.empty()) processors = own_processors();
  if (processors.empty()) {
    for (int processor = 0; processor < omp_get_num_procs(); ++processor) {
      processors.insert(processor);
    }
  }
  return by_core(processors);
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

/// The cores that the job could use on this node. A thread that asks for all gets just those.
Index granted_cores() {
  std::set<int> processors;
  std::thread([&] {
    std::vector<int> all(most_processors);
    std::iota(all.begin(), all.end(), 0);
    run_on(all);
    processors = own_processors();
  }).join();
  return std::min(length(by_core(processors)), static_cast<Index>(core_quota()));
}

/// How many of the node's ranks may run on each core. Collective.
std::vector<double> users_of(const Cores& cores, const Communicator& node) {
  std::vector<double> users(most_processors);
  for (const auto& [core, processors] : cores) users[core] = 1;
  node.sum(users);
  return users;
}

bool has_thread_count() {
  const char* asked = std::getenv("OMP_NUM_THREADS");
  return asked != nullptr && *asked != '\0';
}

bool has_launcher() {
  return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
}

const pid_t loading_process = ::getpid();

}  // namespace

bool is_forked_child() { return ::getpid() != loading_process; }

void require_whole_job() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  // An mpiexec in a job passes on the count of its own daemons.
  const bool has_mpiexec =
      std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("MPI_LOCALNRANKS") != nullptr;
  if (ranks > 1 || has_mpiexec || tasks == nullptr || std::atoll(tasks) <= 1) return;
  refuse(
      "srun has started {0} tasks, but MPI sees only this one, so {0} runs would write the same "
      "files; give srun --mpi=pmix, "
      "or unset SLURM_STEP_NUM_TASKS if each task is a run of its own",
      tasks);
}

std::vector<std::string> EnvironmentGuard::names() {
  std::vector<std::string> found;
  for (char** entry = environ; *entry != nullptr; ++entry)
    found.emplace_back(*entry, std::strcspn(*entry, "="));
  return found;
}

EnvironmentGuard::~EnvironmentGuard() {
  if (contains(before_, "PMIX_RANK") || contains(before_, "PMI_RANK"))
    return;  // a launcher's own stay
  for (const std::string& name : names()) {
    if (!contains(before_, name)) ::unsetenv(name.c_str());
  }
}

std::string describe_poor_binding(int threads, const Communicator& communicator) {
  const Communicator node = communicator.node();
  const Cores cores = allowed_cores();
  const std::vector<double> users = users_of(cores, node);
  const Index used = length(users) - std::count(users.begin(), users.end(), 0.0);
  const Index granted = granted_cores();
  Index processors = 0;
  for (const auto& [core, members] : cores) processors += length(members);
  const std::string cure =
      "give mpiexec --bind-to none or --map-by slot:PE=THREADS, or srun --cpus-per-task=THREADS";
  if (threads > processors && length(cores) < granted) {
    return fmt::format("{} threads share the {} core(s) that their rank is bound to; {}", threads,
                       length(cores), cure);
  }
  if (has_launcher() && !has_thread_count() && used < granted) {
    return fmt::format(
        "the ranks of this node are bound to {} of its {} cores; to use them all, {}", used,
        granted, cure);
  }
  return {};
}

int choose_threads(const Communicator& communicator) {
  const Communicator node = communicator.node();
  const Cores cores = allowed_cores();
  const std::vector<double> users = users_of(cores, node);
  if (is_forked_child()) return 1;
  if (has_thread_count()) return omp_get_max_threads();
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
