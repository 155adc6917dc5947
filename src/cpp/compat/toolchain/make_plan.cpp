#include "compat/toolchain/make_plan.hpp"

#include <map>

#include "compat/toolchain/tree_copy.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

// make is given these in place of its tools, so that their commands can be told from the others.
constexpr const char* preprocessor = "wraith-preprocess";
constexpr const char* fortran_compiler = "wraith-compile";

bool is_source(const std::string& word) {
  return word[0] != '-' && contains({".f90", ".f95", ".f03", ".f08", ".fpp", ".f", ".for", ".c"},
                                    lower_case(Path(word).extension().string()));
}

/// Wraith brings its own MPI and transforms.
bool is_users_library(const std::string& word) {
  const std::vector<std::string> others{"fftw", "mpi", "mkl", "cuda", "cufft", "open-"};
  return starts_with(word, "-l") &&
         std::none_of(others.begin(), others.end(), [&](const std::string& part) {
           return word.find(part) != std::string::npos;
         });
}

class CommandReader {
 public:
  explicit CommandReader(const Path& tree) : folders_{tree} {}

  void read(const std::string& line) {
    const std::vector<std::string> quoted = split(line, "'`");
    if (starts_with(line, "make") && quoted.size() == 2) {
      if (ends_with(quoted[0], "Entering directory")) folders_.emplace_back(quoted[1]);
      if (ends_with(quoted[0], "Leaving directory")) folders_.pop_back();
      return;
    }
    const Command words = split(line, " \t");
    if (!words.empty() && contains({preprocessor, fortran_compiler}, words[0])) read_command(words);
  }

  MakePlan plan;

 private:
  Path place_of(const std::string& name) const {
    return (folders_.back() / name).lexically_normal();
  }

  void read_command(const Command& words) {
    const bool preprocesses = words[0] == preprocessor;
    const bool links = !preprocesses && !contains(words, "-c");
    std::vector<Path> inputs;
    Path output;
    for (Index i = 1; i < length(words); ++i) {
      const std::string& word = words[i];
      if ((word == "-o" || word == ">") && i + 1 < length(words)) {
        output = place_of(words[++i]);
      } else if (is_source(word)) {
        inputs.push_back(place_of(word));
      } else if (starts_with(word, "-D")) {
        find_or_add(plan.macros, word);
      } else if (starts_with(word, "-I") && word.size() > 2) {
        const std::string folder = place_of(word.substr(2)).string();
        if (is_present(folder) && !is_present(Path(folder) / "mpif.h"))
          find_or_add(plan.flags, "-I" + folder);
      } else if (links && (is_users_library(word) ||
                           (starts_with(word, "-L") && is_present(word.substr(2))))) {
        find_or_add(plan.flags, word);
      }
    }
    if (links) plan.program = output;
    for (const Path& input : inputs) {
      if (preprocesses) {
        origins_[output] = input;
      } else {
        find_or_add(plan.sources, origins_.count(input) > 0 ? origins_.at(input) : input);
      }
    }
  }

  std::vector<Path> folders_;
  std::map<Path, Path> origins_;  // of the preprocessed files
};

}  // namespace

MakePlan plan_make(const Path& folder, const Command& arguments) {
  const Path tree = std::filesystem::canonical(folder);
  // Even a dry run remakes included files, and runs $(shell) and the lines that start with a plus.
  const TreeCopy copy(tree);
  ProcessResult answer = run_process(
      Command{"env", "LC_ALL=C", "MAKEFLAGS=", "PWD=" + copy.path().string(), "make", "--dry-run",
              "--ignore-errors", "--always-make", "--print-directory",
              fmt::format("CPP={}", preprocessor), fmt::format("FC={}", fortran_compiler),
              fmt::format("CC={}", fortran_compiler), "P_CUDA=no", "UNDER=0"} +
          arguments,
      copy.path());
  answer.output = copy.with_original_paths(answer.output);
  CommandReader reader(tree);
  std::string command;
  for (const std::string& line : split(answer.output, "\n")) {
    command += line;
    if (ends_with(command, "\\")) {
      command.back() = ' ';
    } else {
      reader.read(std::exchange(command, ""));
    }
  }
  if (answer.succeeded() && !reader.plan.program.empty()) return reader.plan;
  const std::vector<std::string> lines = split(answer.output, "\n");
  const auto complaint = std::find_if(lines.begin(), lines.end(), [](const std::string& line) {
    return line.find("***") != std::string::npos || starts_with(line, "env:");
  });
  refuse(
      "make in {} would link no program{}; check its Makefile and the target, or name the Fortran "
      "sources",
      tree.string(), complaint == lines.end() ? "" : " (" + *complaint + ")");
}

}  // namespace wraith
