#include "compat/toolchain/operator_choice.hpp"

#include "compat/toolchain/fortran_text.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Names = std::vector<std::string>;

Names in_both(const Names& a, const Names& b) {
  Names shared;
  std::copy_if(a.begin(), a.end(), std::back_inserter(shared),
               [&](const std::string& name) { return contains(b, name); });
  return shared;
}

/// What a file has, and what of that the bridge has too.
struct Overlap {
  Names modules, routines, words;
  bool has_other_routines;

  bool any() const { return !modules.empty() || !routines.empty(); }
};

/// The bridge's routines do not call the user's, so a stock file that calls a changed routine must
/// be compiled from the tree as well.
void spread_changes(const std::vector<Overlap>& overlaps, std::vector<Choice>& choices) {
  for (bool has_spread = true; std::exchange(has_spread, false);) {
    for (Index i = 0; i < length(overlaps); ++i) {
      for (Index j = 0; j < length(overlaps) && choices[i] != Choice::own; ++j) {
        if (choices[j] != Choice::own || in_both(overlaps[j].routines, overlaps[i].words).empty())
          continue;
        choices[i] = Choice::own;
        has_spread = true;
      }
    }
  }
}

std::string describe(const std::vector<TreeFile>& files, const std::vector<Overlap>& overlaps,
                     const OperatorChoice& choice) {
  std::map<std::string, Names> lists;
  for (Index i = 0; i < length(files); ++i) {
    const char* heading = choice.of_files[i] == Choice::replaced ? "Wraith's, in place of the stock"
                          : choice.of_files[i] == Choice::completes
                              ? "Wraith's where it has the routine, and else the stock"
                          : !overlaps[i].any()  ? "Yours, since Wraith has no version"
                          : files[i].is_changed ? "Yours, since you changed it"
                                                : "Yours, since it depends on what you changed";
    lists[heading].push_back(files[i].path.filename().string());
  }
  std::string report = "The transforms, the timers and the field files are Wraith's.\n";
  for (const auto& [heading, names] : lists)
    report += fmt::format("{}: {}\n", heading, join(names));
  return report;
}

}  // namespace

bool is_of_layer_1(const Path& path) {
  const std::string folder = path.parent_path().filename().string();
  return starts_with(folder, "fftp") || contains({"mpiio", "posix"}, folder) ||
         path.stem() == "gtimer_mod";
}

OperatorChoice choose_operators(const std::vector<TreeFile>& files, const std::string& bridge,
                                Dialect dialect) {
  const Names modules = modules_in(bridge).defined;
  const Names routines = routines_in(bridge);
  OperatorChoice choice;
  std::vector<Overlap> overlaps;
  bool has_changed_modules = false;
  for (const TreeFile& file : files) {
    const Names own = routines_in(file.text);
    Overlap& overlap =
        overlaps.emplace_back(Overlap{in_both(modules_in(file.text).defined, modules),
                                      in_both(own, routines), words_in(file.text), false});
    const bool is_module = !modules_in(file.text).defined.empty();
    const bool is_program = contains(overlap.words, "program");
    if (overlap.modules.empty() && (is_module || is_program))
      overlap.routines.clear();  // they are local to it
    overlap.has_other_routines = !is_module && own.size() > overlap.routines.size();
    choice.of_files.push_back(file.is_changed || !overlap.any() ? Choice::own
                              : overlap.has_other_routines      ? Choice::completes
                                                                : Choice::replaced);
    has_changed_modules |= file.is_changed && contains(overlap.modules, "grid");
  }
  spread_changes(overlaps, choice.of_files);
  choice.uses_operators = !has_changed_modules || dialect == Dialect::specter;
  if (has_changed_modules) choice.of_files.assign(files.size(), Choice::own);
  choice.report = describe(files, overlaps, choice);
  return choice;
}

}  // namespace wraith
