#include "output/statistics/statistics.hpp"

#include "io/netcdf_file.hpp"
#include "io/raw_files.hpp"
#include "output/shells.hpp"
#include "output/statistics/blocks.hpp"
#include "output/statistics/box.hpp"
#include "output/statistics/budgets.hpp"

namespace wraith {
namespace {

using Numbers = std::vector<double>;

constexpr const char* sample_times = "history_time";
constexpr std::string_view stored_prefix = "sum_";

bool is_history(const std::string& name) { return starts_with(name, "history_"); }
bool is_end(const std::string& name) {
  return starts_with(name, "first_") || starts_with(name, "last_");
}

Attributes described(const std::string& description) {
  return {{"long_name", description}, {"units", "1"}};
}

void add_coordinates(NetcdfFile& file, const Grid& grid) {
  file.add_coordinate("z", coordinates_of(grid)[z_axis], axis_attributes(z_axis));
  for (const int axis : {x_axis, y_axis}) {
    const std::string letter(1, "xy"[axis]);
    const auto multiples = [&](double step) {
      return tabulate(grid.size(axis) / 2 + 1,
                      [&](Index i) { return step * static_cast<double>(i); });
    };
    file.add_coordinate("k" + letter, multiples(grid.wavenumber_step(axis)),
                        described("wavenumber in " + letter));
    file.add_coordinate("r" + letter, multiples(grid.spacing(axis)),
                        described("separation in " + letter));
  }
  if (!grid.walled())
    file.add_coordinate("k", Shells::of_spheres(grid).wavenumbers(), described("wavenumber"));
}

/// Without the spectra at each height, of which the blocks keep only the sums.
NamedNumbers condensed(const NamedNumbers& sample, Index planes) {
  NamedNumbers result;
  for (const auto& [name, values] : sample) {
    if (ends_with(name, "_by_ky")) continue;
    Numbers& own = result[name];
    own.resize(ends_with(name, "_by_kx") ? planes : length(values));
    for (Index i = 0; i < length(values); ++i) own[i % length(own)] += values[i];
  }
  return result;
}

Results results_of(const Problem& problem, const NamedNumbers& means, const NamedNumbers& ends) {
  Results results = profile_results(problem, means);
  for (const Results& more : {box_results(problem, means), budget_results(problem, means, ends)})
    results.insert(results.end(), more.begin(), more.end());
  return results;
}

}  // namespace

Index Statistics::samples() const { return sums_.empty() ? 0 : length(sums_.at(sample_times)); }

void Statistics::add_sample(Engine& engine, const Flow& flow) {
  const double time = flow.time;
  if (samples() > 0 && time <= sums_.at(sample_times).back() * (1 + 1e-12)) return;
  const NamedNumbers sample = take_sample(engine, flow);
  for (const auto& [name, values] : sample) {
    Numbers& sums = sums_[name];
    sums.resize(values.size());
    for (Index i = 0; i < length(values); ++i) sums[i] += values[i];
  }
  blocks::add(condensed(sample, problem_.grid.planes()), sums_);
  if (problem_.keeps_budgets) Budgets::note_end(sample, time, sums_);
  sums_[sample_times].push_back(time);
  for (const Quantity& quantity : derive_quantities(problem_, sample)) {
    if (quantity.varies) sums_["history_" + quantity.name].push_back(quantity.value);
  }
}

bool Statistics::continue_from(const NamedNumbers& sums) {
  const Grid& grid = problem_.grid;
  const auto size = [&](const std::string& name) {
    return sums.count(name) > 0 ? length(sums.at(name)) : 0;
  };
  const std::vector<std::string> names = sampled_fields(problem_);
  const auto is_field = [](const auto& pair) { return ends_with(pair.first, "_slope"); };
  const auto is_there = [&](const std::string& name) { return size(name) == grid.planes(); };
  const bool suits = std::all_of(names.begin(), names.end(), is_there) &&
                     std::count_if(sums.begin(), sums.end(), is_field) == length(names) &&
                     size("vx_by_kx") == grid.planes() * grid.stored_kx() &&
                     size("vx_by_ky") == grid.planes() * (grid.ny / 2 + 1) &&
                     size(sample_times) > 0 && (size("history_bulk_velocity") > 0) == grid.walled();
  if (suits) sums_ = sums;
  return suits;
}

NamedNumbers Statistics::means() const {
  NamedNumbers means;
  for (const auto& [name, sums] : sums_) {
    if (is_history(name) || is_end(name) || blocks::owns(name)) continue;
    for (const double sum : sums) means[name].push_back(sum / static_cast<double>(samples()));
  }
  return means;
}

Results Statistics::results() const {
  NamedNumbers ends;
  std::copy_if(sums_.begin(), sums_.end(), std::inserter(ends, ends.end()),
               [](const auto& pair) { return is_end(pair.first); });
  return results_of(problem_, means(), ends);
}

bool Statistics::has_numbers_of(const Path& path) const {
  const NetcdfFile file = NetcdfFile::open(path);
  Statistics stored(problem_);
  if (!stored.continue_from(read_sums(path))) return false;
  for (const Quantity& quantity : derive_quantities(problem_, stored.means())) {
    if (contains({"viscosity", "prandtl", "rayleigh"}, quantity.name) &&
        contains(file.variables(), quantity.name) &&
        std::abs(file.read(quantity.name).at(0) - quantity.value) > 1e-9 * std::abs(quantity.value))
      return false;
  }
  return true;
}

void Statistics::write(const Path& path, const std::string& flow) const {
  NetcdfFile file =
      NetcdfFile::create(partial_name(path), "Wraith statistics", problem_.input_text);
  file.set_attribute("flow", flow);
  add_coordinates(file, problem_.grid);
  file.add_dimension("sample", samples());

  const Results derived = results();
  const auto derive = [&](const NamedNumbers& block) { return results_of(problem_, block, {}); };
  Results stored;
  std::vector<Index> sizes;  // that have a dimension of their own
  for (const auto& [name, sums] : sums_) {
    if (is_history(name)) {
      if (length(sums) == samples())
        stored.push_back(
            {name, name.substr(name.find('_') + 1) + " of each sample", {"sample"}, sums});
      continue;
    }
    std::vector<std::string> dimensions{"z"};
    if (ends_with(name, "_by_kx") || ends_with(name, "_by_ky")) {
      dimensions = {name.substr(name.size() - 2), "z"};
    } else if (length(sums) != problem_.grid.planes()) {
      dimensions = {fmt::format("sums_{}", length(sums))};
      if (const Index known = length(sizes); find_or_add(sizes, length(sums)) == known)
        file.add_dimension(dimensions[0], length(sums));
    }
    stored.push_back(
        {std::string(stored_prefix) + name, "running sum, kept for restarts", dimensions, sums});
  }

  // All are defined first, since each return to the definitions rewrites the file's catalogue.
  const std::array parts{derived, spectral_results(problem_, means()),
                         blocks::standard_errors(sums_, derived, derive), stored};
  for (const Results& part : parts) {
    for (const Result& result : part)
      file.add_variable(result.name, result.dimensions, described(result.description));
  }
  for (const Results& part : parts) {
    for (const Result& result : part) file.write(result.name, result.values);
  }
  file.close();
  publish_file(partial_name(path), path);
}

NamedNumbers Statistics::read_sums(const Path& path) {
  const NetcdfFile file = NetcdfFile::open(path);
  NamedNumbers sums;
  for (const std::string& name : file.variables()) {
    if (is_history(name)) sums[name] = file.read(name);
    if (starts_with(name, stored_prefix)) sums[name.substr(stored_prefix.size())] = file.read(name);
  }
  return sums;
}

}  // namespace wraith
