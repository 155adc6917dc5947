#include "compat/solvers.hpp"

#include "support/index.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr std::string_view bridge_only = "EDQNMHD EDQNMROTH HPIC EHPIC";

}  // namespace

const Solver* find_solver(std::string_view name, Dialect dialect, unsigned edition) {
  const std::string wanted = upper_case(trimmed(name));
  for (const Solver& solver : all_solvers()) {
    if ((solver.features & (Solver::newest_format | Solver::planar)) != edition) continue;
    const bool named = solver.name == wanted || solver.name_of_2020 == wanted;
    if (solver.dialect == dialect && named && !wanted.empty()) return &solver;
  }
  return nullptr;
}

std::vector<std::string> solver_names(Dialect dialect, bool is_planar) {
  std::vector<std::string> names;
  for (const Solver& solver : all_solvers()) {
    if (solver.dialect == dialect && solver.has(Solver::planar) == is_planar)
      find_or_add(names, std::string(solver.name));
  }
  return names;
}

bool is_bridge_only_solver(std::string_view name) {
  return contains(split(bridge_only, " "), upper_case(trimmed(name)));
}

}  // namespace wraith
