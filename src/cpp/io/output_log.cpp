#include "io/output_log.hpp"

#include <fmt/format.h>

#include "io/namelist.hpp"
#include "support/text.hpp"

namespace wraith {

OutputLog::OutputLog(const Path& folder) : path_(folder / "outputs.log") {
  const std::string text = is_present(path_) ? read_file(path_) : "";
  ends_in_a_line_ = text.empty() || text.back() == '\n';
  for (const std::string& line : split(text.substr(0, text.rfind('\n') + 1), "\n")) take(line);
}

void OutputLog::take(const std::string& line) {
  const std::vector<std::string> words = split(line, " ");
  const auto number = [&](int i) { return parse_real(words[i]).value_or(0); };
  if (words[0] == "fresh") {
    for (auto& [set, entry] : entries_) entry.is_of_this_run = false;
  } else if (words[0] == "chebyshev" && words.size() == 2) {
    entries_[{"fields", static_cast<Index>(number(1))}].is_chebyshev = true;
  } else if (words.size() == 4) {
    entries_[{words[0], static_cast<Index>(number(1))}] = {number(2), number(3)};
  }
}

std::optional<OutputLog::Entry> OutputLog::find(const std::string& kind, Index number) const {
  const auto found = entries_.find({kind, number});
  return found == entries_.end() ? std::nullopt : std::optional(found->second);
}

double OutputLog::time_of_fields(Index number, double time_per_number) const {
  const std::optional<Entry> entry = find("fields", number);
  return entry ? entry->time
               : static_cast<double>(std::max<Index>(0, number - 1)) * time_per_number;
}

void OutputLog::append(const std::string& lines) {
  std::string text = lines + "\n";
  if (!ends_in_a_line_) text.insert(0, " cut short by a failure\n");
  if (!is_present(path_)) text.insert(0, "format 2\n");
  make_directory(path_.parent_path() / ".");
  append_to_file(path_, text);
  ends_in_a_line_ = true;
  for (const std::string& line : split(lines, "\n")) take(line);
}

void OutputLog::add(const std::string& kind, Index number, double time, double label,
                    bool is_chebyshev) {
  append(fmt::format("{} {} {} {}", kind, number, time, label) +
         (is_chebyshev ? fmt::format("\nchebyshev {}", number) : ""));
}

void OutputLog::go_on_after(const std::string& kind, Index number) {
  append(fmt::format("after {} {}", kind, number));
}

void OutputLog::start_afresh() {
  if (!entries_.empty()) append("fresh");
}

}  // namespace wraith
