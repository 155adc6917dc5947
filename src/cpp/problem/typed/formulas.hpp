#pragma once

#include <array>
#include <map>
#include <optional>

#include "formula/syntax.hpp"
#include "support/text.hpp"

namespace wraith {

/// A body, inside which friction holds some unknowns at given values.
struct Solid {
  Formula distance;               ///< is negative inside
  double friction_time = 0;       ///< 0 takes the shortest that the grid resolves
  std::vector<Formula> values{};  ///< the velocity is held at rest unless it has one
};

inline bool has_formula_for(const std::vector<Formula>& formulas, const std::string& key) {
  return std::any_of(formulas.begin(), formulas.end(),
                     [&](const Formula& formula) { return formula.key() == key; });
}

/// What the input adds to a system as text. The key of a formula names an unknown or a component.
struct Formulas {
  std::map<std::string, double> numbers;
  std::map<std::string, Formula> definitions;
  /// The keys of the input, for which formulas find no coefficient of the same value.
  std::map<std::string, double> parameters;
  std::vector<Formula> start;
  std::vector<Formula> terms;
  std::array<std::vector<Formula>, 2> walls;  ///< a key that starts with `slope_prefix` gives d/dz
  std::optional<Solid> solid;
  /// The places of those terms that some fields or times could make infinite or undefined.
  std::vector<std::string> singular_places;

  static constexpr std::string_view slope_prefix = "dz_";

  /// A sentence to follow the news of a blow-up, or nothing.
  std::string describe_suspects() const {
    if (singular_places.empty()) return {};
    return ". A formula may have become infinite or undefined; check " +
           join(singular_places, " and ");
  }
  /// Whether any of them changes the motion.
  bool act() const { return !terms.empty() || solid || !walls[0].empty() || !walls[1].empty(); }
};

}  // namespace wraith
