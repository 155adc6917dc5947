#include "output/statistics.hpp"

#include <cmath>

#include "io/netcdf_fields.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Numbers = std::vector<double>;

constexpr const char* sample_times = "history_time";
constexpr std::string_view stored_prefix = "sum_";

bool is_history(const std::string& name) { return starts_with(name, "history_"); }

template <class Value>
Numbers tabulate(Index count, const Value& value) {
  Numbers values(count);
  for (Index i = 0; i < count; ++i) values[i] = value(i);
  return values;
}

/// Writes the variables of statistics.nc from the mean of each sum.
class Report {
 public:
  Report(NetcdfFile& file, const Grid& grid, const NamedNumbers& means)
      : file_(file), grid_(grid), means_(means), planes_(grid.planes()) {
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
  }

  void add(const std::string& name, const std::vector<std::string>& dimensions,
           const std::string& description, const Numbers& values) const {
    file_.add_variable(name, dimensions, described(description));
    file_.write(name, values);
  }

  void add_field(const std::string& name) const {
    add(name + "_mean", {"z"}, "mean of " + name, means_.at(name));
    add(name + "_mean_slope", {"z"}, "z derivative of the mean of " + name,
        means_.at(name + "_slope"));
    add(name + "_rms", {"z"}, "rms of " + name + " about its mean",
        tabulate(planes_, [&](Index z) { return std::sqrt(variance(name, z)); }));
    for (const int axis : {x_axis, y_axis}) add_spectrum(name, axis);
  }

  void add_covariance(const std::string& name, const std::string& first,
                      const std::string& second) const {
    add(name, {"z"}, "covariance of " + first + " and " + second, tabulate(planes_, [&](Index z) {
          return means_.at(first + "_" + second)[z] - means_.at(first)[z] * means_.at(second)[z];
        }));
  }

  /// Like walls share the mean friction velocity, and unlike ones each have their own.
  void add_wall_units(const std::map<std::string, double>& quantities,
                      const Equations& equations) const {
    const auto& walls = equations.walls<VelocityWalls>("v");
    const bool are_alike = walls[0].velocity == walls[1].velocity;
    const std::vector<int> sides = no_slip_sides(walls);
    const auto side_of = [&](Index z) {
      return sides.size() == 1 ? sides[0] : 2 * z < planes_ ? 0 : 1;
    };
    const auto distance = [&](Index z) {
      return grid_.coordinate(z_axis, side_of(z) == 0 ? z : planes_ - 1 - z);
    };
    const auto friction = [&](Index z) {
      return quantities.at(are_alike         ? "friction_velocity"
                           : side_of(z) == 0 ? "friction_velocity_bottom"
                                             : "friction_velocity_top");
    };
    add("z_plus", {"z"}, "distance to the nearer no-slip wall in wall units",
        tabulate(planes_,
                 [&](Index z) { return distance(z) * friction(z) / equations.viscosity(); }));
    add("log_law_indicator", {"z"}, "z+ |dU+/dz+|, which is 1/kappa in a logarithmic layer",
        tabulate(planes_, [&](Index z) {
          return distance(z) * std::abs(means_.at("vx_slope")[z]) / friction(z);
        }));
  }

 private:
  static Attributes described(const std::string& description) {
    return {{"long_name", description}, {"units", "1"}};
  }

  /// The variance in one wavenumber of either sign.
  double power(const std::string& name, int axis, Index mode, Index z) const {
    const double total =
        means_.at(name + (axis == x_axis ? "_by_kx" : "_by_ky"))[mode * planes_ + z];
    return mode > 0 ? total : std::max(0.0, total - std::pow(means_.at(name)[z], 2));
  }

  double variance(const std::string& name, Index z) const {
    double sum = 0;
    for (Index mode = 0; mode < grid_.stored_kx(); ++mode) sum += power(name, x_axis, mode, z);
    return sum;
  }

  void add_spectrum(const std::string& name, int axis) const {
    const std::string letter(1, "xy"[axis]);
    const Index points = grid_.size(axis);
    const Index modes = points / 2 + 1;
    const Numbers powers =
        tabulate(planes_ * modes, [&](Index i) { return power(name, axis, i % modes, i / modes); });
    add(name + "_spectrum_k" + letter, {"z", "k" + letter},
        "one-sided spectrum of " + name + ", whose sum times dk is the variance",
        tabulate(length(powers), [&](Index i) { return powers[i] / grid_.wavenumber_step(axis); }));

    const Numbers cosines = tabulate(modes * modes, [&](Index i) {
      const Index turns = i / modes * (i % modes) % points;
      return std::cos(2 * pi * static_cast<double>(turns) / static_cast<double>(points));
    });
    add(name + "_correlation_" + letter, {"z", "r" + letter}, "two-point correlation of " + name,
        tabulate(length(powers), [&](Index i) {
          const double* row = &powers[i - i % modes];
          const double* wave = &cosines[i % modes * modes];
          double covariance = 0;
          double total = 0;
          for (Index mode = 0; mode < modes; ++mode) {
            covariance += row[mode] * wave[mode];
            total += row[mode];
          }
          return total > 0 ? covariance / total : std::nan("");
        }));
  }

  NetcdfFile& file_;
  const Grid& grid_;
  const NamedNumbers& means_;
  Index planes_;
};

}  // namespace

Index Statistics::samples() const { return sums_.empty() ? 0 : length(sums_.at(sample_times)); }

void Statistics::add_sample(Space& space, const State& state, double time) {
  if (samples() > 0 && time <= sums_.at(sample_times).back() * (1 + 1e-12)) return;
  const NamedNumbers sample = take_sample(problem_, space, state);
  for (const auto& [name, values] : sample) {
    Numbers& sums = sums_[name];
    sums.resize(values.size());
    for (Index i = 0; i < length(values); ++i) sums[i] += values[i];
  }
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
    for (const double sum : sums) means[name].push_back(sum / static_cast<double>(samples()));
  }
  return means;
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
  const NamedNumbers means = this->means();
  NetcdfFile file =
      NetcdfFile::create(partial_name(path), "Wraith statistics", problem_.input_text);
  file.set_attribute("flow", flow);
  const Report report(file, problem_.grid, means);
  for (const std::string& name : sampled_fields(problem_)) report.add_field(name);
  report.add_covariance("reynolds_stress_xz", "vx", "vz");
  report.add_covariance("reynolds_stress_yz", "vy", "vz");
  report.add_covariance("reynolds_stress_xy", "vx", "vy");
  for (const Unknown& unknown : sampled_unknowns(problem_)) {
    if (unknown.kind == Unknown::Kind::scalar)
      report.add_covariance(unknown.name == "th" ? "heat_flux" : unknown.name + "_flux", "vz",
                            unknown.name);
  }
  std::map<std::string, double> quantities;
  for (const Quantity& quantity : derive_quantities(problem_, means)) {
    report.add(quantity.name, {}, quantity.description, {quantity.value});
    quantities[quantity.name] = quantity.value;
  }
  if (problem_.grid.walled()) report.add_wall_units(quantities, problem_.equations);

  file.add_dimension("sample", samples());
  for (const auto& [name, sums] : sums_) {
    if (is_history(name)) {
      if (length(sums) == samples())
        report.add(name, {"sample"}, name.substr(name.find('_') + 1) + " of each sample", sums);
      continue;
    }
    std::vector<std::string> dimensions{"z"};
    if (name.find("_by_k") != std::string::npos) dimensions = {name.substr(name.size() - 2), "z"};
    report.add(std::string(stored_prefix) + name, dimensions, "running sum, kept for restarts",
               sums);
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
