// A condensate with the wavefunction z. With T for the 2/3 rule, a trap V, and R = X d/dy - Y d/dx
// for the rotation of the frame:
//
//     Gross-Pitaevskii   dz/dt = i (alpha lap + omegag - beta T|z|^2 - V) z + R z
//     Ginzburg-Landau    dz/dt = (alpha lap + omegag - beta T|z|^2 - V - T(v^2)/(4 alpha)) z
//                                - i v.grad z - i R z
//
// The second relaxes towards a state whose vortices follow the given velocity v.

#include "physics/systems/quantum.hpp"

#include <cmath>

#include "physics/stage_plan.hpp"

namespace wraith {
namespace quantum {
namespace {

Unknown given_unknown(Unknown unknown) {
  unknown.is_stepped = unknown.has_force = false;
  unknown.is_given = true;
  unknown.input.force_fragment.clear();
  unknown.time_means.clear();
  unknown.blends.clear();
  unknown.damping = {};
  return unknown;
}

void declare_trap(Reader& reader) {
  Unknown trap = given_unknown(scalar_unknown("trap"));
  trap.components = {"Vtrap", "Vlinx", "Vliny"};
  trap.forces = {"fVtrap", "fVlinx", "fVliny"};
  trap.input = {"wavefunction", "", "", "", "", "potentialq", "", {"vq"}};
  trap.input.arrays = {"wraith_vtrap", "wraith_vlinx", "wraith_vliny"};
  reader.add_unknown(trap);
  reader.set_usual_start("trap", "cyltrap_vq");
}

void declare_constants(Reader& reader) {
  const double speed = reader.physical("wavefunction", "cspeed", 1).positive().real(1);
  const double length = reader.coefficient("wavefunction", "lambda", 1).positive().real(1);
  for (const char* key : {"cspeed", "lambda"}) {
    if (!reader.has(Solver::newest_format))
      reader.needed(reader.physical("wavefunction", key), "wavefunction", key);
  }
  const double density = reader.coefficient("wavefunction", "rho0", 1).positive().real(1);
  reader.define("alpha", speed * length / std::sqrt(2.0));
  reader.define("beta", reader.define("omegag", speed / (length * std::sqrt(2.0))) / density);
  reader.coefficient("wavefunction", "v0", 0);
  reader.coefficient("wavefunction", "kttherm", 0).not_negative();
  reader.read_fragment_keys(
      "wavefunction", "cflow cflow_newt iter_max_newt iter_max_bicg tol_newt tolbicg_rel", "z");
  reader.shared("wavefunction", "dt_newt", reader.configuration().schedule.dt).positive();
  // The damping nuz k^(2 hez) takes the place of a friction.
  reader.coefficient("wavefunction", "nuz", 0).not_negative();
  reader.define("minus_hez", -reader.physical("wavefunction", "hez", 1).not_negative().real(1));

  if (reader.has(Solver::newest_format)) {
    const Setting rotates = reader.own("dorot");
    const double rate = reader.own("omegaz").real();
    reader.define("omegaz", rotates.logical() ? rate : 0);
    if (reader.names_force("cyltrap_vq")) reader.configuration().solver.features |= Solver::trap;
    rotates.require(!rotates.logical() || reader.has(Solver::trap),
                    "a rotating frame needs a trap; add cyltrap_vq to the forces");
  } else if (reader.has(Solver::trap)) {
    reader.coefficient("rotation", "omegaz", 0);
    for (const char* key : {"omegax", "omegay"}) {
      const Setting tilt = reader.shared("rotation", key);
      tilt.require(tilt.real() == 0, "a condensate rotates only about z, so it must be 0");
    }
  }
  if (reader.has(Solver::trap)) declare_trap(reader);
}

Unknown wavefunction_unknown(const Reader& reader) {
  Unknown z = scalar_unknown("z");
  z.input = {"wavefunction", "", "", "", "", "initialz", "initialfq", {"q", "z"}};
  z.input.arrays = z.components = {"zre", "zim"};
  if (!reader.has(Solver::newest_format)) z.components = {"phi_re", "phi_im"};
  z.forces = {"fre", "fim"};
  z.time_means.clear();
  z.damping = {"", "", "nuz", "minus_hez"};
  return z;
}

void declare_gross_pitaevskii(Reader& reader) {
  declare_constants(reader);
  Unknown z = wavefunction_unknown(reader);
  z.has_force = false;
  z.input.force_fragment.clear();
  reader.add_unknown(z).mean_rule = Unknown::MeanRule::evolves;
  reader.set_usual_start("z", "uniform_z", 1);
  for (const char* key : {"kdn", "kup"}) reader.configuration().legacy_values[key] = 1;
}

void declare_ginzburg_landau(Reader& reader) {
  declare_constants(reader);
  Unknown velocity = given_unknown(velocity_unknown());
  velocity.input.suffixes = {"z", "v"};
  reader.add_unknown(velocity);
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup nu", "f v");
  Unknown z = wavefunction_unknown(reader);
  z.damping.diffusivity = "alpha";
  reader.add_unknown(z).mean_rule = Unknown::MeanRule::evolves;
  reader.set_usual_start("z", "tg_z");

  auto& values = reader.configuration().legacy_values;
  const bool is_newest = reader.has(Solver::newest_format);
  reader.define("cflow", is_newest && reader.own("docflow").logical() ? 1 : values.at("cflow"));
  const double mean = is_newest ? reader.own("rhom").real(-1) : -1;
  reader.define("rhom", mean < 0 ? values.at("rho0") : mean);
}

Expression density_of(const ComplexField& z) { return on_grid(inner(z, z)); }

Expression trap_potential(const Flow& flow) {
  return flow.has(Solver::trap) ? flow.scalar("trap") : Expression();
}

/// The velocity of the rotating frame, up to the signs.
Vector frame_velocity(const Flow& flow) {
  if (!flow.has(Solver::trap)) return {};
  return {flow.fields.at("trap").at(2), flow.fields.at("trap").at(1), {}};
}

RightSides gross_pitaevskii(const Flow& flow) {
  const ComplexField z = wavefunction(flow);
  const Expression potential = dealiased(flow["beta"] * density_of(z)) + trap_potential(flow);
  RightSides sides;
  sides["z"].add(
      (times_i(flow["omegag"] * z + -1.0 * (potential * z)) + rotation_term(flow, z)).parts());
  sides["z"].dispersion = flow["alpha"];
  sides.speeds.flow = frame_velocity(flow);
  sides.speeds.frequency = flow["omegag"];
  sides.speeds.dispersion = flow["alpha"];
  if (flow.has(Solver::trap))
    sides.speeds.dispersion +=
        flow.largest({trap_potential(flow), {}, {}}) / largest_square(flow.grid());
  return sides;
}

RightSides ginzburg_landau(const Flow& flow) {
  const ComplexField z = wavefunction(flow);
  RightSides sides;
  sides["z"].add(relaxation(flow, z, density_of(z), flow["cflow"] != 0).parts());
  sides.damps_implicitly = true;
  // The term in v is no wave. With the diffusion, it gives a rate of at most v^2/(4 alpha).
  const double speed = flow.largest(flow.vector("v")) + flow.largest(frame_velocity(flow));
  sides.speeds.drag = 2 * std::abs(flow["omegag"]) + flow.largest({trap_potential(flow), {}, {}}) +
                      speed * speed / flow["alpha"];
  return sides;
}

/// In a thermal bath the mean density is held: by scaling, or in the newest GHOST's trap by the
/// chemical potential.
std::optional<std::map<std::string, double>> hold_mass(const Flow& flow) {
  if (flow["kttherm"] == 0) return std::nullopt;
  const ComplexField z = wavefunction(flow);
  const double mass = flow.space->mean(inner(z, z));
  if (flow.has(Solver::newest_format) && flow["v0"] > 0)
    return {{{"omegag", flow["omegag"] - 150 * (mass - flow["rhom"])}}};
  flow.space->assign(fields_of(z.parts()),
                     (std::sqrt(flow["omegag"] / flow["beta"] / mass) * z).parts());
  return std::map<std::string, double>();
}

}  // namespace

ComplexField rotation_term(const Flow& flow, const ComplexField& z) {
  const Vector frame = frame_velocity(flow);
  return z.under([&](const Expression& part) {
    return frame[y_axis] * derivative(part, y_axis) - frame[x_axis] * derivative(part, x_axis);
  });
}

ComplexField relaxation(const Flow& flow, const ComplexField& z, const Expression& density,
                        bool is_counterflow) {
  const Vector v = flow.vector("v");
  const Expression kinetic = (is_counterflow ? 0 : 1 / (4 * flow["alpha"])) * on_grid(square(v));
  const Expression potential = dealiased(flow["beta"] * density + kinetic) + trap_potential(flow);
  const ComplexField carried = z.under([&](const Expression& part) { return advection(v, part); });
  return flow["omegag"] * z.under(real_part) + -1.0 * (potential * z) +
         times_i(carried + -1.0 * rotation_term(flow, z));
}

}  // namespace quantum

extern const System gross_pitaevskii_system{quantum::declare_gross_pitaevskii,
                                            quantum::gross_pitaevskii,
                                            quantum::series,
                                            quantum::spectra,
                                            quantum::transfers,
                                            quantum::derived};
extern const System ginzburg_landau_system{quantum::declare_ginzburg_landau,
                                           quantum::ginzburg_landau,
                                           quantum::series,
                                           quantum::spectra,
                                           nullptr,
                                           quantum::derived,
                                           quantum::hold_mass,
                                           quantum::find_steady_state};

}  // namespace wraith
