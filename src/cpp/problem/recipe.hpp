#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "problem/unknown.hpp"

namespace wraith {

/// One contribution to an initial field or a force.
struct Recipe {
  enum class Shape {
    null,
    read,
    fragment,
    uniform,
    puff,
    couette,
    poiseuille,
    wall_noise,
    taylor_green,
    abc,
    orszag_tang,
    random,
    sound,
    merger,
    condensate,  ///< which of them, its name tells
    trap,
  };

  Shape shape = Shape::null;
  std::string name;
  bool is_stock = false;  ///< chosen because the input names none
  double amplitude = 0;
  std::array<double, 2> band{};            ///< of wavenumbers
  std::array<Index, 2> harmonics{1, 1};    ///< in z, between walls
  bool independent_phases = false;         ///< of the toroidal and poloidal noise
  std::array<double, 3> weights{1, 1, 1};  ///< A, B and C
  std::array<double, 2> wall_speeds{};
  std::array<double, 3> centre{};  ///< of a puff, in fractions of the box
  double radius = 0;
  /// Gives a random field a spectrum that falls as a power, and a vector the relative helicity sin
  /// 2 alpha.
  std::optional<double> alpha;
  double correlation = 0;                 ///< of an electromotive force with the mechanical one
  std::map<std::string, double> numbers;  ///< what else the shape needs, by the names of the keys

  /// The mean is in no band, and rounding does not decide the ends.
  bool in_band(double k) const {
    return k > 0 && k >= band[0] * (1 - 1e-12) && k <= band[1] * (1 + 1e-12);
  }
};

inline bool uses(const std::vector<Recipe>& recipes, Recipe::Shape shape) {
  return std::any_of(recipes.begin(), recipes.end(),
                     [&](const Recipe& recipe) { return recipe.shape == shape; });
}

/// Numbers that differ if the fields of the recipes do, but for the seed.
inline std::vector<double> signature_of(const std::vector<Recipe>& recipes) {
  std::vector<double> numbers;
  for (const Recipe& recipe : recipes) {
    numbers.insert(numbers.end(), recipe.name.begin(), recipe.name.end());
    numbers.insert(numbers.end(), {recipe.amplitude, recipe.radius, recipe.alpha.value_or(0),
                                   recipe.correlation, recipe.independent_phases ? 1.0 : 0.0});
    const auto add = [&](const auto& values) {
      numbers.insert(numbers.end(), values.begin(), values.end());
    };
    add(recipe.band);
    add(recipe.harmonics);
    add(recipe.weights);
    add(recipe.wall_speeds);
    add(recipe.centre);
    for (const auto& [name, value] : recipe.numbers) numbers.push_back(value);
  }
  return numbers;
}

using Recipes = ByUnknown<std::vector<Recipe>>;

/// What happens to a force once in each correlation time.
enum class ForcingUpdate { constant, random_phase, slow_blend, renewal };

}  // namespace wraith
