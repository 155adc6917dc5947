#include "compat/toolchain/fortran_text.hpp"

#include <cctype>
#include <set>

#include "support/text.hpp"

namespace wraith {
namespace {

std::vector<std::string> words_of(const std::string& line) {
  std::string code;
  for (const char letter : without_comment(line)) {
    code += std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' ? letter : ' ';
  }
  return split(lower_case(code), " ");
}

}  // namespace

std::vector<Path> included_files(const Path& folder, const std::string& file) {
  std::vector<Path> paths;
  std::vector<std::string> files{file};
  for (Index i = 0; i < length(files); ++i) {
    const Path path = folder / (is_present(folder / files[i]) ? "" : "include") / files[i];
    if (file_bytes(path) < 0) continue;
    paths.push_back(path);
    for (const std::string& line : split(read_file(path), "\n")) {
      const std::vector<std::string> pieces = split(line, "'\"");
      if (pieces.size() > 1 && contains({"include", "#include"}, lower_case(pieces[0])))
        find_or_add(files, pieces[1]);
    }
  }
  return paths;
}

std::string with_includes(const Path& folder, const std::string& file) {
  std::string text;
  for (const Path& path : included_files(folder, file)) text += read_file(path) + "\n";
  return text;
}

std::vector<std::string> words_in(const std::string& text) {
  std::set<std::string> words;
  for (const std::string& line : split(text, "\n")) {
    for (const std::string& word : words_of(line)) words.insert(word);
  }
  return {words.begin(), words.end()};
}

std::vector<std::string> routines_in(const std::string& text) {
  std::vector<std::string> names;
  bool is_in_interface = false;
  for (const std::string& line : split(text, "\n")) {
    const std::vector<std::string> words = words_of(line);
    if (words.size() <= 3 && contains(words, "interface")) is_in_interface = words[0] != "end";
    if (is_in_interface || words.empty() ||
        contains({"end", "call", "write", "print", "stop"}, words[0]))
      continue;
    for (Index i = 0; i + 1 < length(words); ++i) {
      if (words[i] == "subroutine" || words[i] == "function") find_or_add(names, words[i + 1]);
    }
  }
  return names;
}

ModuleUse modules_in(const std::string& text) {
  ModuleUse result;
  for (const std::string& line : split(text, "\n")) {
    const std::vector<std::string> words = words_of(line);
    if (words.size() == 2 && words[0] == "module") result.defined.push_back(words[1]);
    if (words.size() >= 2 && words[0] == "use") result.used.push_back(words[1]);
  }
  return result;
}

}  // namespace wraith
