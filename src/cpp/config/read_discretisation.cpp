// The scheme, the control of the step, the frame and the dealiasing.

#include "config/reader.hpp"
#include "support/text.hpp"

namespace wraith {

double usual_cfl(Discretisation::Kind kind, bool is_walled) {
  switch (kind) {
    case Discretisation::Kind::upstream: return 0;
    case Discretisation::Kind::rk3: return is_walled ? 1.5 : 0.8;
    case Discretisation::Kind::rk4: return is_walled ? 2.0 : 1.3;
  }
  unknown_case();
}

void Reader::choose_quantum_stages(const Setting& order) {
  Index& stages = result_.build.stages;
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
    result_.discretisation.has_true_order = true;
  }
}

void Reader::read_discretisation(const Setting& named_order, const Setting& makefile_order) {
  Discretisation& chosen = result_.discretisation;
  Index& stages = result_.build.stages;
  Grid& grid = result_.build.grid;
  chosen.kind = static_cast<Discretisation::Kind>(
      input_("wraith", "scheme").choice({"upstream", "rk3", "rk4"}));
  const bool is_gexrk = input_("stepper", "sname").choice({"traditional", "gexrk"}) == 1;
  chosen.has_true_order = chosen.is_own() || is_gexrk;
  if (chosen.is_own()) {
    stages = chosen.kind == Discretisation::Kind::rk3 ? 3 : 4;
    if (named_order.integer(stages) != stages)
      result_.notices.push_back(fmt::format("scheme sets the order to {}, in place of {}", stages,
                                            named_order.integer()));
  } else if (is_gexrk) {
    named_order.require(stages <= 4, "GEXRK has the orders 1 to 4");
    if (input_("stepper", "itype").integer(1) != 1 ||
        input_("stepper", "nstage").integer(stages) != stages || stages == 2 || stages == 3) {
      result_.notices.push_back(
          fmt::format("GEXRK runs on Wraith's table of order {0}, with {0} stages, whose error may "
                      "differ from GHOST's",
                      stages));
    }
  }
  if (!chosen.is_own()) choose_quantum_stages(named_order | makefile_order);

  const Setting cfl = input_("wraith", "cfl");
  cfl.require(
      cfl.real() >= 0 && cfl.real() <= (chosen.is_own() ? 3 : 2),
      "it must be from 0, for a fixed dt, to 2, or with scheme to 3; 0.5 suits upstream's scheme");
  result_.schedule.cfl = cfl.real(usual_cfl(chosen.kind, grid.walled()));

  const Setting frame = input_("wraith", "frame");
  chosen.moves_frame = frame.logical(chosen.is_own() && grid.walled());
  frame.require(!chosen.moves_frame || (chosen.is_own() && grid.walled()),
                "a moving frame needs walls, and scheme = \"rk3\" or \"rk4\"");

  const Setting dealias = input_("wraith", "dealias");
  dealias.require(grid.walled() || dealias.logical(),
                  "a periodic box always takes the 2/3 rule; remove the key");
  grid.is_dealiased = grid.walled() && dealias.logical();
}

}  // namespace wraith
