// The scheme, the control of the step, the frame and the dealiasing.

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

/// The fast transforms have no larger prime factor than 7.
bool transforms_quickly(Index count) {
  for (const Index factor : {2, 3, 5, 7}) {
    while (count % factor == 0) count /= factor;
  }
  return count == 1;
}

std::string advise_on_planes(Index planes) {
  Index fewer = planes;
  Index more = planes;
  while (!transforms_quickly(fewer - 1)) --fewer;
  while (!transforms_quickly(more - 1)) ++more;
  return fmt::format("{} Chebyshev points transform slowly; {} or {} would be faster", planes,
                     fewer, more);
}

}  // namespace

void Reader::choose_quantum_stages(const Setting& order) {
  Index& stages = result_.discretisation.order;
  if (has(Solver::one_stage)) {
    order.require(
        stages == 1,
        "this solver takes one implicit Euler step, so it must be 1; or use scheme in &wraith");
    stages = 1;
  } else if (has(Solver::classical_stages)) {
    order.require(stages == 2 || stages == 4,
                  "this solver has the midpoint rule and the classical Runge-Kutta scheme, so it "
                  "must be 2 or 4");
    if (stages == 3) stages = 4;
    result_.discretisation.tableau = Discretisation::Tableau::runge_kutta;
  }
}

void Reader::read_discretisation(const Setting& named_order, const Setting& makefile_order) {
  Discretisation& chosen = result_.discretisation;
  Index& stages = result_.discretisation.order;
  Grid& grid = result_.grid;
  const std::vector<std::string> schemes{"upstream", "rk3", "rk4"};
  const bool is_chebyshev = grid.basis() == Basis::chebyshev;
  if (is_chebyshev && !transforms_quickly(grid.planes() - 1))
    result_.notices.push_back(advise_on_planes(grid.planes()));
  const Setting scheme = input_("wraith", "scheme");
  result_.scheme = schemes.at(scheme.choice(schemes, is_chebyshev || has(Solver::custom) ? 1 : 0));
  scheme.require(!is_chebyshev || result_.has_own_scheme(),
                 "explicit diffusion is far too slow on Chebyshev points; use \"rk3\" or \"rk4\"");
  const bool is_own = result_.has_own_scheme();
  stages = result_.build.stages;
  const bool is_gexrk = input_("stepper", "sname").choice({"traditional", "gexrk"}) == 1;
  if (is_own || is_gexrk) chosen.tableau = Discretisation::Tableau::runge_kutta;
  if (is_chebyshev) chosen.tableau = Discretisation::Tableau::implicit_diffusion;
  chosen.is_exponential = is_own && !grid.walled();
  chosen.limits_mean_flow = is_own && grid.walled();
  // SPECTER takes the rotational form only with a magnetic field.
  chosen.is_rotational = is_own || !grid.walled() || has(Solver::magnetic);
  if (is_own) {
    stages = result_.scheme == "rk3" ? 3 : 4;
    if (named_order.integer(stages) != stages)
      result_.notices.push_back(fmt::format("scheme sets the order to {}, in place of {}", stages,
                                            named_order.integer()));
  } else if (is_gexrk) {
    named_order.require(stages <= 4, "GEXRK has the orders 1 to 4");
    if (input_("stepper", "itype").integer() != 1 ||
        input_("stepper", "nstage").integer(stages) != stages || stages == 2 || stages == 3) {
      result_.notices.push_back(
          fmt::format("GEXRK runs on Wraith's table of order {0}, with {0} stages, whose error may "
                      "differ from GHOST's",
                      stages));
    }
  }
  if (!is_own) choose_quantum_stages(named_order | makefile_order);

  const Setting cfl = input_("wraith", "cfl");
  cfl.require(
      cfl.real() >= 0 && cfl.real() <= (is_own ? 3 : 2),
      "it must be from 0, for a fixed dt, to 2, or with scheme to 3; 0.5 suits upstream's scheme");
  chosen.cfl = cfl.real(is_own ? usual_cfl(stages, grid) : 0);
  const Setting tolerance = input_("wraith", "tolerance");
  tolerance.require(chosen.adapts() || tolerance.real() == 0,
                    "a fixed dt has no tolerance; set cfl or scheme, or remove the key");
  chosen.tolerance = chosen.adapts() ? tolerance.real() : 0;
  input_.resolve("wraith", "tolerance", fmt::format("{}", chosen.tolerance));
  chosen.is_stepwise = !is_own && !chosen.adapts();

  const Setting frame = input_("wraith", "frame");
  chosen.moves_frame = frame.logical(is_own && grid.walled());
  frame.require(!chosen.moves_frame || (is_own && grid.walled()),
                "a moving frame needs walls, and scheme = \"rk3\" or \"rk4\"");

  const Setting dealias = input_("wraith", "dealias");
  dealias.require(grid.walled() || dealias.logical(),
                  "a periodic box always takes the 2/3 rule; remove the key");
  grid.is_dealiased = grid.walled() && dealias.logical(is_chebyshev);

  const Setting shift = input_("wraith", "phase_shift");
  grid.is_shifted = chosen.shifts_grid = shift.logical();
  shift.require(!grid.is_shifted || !grid.walled(),
                "a grid cannot be shifted past walls; remove the key, and set dealias");
  shift.require(
      !grid.is_shifted || is_own,
      "upstream's stages cannot cancel each other's aliasing; set scheme = \"rk3\" or \"rk4\"");
  input_.resolve("wraith", "scheme", in_quotes(result_.scheme));
  input_.resolve("wraith", "dealias", grid.is_dealiased || !grid.walled() ? ".true." : ".false.");
  input_.resolve("wraith", "cfl", fmt::format("{}", chosen.cfl));
  input_.resolve("wraith", "frame", chosen.moves_frame ? ".true." : ".false.");
  input_.resolve("stepper", "norder", std::to_string(stages));
}

}  // namespace wraith
