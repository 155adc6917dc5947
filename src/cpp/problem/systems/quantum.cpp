// A condensate with the wavefunction z. With T for the 2/3 rule, a trap V, and R = X d/dy - Y d/dx
// for the rotation of the frame:
//
//     Gross-Pitaevskii   dz/dt = i (alpha lap + omegag - beta T|z|^2 - V) z + R z
//     Ginzburg-Landau    dz/dt = (alpha lap + omegag - beta T|z|^2 - V - T(v^2)/(4 alpha)) z
//                                - i v.grad z - i R z
//
// The second relaxes towards a state whose vortices follow the given velocity v.

#include "problem/systems/quantum.hpp"

#include <cmath>

namespace wraith::quantum {

namespace {

Expression density_of(const ComplexField& z) { return on_grid(inner(z, z)); }

Expression trap_potential(const Flow& flow) {
  return flow.has("trap") ? flow.scalar("trap") : Expression();
}

/// The velocity of the rotating frame, up to the signs.
Vector frame_velocity(const Flow& flow) {
  if (!flow.has("trap")) return {};
  return {flow.fields.at("trap").at(2), flow.fields.at("trap").at(1), {}};
}

RightSides gross_pitaevskii(const Flow& flow) {
  const ComplexField z = wavefunction(flow);
  const Expression potential = dealiased(flow["beta"] * density_of(z)) + trap_potential(flow);
  RightSides sides;
  sides["z"].add_parts("potential", times_i(flow["omegag"] * z + -1.0 * (potential * z)).parts());
  sides["z"].add_parts("rotation", rotation_term(flow, z).parts());
  sides["z"].dispersion = flow["alpha"];
  sides.speeds.flow = frame_velocity(flow);
  sides.speeds.frequency = flow["omegag"];
  sides.speeds.dispersion = flow["alpha"];
  if (flow.has("trap"))
    sides.speeds.dispersion +=
        flow.largest({trap_potential(flow), {}, {}}) / flow.grid().largest_square();
  return sides;
}

RightSides ginzburg_landau(const Flow& flow) {
  const ComplexField z = wavefunction(flow);
  RightSides sides;
  sides["z"].add_parts("relaxation",
                       relaxation(flow, z, density_of(z), flow["cflow"] != 0).parts());
  sides.damps_implicitly = true;
  // The term in v is no wave. With the diffusion, it gives a rate of at most v^2/(4 alpha).
  const double speed = flow.largest(flow.vector("v")) + flow.largest(frame_velocity(flow));
  sides.speeds.drag = 2 * std::abs(flow["omegag"]) + flow.largest({trap_potential(flow), {}, {}}) +
                      speed * speed / flow["alpha"];
  return sides;
}

/// In a thermal bath the mean density is held: by scaling, or in a trap by the chemical
/// potential.
std::optional<std::map<std::string, double>> hold_mass(const Flow& flow) {
  if (flow["kttherm"] == 0) return std::nullopt;
  const ComplexField z = wavefunction(flow);
  const double mass = flow.space->mean(inner(z, z));
  if (flow.equations().steers_chemical_potential && flow["v0"] > 0)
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

const System gross_pitaevskii_system{gross_pitaevskii};
const System ginzburg_landau_system{ginzburg_landau, hold_mass, find_steady_state};

}  // namespace wraith::quantum
