#include "problem/systems/compressible.hpp"

#include <cmath>

#include "problem/systems/incompressible.hpp"

namespace wraith::compressible {

std::string density_name(const Flow& flow) { return flow.equations().density()->name; }

Expression pressure_potential(const Flow& flow) {
  return power(flow.scalar(density_name(flow)), flow["gam1"]);
}

Vector velocity_of(const Flow& flow) { return power(flow.scalar("rho"), -1) * flow.vector("s"); }

Expression sound_square_of(const Flow& flow) {
  return (flow["gam1"] + 1) * flow["gam1"] * (flow.scalar("th") / flow.scalar("rho"));
}

namespace {

Vector bulk_stress(const Flow& flow, const Vector& vector) {
  return flow["nu2"] * gradient(divergence(vector));
}

RightSides polytropic(const Flow& flow) {
  const std::string density = density_name(flow);
  const Expression rho = flow.scalar(density);
  const Expression volume = power(rho, -1);
  const Vector v = flow.vector("v");
  const double sound_square = std::pow(flow["smach"], -2);
  const double nu = flow["hek"] == 1 ? flow["nu"] : 0;

  RightSides sides;
  Vector stress = nu * laplacian(v) + bulk_stress(flow, v);
  double alfven_square = 1;
  if (flow.has("a")) {
    const Vector field = incompressible::magnetic_field(flow);
    const Vector lorentz = cross(curl(field), field);
    const double hall = flow.equations().or_zero("ep");
    alfven_square = std::pow(flow["amach"], -2);
    stress = stress + alfven_square * lorentz;
    sides["a"].add("induction", cross(v, field) - hall * (volume * lorentz));
    sides.speeds.alfven = field;
    sides.speeds.dispersion_length = std::abs(hall) / alfven_square;
  }
  sides["v"].add("advection", cross(v, curl(v)));
  sides["v"].add("stress", volume * stress);
  sides["v"].add("pressure", -1 * gradient(0.5 * on_grid(square(v)) +
                                           sound_square / flow["gam1"] * pressure_potential(flow)));
  sides[density].add("continuity", -1 * divergence(rho * v));
  sides["v"].diffuses_itself = sides[density].diffuses_itself = true;
  sides[density].is_forced = false;
  for (const Unknown& scalar : flow.scalars()) {
    if (scalar.name != density)
      sides[scalar.name].add("advection", advection(v, flow.scalar(scalar.name)));
  }

  sides.positive["density"] = rho;
  sides.speeds.flow = v;
  sides.speeds.sound_square = sound_square * pressure_potential(flow);
  sides.speeds.specific_volume = alfven_square * volume;
  sides.speeds.viscosity = (nu + std::max(0.0, flow["nu2"])) / alfven_square;
  return sides;
}

RightSides ideal_gas(const Flow& flow) {
  const Vector s = flow.vector("s");
  const Vector v = velocity_of(flow);
  const Expression e = flow.scalar("th");
  const double gam1 = flow["gam1"];

  Vector advection;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j)  // the flux is symmetric, so six transforms do for nine
      advection[i] = advection[i] - derivative(v[std::min(i, j)] * s[std::max(i, j)], j);
  }
  RightSides sides;
  sides["rho"].add("continuity", -1 * divergence(s));
  sides["s"].add("advection", advection);
  sides["s"].add("pressure", -gam1 * gradient(e));
  sides["s"].add("stress", bulk_stress(flow, s));
  sides["th"].add("advection", -1 * divergence(e * v));
  sides["th"].add("compression", -gam1 * (e * divergence(v)));
  sides.positive = {{"density", flow.scalar("rho")}, {"internal energy", e}};
  sides.speeds.flow = v;
  sides.speeds.sound_square = sound_square_of(flow);
  sides.speeds.viscosity = std::max(0.0, flow["nu2"]);
  return sides;
}

}  // namespace

const System polytropic_system{polytropic};
const System ideal_gas_system{ideal_gas};

}  // namespace wraith::compressible
