#include "run/checkpoints.hpp"

#include "support/error.hpp"

namespace wraith {

std::array<Path, 2> checkpoint_paths(const Configuration& configuration) {
  const Path& folder = configuration.output.field_directory;
  return {folder / "checkpoint.wraith", folder / "checkpoint.previous.wraith"};
}

std::unique_ptr<CheckpointReader> open_checkpoint(const Configuration& configuration,
                                                  const Communicator& communicator,
                                                  const Console& console) {
  const std::array<Path, 2> paths = checkpoint_paths(configuration);
  std::string damage;
  for (const Path& path : paths) {
    if (!communicator.any(is_present(path))) continue;
    try {
      auto reader = std::make_unique<CheckpointReader>(path, communicator);
      reader->verify();
      if (!damage.empty()) console.warning(damage + "going back to " + path.string());
      return reader;
    } catch (const CheckpointReader::Damaged& damaged) {
      damage += fmt::format("{} is damaged ({}); ", path.string(), damaged.reason);
    }
  }
  if (damage.empty()) return nullptr;
  refuse("{}move the checkpoints away, and go on from field files with stat in &status", damage);
}

void write_checkpoint(Simulation& simulation, Recorder& recorder, bool keeps_newest) {
  simulation.check_state();
  NamedNumbers numbers;
  simulation.save(numbers);
  recorder.save(numbers);
  const std::array<Path, 2> paths = checkpoint_paths(simulation.configuration());
  write_checkpoint_file(partial_name(paths[0]), simulation.space(), simulation.stored_fields(),
                        numbers);
  simulation.space().communicator().on_root([&] {
    if (keeps_newest && is_present(paths[0])) publish_file(paths[0], paths[1]);
    publish_file(partial_name(paths[0]), paths[0]);
  });
}

}  // namespace wraith
