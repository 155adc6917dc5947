#include "run/numbered_sets.hpp"

#include "io/record_file.hpp"
#include "io/stored_fields.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

bool belongs_to(const Path& path, const std::string& kind, Index number) {
  if (const auto field = parse_field_file_name(path))
    return kind == "fields" && field->number == number;
  const std::vector<std::string> parts = split(path.filename().string(), ".");
  if (parts.size() != 3 || !contains(possible_labels(number), parts[1])) return false;
  const bool is_of_particles = parts[2] == "lag" || (parts[2] == "txt" && parts[1].size() == 8);
  return kind == (is_of_particles ? "particles" : "spectra");
}

}  // namespace

OutputLog& NumberedSets::log() {
  return log_ ? *log_ : log_.emplace(configuration_.output.field_directory);
}

void NumberedSets::start_afresh() {
  communicator_.on_root([&] { log().start_afresh(); });
}

void NumberedSets::go_on_after(Index number) {
  communicator_.on_root([&] { log().go_on_after("fields", number); });
}

void NumberedSets::claim(const std::string& kind, Index number, double time, double label) {
  communicator_.on_root([&] {
    const auto old = log().find(kind, number);
    if (old && old->is_of_this_run && !is_same_time(old->time, time))
      set_aside_files(kind, number, old->time);
    log().add(kind, number, time, label, kind == "fields" && configuration_.grid.is_chebyshev);
  });
}

void NumberedSets::set_aside_files(const std::string& kind, Index number, double time) const {
  std::set<Path> folders{configuration_.output.field_directory,
                         configuration_.output.text_directory};
  for (const ParticleSettings& particles : configuration_.particles)
    folders.insert(particles.output_directory);
  for (const Path& folder : folders) {
    std::vector<Path> paths;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
      if (belongs_to(entry.path(), kind, number)) paths.push_back(entry.path());
    }
    if (paths.empty()) continue;
    // The sets of one abandoned future share a folder, as long as their names differ.
    Path aside;
    const auto is_taken = [&](const Path& path) { return is_present(aside / path.filename()); };
    for (Index count = 1; aside.empty() || std::any_of(paths.begin(), paths.end(), is_taken);
         ++count)
      aside = folder / fmt::format("superseded-{}", count);
    make_directory(aside);
    for (const Path& path : paths) std::filesystem::rename(path, aside / path.filename());
    console_.warning(fmt::format("the {} numbered {} were of t = {:g}, and are now in {}", kind,
                                 number, time, aside.lexically_normal().string()));
  }
}

}  // namespace wraith
