#include "stepping/waves.hpp"

#include <cmath>
#include <numeric>
#include <optional>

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
Components with_frequency(Components components, const std::vector<Velocity>& velocities,
                          int power) {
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

/// The sum whose mean, over that of the carrier's square, is the rate of its damping.
Sum<Expression> dissipation_of(const Damping& damping, const Components& carrier) {
  Sum<Expression> sum;
  for (const Expression& component : carrier) {
    sum =
        sum + (damping.table ? product(component, weighted(*damping.table, component))
                             : dot(gradient(component), gradient(component), damping.diffusivity));
    if (!damping.table && damping.drag != 0) sum.push_back({component, component, damping.drag});
  }
  return sum;
}

/// The rms speed of the flow, of sound and of Alfven waves along each axis, and the uniform field.
std::vector<Velocity> carrying_velocities(Space& space, const Speeds& speeds) {
  const Components v = components_of(speeds.flow);
  Components b = components_of(speeds.alfven.value_or(Vector()));
  Velocity uniform_field{};
  for (int axis = 0; axis < 3; ++axis) std::swap(uniform_field[axis], b[axis].constant);
  const double dispersion = speeds.dispersion_length;
  std::vector<Mean> requests;
  for (const Expression& component : {v[0], v[1], v[2], b[0], b[1], b[2]})
    requests.push_back({square(component)});
  requests.push_back({product(speeds.sound_square, Expression::uniform(1))});
  requests.push_back({product(speeds.specific_volume, Expression::uniform(1))});
  if (dispersion != 0) requests.push_back({square(gradients_of(v)) + square(gradients_of(b))});
  const std::vector<double> squares = space.means(requests);

  // Whistlers outrun Alfven waves by a factor of at most 1 + dispersion k.
  const double energy = std::accumulate(squares.begin(), squares.begin() + 6, 0.0);
  const double whistling =
      std::sqrt(squares[7]) *
      (dispersion != 0 && energy > 0 ? 1 + dispersion * std::sqrt(squares[8] / energy) : 1);
  std::vector<Velocity> velocities(4);
  for (int axis = 0; axis < 3; ++axis) {
    // The steep gradients in z lie at the walls, where nothing moves along z.
    const double flow = space.grid().periodic(axis) ? squares[axis] : 0;
    velocities[axis][axis] =
        std::sqrt(flow + squares[6] + whistling * whistling * squares[3 + axis]);
    velocities[3][axis] = whistling * uniform_field[axis];
  }
  return velocities;
}

/// Alfven waves above this wavenumber are overdamped, as in a liquid metal, and so are no waves. It
/// is infinite unless implicit diffusion lets a step pass over them.
double overdamped_wavenumber(const Grid& grid, const std::vector<Equation>& equations,
                             const Speeds& speeds, const std::vector<Velocity>& velocities) {
  if (!grid.is_chebyshev || !speeds.alfven) return HUGE_VAL;
  double difference = 0;  // of the resistivity and the viscosity
  for (const Equation& equation : equations) {
    if (equation.unknown.name == "a") difference += equation.damping.diffusivity;
    if (equation.unknown.name == "v") difference -= equation.damping.diffusivity;
  }
  double square = 0;
  for (const Velocity& velocity : velocities) square += square_of(velocity);
  return difference != 0 ? 2 * std::sqrt(square) / std::abs(difference) : HUGE_VAL;
}

/// The excitations of a condensate, whose energy lies in the gradient. They turn at most at the
/// speeds' frequency a plus e = dispersion k^2. Where e is integrated exactly, a step errs by at
/// most 2 a^2 (a + e)^(power - 2) in place of (a + e)^power.
std::optional<Wave> matter_wave(Space& space, const Equation& equation, const Speeds& speeds,
                                int power) {
  const bool is_exact = equation.dispersion != 0;
  const int moment = is_exact ? power - 2 : power;
  const Components carrier = gradients_of(equation.values());
  Components turned = carrier;
  for (Expression& component : turned) {
    for (int i = 0; i < moment; i += 2) component = speeds.dispersion * laplacian(component);
  }
  const std::vector<double> means = space.means({{square(equation.values())},
                                                 {square(carrier)},
                                                 {dissipation_of(equation.damping, carrier)},
                                                 {square(turned)}});
  if (!(means[1] > round_off_share * means[0])) return std::nullopt;
  const double whole = speeds.frequency + std::pow(means[3] / means[1], 1.0 / moment);
  const double share = is_exact ? 2 * std::pow(speeds.frequency / whole, 2) : 1;
  return Wave{whole * std::pow(share, 1.0 / power), means[2] / means[1]};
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

std::vector<Wave> measure_waves(Space& space, const std::vector<Equation>& equations,
                                const Speeds& speeds, Index order) {
  using Columns = Mean::Columns;
  const std::vector<Velocity> velocities = carrying_velocities(space, speeds);
  const int power = std::min(leading_power(order), 6);
  // The damping of a mean profile says nothing of that of the waves which ride on it.
  const std::vector<Columns> parts = space.grid().walled()
                                         ? std::vector{Columns::others, Columns::mean}
                                         : std::vector{Columns::all};
  const double overdamped = overdamped_wavenumber(space.grid(), equations, speeds, velocities);
  std::vector<Wave> waves;
  for (const Equation& equation : equations) {
    const Components carrier = energy_carrier(equation.unknown, equation.values());
    std::vector<Mean> requests;
    for (const Columns part : parts) {
      for (const Sum<Expression>& sum : {square(carrier), dissipation_of(equation.damping, carrier),
                                         square(with_frequency(carrier, velocities, power))}) {
        requests.push_back({sum, Mean::Region::volume, part});
      }
    }
    std::vector<double> means = space.means(requests);
    for (Index i = 0; i < length(means); i += 3) {
      if (!(means[i] > round_off_share * (means[0] + means[length(means) - 3]))) continue;
      if (means[i + 1] > equation.damping.diffusivity * overdamped * overdamped * means[i]) {
        const Components carried =
            with_frequency(carrier, carrying_velocities(space, {speeds.flow, {}}), power);
        means[i + 2] = space.means({{square(carried), Mean::Region::volume, parts[i / 3]}})[0];
      }
      // Gravity waves need a tilt, which a mean profile lacks.
      const double frequency = std::pow(means[i + 2] / means[i], 1.0 / power) +
                               std::max(speeds.frequency, i == 0 ? speeds.buoyancy_frequency : 0);
      if (frequency > 0) waves.push_back({frequency, means[i + 1] / means[i]});
    }
    if (speeds.dispersion == 0) continue;
    if (const auto wave = matter_wave(space, equation, speeds, power)) waves.push_back(*wave);
  }
  return waves;
}

}  // namespace wraith
