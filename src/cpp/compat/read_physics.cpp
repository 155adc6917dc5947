// The box, the unknowns and the coefficients.

#include <algorithm>

#include "compat/reader.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

std::string Reader::own_group() const { return lower_case(result_.solver.name); }

Setting Reader::own(const std::string& key) { return settable(key, input_(own_group(), key)); }

Setting Reader::settable(const std::string& name, const Setting& setting) {
  result_.settable.insert(name);
  const auto set = result_.set_values.find(name);
  return set == result_.set_values.end() ? setting
                                         : setting.with_value(name, set->second, "set_coefficient");
}

Setting Reader::parameter(const std::string& name, const Setting& setting) {
  Setting chosen = settable(name, setting);
  result_.parameters[name] = chosen.real();
  return chosen;
}

Setting Reader::physical(const std::string& group, const std::string& key) {
  static const std::map<std::string, std::string> newer_names{
      {"kappa", "bkappa"}, {"mu", "eta"},     {"ep", "epsilon"}, {"bx0", "b0x"},
      {"by0", "b0y"},      {"gam1", "gamma"}, {"bz0", "b0z"}};
  const auto newer = newer_names.find(key);
  const Setting newest = input_(own_group(), newer != newer_names.end() ? newer->second : key);
  const Setting any = newest | input_(own_group(), key) | input_(group, key);
  Setting setting = parameter(key, any || !has(Solver::newest_format) ? any : newest);
  result_.legacy_values[key] = setting.real();
  return setting;
}

double Reader::define(const std::string& name, double value) {
  return result_.equations.coefficients[name] = result_.legacy_values[name] = value;
}

Setting Reader::coefficient(const std::string& group, const std::string& key) {
  Setting setting = physical(group, key);
  define(key, setting.real());
  return setting.is_required() ? needed(setting, group, key) : setting;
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
      grid.box[axis] = input_("boxparams", fmt::format("l{}", "xyz"[axis])).real();
    }
    shell_width = input_("boxparams", "dkk").real();
  } else if (input_.mentions("boxparams")) {
    result_.notices.emplace_back("skipping &boxparams, as GHOST does without --arbsize");
  }
  const double longest = *std::max_element(grid.box.begin(), grid.box.end());
  result_.output.shell_width = shell_width < 1e-5 ? 1 / longest : shell_width;
}

void Reader::read_damping(const NamedUnknown& unknown, bool needs_diffusivity) {
  const InputNames& names = unknown.input;
  const auto key_of = [&](const std::string& name) { return name.substr(0, name.find('_')); };
  const auto read = [&](const std::string& name) {
    Setting setting =
        ends_with(name, "_" + unknown.name)
            ? parameter(name, input_.element(names.group, key_of(name), names.element, names.count))
            : physical(names.group, name);
    define(name, setting.real());
    return setting;
  };
  const DampingNames& damping = unknown.damping;
  const Setting diffusivity = read(damping.diffusivity);
  if (unknown.is_stepped && needs_diffusivity)
    needed(diffusivity, names.group, key_of(damping.diffusivity));

  const Setting order = read(damping.order);
  const Setting friction = read(damping.friction);
  read(damping.friction_order);
  if (!result_.grid.walled()) return;
  order.require(order.real() == 1, "hyperviscosity needs a periodic box; remove the key");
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
       (input_.mentions("passive", "npassive") ? input_("passive", "npassive") : Setting()));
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
    scalar.input.suffixes = {"ps", "s"};
    scalar.input.element = i;
    scalar.input.count = count.integer();
    const std::string& tag = scalar.file_tag;
    scalar.damping = {"kappa" + tag, "hes" + tag, "hkappa" + tag, "hos" + tag};
    scalar.random_stream = 10 + i;
    add_unknown(scalar);
  }
}

}  // namespace wraith
