#include "output/records/record.hpp"

#include <numeric>

namespace wraith {
namespace {

/// All up to 32 points, and then 16 to an octave.
std::vector<Index> separations_among(Index points) {
  std::vector<Index> separations;
  for (Index distance = 1, step = 1; 2 * distance <= points; distance += step) {
    separations.push_back(distance);
    if (distance == 32 * step) step *= 2;
  }
  return separations;
}

Record::Dimension counting(const std::string& name, const std::string& description, Index count) {
  std::vector<double> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 1);
  return {name, description, numbers};
}

}  // namespace

Index Record::Variable::size() const {
  Index count = 1;
  for (const Dimension& dimension : dimensions) count *= length(dimension.values);
  return count;
}

bool Record::keeps(const Grid& grid, int axis) const {
  if (averages[axis]) return false;
  if (kind == Kind::values || !positions.along[axis].empty()) return true;
  return !grid.periodic(axis) && kind != Kind::histogram;
}

Shells Record::shells(const Grid& grid) const {
  if (along) return Shells::along(grid, *along);
  return grid.walled() || !positions.empty() ? Shells::of_rings(grid) : Shells::of_spheres(grid);
}

PointRule Record::rule(const Grid& grid) const {
  PointRule rule;
  for (int axis = 0; axis < 3; ++axis)
    rule.strides[axis] = !keeps(grid, axis) ? 0 : positions.along[axis].empty() ? stride : 1;
  if (kind == Kind::histogram) {
    rule.kind = PointRule::Kind::histogram;
    rule.bins = bins;
  } else if (kind == Kind::structure) {
    rule.kind = PointRule::Kind::increments;
    rule.order = order;
    rule.axis = along.value_or(x_axis);
    rule.separations = separations_among(grid.size(rule.axis));
  }
  return rule;
}

std::vector<Record::Dimension> Record::places(const Grid& grid) const {
  if (positions.are_paired)
    return {counting("probe", "number of the probe", length(positions.along[x_axis]))};
  std::vector<Dimension> dimensions;
  for (const int axis : {z_axis, y_axis, x_axis}) {
    if (!keeps(grid, axis) || (grid.is_planar && axis == y_axis)) continue;
    Dimension& dimension = dimensions.emplace_back(
        Dimension{axis_name(grid, axis), axis_name(grid, axis), positions.along[axis]});
    for (Index i = 0; i < grid.points(axis) && positions.along[axis].empty(); i += stride)
      dimension.values.push_back(grid.coordinate(axis, i));
  }
  return dimensions;
}

std::vector<Record::Variable> Record::variables(const Grid& grid) const {
  std::vector<Dimension> dimensions = places(grid);
  std::string meaning;
  if (kind == Kind::spectrum) {
    dimensions.push_back({"k", along ? "wavenumber in " + axis_name(grid, *along) : "wavenumber",
                          shells(grid).wavenumbers()});
    meaning = "spectrum, whose sum times dk is the mean square, of ";
  } else if (kind == Kind::histogram) {
    dimensions.push_back(counting("bin", "number of the bin", bins));
    meaning = is_standardised() ? "probability density, in units of the rms about the mean, of "
                                : "probability density of ";
  } else if (kind == Kind::structure) {
    const PointRule increments = rule(grid);
    dimensions.push_back(counting("order", "order of the moment", order));
    dimensions.push_back({"r", "separation in " + axis_name(grid, increments.axis), {}});
    for (const Index cells : increments.separations)
      dimensions.back().values.push_back(grid.coordinate(increments.axis, cells));
    meaning = "moments of the increments of ";
  }
  std::vector<Variable> result;
  for (const Quantity& quantity : quantities) {
    for (const std::string& variable : quantity.names) {
      if (variable.empty()) continue;
      const std::string text = length(quantity.names) > 1
                                   ? "a component of " + quantity.formula.text()
                                   : quantity.formula.text();
      result.push_back({variable, meaning + text, dimensions});
      if (kind != Kind::histogram) continue;
      result.push_back(
          {variable + "_outside", "share of the values that are in no bin", places(grid)});
      result.push_back({variable + "_bin", "centre of each bin", {dimensions.back()}});
      result.push_back({variable + "_mean", "mean of " + text, {}});
      result.push_back({variable + "_rms", "rms about the mean of " + text, {}});
    }
  }
  return result;
}

double Record::bytes_per_instant(const Grid& grid) const {
  double count = 1;
  for (const Variable& variable : variables(grid)) count += static_cast<double>(variable.size());
  return 8 * count;
}

}  // namespace wraith
