#include "compat/files/stratification.hpp"

#include <algorithm>
#include <numeric>

namespace wraith {

StratifiedProfiles stratified_profiles(Space& space, const Stratification& flow) {
  const Vector& v = flow.v;
  const Expression& theta = flow.theta;
  const double frequency = flow.frequency;
  PlanePlan plan;
  const auto velocity = plan.values(v);
  const auto vorticity = plan.values(curl(v));
  const auto twist = plan.values(curl(curl(v)));
  const auto slope = plan.gradient(theta);
  const Index scalar = plan.value(theta);
  const Index shear_x = plan.value(derivative(v[0], z_axis));
  const Index shear_y = plan.value(derivative(v[1], z_axis));

  const Grid& grid = space.grid();
  constexpr Index count = std::tuple_size_v<StratifiedProfiles>;
  const double coriolis = 2 * flow.rotation;
  const Index size = grid.nz * count;
  std::vector<double> sums(size * space.settings().threads);
  space.visit_rows(
      plan, [&](Index plane, Index, int worker, const std::vector<const double*>& rows) {
        std::array<double, count> row_sums{};
        for (Index x = 0; x < grid.nx; ++x) {
          const auto at = [&](Index operand) { return rows[operand][x]; };
          const auto inner = [&](const PlanePlan::Operands& a, const PlanePlan::Operands& b) {
            return at(a[0]) * at(b[0]) + at(a[1]) * at(b[1]) + at(a[2]) * at(b[2]);
          };
          const double shear = at(shear_x) * at(shear_x) + at(shear_y) * at(shear_y);
          const double vz = at(velocity[2]);
          const double potential_vorticity = coriolis * (at(slope[2]) - frequency) -
                                             frequency * at(vorticity[2]) + inner(vorticity, slope);
          const std::array<double, count> values{
              shear,
              at(slope[2]) * at(slope[2]),
              vz * at(slope[2]),
              at(velocity[0]) * at(velocity[0]) + at(velocity[1]) * at(velocity[1]),
              vz * vz,
              at(velocity[1]) * at(shear_x) - at(velocity[0]) * at(shear_y),
              at(vorticity[2]) * at(scalar),
              potential_vorticity * potential_vorticity,
              inner(vorticity, twist),
              shear > 0 ? frequency * (frequency - at(slope[2])) / shear : 0,
              vz * at(scalar)};
          for (Index i = 0; i < count; ++i) row_sums[i] += values[i];
        }
        for (Index i = 0; i < count; ++i) sums[worker * size + plane * count + i] += row_sums[i];
      });
  space.sum_over_workers(sums);

  StratifiedProfiles profiles;
  for (Index i = 0; i < length(sums); ++i) {
    profiles[i % count].push_back(sums[i] / static_cast<double>(grid.nx * grid.ny));
  }
  return profiles;
}

void write_profiles(Space& space, int axis, const std::vector<std::vector<double>>& profiles,
                    const Path& path) {
  space.communicator().on_root([&] {
    constexpr Format format{23, 15};
    std::string text;
    for (Index i = 0; i < space.grid().points(axis); ++i) {
      text += format(space.grid().coordinate(axis, i));
      for (const std::vector<double>& profile : profiles) text += format(profile[i]);
      text += '\n';
    }
    replace_file(path, text);
  });
}

void write_stratified_profiles(Space& space, const Stratification& flow, const Path& folder,
                               const std::string& label) {
  constexpr std::array names{"shear",  "tgradz", "hawdtdz", "hahke",  "havke",
                             "haphel", "haomzt", "hapv2",   "hasuph", "hari"};
  const StratifiedProfiles profiles = stratified_profiles(space, flow);
  for (Index i = 0; i < length(names); ++i)
    write_profiles(space, z_axis, {profiles[i]},
                   folder / fmt::format("{}.{}.txt", names[i], label));
}

Rows stratified_rows(const StratifiedProfiles& profiles) {
  Rows rows{{stratified_files[0], {}}, {stratified_files[1], {}}, {stratified_files[2], {}}};
  for (const std::vector<double>& profile : profiles) {
    const auto [smallest, largest] = std::minmax_element(profile.begin(), profile.end());
    const double mean =
        std::accumulate(profile.begin(), profile.end(), 0.0) / static_cast<double>(profile.size());
    const std::array values{mean, *largest, *smallest};
    for (int i = 0; i < 3; ++i) rows[i].cells.push_back({"", {27, 18}, {}, {}, values[i]});
  }
  return rows;
}

}  // namespace wraith
