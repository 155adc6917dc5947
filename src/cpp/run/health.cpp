#include "run/health.hpp"

#include "problem/typed/terms.hpp"
#include "support/finite.hpp"

namespace wraith {

void Health::check_finite(const NamedView& view, Index steps_taken) {
  const std::array instant{steps_taken, view.owner.version()};
  if (std::exchange(checked_, instant) == instant) return;
  Sum<Expression> sum;
  const ReportedFlow now = view.flow();
  for (const auto& [name, components] : now.fields) {
    sum = sum + square(components);
    if (steps_taken == 0) sum = sum + square(now.forces.at(name));
  }
  if (is_finite(view.owner.space().means({{sum, Mean::Region::period}})[0])) return;
  checked_.reset();  // so that a caller who goes on is told again
  if (steps_taken == 0)
    refuse("the initial fields or forces are not finite; check the fragments and their parameters");
  const double advice = std::min(control_.advised_dt(), view.owner.state().last_dt / 2);
  fail(Status::diverged,
       "the fields are no longer finite at step {} (t = {:g}); the CFL number was last {:.3g}. "
       "Try dt = {:.2g}{}, or a finer grid. Nothing of this state was written{}{}",
       view.timeline.current_step(), view.timeline.time(), control_.courant(),
       advice * static_cast<double>(view.configuration().schedule.refinement),
       view.configuration().discretisation.cfl > 0 ? " with a lower cfl"
                                                   : " or cfl = 0.5 in &wraith",
       worst_resolution_.is_poor() ? ". The run was " + worst_resolution_.describe() : "",
       view.configuration().formulas.describe_suspects());
}

void Health::check_formulas(const NamedView& view) {
  if (view.configuration().formulas.singular_places.empty()) return;
  if (const Formula* term = find_singular_term(view.flow()))
    term->refuse_at(0, fmt::format("it is not finite for the fields at t = {:g}; start from "
                                   "others, or keep it finite with max or where",
                                   view.time()));
}

void Health::check_positive(const NamedView& view, Index steps_taken) const {
  for (const auto& [name, value] : view.configuration().system->right_sides(view.flow()).positive) {
    RealArray slab = view.owner.space().make_slab();
    view.owner.space().to_real(value, slab.view(), Domain::spectral);
    double deficit = -HUGE_VAL;
    for (Index i = 0; i < slab.size(); ++i) deficit = std::max(deficit, -slab[i]);
    const double lowest = 0 - view.owner.space().communicator().maximum(deficit);
    if (lowest > 0) continue;
    if (steps_taken == 0)
      refuse(
          "the initial {} falls to {:.3g}, but it must be positive everywhere; give it a larger "
          "mean",
          name, lowest);
    fail(Status::diverged,
         "the {} has fallen to {:.3g} at step {} (t = {:g}), and must stay positive. Try more "
         "viscosity, a finer grid or a shorter step. Nothing of this state was written",
         name, lowest, view.timeline.current_step(), view.timeline.time());
  }
}

const Resolution& Health::watch_resolution(const NamedView& view) {
  const ReportedFlow now = view.flow();
  const Resolution found = measure_resolution(view.owner.space(), view.configuration().equations,
                                              now.fields, view.timeline.time());
  if (found.worst() > worst_resolution_.worst() || worst_resolution_.worst() == 0)
    worst_resolution_ = found;
  return worst_resolution_;
}

void Health::save(NamedNumbers& numbers) const {
  const auto& [tails, time] = worst_resolution_;
  numbers["resolution"] = {tails[0], tails[1], tails[2], time};
}

void Health::restore(const NamedNumbers& numbers) {
  if (numbers.count("resolution") == 0) return;
  const std::vector<double>& worst = numbers.at("resolution");
  worst_resolution_ = {{worst.at(0), worst.at(1), worst.at(2)}, worst.at(3)};
}

}  // namespace wraith
