// The box, the unknowns and the coefficients.

#include <algorithm>

#include "compat/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

std::string Reader::own_group() const { return lower_case(result_.solver.name); }

Setting Reader::own(const std::string& key) { return input_(own_group(), key); }

Setting Reader::physical(const std::string& group, const std::string& key, double fallback) {
  static const std::map<std::string, std::string> newer_names{
      {"kappa", "bkappa"}, {"mu", "eta"},     {"ep", "epsilon"}, {"bx0", "b0x"},
      {"by0", "b0y"},      {"gam1", "gamma"}, {"bz0", "b0z"}};
  const auto newer = newer_names.find(key);
  Setting setting =
      (newer != newer_names.end() ? own(newer->second) : Setting()) | own(key) | input_(group, key);
  result_.legacy_values[key] = setting.real(fallback);
  return setting;
}

double Reader::define(const std::string& name, double value) {
  return result_.equations.coefficients[name] = result_.legacy_values[name] = value;
}

Setting Reader::coefficient(const std::string& group, const std::string& key) {
  return needed(coefficient(group, key, 0), has(Solver::newest_format) ? own_group() : group, key);
}

Setting Reader::coefficient(const std::string& group, const std::string& key, double fallback) {
  Setting setting = physical(group, key, fallback);
  define(key, setting.real(fallback));
  return setting;
}

void Reader::read_fragment_keys(const std::string& group, const std::string& keys,
                                const std::string& families) {
  // Two groups may set the same variable.
  for (const std::string& key : split(keys, " ")) shared(group, key, result_.legacy_values[key]);
  for (const std::string& family : split(families, " ")) {
    for (int digit = 0; digit < 10; ++digit) shared(group, fmt::format("{}param{}", family, digit));
  }
}

void Reader::read_box() {
  Grid& grid = result_.grid;
  double shell_width = 0;
  if (result_.build.any_box) {
    for (int axis = 0; axis < 3; ++axis) {
      grid.box[axis] = input_("boxparams", fmt::format("l{}", "xyz"[axis])).positive().real(1);
    }
    shell_width = input_("boxparams", "dkk").not_negative().real();
  } else if (input_.mentions("boxparams")) {
    result_.notices.emplace_back("skipping &boxparams, as GHOST does without --arbsize");
  }
  const double longest = *std::max_element(grid.box.begin(), grid.box.end());
  result_.output.shell_width = shell_width < 1e-5 ? 1 / longest : shell_width;
}

void Reader::read_damping(const NamedUnknown& unknown, bool needs_diffusivity) {
  const InputNames& names = unknown.input;
  const auto read = [&](const std::string& name, double fallback) {
    if (!ends_with(name, "_" + unknown.name)) return coefficient(names.group, name, fallback);
    Setting setting =
        input_.element(names.group, name.substr(0, name.find('_')), names.element, names.count);
    define(name, setting.real(fallback));
    return setting;
  };
  const DampingNames& damping = unknown.damping;
  const Setting diffusivity = read(damping.diffusivity, 0).not_negative();
  const bool has_default = !unknown.is_stepped || !needs_diffusivity ||
                           (has(Solver::newest_format) && unknown.kind == Unknown::Kind::potential);
  const std::string key = damping.diffusivity.substr(0, damping.diffusivity.find('_'));
  if (has(Solver::newest_format) && names.group != "passive") {
    if (!has_default) needed(diffusivity, own_group(), key == "kappa" ? "bkappa" : key);
  } else if (!has_default) {
    needed(diffusivity, names.group, key);
  }
  const Setting order = read(damping.order, 1).not_negative();
  const Setting friction = read(damping.friction, 0).not_negative();
  read(damping.friction_order, 1).not_negative();
  if (!result_.grid.walled()) return;
  order.require(order.real(1) == 1, "hyperviscosity needs a periodic box; remove the key");
  friction.require(friction.real() == 0, "hypoviscosity needs a periodic box; remove the key");
}

NamedUnknown& Reader::add_unknown(NamedUnknown unknown, bool needs_diffusivity) {
  if (is_ghost())
    unknown.mean_rule = unknown.is_solenoidal ? Unknown::MeanRule::erased : Unknown::MeanRule::held;
  if (!result_.grid.walled()) unknown.multiplier.clear();
  if (!unknown.damping.order.empty()) read_damping(unknown, needs_diffusivity);
  for (int side = 0; side < 2 && !is_ghost(); ++side) {
    std::visit([&](auto& walls) { this->read_wall(unknown, side, walls[side]); }, unknown.walls);
  }
  return result_.unknowns.emplace_back(std::move(unknown));
}

NamedUnknown& Reader::unknown(const std::string& name) {
  return *std::find_if(result_.unknowns.begin(), result_.unknowns.end(),
                       [&](const NamedUnknown& unknown) { return unknown.name == name; });
}

void Reader::publish_unknowns() {
  result_.equations.unknowns.assign(result_.unknowns.begin(), result_.unknowns.end());
}

void Reader::add_passive_scalars() {
  const Setting count =
      (own("npassive") |
       (input_.mentions("passive", "npassive") ? input_("passive", "npassive") : Setting()))
          .between(0, 99);
  if (count.integer() == 0) {
    if (input_.mentions("passive")) {
      if (!count)
        result_.warnings.emplace_back("&passive has no effect without npassive; add that to it");
      input_.skip("passive");
    }
    return;
  }
  count.require(
      std::none_of(result_.unknowns.begin(), result_.unknowns.end(),
                   [](const NamedUnknown& other) { return other.input.group == "mscalar"; }),
      "this solver has those of &mscalar; for other counts use HD, ROTH, BOUSS or ROTBOUSS");
  for (NamedUnknown& other : result_.unknowns) {  // names such as random_s now mean these
    std::vector<std::string>& suffixes = other.input.suffixes;
    suffixes.erase(std::remove(suffixes.begin(), suffixes.end(), "s"), suffixes.end());
  }
  for (Index i = 0; i < count.integer(); ++i) {
    NamedUnknown scalar = scalar_unknown(fmt::format("s{}", i + 1), "passive", "s");
    scalar.input.element = i;
    scalar.input.count = count.integer();
    const std::string& tag = scalar.file_tag;
    scalar.damping = {"kappa" + tag, "hes" + tag, "hkappa" + tag, "hos" + tag};
    scalar.random_stream = 10 + i;
    add_unknown(scalar);
  }
}

}  // namespace wraith
