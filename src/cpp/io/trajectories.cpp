#include "io/trajectories.hpp"

#include <numeric>

#include "io/record_file.hpp"
#include "io/shared_file.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

void create_trajectories(const Path& path, Index count, const std::vector<std::string>& names,
                         const std::string& input) {
  RecordFile::create(path, "Wraith trajectories", input, [&](NetcdfFile& file) {
    file.set_attribute("featureType", "trajectory");
    file.add_dimension("trajectory", count);
    file.add_variable(
        "trajectory", {"trajectory"},
        {{"cf_role", "trajectory_id"}, {"long_name", "place in the seed file, from 0"}});
    for (const std::string& name : names) {
      Attributes attributes{{"long_name", name}, {"units", "1"}};
      if (name.size() > 1) attributes["coordinates"] = "time z y x";
      file.add_variable(name, {"time", "trajectory"}, attributes);
    }
    file.end_definitions();
    std::vector<double> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    file.write("trajectory", numbers);
  });
}

/// Format version 1 kept the same variables in HDF5.
void migrate(const Path& path) {
  const NetcdfFile old = NetcdfFile::open(path);
  const Index count = old.shape("trajectory").at(0);
  std::vector<std::string> names;
  for (const std::string& name : old.variables()) {
    if (old.shape(name).size() == 2) names.push_back(name);
  }
  const Path copy = partial_name(path);
  create_trajectories(copy, count, names, old.attribute("input"));
  RecordFile file(copy, true);
  for (const double time : old.read("time")) {
    for (const std::string& name : names)
      file.write(name, 0, old.read_block(name, {{file.records(), 1}, {0, count}}));
    file.commit(time);
  }
  publish_file(copy, path);
}

/// Whether there is a file that can be appended to. One that cannot be read is set aside.
bool is_ready(const Path& path, const Console& console) {
  if (!is_present(path)) return false;
  try {
    if (!RecordFile::can_open(path)) migrate(path);
    const RecordFile file(path, false);
    if (file.records() > 0) file.time(file.records() - 1);
    return true;
  } catch (const Error& error) {
    if (error.status() != Status::input) throw;
    console.warning(fmt::format("{} is damaged, so it is now {}, and the paths start anew",
                                path.string(), set_aside(path).string()));
    return false;
  }
}

void keep_records(const Path& path, Index records, const Console& console) {
  if (const std::optional<Path> copy = end_records_with_copy(path, records))
    console.warning(fmt::format("{} went on past this time; its old future is in {}", path.string(),
                                copy->string()));
}

/// Of the one that is nearest to a time which may have passed through single precision; or -1.
Index record_at(const std::vector<double>& times, double time) {
  const auto nearest = std::min_element(times.begin(), times.end(), [&](double a, double b) {
    return std::abs(a - time) < std::abs(b - time);
  });
  return nearest != times.end() && is_same_time(*nearest, time) ? nearest - times.begin() : -1;
}

}  // namespace

void append_trajectories(const Communicator& communicator, const Path& path,
                         const ParticleTable& table, const std::vector<std::string>& names,
                         double time, const std::string& input, const Console& console) {
  std::optional<RecordFile> file;
  communicator.on_root([&] {
    if (is_ready(path, console)) {
      const RecordFile old(path, false);
      const bool suits =
          old.size("x") == table.count && (old.size("qx") > 0) == contains(names, "qx");
      if (suits) keep_records(path, old.records_before(time), console);
      if (!suits)
        console.warning(fmt::format("{} is of other particles, so it is now {}", path.string(),
                                    set_aside(path).string()));
    }
    if (!is_present(path)) create_trajectories(path, table.count, names, input);
    file.emplace(path, true);
  });

  // The root takes one rank's share at a time.
  for (int rank = 0; rank < communicator.size(); ++rank) {
    std::vector<std::vector<double>> parcels(communicator.size());
    if (rank == communicator.rank()) parcels[0] = table.values;
    const ParticleTable part{table.count, table.width,
                             communicator.exchange(std::move(parcels), table.width)[rank]};
    communicator.on_root([&] {
      const Index first = share(table.count, communicator.size(), rank).first;
      for (Index i = 0; i < table.width; ++i)
        file->write(names[i], first, part.columns({i, 1}).values);
    });
  }
  communicator.on_root([&] { file->commit(time); });
}

ParticleTable read_trajectory_positions(const Communicator& communicator, const Path& path,
                                        Index count, double time) {
  ParticleTable table;
  try {
    communicator.together([&] {
      const NetcdfFile file = NetcdfFile::open(path);
      const Index record = record_at(file.read("time"), time);
      if (record < 0 || file.shape("trajectory").at(0) != count) refuse("it has no such record");
      const Range own = share(count, communicator.size(), communicator.rank());
      table = {count, 3, std::vector<double>(3 * own.count)};
      for (int axis = 0; axis < 3 && own.count > 0; ++axis) {
        const std::vector<double> values = file.read_block({"xyz"[axis]}, {{record, 1}, own});
        for (Index n = 0; n < own.count; ++n) table.values[3 * n + axis] = values[n];
      }
    });
  } catch (const Error& error) {
    if (error.status() != Status::input) throw;
    return {};
  }
  return table;
}

void rewind_trajectories(const Communicator& communicator, const Path& path, double time,
                         const Console& console) {
  communicator.on_root([&] {
    if (!is_ready(path, console)) return;
    RecordFile file(path, true);
    file.truncate(file.records_before(time));
  });
}

void end_trajectories_at(const Communicator& communicator, const Path& path, double time,
                         const Console& console) {
  communicator.on_root([&] {
    if (is_ready(path, console))
      keep_records(path, record_at(NetcdfFile::open(path).read("time"), time) + 1, console);
  });
}

}  // namespace wraith
