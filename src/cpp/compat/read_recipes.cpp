// Where the initial fields and the forces come from: files, fragments or built-in shapes.

#include <algorithm>
#include <cmath>

#include "compat/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Shape = Recipe::Shape;
enum class Needs { nothing, walls, no_walls, three_periods, plane };

/// A built-in is named stem_suffix: cbnoise_v, tg_fv. Those for s are there for as, ms and ps too.
struct BuiltIn {
  std::string_view stem;
  Shape shape;
  Needs needs;
  std::string_view suffixes;
};

const std::vector<BuiltIn> built_ins{{
    {"null", Shape::null, Needs::nothing, "v s b z fv fs fb fq"},
    {"read", Shape::read, Needs::nothing, "v s b z"},
    {"uniform", Shape::uniform, Needs::nothing, "s fv fs"},
    {"constant", Shape::uniform, Needs::nothing, "s"},
    {"puff", Shape::puff, Needs::nothing, "s fs"},
    {"couette", Shape::couette, Needs::walls, "v"},
    {"poiseuille", Shape::poiseuille, Needs::walls, "v"},
    {"cbnoise", Shape::wall_noise, Needs::walls, "v"},
    {"noise", Shape::wall_noise, Needs::walls, "s b"},
    {"tg", Shape::taylor_green, Needs::no_walls, "v b fv fb"},
    {"abc", Shape::abc, Needs::three_periods, "v b fv fb"},
    {"ot", Shape::orszag_tang, Needs::no_walls, "v b fv fb"},
    {"random", Shape::random, Needs::no_walls, "v s b fv fs fb"},
    {"sound", Shape::sound, Needs::no_walls, "v"},
    {"merger", Shape::merger, Needs::plane, "v"},
    {"thermal", Shape::random, Needs::no_walls, "fq"},
    {"cyltrap", Shape::trap, Needs::no_walls, "vq"},
    {"uniform", Shape::condensate, Needs::no_walls, "z"},
    {"gaussian", Shape::condensate, Needs::no_walls, "z"},
    {"trap", Shape::condensate, Needs::no_walls, "z"},
    {"abc", Shape::condensate, Needs::no_walls, "z"},
    {"tg", Shape::condensate, Needs::no_walls, "z"},
    {"ring", Shape::condensate, Needs::no_walls, "z"},
    {"trefoil", Shape::condensate, Needs::no_walls, "z"},
    {"tworings", Shape::condensate, Needs::no_walls, "z"},
}};

const BuiltIn& built_in(const std::string& name) {
  return *std::find_if(built_ins.begin(), built_ins.end(), [&](const BuiltIn& candidate) {
    return candidate.stem == name.substr(0, name.find('_')) &&
           (!ends_with(name, "_z") || contains(split(candidate.suffixes, " "), "z"));
  });
}

/// What the grid lacks for a built-in field, or nothing.
std::string unmet_need(Needs needs, const Grid& grid) {
  switch (needs) {
    case Needs::nothing: return {};
    case Needs::walls: return grid.walled() ? "" : "walls";
    case Needs::no_walls: return grid.walled() ? "a periodic box" : "";
    case Needs::three_periods:
      return grid.walled() || grid.is_planar ? "a periodic box in three dimensions" : "";
    case Needs::plane: return grid.is_planar ? "" : "the 2D code";
  }
  unknown_case();
}

/// What upstream's own fragments give.
std::string stock_stem(const NamedUnknown& unknown, bool is_force, const Build& build) {
  const bool velocity = unknown.kind == Unknown::Kind::velocity;
  if (unknown.input.fragment.empty() || build.grid.is_planar) return "null";
  if (build.dialect == Dialect::ghost) return is_force && velocity ? "tg" : "null";
  if (is_force) return velocity ? "uniform" : "null";
  return !build.grid.walled() ? "random" : velocity ? "cbnoise" : "noise";
}

Recipe plain_recipe(Shape shape, const std::string& name) {
  Recipe recipe;
  recipe.shape = shape;
  recipe.name = name;
  return recipe;
}

}  // namespace

std::vector<std::string> recipe_names() {
  std::vector<std::string> names;
  for (const BuiltIn& candidate : built_ins) {
    for (const std::string& suffix : split(candidate.suffixes, " ")) {
      names.push_back(fmt::format("{}_{}", candidate.stem, suffix));
      if (suffix.back() != 's') continue;
      for (const char* kind : {"as", "ms", "ps"})
        names.push_back(fmt::format("{}_{}{}", candidate.stem, suffix == "fs" ? "f" : "", kind));
    }
  }
  return names;
}

bool Reader::has_fragment(const std::string& name) const { return contains(fragments_, name); }

void Reader::set_usual_start(const std::string& unknown, const std::string& name,
                             double amplitude) {
  usual_starts_[unknown] = {name, amplitude};
}

bool Reader::names_force(const std::string& name) {
  return contains(split(lower_case(input_("forcing", "forces").text()), ";,"), name);
}

bool is_listed_as_force(const std::string& name) {
  return name.find("_f") != std::string::npos || ends_with(name, "_vq");
}

bool is_named_by(const NamedUnknown& unknown, const std::string& name, bool is_force) {
  if (is_force && !unknown.has_force) return false;
  const std::string start = is_force ? "_f" : "_";
  const std::vector<std::string>& suffixes = unknown.input.suffixes;
  return std::any_of(suffixes.begin(), suffixes.end(),
                     [&](const std::string& suffix) { return ends_with(name, start + suffix); });
}

Setting Reader::recipe_key(const std::string& name, const NamedUnknown& unknown,
                           const std::string& key, const std::string& old_key) {
  const InputNames& names = unknown.input;
  const bool has_old = !old_key.empty() && !names.amplitude.empty();
  const Setting own = input_.element(name, key, names.element, names.count);
  return has_old ? own | input_(names.group, old_key) : own;
}

void Reader::read_wall_noise(const NamedUnknown& unknown, Recipe& recipe) {
  const std::string& name = recipe.name;
  const Setting first = recipe_key(name, unknown, "nmin", unknown.input.harmonics + "0");
  const Setting last = recipe_key(name, unknown, "nmax", unknown.input.harmonics + "1");
  recipe.independent_phases = input_(name, "rphase").logical();
  if (recipe.amplitude == 0) return;
  const Index planes = result_.grid.planes();
  for (const Setting& harmonic : {first, last}) {
    harmonic.require(harmonic.real() < static_cast<double>(planes),
                     fmt::format("{} points in z cannot hold that harmonic of {}", planes, name));
  }
  recipe.harmonics[0] = static_cast<Index>(std::max(first.real(), 1.0));
  recipe.harmonics[1] = last.real() < 1 ? recipe.harmonics[0] : static_cast<Index>(last.real());
  last.require(recipe.harmonics[1] >= recipe.harmonics[0],
               fmt::format("the last harmonic of {} must not be below the first", name));
}

void Reader::read_condensate(Recipe& recipe) {
  const std::string& name = recipe.name;
  const Equations& equations = result_.equations;
  for (const char* key : {"alpha", "lambda", "rho0", "v0", "omegaz"})
    recipe.numbers[key] = equations.or_zero(key);
  const auto read = [&](const char* key, double fallback) {
    Setting setting = input_(name, key);
    recipe.numbers[key] = setting.real(fallback);
    return setting;
  };
  if (name == "gaussian_z") {
    read("z0", 0.01);
    read("l0", 1);
  } else if (contains({"ring_z", "trefoil_z", "tworings_z"}, name)) {
    read("r0", 1);
    read("sig", 1);
  } else if (name == "abc_z" || name == "tg_z") {
    const auto usual = [&](const char* key) { return std::max(1.0, result_.legacy_values[key]); };
    recipe.band = {read("kdn", 1).positive().real(usual("kdn")), read("kup", 1).real(usual("kup"))};
    if (name == "abc_z")
      recipe.weights = {read("a", 1).real(1), read("b", 1).real(1), read("c", 1).real(1)};
  } else if (name == "trap_z" && !(equations.or_zero("v0") > 0)) {
    refuse("{}: trap_z needs a trap; set V0 above 0", input_.file_name());
  }
}

Recipe Reader::read_recipe(const std::string& name, const NamedUnknown& unknown, bool is_force,
                           bool is_stock) {
  const Shape shape = built_in(name).shape;
  Recipe recipe = plain_recipe(shape, name);
  recipe.is_stock = is_stock;
  const auto key = [&](const std::string& own, const std::string& old = "") {
    return recipe_key(name, unknown, own, old);
  };
  if (shape == Shape::null || shape == Shape::read) return recipe;
  if (shape == Shape::condensate || shape == Shape::trap) {
    read_condensate(recipe);
    return recipe;
  }
  if (name == "thermal_fq") {
    recipe.amplitude = std::sqrt(result_.equations.or_zero("kttherm") / result_.schedule.dt);
    recipe.band = {0, HUGE_VAL};
    return recipe;
  }
  if (shape == Shape::couette) {
    const auto& walls = std::get<VelocityWalls>(unknown.walls);
    recipe.wall_speeds = {key("vxzsta").real(walls[0].velocity[0]),
                          key("vxzend").real(walls[1].velocity[0])};
    return recipe;
  }
  if (shape == Shape::poiseuille) {
    const Setting viscosity = key("nu") | physical("velocity", "nu");
    const Setting force = key("f0") | input_("uniform_fv", "f0") | input_("velocity", "f0");
    viscosity.require(viscosity.real() > 0, "poiseuille_v needs a viscosity above 0");
    recipe.amplitude = needed(force, name, "f0").real() / (2 * viscosity.real(1));
    return recipe;
  }
  const std::string& old_key = is_force ? unknown.input.force_amplitude : unknown.input.amplitude;
  const std::string own_key = is_force                                ? "f0"
                              : unknown.kind == Unknown::Kind::scalar ? "c0"
                              : ends_with(name, "_v")                 ? "u0"
                                                                      : "b0";
  const Setting amplitude = key(own_key) | (old_key.empty() ? Setting() : key(old_key, old_key));
  recipe.amplitude = amplitude.real();
  if (!is_stock) needed(amplitude, name, own_key);
  if (shape == Shape::uniform) return recipe;
  if (shape == Shape::merger) {
    const Setting radius = key("r0", "vparam0");
    if (recipe.amplitude != 0) recipe.radius = needed(radius, name, "r0").real();
    return recipe;
  }
  if (shape == Shape::puff) {
    recipe.centre = {key("x0").real(0.5), key("y0").real(0.5), key("z0").real(0.5)};
    recipe.radius = needed(key("r0"), name, "r0").real();
    return recipe;
  }

  const Setting lowest = key("kdn", unknown.input.band_prefix + "kdn");
  const Setting highest = key("kup", unknown.input.band_prefix + "kup");
  recipe.band = {lowest.real(1), highest.real(lowest.real(1))};
  if (shape == Shape::abc) recipe.weights = {key("a").real(), key("b").real(), key("c").real()};
  if (shape == Shape::random) {
    const Setting alpha = unknown.size() == 3 ? key("alpha") : Setting();
    if (alpha || has(Solver::newest_format)) recipe.alpha = alpha.real();
    if (unknown.kind == Unknown::Kind::potential && unknown.is_solenoidal) {
      const Setting correlation = key("corr");
      recipe.correlation =
          correlation.require(correlation.real() <= 1, "it must be from 0 to 1").real();
    }
  }
  if (shape == Shape::wall_noise || shape == Shape::orszag_tang) {
    amplitude.require(recipe.amplitude >= 0, "it is a mean square, so it must not be negative");
  }
  if (shape == Shape::wall_noise) read_wall_noise(unknown, recipe);
  return recipe;
}

void Reader::read_named_recipes(const Setting& list, bool is_force) {
  std::vector<std::string> known;
  for (const std::string& name : recipe_names()) {
    if (is_listed_as_force(name) == is_force) known.push_back(name);
  }
  for (const std::string& name : split(lower_case(list.text()), ";,")) {
    if (is_force && is_update_name(name)) continue;
    list.require(contains(known, name),
                 fmt::format("{} is unknown; the nearest name is {}", name, nearest(name, known)));
    const BuiltIn& found = built_in(name);
    const std::string lack = unmet_need(found.needs, result_.grid);
    list.require(lack.empty(), fmt::format("{} needs {}", name, lack));
    const bool pushes = is_force && found.shape != Shape::trap;
    list.require(found.shape != Shape::read || result_.schedule.restart > 0,
                 name + " reads the files numbered stat, which must then be 1 or more");
    bool is_used = found.shape == Shape::null;
    for (const NamedUnknown& unknown : result_.unknowns) {
      if (!is_named_by(unknown, name, pushes) || (unknown.is_given && found.shape == Shape::read))
        continue;
      is_used = true;
      list.require(found.shape != Shape::sound ||
                       (unknown.kind == Unknown::Kind::velocity && !unknown.is_solenoidal),
                   name + " needs a compressible solver");
      list.require(found.shape != Shape::merger || unknown.size() == 1,
                   name + " needs a solver with a stream function");
      list.require(!is_force || found.shape != Shape::uniform ||
                       unknown.mean_rule == Unknown::MeanRule::evolves,
                   name + " would act on the mean, which GHOST's solvers do not advance");
      (pushes ? result_.forces : result_.initial)[unknown.name].push_back(
          read_recipe(name, unknown, pushes, false));
    }
    list.require(is_used,
                 fmt::format("the {} solver has no field for {}", result_.solver.name, name));
  }
}

/// Whether the field comes from files although no recipe may say so.
bool Reader::is_restarted(const NamedUnknown& unknown) {
  if (unknown.is_given) return false;
  const InputNames& names = unknown.input;
  const bool is_scalar = names.injection_group == "inject";
  if (!names.injection_key.empty() && (is_ghost() || !is_scalar)) {
    if (is_scalar) read_fragment_keys("inject", "injt injtm", "");
    const bool resets = !is_scalar || shared("inject", "creset").integer() != 0;
    if (shared(names.injection_group, names.injection_key).integer() == 1) {
      result_.schedule.resets_counters |= resets;
      return false;
    }
  }
  const std::vector<Recipe>& recipes = result_.initial.at(unknown.name);
  if (result_.schedule.restart == 0) return false;
  if (recipes.empty() || uses(recipes, Shape::read)) return true;
  const std::string read = "read_" + recipes[0].name.substr(recipes[0].name.find('_') + 1);
  if (has(Solver::newest_format)) {
    result_.warnings.push_back(
        fmt::format("stat is above 0, but as in GHOST {} starts afresh from {}; to go on from its "
                    "files, list {} instead",
                    unknown.name, recipes[0].name, read));
    return false;
  }
  result_.notices.push_back(fmt::format(
      "stat is above 0, so the field is read and {0} is skipped; to add it, list {1};{0}",
      recipes[0].name, read));
  return true;
}

/// A restart comes first, then a fragment, then what the input names, then the stock choice.
void Reader::complete_recipes(const NamedUnknown& unknown, bool is_force) {
  std::vector<Recipe>& recipes = (is_force ? result_.forces : result_.initial)[unknown.name];
  const std::string suffix = (is_force ? "_f" : "_") + unknown.input.suffixes.back();
  const std::string fragment = fragment_name(unknown, is_force);
  if (is_force && !unknown.has_force) return;
  if (!is_force && is_restarted(unknown)) {
    // Beside read_z, a condensate is named only for its velocity.
    if (!uses(recipes, Shape::read) || uses(recipes, Shape::condensate))
      recipes = {plain_recipe(Shape::read, "read" + suffix)};
    return;
  }
  if (has_fragment(fragment)) {
    recipes = {plain_recipe(Shape::fragment, fragment)};
    return;
  }
  if (const auto usual = usual_starts_.find(unknown.name);
      recipes.empty() && !is_force && usual != usual_starts_.end()) {
    const auto& [name, amplitude] = usual->second;
    recipes = {starts_with(name, "constant_") ? plain_recipe(Shape::uniform, name)
                                              : read_recipe(name, unknown, false, true)};
    recipes[0].is_stock = amplitude == 0;
    if (recipes[0].shape == Shape::uniform) recipes[0].amplitude = amplitude;
  } else if (recipes.empty()) {
    const std::string name = stock_stem(unknown, is_force, result_.build) + suffix;
    recipes = {read_recipe(name, unknown, is_force, true)};
    const std::string& key = is_force ? unknown.input.force_amplitude : unknown.input.amplitude;
    const double amplitude = key.empty() ? 0 : result_.legacy_values.at(key);
    if (recipes[0].shape == Shape::null && amplitude != 0) {
      result_.warnings.push_back(fmt::format(
          "{} = {} has no effect, because the stock {} is zero; name a built-in field in {}, or "
          "give your own {} with --user",
          key, amplitude, fragment,
          is_force ? "forces of &forcing" : "iclist of &initial_conditions", fragment));
    }
  }
  if (!result_.user_directory.empty() && !fragment.empty()) {
    find_or_add(result_.notices, fmt::format("no {} in {}; using the built-in {}", fragment,
                                             result_.user_directory.string(), recipes[0].name));
  }
}

void Reader::read_recipes() {
  read_named_recipes(input_("initial_conditions", "iclist"), false);
  read_named_recipes(input_("forcing", "forces"), true);
  for (const NamedUnknown& unknown : result_.unknowns) {
    if (unknown.is_added) {
      const bool is_read = result_.schedule.restart > 0 && !contains(fresh_, unknown.name);
      result_.initial[unknown.name] = {plain_recipe(is_read ? Shape::read : Shape::null,
                                                    is_read ? "the files of " + unknown.name : "")};
      result_.forces[unknown.name] = {};
      continue;
    }
    complete_recipes(unknown, false);
    complete_recipes(unknown, true);
  }
  read_forcing_update();
}

}  // namespace wraith
