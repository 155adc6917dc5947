// How the forces change in time: GHOST's rand, or the names of its newest version.

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

const std::vector<std::string> update_stems{"constant", "shift", "shuffle",
                                            "renew"};  // as ForcingUpdate

std::string stem_of(const std::string& name) { return name.substr(0, name.find('_')); }

}  // namespace

bool is_update_name(const std::string& name) {
  return name == "none" || contains(update_stems, stem_of(name));
}

void Reader::read_named_updates(const Setting& list) {
  for (const std::string& name : split(lower_case(list.text()), ";,")) {
    if (!is_update_name(name) || name == "none" || stem_of(name) == "constant") continue;
    list.require(is_ghost(), name + " needs one of GHOST's solvers; use constant_fv");
    list.require(!result_.runs_incscheme, name + " and rand = 3 exclude each other; give only one");
    const auto update = static_cast<ForcingUpdate>(
        std::find(update_stems.begin(), update_stems.end(), stem_of(name)) - update_stems.begin());
    const bool shuffles = update == ForcingUpdate::slow_blend;
    bool is_used = false;
    for (NamedUnknown& unknown : result_.unknowns) {
      if (!is_named_by(unknown, name, true) || (shuffles && unknown.blends.empty())) continue;
      is_used = true;
      result_.forcing_updates[unknown.name] = update;
      for (Index i = 0; i < length(unknown.blends); ++i)
        unknown.blends[i] = fmt::format("f{}{}", unknown.input.suffixes[0], "xyz"[i]);
    }
    list.require(
        is_used,
        fmt::format("the {} solver has no force that {} can update; vectors take constant, shift "
                    "or shuffle, and scalars the first two",
                    result_.solver.name, name));
  }
}

void Reader::read_forcing_update() {
  const Setting rand = is_ghost() ? timing("rand") : Setting();
  result_.runs_incscheme = rand.integer() == 3;
  rand.require(!result_.runs_incscheme || has_fragment("incscheme.f90"),
               "that runs your incscheme.f90; name its folder with --user");
  for (const NamedUnknown& unknown : result_.unknowns) {
    auto update = static_cast<ForcingUpdate>(
        result_.runs_incscheme || !unknown.has_force || unknown.is_added ? 0 : rand.integer());
    if (update == ForcingUpdate::slow_blend && unknown.blends.empty())
      update = ForcingUpdate::constant;
    if (update == ForcingUpdate::random_phase && has(Solver::one_stage))
      update = ForcingUpdate::renewal;
    result_.forcing_updates[unknown.name] = update;
  }
  if (rand.integer() > 0 && !result_.updates_forces())
    result_.warnings.push_back(fmt::format(
        "rand = {} has no effect, since this solver has no force that it updates", rand.integer()));
  const Setting forces = input_("forcing", "forces");
  const Setting updates = input_("forcing", "updates");
  for (const std::string& name : split(lower_case(updates.text()), ";,"))
    updates.require(is_update_name(name),
                    name + " is unknown; updates are such as constant_fv, shift_fv and shuffle_fv");
  read_named_updates(forces);
  read_named_updates(updates);

  if (!result_.updates_forces() || result_.schedule.forcing_interval > 0) return;
  (rand.integer() == 2 ? rand : updates | forces)
      .require(!result_.has_update(ForcingUpdate::slow_blend),
               "that blends forces over the time cort, which must be at least dt");
  result_.warnings.emplace_back("cort is below dt, so as in GHOST the force is updated only once");
}

}  // namespace wraith
