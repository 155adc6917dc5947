#include "commands/compare.hpp"

#include <cmath>
#include <set>

#include "commands/archive.hpp"
#include "io/netcdf_fields.hpp"
#include "io/run_files.hpp"
#include "io/stored_fields.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// The largest difference between two lists of numbers, and the largest number.
struct Distance {
  double difference = 0;
  double size = 0;

  void add(const std::vector<double>& first, const std::vector<double>& second) {
    for (Index i = 0; i < std::min(length(first), length(second)); ++i) {
      const bool is_number = is_finite(first[i]) && is_finite(second[i]);
      difference = std::max(difference, is_number ? std::abs(first[i] - second[i]) : HUGE_VAL);
      if (is_number) size = std::max({size, std::abs(first[i]), std::abs(second[i])});
    }
  }
};

/// The files of a run, by what they hold and then by their number.
struct Listing {
  explicit Listing(const Path& directory) : folder(directory) {
    if (!std::filesystem::is_directory(directory))
      refuse("{} is not a folder; name a run's directory", directory.string());
    field_folder = field_folder_of(directory, {});
    for (const FieldFileName& file : list_field_files(field_folder)) {
      if (!file.is_netcdf) {
        fields[file.name][file.number] = file.label;
        continue;
      }
      const NetcdfFile netcdf = NetcdfFile::open(netcdf_name(field_folder, file.label));
      for (const std::string& name : netcdf.variables()) {
        if (netcdf.shape(name).size() == 4) fields[name].emplace(file.number, file.label);
      }
    }
    const RunFolders folders = folders_of(directory, {});
    std::set<Path> seen;
    for (const Path& place : {folders.text, field_folder, folders.particles}) {
      if (!is_present(place) || !seen.insert(std::filesystem::canonical(place)).second) continue;
      for (const auto& entry : std::filesystem::directory_iterator(place)) add(entry.path());
    }
  }

  void add(const Path& path) {
    const std::vector<std::string> parts = split(path.filename().string(), ".");
    if (parts.size() < 2 || parse_field_file_name(path) ||
        !contains({"txt", "lag", "out", "nc"}, parts.back()) ||
        contains({"x", "y", "z", "benchmark", "parameter", "README", "README_output", "CMakeLists"},
                 parts[0]))
      return;
    const bool is_numbered = parts.size() == 3 && parts[1].size() < 12 &&
                             parts[1].find_first_not_of("0123456789") == std::string::npos;
    const Index number = is_numbered ? std::stoll(parts[1]) : 0;
    if (parts.back() == "txt" && (is_numbered || parts.size() == 2)) {
      tables[parts[0]][number] = path.string();
    } else if (parts.back() == "lag" && is_numbered) {
      particles[parts[0]][number] = path.string();
    } else {
      find_or_add(others, is_numbered ? parts[0] + ".*." + parts[2] : path.filename().string());
    }
  }

  using Files = std::map<std::string, std::map<Index, std::string>>;
  Path folder, field_folder;
  Files fields;                     // their labels
  Files tables, particles;          // their paths
  std::vector<std::string> others;  // which hold numbers, but are not compared
};

class Comparison {
 public:
  explicit Comparison(const CompareOptions& options)
      : options_(options), first_(options.runs[0]), second_(options.runs[1]) {}

  bool run() {
    fmt::print("{:<34}{:>12}{:>12}\n", "", "difference", "relative");
    compare_fields();
    compare_particles();
    compare_tables();
    std::vector<std::string> others = first_.others;
    for (const std::string& name : second_.others) find_or_add(others, name);
    std::sort(others.begin(), others.end());
    if (!others.empty()) fmt::print("not compared: {}\n", join(others));
    if (compared_ == 0) {
      refuse("{} and {} have no field or series in common; name the directories of two runs",
             first_.folder.string(), second_.folder.string());
    }
    const Index faults = differing_ + (options_.only_common ? 0 : lacking_);
    fmt::print("{} compared, {} past the tolerance of {:g}, {} known differences{}\n", compared_,
               differing_, tolerance(), known_,
               lacking_ == 0          ? ""
               : options_.only_common ? ", and some files or rows in only one run"
                                      : "; one run lacks files or rows, which --common allows");
    return faults == 0;
  }

 private:
  double tolerance() const { return options_.tolerance.value_or(has_singles_ ? 1e-3 : 1e-8); }

  void report_lack(const std::string& what) {
    ++lacking_;
    fmt::print("{}\n", what);
  }

  /// Calls visit(name, first, second) for each file that both runs have.
  template <class Visit>
  void for_each_pair(const Listing::Files& first, const Listing::Files& second,
                     const Visit& visit) {
    for (const bool is_first : {true, false}) {
      const Listing::Files& other = is_first ? second : first;
      for (const auto& [name, files] : is_first ? first : second) {
        std::vector<std::string> alone;
        for (const auto& [number, file] : files) {
          if (other.count(name) == 0 || other.at(name).count(number) == 0) {
            alone.push_back(Path(file).filename().string());
          } else if (is_first) {
            visit(name, file, other.at(name).at(number));
          }
        }
        if (alone.empty()) continue;
        report_lack(fmt::format(
            "{:<34}only in {}: {}{}", name, (is_first ? first_ : second_).folder.string(), alone[0],
            alone.size() > 1 ? fmt::format(" and {} more", alone.size() - 1) : ""));
      }
    }
  }

  void report(const std::string& name, double difference, double scale, double allowed,
              const std::string& known) {
    const double relative = difference == 0 ? 0 : difference / scale;
    const bool differs = !(relative <= allowed);
    const bool is_known = differs && !known.empty() && is_finite(difference);
    ++compared_;
    known_ += is_known ? 1 : 0;
    differing_ += differs && !is_known ? 1 : 0;
    fmt::print("{:<34}{:12.2e}{:12.2e}{}\n", name, difference, relative,
               is_known  ? "  known: " + known
               : differs ? "  DIFFERS"
                         : "");
  }

  void compare_fields() {
    std::map<std::string, Distance> distances;
    const auto compare = [&](const std::string& name, const std::string& one,
                             const std::string& other) {
      StoredValues first(first_.field_folder, name, one);
      StoredValues second(second_.field_folder, name, other);
      // A field of zeros does not show its precision, but the other run's size does.
      if (first.size() != second.size() && first.bytes() == second.bytes()) {
        first.set_real_bytes(4);
        second.set_real_bytes(4);
      } else if (first.size() != second.size() && 2 * std::min(first.bytes(), second.bytes()) ==
                                                      std::max(first.bytes(), second.bytes())) {
        (first.bytes() < second.bytes() ? first : second).set_real_bytes(4);
      }
      has_singles_ = has_singles_ || std::min(first.real_bytes(), second.real_bytes()) == 4;
      Distance& distance = distances[name];
      if (first.size() != second.size()) {
        if (is_finite(distance.difference)) fmt::print("{:<34}the grids differ\n", name);
        distance.difference = HUGE_VAL;
        return;
      }
      constexpr Index stretch = Index{1} << 22;
      for (Index at = 0; at < first.size(); at += stretch) {
        const Range range{at, std::min(stretch, first.size() - at)};
        distance.add(first.read(range), second.read(range));
      }
    };
    for_each_pair(first_.fields, second_.fields, compare);

    // A component that is zero by symmetry holds round-off of the size of the others.
    const auto vector_of = [](std::string name) {
      const auto axis = name.find_last_of("xyz");
      return axis == std::string::npos ? name : name.erase(axis, 1);
    };
    std::map<std::string, double> sizes;
    for (const auto& [name, distance] : distances)
      sizes[vector_of(name)] = std::max(sizes[vector_of(name)], distance.size);
    for (const auto& [name, distance] : distances) {
      const bool is_potential = name == "pr" || name == "ph";
      const double scale =
          std::max(sizes[vector_of(name)], is_potential ? std::pow(sizes["v"], 2) : 0);
      const bool is_amplified =
          is_potential && distance.difference <= std::min(1e4 * tolerance(), 2e-2) * scale;
      report(name, distance.difference, scale, tolerance(),
             is_amplified ? "dividing by dt amplifies round-off" : "");
    }
  }

  /// GHOST samples the fluid one cell too high, so its particles do differ from Wraith's.
  void compare_particles() {
    std::map<std::string, Distance> distances;
    const auto compare = [&](const std::string& name, const std::string& one,
                             const std::string& other) {
      const RealArray first = read_particle_values(one);
      const RealArray second = read_particle_values(other);
      has_singles_ = has_singles_ || first.precision() == Precision::float32 ||
                     second.precision() == Precision::float32;
      Distance& distance = distances[name];
      if (first.size() != second.size()) distance.difference = HUGE_VAL;
      for (Index i = 2; i < std::min(first.size(), second.size()); ++i)
        distance.add({first[i]}, {second[i]});
    };
    for_each_pair(first_.particles, second_.particles, compare);
    // A component of the strain that is zero by symmetry holds round-off of the size of the
    // velocity.
    const double speed = distances.count("vlg") > 0 ? distances.at("vlg").size : 0;
    for (const auto& [name, distance] : distances)
      report(name, distance.difference, std::max(distance.size, speed), tolerance(), "");
  }

  /// Why upstream's column, counted from 1, is not Wraith's; or nothing.
  std::string known_difference(const std::string& name, Index column) const {
    if (starts_with(name, "tbouss") && (column == 4 || column == 9 || column == 11))
      return "GHOST has a defect in this column";
    if (contains({"hawdtdz", "hapv2", "hari"}, name) && column == 2)
      return "GHOST has a defect in this column";
    if (name == "trenergy" || name == "rotenergy") return "GHOST scales this energy wrongly";
    if (first_.tables.count("noslip_diagnostic") == 0) return {};
    const bool is_magnetic = first_.tables.count("energy") > 0;
    if ((name == "balance" && (column == 3 || (is_magnetic && column > 1))) ||
        (name == "energy" && column == 3))
      return "SPECTER omits z from the square of a curl";
    if (name == "cross" && column == 2) return "SPECTER pairs v with the diagonal of grad a";
    if (name == "scalar" && column == 3) return "SPECTER squares the Laplacian, not the gradient";
    return {};
  }

  void compare_tables() {
    struct Measured {
      Distance distance;
      double resolution = 0;
    };
    std::map<std::string, std::map<Index, Measured>> tables;
    const auto compare = [&](const std::string& name, const std::string& one,
                             const std::string& other) {
      const Table first = Table::read(one);
      const Table second = Table::read(other);
      const auto rows = [](const Table& table) {
        return table.columns.empty() ? 0 : length(table.columns[0]);
      };
      if (rows(first) != rows(second))
        report_lack(fmt::format("{:<34}{} rows against {}", Path(one).filename().string(),
                                rows(first), rows(second)));
      if (rows(first) == 0 || rows(second) == 0) return;
      for (Index i = 0; i < std::max(length(first.columns), length(second.columns)); ++i) {
        Measured& column = tables[name][i + 1];
        if (i >= std::min(length(first.columns), length(second.columns))) {
          column.distance.difference = HUGE_VAL;
          continue;
        }
        column.distance.add(first.columns[i], second.columns[i]);
        column.resolution = 2 * std::max(first.resolutions[i], second.resolutions[i]);
      }
    };
    for_each_pair(first_.tables, second_.tables, compare);

    // Residuals, and columns that are zero by symmetry, are measured against the energy.
    const double energy = tables.count("balance") > 0 ? tables["balance"][2].distance.size : 0;
    for (const auto& [name, columns] : tables) {
      for (const auto& [number, column] : columns) {
        if (number == 1 && column.distance.difference == 0) continue;  // the time or the wavenumber
        report(fmt::format("{} column {}", name, number), column.distance.difference,
               std::max(column.distance.size, number == 1 ? 0 : 1e-2 * energy),
               std::max(tolerance(), column.resolution), known_difference(name, number));
      }
    }
  }

  const CompareOptions& options_;
  Listing first_, second_;
  bool has_singles_ = false;
  Index compared_ = 0, differing_ = 0, known_ = 0, lacking_ = 0;
};

}  // namespace

bool compare_runs(const CompareOptions& options) {
  if (options.runs.size() != 2)
    refuse("name the directories of two runs; see wraith compare --help");
  return Comparison(options).run();
}

}  // namespace wraith
