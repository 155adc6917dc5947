#include "config/solvers.hpp"

#include "support/index.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr std::string_view bridge_only =
    "COMPRHD COMPIHD CMHD CMHDB CHMHD CHMHDB GPE ARGL RGPE RARGL EDQNMHD EDQNMROTH HPIC EHPIC";

}  // namespace

const Solver* find_solver(std::string_view name, Dialect dialect, bool in_newest_format) {
  const std::string wanted = upper_case(trimmed(name));
  for (const Solver& solver : all_solvers()) {
    if (solver.has(Solver::newest_format) != in_newest_format) continue;
    const bool named = solver.name == wanted || solver.name_of_2020 == wanted;
    if (solver.dialect == dialect && named && !wanted.empty()) return &solver;
  }
  return nullptr;
}

std::vector<std::string> solver_names(Dialect dialect) {
  std::vector<std::string> names;
  for (const Solver& solver : all_solvers()) {
    if (solver.dialect == dialect) find_or_add(names, std::string(solver.name));
  }
  return names;
}

bool is_bridge_only_solver(std::string_view name) {
  return contains(split(bridge_only, " "), upper_case(trimmed(name)));
}

}  // namespace wraith
