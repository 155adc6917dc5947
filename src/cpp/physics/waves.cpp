#include "physics/waves.hpp"

#include <cmath>
#include <numeric>

namespace wraith {
namespace {

/// The scheme may add this share to the physical damping,
constexpr double share_of_damping = 0.02;
/// or change an undamped wave by this much in a radian.
constexpr double change_per_radian = 1e-5;
/// A part with less of its unknown's energy than this is only round-off.
constexpr double round_off_share = 1e-20;

/// A step multiplies a wave by exp(i y) truncated after `order` terms, where y = frequency dt. The
/// logarithm of its modulus starts with a multiple of this power of y.
int leading_power(Index order) { return static_cast<int>(order / 2 * 2 + 2); }

/// That multiple: 1/2, 1/8, -1/24, -1/144 for the orders 1 to 4.
double leading_factor(Index order) {
  const double size =
      (order % 2 == 0 ? static_cast<double>(order + 1) : 1) / std::tgamma(leading_power(order) + 1);
  return (order - 1) % 4 < 2 ? size : -size;
}

using Components = std::vector<Expression>;
using Velocity = std::array<double, 3>;

Sum<Expression> square_of(const Components& components) {
  Sum<Expression> sum;
  for (const Expression& component : components) sum = sum + square(component);
  return sum;
}

Expression along(const Velocity& velocity, const Expression& expression) {
  Expression result;
  for (int axis = 0; axis < 3; ++axis)
    result = result + velocity[axis] * derivative(expression, axis);
  return result;
}

Components slopes_of(const Components& components, const std::vector<Velocity>& velocities) {
  Components slopes;
  for (const Expression& component : components) {
    for (const Velocity& velocity : velocities) slopes.push_back(along(velocity, component));
  }
  return slopes;
}

Components gradients_of(const Components& components) {
  return slopes_of(components, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
}

/// Each mode times w^(power/2), where w^2 is the sum of (velocity . k)^2.
Components weighted(Components components, const std::vector<Velocity>& velocities, int power) {
  if (power >= 4) {
    for (Expression& component : components) {
      Expression sum;
      for (const Velocity& velocity : velocities)
        sum = sum + along(velocity, along(velocity, component));
      component = sum;
    }
  }
  return power == 4 ? components : slopes_of(components, velocities);
}

/// The part of each unknown whose square is an energy.
Components carrier_of(Unknown unknown, const Fields& fields) {
  if (unknown != Unknown::potential) return {fields[unknown].begin(), fields[unknown].end()};
  const Vector b = curl(vector_of(fields[unknown]));
  return {b.begin(), b.end()};
}

/// The rms flow and Alfven speed along each axis, and the uniform field.
std::vector<Velocity> carrying_velocities(Space& space, const Equations& equations,
                                          const Fields& fields) {
  const Components v = carrier_of(Unknown::velocity, fields);
  const Components b =
      equations.has_magnetic_field ? carrier_of(Unknown::potential, fields) : Components(3);
  std::vector<Mean> requests;
  for (const Expression& component : {v[0], v[1], v[2], b[0], b[1], b[2]})
    requests.push_back({square(component)});
  if (equations.hall != 0)
    requests.push_back({square_of(gradients_of(v)) + square_of(gradients_of(b))});
  const std::vector<double> squares = space.means(requests);

  // Whistlers outrun Alfven waves by a factor of at most 1 + hall k.
  const double energy = std::accumulate(squares.begin(), squares.begin() + 6, 0.0);
  const double whistling = equations.hall != 0 && energy > 0
                               ? 1 + std::abs(equations.hall) * std::sqrt(squares[6] / energy)
                               : 1;
  std::vector<Velocity> velocities(4);
  for (int axis = 0; axis < 3; ++axis) {
    // The steep gradients in z lie at the walls, where nothing moves along z.
    const double flow = space.grid().periodic(axis) ? squares[axis] : 0;
    velocities[axis][axis] = std::sqrt(flow + whistling * whistling * squares[3 + axis]);
    velocities[3][axis] = whistling * equations.uniform_field[axis];
  }
  return velocities;
}

}  // namespace

double Wave::numerical_growth(Index order, double dt) const {
  return leading_factor(order) * std::pow(frequency * dt, leading_power(order)) / dt;
}

double Wave::accurate_step(Index order) const {
  const double allowed = std::max(share_of_damping * damping / frequency, change_per_radian);
  return std::pow(allowed / std::abs(leading_factor(order)), 1.0 / (leading_power(order) - 1)) /
         frequency;
}

std::vector<Wave> measure_waves(Space& space, const Equations& equations, const Fields& fields,
                                Index order) {
  using Columns = Mean::Columns;
  const std::vector<Velocity> velocities = carrying_velocities(space, equations, fields);
  const int power = std::min(leading_power(order), 6);
  // The damping of a mean profile says nothing of that of the waves which ride on it.
  const std::vector<Columns> parts = space.grid().walled()
                                         ? std::vector{Columns::others, Columns::mean}
                                         : std::vector{Columns::all};
  std::vector<Wave> waves;
  for (const Unknown unknown : all_unknowns) {
    if (!equations.has(unknown)) continue;
    const Components carrier = carrier_of(unknown, fields);
    std::vector<Mean> requests;
    for (const Columns part : parts) {
      for (const Components& factors :
           {carrier, gradients_of(carrier), weighted(carrier, velocities, power)}) {
        requests.push_back({square_of(factors), Mean::Region::volume, part});
      }
    }
    const std::vector<double> means = space.means(requests);
    for (Index i = 0; i < length(means); i += 3) {
      if (!(means[i] > round_off_share * (means[0] + means[length(means) - 3]))) continue;
      // Gravity waves need a tilt, which a mean profile lacks.
      const double frequency =
          std::pow(means[i + 2] / means[i], 1.0 / power) +
          std::max(equations.inertial_frequency(), i == 0 ? equations.buoyancy_frequency() : 0);
      if (frequency > 0)
        waves.push_back({frequency, equations.diffusivity(unknown) * means[i + 1] / means[i]});
    }
  }
  return waves;
}

}  // namespace wraith
