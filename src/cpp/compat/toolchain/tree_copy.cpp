#include "compat/toolchain/tree_copy.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

/// Anything larger is data, of which make needs only the name.
constexpr Index largest_source = Index{1} << 20;

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size()))
    text.replace(at, old.size(), with);
  return text;
}

bool is_makefile(const Path& path) {
  return starts_with(lower_case(path.filename().string()), "make") ||
         path.filename() == "GNUmakefile" ||
         contains({".mk", ".mak", ".make", ".in", ".inc", ".sh"}, path.extension().string());
}

}  // namespace

TreeCopy::TreeCopy(const Path& tree) : tree_(tree) {
  std::string name =
      (std::filesystem::canonical(std::filesystem::temp_directory_path()) / "wraith-make-XXXXXX")
          .string();
  if (::mkdtemp(name.data()) == nullptr) fail_to_write(name, errno);
  root_ = name;
  // The folders beside the tree may hold the files of many runs, so only a few of them are taken.
  Index entries_left = 100000;
  copy(tree, 16, entries_left);
  entries_left = 2000;
  if (tree.has_relative_path()) copy(tree.parent_path(), 2, entries_left);
}

TreeCopy::~TreeCopy() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

void TreeCopy::copy(const Path& folder, int depth, Index& entries_left) const {
  make_directory(stand_in(folder));
  const std::string home =
      (tree_.parent_path().has_relative_path() ? tree_.parent_path() : tree_).string();
  std::vector<Path> folders;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder, unreadable)) {
    const Path& path = entry.path();
    if (path == tree_ || path == root_ || path.filename() == ".git" || entries_left-- <= 0)
      continue;
    if (entry.is_directory(unreadable)) folders.push_back(path);
    const Index bytes = file_bytes(path);
    if (bytes < 0) continue;
    std::ofstream file(stand_in(path), std::ios::binary);
    if (bytes <= largest_source && std::ifstream(path)) {
      const std::string text = read_file(path);
      file << (is_makefile(path) ? replaced(text, home, root_.string() + home) : text);
    }
    std::filesystem::permissions(stand_in(path), entry.status(unreadable).permissions(),
                                 unreadable);
  }
  for (const Path& inner : folders) {
    make_directory(stand_in(inner));
    if (depth > 1) copy(inner, depth - 1, entries_left);
  }
}

std::string TreeCopy::with_original_paths(const std::string& text) const {
  return replaced(text, root_.string(), "");
}

}  // namespace wraith
