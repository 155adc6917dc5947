// Where the initial fields and the forces come from: files, fragments or built-in shapes.

#include <algorithm>
#include <cmath>

#include "config/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Shape = Recipe::Shape;
enum class Needs { nothing, walls, no_walls };

/// A built-in is named stem_suffix: cbnoise_v, tg_fv.
struct BuiltIn {
  std::string_view stem;
  Shape shape;
  Needs needs;
  std::string_view suffixes;
};

constexpr std::array<BuiltIn, 11> built_ins{{
    {"null", Shape::null, Needs::nothing, "v s b fv fs fb"},
    {"read", Shape::read, Needs::nothing, "v s b"},
    {"uniform", Shape::uniform, Needs::nothing, "fv fs"},
    {"couette", Shape::couette, Needs::walls, "v"},
    {"poiseuille", Shape::poiseuille, Needs::walls, "v"},
    {"cbnoise", Shape::wall_noise, Needs::walls, "v"},
    {"noise", Shape::wall_noise, Needs::walls, "s b"},
    {"tg", Shape::taylor_green, Needs::no_walls, "v b fv fb"},
    {"abc", Shape::abc, Needs::no_walls, "v b fv fb"},
    {"ot", Shape::orszag_tang, Needs::no_walls, "v b fv fb"},
    {"random", Shape::random, Needs::no_walls, "v s b fv fs fb"},
}};

/// The keys of the older files, which also serve where a built-in's own group is silent.
struct LegacyKeys {
  std::string group, initial, force, band_prefix, harmonics;

  const std::string& amplitude(bool is_force) const { return is_force ? force : initial; }
};

LegacyKeys legacy_keys(Unknown unknown) {
  if (unknown == Unknown::velocity) return {"velocity", "u0", "f0", "", "vparam"};
  if (unknown == Unknown::scalar) return {"scalar", "c0", "s0", "s", "cparam"};
  return {"magfield", "a0", "m0", "m", "aparam"};
}

std::string suffix_of(Unknown unknown, bool is_force) {
  return fmt::format("_{}{}", is_force ? "f" : "", "vsb"[static_cast<int>(unknown)]);
}

const BuiltIn& built_in(const std::string& name) {
  return *std::find_if(built_ins.begin(), built_ins.end(), [&](const BuiltIn& candidate) {
    return candidate.stem == name.substr(0, name.find('_'));
  });
}

/// What upstream's own fragments give.
std::string stock_stem(Unknown unknown, bool is_force, Dialect dialect, bool walled) {
  const bool velocity = unknown == Unknown::velocity;
  if (dialect == Dialect::ghost) return is_force && velocity ? "tg" : "null";
  if (is_force) return velocity ? "uniform" : "null";
  return !walled ? "random" : velocity ? "cbnoise" : "noise";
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
    }
  }
  return names;
}

bool Reader::has_fragment(const std::string& name) const { return contains(fragments_, name); }

Recipe Reader::read_recipe(const std::string& name, Unknown unknown, bool is_force, bool is_stock) {
  const Shape shape = built_in(name).shape;
  Recipe recipe = plain_recipe(shape, name);
  recipe.is_stock = is_stock;
  const LegacyKeys old = legacy_keys(unknown);
  const auto own_or_old = [&](const std::string& key, const std::string& old_key) {
    return input_(name, key) | input_(old.group, old_key);
  };
  if (shape == Shape::null || shape == Shape::read) return recipe;
  if (shape == Shape::couette) {
    recipe.wall_speeds = {input_(name, "vxzsta").real(result_.equations.walls[0].velocity[0]),
                          input_(name, "vxzend").real(result_.equations.walls[1].velocity[0])};
    return recipe;
  }
  if (shape == Shape::poiseuille) {
    const Setting viscosity = input_(name, "nu") | physical("velocity", "nu");
    const Setting force =
        input_(name, "f0") | input_("uniform_fv", "f0") | input_("velocity", "f0");
    viscosity.require(viscosity.real() > 0, "poiseuille_v needs a viscosity above 0");
    recipe.amplitude = needed(force, name, "f0").real() / (2 * viscosity.real(1));
    return recipe;
  }
  const Setting amplitude = own_or_old(old.amplitude(is_force), old.amplitude(is_force));
  recipe.amplitude = amplitude.real();
  if (!is_stock) needed(amplitude, name, old.amplitude(is_force));
  if (shape == Shape::uniform) return recipe;

  const Setting lowest = own_or_old("kdn", old.band_prefix + "kdn");
  const Setting highest = own_or_old("kup", old.band_prefix + "kup");
  recipe.band = {lowest.real(1), highest.real(lowest.real(1))};
  if (shape == Shape::abc) {
    recipe.weights = {input_(name, "a").real(1), input_(name, "b").real(1),
                      input_(name, "c").real(1)};
  }
  if (shape == Shape::wall_noise || shape == Shape::orszag_tang) {
    amplitude.require(recipe.amplitude >= 0, "it is a mean square, so it must not be negative");
  }
  if (shape == Shape::wall_noise) {
    const Setting first = own_or_old("nmin", old.harmonics + "0");
    const Setting last = own_or_old("nmax", old.harmonics + "1");
    recipe.independent_phases = input_(name, "rphase").logical();
    if (recipe.amplitude == 0) return recipe;
    const Index planes = result_.grid().planes();
    for (const Setting& harmonic : {first, last}) {
      harmonic.require(harmonic.real() < static_cast<double>(planes),
                       fmt::format("{} points in z cannot hold that harmonic of {}", planes, name));
    }
    recipe.harmonics[0] = static_cast<Index>(std::max(first.real(), 1.0));
    recipe.harmonics[1] = last.real() < 1 ? recipe.harmonics[0] : static_cast<Index>(last.real());
    last.require(recipe.harmonics[1] >= recipe.harmonics[0],
                 fmt::format("the last harmonic of {} must not be below the first", name));
  }
  return recipe;
}

std::vector<Recipe> Reader::named_recipes(const Setting& list, Unknown unknown, bool is_force) {
  std::vector<std::string> known;
  for (const std::string& name : recipe_names()) {
    if ((name.find("_f") != std::string::npos) == is_force) known.push_back(name);
  }
  std::vector<Recipe> recipes;
  for (const std::string& name : split(lower_case(list.text()), ";,")) {
    if (is_force && starts_with(name, "constant_")) continue;  // an update, and the usual one
    list.require(contains(known, name),
                 fmt::format("{} is unknown; the nearest name is {}", name, nearest(name, known)));
    if (!ends_with(name, suffix_of(unknown, is_force))) continue;
    const BuiltIn& found = built_in(name);
    list.require(result_.has(unknown) || found.shape == Shape::null,
                 fmt::format("the {} solver has no field for {}", result_.solver.name, name));
    list.require(found.needs != (result_.grid().walled() ? Needs::no_walls : Needs::walls),
                 name + (result_.grid().walled() ? " needs a periodic box" : " needs walls"));
    list.require(found.shape != Shape::read || result_.schedule.restart > 0,
                 name + " reads the files numbered stat, which must then be 1 or more");
    list.require(found.shape != Shape::uniform || result_.equations.evolves_means,
                 name + " would act on the mean, which GHOST's solvers do not advance");
    if (result_.has(unknown)) recipes.push_back(read_recipe(name, unknown, is_force, false));
  }
  return recipes;
}

/// A restart comes first, then a fragment, then what the input names, then the stock choice.
void Reader::complete_recipes(Unknown unknown, bool is_force) {
  std::vector<Recipe>& recipes = (is_force ? result_.forces : result_.initial)[unknown];
  const std::string suffix = suffix_of(unknown, is_force);
  const std::string fragment = fragment_name(unknown, is_force);
  const LegacyKeys old = legacy_keys(unknown);

  bool restarts = !is_force && result_.schedule.restart > 0;
  if (!is_force && unknown == Unknown::potential &&
      shared("dynamo", "dyna").between(0, 1).integer() == 1) {
    result_.schedule.resets_counters = true;
    restarts = false;
  }
  if (!is_force && unknown == Unknown::scalar && is_ghost()) {
    shared("inject", "injtm");
    const bool resets = shared("inject", "creset", 1).integer(1) != 0;
    if (shared("inject", "injt").between(0, 1).integer() == 1) {
      result_.schedule.resets_counters = resets;
      restarts = false;
    }
  }
  if (restarts) {
    if (uses(recipes, Shape::read)) return;
    if (!recipes.empty()) {
      result_.notices.push_back(fmt::format(
          "stat is above 0, so the field is read and {0} is skipped; to add it, list read{1};{0}",
          recipes[0].name, suffix));
    }
    recipes = {plain_recipe(Shape::read, "read" + suffix)};
    return;
  }
  if (has_fragment(fragment)) {
    recipes = {plain_recipe(Shape::fragment, fragment)};
    return;
  }
  if (recipes.empty()) {
    const std::string name =
        stock_stem(unknown, is_force, result_.build.dialect, result_.grid().walled()) + suffix;
    recipes = {read_recipe(name, unknown, is_force, true)};
    const double amplitude = result_.legacy_values[old.amplitude(is_force)];
    if (recipes[0].shape == Shape::null && amplitude != 0) {
      result_.warnings.push_back(fmt::format(
          "{} = {} has no effect, because the stock {} is zero; name a built-in field in {}, or "
          "give your own {} with --user",
          old.amplitude(is_force), amplitude, fragment,
          is_force ? "forces of &forcing" : "iclist of &initial_conditions", fragment));
    }
  }
  if (!result_.user_directory.empty()) {
    result_.notices.push_back(fmt::format("no {} in {}; using the built-in {}", fragment,
                                          result_.user_directory.string(), recipes[0].name));
  }
}

void Reader::read_forcing_update() {
  const Setting updates = input_("forcing", "updates");
  for (const std::string& name : split(lower_case(updates.text()), ";,")) {
    updates.require(starts_with(name, "constant"),
                    "the update known here is constant_fv; for others set rand in &parameter");
  }
  if (!is_ghost()) return;
  const Setting update = timing("rand");
  result_.forcing_update = static_cast<ForcingUpdate>(update.between(0, 3).integer());
  update.require(
      result_.forcing_update != ForcingUpdate::user_scheme || has_fragment("incscheme.f90"),
      "that runs your incscheme.f90; name its folder with --user");
  if (result_.forcing_update != ForcingUpdate::constant && result_.schedule.forcing_interval == 0) {
    update.require(result_.forcing_update != ForcingUpdate::slow_blend,
                   "that blends forces over the time cort, which must be at least dt");
    result_.warnings.emplace_back(
        "cort is below dt, so as in GHOST the force is updated only once");
  }
}

void Reader::read_recipes() {
  const Setting initial = input_("initial_conditions", "iclist");
  const Setting forces = input_("forcing", "forces");
  for (const Unknown unknown : all_unknowns) {
    result_.initial[unknown] = named_recipes(initial, unknown, false);
    result_.forces[unknown] = named_recipes(forces, unknown, true);
    if (!result_.has(unknown)) continue;
    complete_recipes(unknown, false);
    complete_recipes(unknown, true);
  }
  read_forcing_update();
}

}  // namespace wraith
