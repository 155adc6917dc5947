#include "output/series.hpp"

namespace wraith {

Cell mean_cell(const std::string& name, Format format, const Sum<Expression>& sum) {
  return {name, format, {sum}};
}

Row row_of_means(const std::string& file, Format format, const NamedSums& columns) {
  Row row{file, {}};
  for (const auto& [name, sum] : columns) row.cells.push_back(mean_cell(name, format, sum));
  return row;
}

Row renamed(Row row, const std::string& prefix, const std::string& tag) {
  row.file.insert(row.file.rfind('.'), tag);
  for (Cell& cell : row.cells) cell.name.insert(0, prefix);
  return row;
}

Rows operator+(Rows a, const Rows& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Rows measure(Space& space, Rows rows) {
  std::vector<Mean> means;
  std::vector<Vector> vectors;
  for (const Row& row : rows) {
    for (const Cell& cell : row.cells) {
      means.push_back(cell.mean);
      if (cell.peak) vectors.push_back(*cell.peak);
    }
  }
  const std::vector<double> values = space.means(means);
  const std::vector<double> peaks = vectors.empty() ? std::vector<double>() : space.peaks(vectors);
  auto value = values.begin();
  auto peak = peaks.begin();
  for (Row& row : rows) {
    for (Cell& cell : row.cells) cell.value += *value++ + (cell.peak ? *peak++ : 0);
    for (Cell& cell : row.cells) {
      if (cell.finish) cell.value = cell.finish(row.cells);
    }
  }
  return rows;
}

bool end_series_at(const Path& path, double time, const Path& aside) {
  if (!is_present(path)) return false;
  const std::string text = read_file(path);
  std::size_t kept = text.size();
  while (kept > 1) {
    const std::size_t start = text.rfind('\n', kept - 2) + 1;
    // A time has six digits, and the next column may touch it. A row without its end was cut short.
    const bool is_whole = text[kept - 1] == '\n';
    if (is_whole && std::strtod(&text[start], nullptr) <= time + 6e-6 * std::abs(time)) break;
    kept = start;
  }
  if (kept == text.size()) return false;
  make_directory(aside.parent_path());
  replace_file(aside, std::string_view(text).substr(kept));
  std::filesystem::resize_file(path, kept);
  return true;
}

void append_rows(const Communicator& communicator, const Rows& measured, Format time_format,
                 const Path& folder, double time) {
  communicator.on_root([&] {
    for (const Row& row : measured) {
      std::string line = row.time_format.value_or(time_format)(time);
      for (const Cell& cell : row.cells) line += cell.format(cell.value);
      append_to_file(folder / row.file, line + "\n");
    }
  });
}

}  // namespace wraith
