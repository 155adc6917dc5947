#include "toolchain/fortran_text.hpp"

#include <cctype>
#include <set>

#include "support/text.hpp"

namespace wraith {
namespace {

std::vector<std::string> words_of(const std::string& line) {
  std::string code;
  char quote = 0;
  for (const char letter : line) {
    if (quote == 0 && letter == '!') break;
    if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '\'' || letter == '"')) {
      quote = letter;
    }
    code += std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' ? letter : ' ';
  }
  return split(lower_case(code), " ");
}

}  // namespace

std::string with_includes(const Path& folder, const std::string& file) {
  std::string text;
  std::vector<std::string> files{file};
  for (Index i = 0; i < length(files); ++i) {
    const Path path = folder / (is_present(folder / files[i]) ? "" : "include") / files[i];
    if (file_bytes(path) < 0) continue;
    const std::string source = read_file(path);
    text += source + "\n";
    for (const std::string& line : split(source, "\n")) {
      const std::vector<std::string> pieces = split(line, "'\"");
      if (pieces.size() > 1 && lower_case(pieces[0]) == "include") find_or_add(files, pieces[1]);
    }
  }
  return text;
}

std::vector<std::string> words_in(const Path& folder, const std::string& file) {
  std::set<std::string> words;
  for (const std::string& line : split(with_includes(folder, file), "\n")) {
    for (const std::string& word : words_of(line)) words.insert(word);
  }
  return {words.begin(), words.end()};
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
