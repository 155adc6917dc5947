// The text of &let, &start, &terms, &bottom, &top and &solid.

#include "compat/reader.hpp"
#include "problem/typed/wall_values.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

Formula formula_of(const std::string& group, const NamelistEntry& entry) {
  if (entry.element > 0)
    refuse(
        "{}: {} in &{} has a second value; write one formula, in quotes, and a number with a point",
        entry.origin, entry.key, group);
  if (entry.is_quoted) return {entry.origin, group, entry.key, entry.value};
  const std::optional<double> number = parse_real(entry.value);
  if (!number)
    refuse("{}: a formula needs straight quotes, as in {} = \"{}\"", entry.origin, entry.key,
           entry.value);
  return {entry.origin, group, entry.key, fmt::format("{}", *number)};
}

/// If that is all that it says.
std::optional<double> number_in(const Phrase& phrase) {
  if (phrase.kind == Phrase::Kind::number) return phrase.number;
  if (phrase.name == "-" && phrase.arguments[0].kind == Phrase::Kind::number)
    return -phrase.arguments[0].number;
  return std::nullopt;
}

void refuse_second(const std::vector<NamelistEntry>& entries, const std::string& group) {
  std::map<std::string, std::string> origins;
  for (const NamelistEntry& entry : entries) {
    if (origins.emplace(entry.key, entry.origin).second || entry.element > 0) continue;
    refuse("{}: &{} has given {} before, at {}; join the two in one formula", entry.origin, group,
           entry.key, origins.at(entry.key));
  }
}

}  // namespace

void Reader::read_definitions() {
  Formulas& formulas = result_.formulas;
  const std::vector<NamelistEntry> entries = input_.entries("let");
  refuse_second(entries, "let");
  for (const NamelistEntry& entry : entries) {
    const Formula formula = formula_of("let", entry);
    const std::string meaning = meaning_of_name(entry.key);
    Setting(entry).require(
        meaning.empty(), fmt::format("{} is already {}; choose another name", entry.key, meaning));
    if (const std::optional<double> number = number_in(formula.root())) {
      formulas.numbers[entry.key] =
          parameter(std::string(let_prefix) + entry.key,
                    Setting().with_value(entry.key, *number, entry.origin))
              .real();
    } else {
      formulas.definitions.emplace(entry.key, formula);
    }
  }
  for (const auto& [name, value] : result_.parameters) {
    const bool is_coefficient =
        result_.equations.has_coefficient(name) && result_.equations.or_zero(name) == value;
    if (is_name(name) && !is_coefficient) formulas.parameters[name] = value;
  }
  for (int axis = 0; axis < 3; ++axis)
    formulas.parameters[fmt::format("l{}", "xyz"[axis])] = result_.grid.box[axis];
}

/// Their keys must name unknowns or components.
std::vector<Formula> Reader::formulas_in(const std::string& group,
                                         const std::vector<NamelistEntry>& entries) {
  const Equations& equations = result_.equations;
  refuse_second(entries, group);
  std::vector<Formula> formulas;
  for (const NamelistEntry& entry : entries) {
    const std::string name =
        group == "bottom" || group == "top" ? read_wall_key(equations, entry.key).first : entry.key;
    const std::vector<Component> targets = components_named(equations, name);
    if (targets.empty())
      refuse(
          "{}: {} in &{} is no unknown of this run; the nearest is {}. Correct it, or add it in "
          "&unknowns",
          entry.origin, name, group, nearest(name, target_names(equations)));
    Setting(entry).require(group == "start" || targets[0].unknown->is_stepped,
                           "this solver does not step " + name + "; remove it");
    formulas.push_back(formula_of(group, entry));
  }
  return formulas;
}

void Reader::read_solid() {
  if (!input_.mentions("solid")) return;
  std::vector<NamelistEntry> entries = input_.entries("solid");
  refuse_second(entries, "solid");
  const auto distance =
      std::find_if(entries.begin(), entries.end(),
                   [](const NamelistEntry& entry) { return entry.key == "distance"; });
  if (distance == entries.end())
    refuse("{}: &solid needs distance, which is negative inside the body; add it",
           input_.file_name());
  Solid solid{formula_of("solid", *distance), input_("solid", "eta").real()};
  const auto is_own = [](const NamelistEntry& entry) {
    return contains({"distance", "eta"}, entry.key);
  };
  entries.erase(std::remove_if(entries.begin(), entries.end(), is_own), entries.end());
  solid.values = formulas_in("solid", entries);
  result_.formulas.solid = solid;
}

/// A formula takes the place of the kind and the value that other keys give.
void Reader::read_typed_wall(int side) {
  const char* group = side == 0 ? "bottom" : "top";
  std::map<std::string, bool> slopes;  // by unknown
  for (const Formula& formula :
       result_.formulas.walls.at(side) = formulas_in(group, input_.entries(group))) {
    if (!result_.grid.walled())
      formula.refuse_at(0, "this box is periodic; give it walls with basis in &wraith, or with Cz");
    const auto [name, is_slope] = read_wall_key(result_.equations, formula.key());
    for (const Component& target : components_named(result_.equations, name)) {
      Walls& walls = unknown(target.unknown->name).walls;
      auto* velocity = std::get_if<VelocityWalls>(&walls);
      if (std::holds_alternative<MagneticWalls>(walls) ||
          (velocity != nullptr && has(Solver::magnetic)))
        formula.refuse_at(0, "the magnetic walls take no values, and hold only at rest; remove it");
      if (velocity != nullptr && target.index == z_axis) {
        if (is_slope)
          formula.refuse_at(
              0, "the slope of the z component follows from the others; give those one by one");
        continue;
      }
      if (slopes.emplace(target.unknown->name, is_slope).first->second != is_slope)
        formula.refuse_at(
            0, fmt::format("this wall has both a value and a slope for {}; give one kind",
                           target.unknown->name));
      if (velocity == nullptr) {
        std::get<ScalarWalls>(walls).at(side) = {is_slope ? ScalarWall::Kind::flux
                                                          : ScalarWall::Kind::constant};
        continue;
      }
      VelocityWall& wall = velocity->at(side);
      wall.kind = is_slope ? VelocityWall::Kind::free_slip : VelocityWall::Kind::no_slip;
      wall.velocity.at(target.index) = 0;
      if (is_slope) wall.velocity = {};
    }
  }
}

/// A formula keeps its mean, where a dialect would hold or erase that.
void Reader::free_means() {
  const Formulas& formulas = result_.formulas;
  std::vector<Formula> acting = formulas.start;
  acting.insert(acting.end(), formulas.terms.begin(), formulas.terms.end());
  if (formulas.solid)
    acting.insert(acting.end(), formulas.solid->values.begin(), formulas.solid->values.end());
  std::vector<std::string> names{formulas.solid ? fluid_name(result_.equations) : ""};
  for (const Formula& formula : acting) names.push_back(formula.key());
  for (const std::string& name : names) {
    for (const Component& target : components_named(result_.equations, name)) {
      if (target.unknown == nullptr) continue;
      Unknown& own = unknown(target.unknown->name);
      own.balances_mean |=
          std::exchange(own.mean_rule, Unknown::MeanRule::evolves) != Unknown::MeanRule::evolves;
    }
  }
}

void Reader::read_formulas() {
  read_definitions();
  result_.formulas.start = formulas_in("start", input_.entries("start"));
  result_.formulas.terms = formulas_in("terms", input_.entries("terms"));
  for (const int side : {0, 1}) read_typed_wall(side);
  read_solid();
  free_means();
}

}  // namespace wraith
