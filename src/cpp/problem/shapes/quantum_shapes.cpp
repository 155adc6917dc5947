// The built-in states of a condensate, the velocities that go with them, and the harmonic trap.

#include <cmath>

#include "problem/shapes/shapes.hpp"
#include "problem/shapes/vortex_knot.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

using Angles = std::array<double, 3>;

Angles angles_of(const Grid& grid, const std::array<Index, 3>& point) {
  Angles angles{};
  for (int axis = 0; axis < 3; ++axis)
    angles[axis] = 2 * pi * static_cast<double>(point[axis]) / static_cast<double>(grid.size(axis));
  return angles;
}

template <class Visit>
void for_each_harmonic(const Recipe& recipe, const Visit& visit) {
  for (auto k = static_cast<Index>(recipe.band[0]); static_cast<double>(k) <= recipe.band[1]; ++k)
    visit(static_cast<double>(k));
}

/// The two terms of one component of an ABC flow.
std::array<double, 2> abc_terms(const Recipe& recipe, const Angles& at, double k, int axis) {
  const int next = (axis + 1) % 3;
  const int last = (axis + 2) % 3;
  return {recipe.weights[next] * std::cos(k * at[next]),
          recipe.weights[last] * std::sin(k * at[last])};
}

double classic_velocity(const Recipe& recipe, const Angles& at, int axis) {
  double sum = 0;
  for_each_harmonic(recipe, [&](double k) {
    if (recipe.name == "abc_z") {
      for (const double term : abc_terms(recipe, at, k, axis)) sum += term;
    } else if (axis != z_axis) {
      sum += (axis == x_axis ? 1 : -1) * std::sin(k * at[axis]) * std::cos(k * at[1 - axis]) *
             std::cos(k * at[z_axis]);
    }
  });
  return sum;
}

/// The phase winds a whole number of times along each axis: that nearest to the flow's, with
/// upstream's rounding.
Complex abc_array(const Recipe& recipe, const Angles& at) {
  double phase = 0;
  for_each_harmonic(recipe, [&](double k) {
    for (int axis = 0; axis < 3; ++axis) {
      for (const double term : abc_terms(recipe, at, k, axis))
        phase += at[axis] * std::trunc(term / (2 * recipe.numbers.at("alpha")) + 0.5);
    }
  });
  return std::polar(1.0, phase);
}

/// Four vortices in the plane of the flow's Clebsch multipliers, each of the multiplicity that
/// matches its circulation. As upstream, harmonics multiply the two parts apart.
Complex taylor_green_array(const Recipe& recipe, const Angles& at) {
  Complex result(1, 1);
  for_each_harmonic(recipe, [&](double k) {
    const double height = std::cos(k * at[z_axis]);
    const Complex multipliers =
        std::sqrt(2 * std::abs(height)) *
        Complex(std::cos(k * at[x_axis]), std::cos(k * at[y_axis]) * std::copysign(1.0, height));
    Complex product = 1;
    for (const Complex centre : {Complex(1, 0), Complex(0, 1), Complex(-1, 0), Complex(0, -1)}) {
      const Complex offset = multipliers - std::sqrt(0.5) * centre;
      product *=
          std::polar(std::tanh(std::sqrt(0.5) * std::abs(offset) / recipe.numbers.at("lambda")),
                     std::arg(offset));
    }
    const Complex factor =
        std::pow(product, static_cast<int>(1 / (2 * pi * recipe.numbers.at("alpha") * k)));
    result = {result.real() * factor.real(), result.imag() * factor.imag()};
  });
  return result;
}

Complex wavefunction_at(const Recipe& recipe, const Angles& at) {
  const auto number = [&](const char* key) { return recipe.numbers.at(key); };
  const double amplitude = std::sqrt(number("rho0"));
  if (recipe.name == "abc_z") return amplitude * abc_array(recipe, at);
  if (recipe.name == "tg_z") return amplitude * taylor_green_array(recipe, at);
  if (recipe.name == "gaussian_z")
    return amplitude + number("z0") * std::exp(-std::pow((at[x_axis] - pi) / number("l0"), 2));
  if (recipe.name != "trap_z") return amplitude;
  const double stiffness = std::sqrt(number("v0") / number("alpha"));
  return amplitude * std::pow(stiffness / pi, 0.75) *
         std::exp(-stiffness / 2 * std::norm(Complex(at[x_axis] - pi, at[y_axis] - pi)));
}

/// (angle - pi)^exponent along one axis, made periodic by a Gaussian filter.
std::vector<double> smoothed_power(Index points, int exponent) {
  const auto count = static_cast<double>(points);
  const auto angle = [&](Index i) { return 2 * pi * static_cast<double>(i) / count; };
  std::vector<double> values(points);
  for (Index mode = 0; 3 * mode <= points; ++mode) {
    Complex amplitude = 0;
    for (Index i = 0; i < points; ++i)
      amplitude += std::pow(angle(i) - pi, exponent) * std::polar(1 / count, -angle(i * mode));
    amplitude *=
        Grid::weight(mode) * std::exp(-std::pow(17 * static_cast<double>(mode) / count, 2) / 2);
    for (Index i = 0; i < points; ++i)
      values[i] += (amplitude * std::polar(1.0, angle(i * mode))).real();
  }
  return values;
}

/// V0 (x^2 + y^2), omegaz x and omegaz y about the middle of the box. The slopes and the curvature
/// that the filter has changed are restored between the points a quarter of the box from it.
void set_trap(Space& space, const Recipe& recipe, const std::vector<Field>& fields) {
  const Grid& grid = space.grid();
  if (std::min(grid.nx, grid.ny) < 8)
    refuse("cyltrap_vq needs at least 8 points in x and y; use a finer grid");
  std::array<std::vector<double>, 2> parabolas;
  double curvature = 0;
  for (const int axis : {x_axis, y_axis}) {
    const Index points = grid.size(axis);
    const Index low = points / 2 - points / 4 - 1;
    const Index high = points / 2 + points / 4 - 1;
    const std::vector<double> ramp = smoothed_power(points, 1);
    const double scale =
        recipe.numbers.at("omegaz") * pi * grid.box[axis] / (ramp[high] - ramp[low]);
    space.assign({fields[1 + axis].view()},
                 {field_of(space, [&](const auto& point) { return scale * ramp[point[axis]]; })});
    const std::vector<double>& parabola = parabolas[axis] = smoothed_power(points, 2);
    curvature += (parabola[low - 1] - parabola[low] - parabola[high - 1] + parabola[high]) *
                 static_cast<double>(points) / std::pow(grid.box[axis], 2);
  }
  const double scale = 8 * pi * pi * recipe.numbers.at("v0") / curvature;
  space.assign({fields[0].view()}, {field_of(space, [&](const auto& point) {
                 return scale * (parabolas[0][point[0]] + parabolas[1][point[1]]);
               })});
}

}  // namespace

void set_quantum_shape(Space& space, const Recipe& recipe, const Unknown& unknown,
                       const std::vector<Field>& fields) {
  const Grid& grid = space.grid();
  const bool is_velocity = unknown.kind == Unknown::Kind::velocity;
  if (recipe.shape == Recipe::Shape::trap) return set_trap(space, recipe, fields);
  if (recipe.numbers.count("sig") > 0) {
    const VortexKnot knot(space, recipe);
    return is_velocity ? knot.set_velocity(fields) : knot.set_wavefunction(fields);
  }
  if (is_velocity && recipe.band[1] == 0) return;
  for (int i = 0; i < length(fields); ++i) {
    const Field field = field_of(space, [&](const std::array<Index, 3>& point) {
      if (is_velocity) return classic_velocity(recipe, angles_of(grid, point), i);
      const Complex value = wavefunction_at(recipe, angles_of(grid, point));
      return i == 0 ? value.real() : value.imag();
    });
    // The older GHOST leaves the 2/3 rule to the first step.
    space.assign({fields[i].view()}, {recipe.is_stock ? Expression(field) : dealiased(field)});
  }
}

}  // namespace wraith
