#pragma once

#include <string>
#include <vector>

#include "support/communicator.hpp"

namespace wraith {

/// The threads this rank should use: OpenMP's own count if OMP_NUM_THREADS is set, and otherwise
/// its fair share of the cores that it is allowed to run on. Collective.
int choose_threads(const Communicator& communicator);

/// Whether this process was forked from the one that loaded Wraith. It then has a single thread.
bool is_forked_child();

/// Refuses to be one of several tasks that Slurm has started as jobs of one rank each.
void require_whole_job();

/// Removes the variables that the environment gains during its life.
class EnvironmentGuard {
 public:
  EnvironmentGuard() : before_(names()) {}
  ~EnvironmentGuard();
  EnvironmentGuard(const EnvironmentGuard&) = delete;
  EnvironmentGuard& operator=(const EnvironmentGuard&) = delete;

 private:
  static std::vector<std::string> names();
  std::vector<std::string> before_;
};

/// A warning if the launcher's binding makes threads share a core or leaves cores idle, or else
/// nothing. Collective.
std::string describe_poor_binding(int threads, const Communicator& communicator);

/// While it lives, keeps each thread on a core of its own, since a scheduler may leave two on one.
/// It acts only if the threads fill the allowed cores, and OpenMP was told nothing about binding.
class CoreBinding {
 public:
  explicit CoreBinding(int threads);
  ~CoreBinding();
  CoreBinding(const CoreBinding&) = delete;
  CoreBinding& operator=(const CoreBinding&) = delete;

 private:
  int threads_;
  std::vector<int> allowed_;  // processors; none if no thread was bound
};

/// The bytes of memory that this job may use on this node.
double memory_limit();

/// The processor's model name, or nothing where the system does not tell.
std::string processor_name();

}  // namespace wraith
