// With B = curl a + B0 and j = curl B, and besides the damping, the forces and the pressure:
//
//     dv/dt     = -v.grad v - 2 Omega x v + buoyancy theta z + j x B
//     dtheta/dt = -v.grad theta + heating vz
//     ds/dt     = -v.grad s                      for each passive scalar
//     da/dt     = (v - ep j) x B

#include "physics/systems/incompressible.hpp"

#include <cmath>

namespace wraith {
namespace incompressible {
namespace {

/// The newer files switch some terms on inside the solver's group.
void read_switch(Reader& reader, const char* key, Solver::Feature feature,
                 const std::vector<std::string>& keys) {
  if (reader.own(key).logical()) reader.configuration().solver.features |= feature;
  for (const std::string& name : keys) reader.own(name);  // which they ignore otherwise
}

void declare_rotation(Reader& reader) {
  if (!reader.mentions("rotation") && !reader.mentions(reader.own_group()))
    reader.needed({}, "rotation", "omegaz");
  for (const char* key : {"omegax", "omegay"}) reader.coefficient("rotation", key, 0);
  const double rate = reader.coefficient("rotation", "omegaz", 0).real();
  const Setting old = reader.shared("rotation", "omega", rate);  // GHOST 1's name
  old.require(rate == 0, "it is the old name of omegaz; give only one");
  reader.define("omegaz", old.real(rate));
}

void add_buoyancy(const Flow& flow, RightSides& sides) {
  const double buoyancy = flow.equations().buoyancy();
  const double heating = flow.equations().heating();
  sides["v"] += Vector{{{}, {}, buoyancy * flow.scalar("th")}};
  const Expression vz = flow.vector("v")[z_axis];
  const bool is_unstable_box = buoyancy * heating > 0 && !flow.grid().walled();
  sides["th"] += heating * (is_unstable_box ? real_part(vz) : vz);
  sides.speeds.buoyancy_frequency = std::sqrt(std::abs(buoyancy * heating));
}

void add_magnetic_field(const Flow& flow, RightSides& sides) {
  const Vector a = flow.vector("a");
  const Vector field = magnetic_field(flow);
  const double hall = flow.equations().or_zero("ep");
  sides["v"] += cross(curl(field), field);
  sides["a"] += cross(flow.vector("v") + hall * laplacian(a), field);
  // Between walls a is not quite solenoidal, and -mu j = mu lap a - mu grad div a.
  if (flow.grid().walled())
    sides["a"].unfiltered_terms = components_of(-flow["mu"] * gradient(divergence(a)));
  sides.speeds.alfven = field;
  sides.speeds.dispersion_length = std::abs(hall);
}

}  // namespace

void declare_velocity(Reader& reader) {
  reader.add_unknown(velocity_unknown());
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  if (reader.is_ghost())
    read_switch(reader, "dorot", Solver::rotation, {"omegax", "omegay", "omegaz"});
  if (reader.has(Solver::rotation)) declare_rotation(reader);
}

void declare_buoyancy(Reader& reader) {
  const double scale =
      reader.coefficient("boussinesq", reader.is_ghost() ? "bvfreq" : "gama").real();
  for (const char* key : {"xmom", "xtemp"})
    reader.define(key, scale * reader.physical("boussinesq", key).real(1));
  reader.configuration().equations.theta_is_density = reader.is_ghost();
}

void declare_magnetic_field(Reader& reader) {
  if (reader.has(Solver::newest_format)) {
    read_switch(reader, "dob0", Solver::uniform_field, {"b0x", "b0y", "b0z"});
    read_switch(reader, "dohall", Solver::hall, {"epsilon"});
  }
  reader.add_unknown(potential_unknown());
  reader.read_fragment_keys("magfield", "m0 a0 mkdn mkup", "m a");
  if (reader.is_ghost()) reader.define("corr", reader.shared("magfield", "corr").real());
  for (const char* key : {"bx0", "by0", "bz0"}) {
    if (reader.has(Solver::uniform_field)) reader.coefficient("uniformb", key, 0);
  }
  if (!reader.has(Solver::hall)) return;
  reader.coefficient("hallparam", "ep");
  reader.configuration().output.generalized_spectra =
      reader.shared("hallparam", "gspe").integer() == 1;
}

void declare_multiscalars(Reader& reader, Index stepped) {
  reader.read_fragment_keys("mscalar", "cc10 ss10 cc20 ss20 cc30 ss30 skdn skup",
                            "c1 c2 c3 s1 s2 s3");
  for (Index i = 0; i < 3; ++i) {
    const std::string n = std::to_string(i + 1);
    Unknown scalar = scalar_unknown("th" + n);
    scalar.forces = {"fs" + n};
    scalar.first_mean_array = 8 + i;
    scalar.spectrum_letter = "s" + n;
    scalar.file_tag = "";
    scalar.input = {"mscalar",   "cc" + n + "0", "ss" + n + "0", "s", "",
                    "initialms", "initialfms",   {"ms"},         i,   3,
                    "inject",    "injtm"};
    scalar.is_stepped = i < stepped;
    scalar.damping = {"kappa" + n, "hes" + n, "hkappa" + n, "hos" + n};
    scalar.random_stream = 3 + i;
    if (i > 0 || reader.has(Solver::scalar)) scalar.phase_rule = Unknown::PhaseRule::shared;
    reader.add_unknown(scalar);
  }
}

void declare(Reader& reader) {
  declare_velocity(reader);
  if (reader.has(Solver::scalar)) {
    Unknown& theta = reader.add_unknown(theta_unknown());
    theta.is_filtered_again = reader.has(Solver::filters_scalar);
    if (reader.has(Solver::newest_format)) theta.file_tag = "_th";
    reader.read_fragment_keys("scalar", "c0 s0 skdn skup", "c s");
  }
  if (reader.has(Solver::buoyancy)) declare_buoyancy(reader);
  if (reader.has(Solver::two_more_scalars)) declare_multiscalars(reader, 2);
  if (reader.has(Solver::three_more_scalars)) declare_multiscalars(reader, 3);
  if (reader.has(Solver::magnetic)) declare_magnetic_field(reader);
  reader.add_passive_scalars();
}

Vector magnetic_field(const Flow& flow) {
  return curl(flow.vector("a")) + uniform_vector(flow.equations().uniform_field());
}

/// The two forms differ by a gradient, but alias differently. The rotational one is cheaper and
/// conserves energy, but SPECTER takes it only with a magnetic field.
Vector self_advection(const Flow& flow) {
  const Vector v = flow.vector("v");
  const bool is_rotational = !flow.grid().walled() || flow.has(Solver::magnetic) ||
                             flow.configuration.discretisation.is_own();
  return is_rotational ? cross(v, curl(v)) : advection(v, v);
}

RightSides transport(const Flow& flow, const Vector& velocity) {
  RightSides sides;
  for (const Unknown& scalar : flow.scalars())
    sides[scalar.name] += advection(velocity, flow.scalar(scalar.name));
  sides.speeds.flow = velocity;

  const std::array<double, 3> rotation = flow.equations().rotation();
  sides["v"] += -2 * cross(rotation, velocity);
  sides.speeds.frequency = 2 * std::sqrt(square_of(rotation));
  return sides;
}

RightSides right_sides(const Flow& flow) {
  RightSides sides = transport(flow, flow.vector("v"));
  sides["v"] += self_advection(flow);
  // pr keeps SPECTER's meaning: the pressure, or with a magnetic field the head.
  if (flow.grid().walled() && flow.configuration.discretisation.is_own() &&
      !flow.has(Solver::magnetic))
    sides["v"].potential_excess = 0.5 * on_grid(square(flow.vector("v")));
  if (flow.has(Solver::buoyancy)) add_buoyancy(flow, sides);
  if (flow.has(Solver::magnetic)) add_magnetic_field(flow, sides);
  return sides;
}

}  // namespace incompressible

extern const System incompressible_system{incompressible::declare, incompressible::right_sides,
                                          incompressible::series, incompressible::spectra,
                                          incompressible::transfers};

}  // namespace wraith
