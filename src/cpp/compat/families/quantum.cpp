#include "compat/families/quantum.hpp"

#include <cmath>

namespace wraith {
namespace quantum {
namespace {

NamedUnknown given_unknown(NamedUnknown unknown) {
  unknown.is_stepped = unknown.has_force = false;
  unknown.is_given = true;
  unknown.input.force_fragment.clear();
  unknown.time_means.clear();
  unknown.blends.clear();
  unknown.damping = {};
  return unknown;
}

void declare_trap(Reader& reader) {
  NamedUnknown trap = given_unknown(scalar_unknown("trap", "wavefunction", "vq"));
  trap.components = {"Vtrap", "Vlinx", "Vliny"};
  trap.forces = {"fVtrap", "fVlinx", "fVliny"};
  trap.input.fragment = "potentialq";
  trap.input.arrays = {"wraith_vtrap", "wraith_vlinx", "wraith_vliny"};
  reader.add_unknown(trap);
  reader.set_usual_start("trap", "cyltrap_vq");
}

void declare_constants(Reader& reader) {
  const double speed =
      reader.needed(reader.physical("wavefunction", "cspeed"), "wavefunction", "cspeed").real(1);
  const double length = reader.coefficient("wavefunction", "lambda").real(1);

  const double density = reader.coefficient("wavefunction", "rho0").real();
  reader.define("alpha", speed * length / std::sqrt(2.0));
  reader.define("beta", reader.define("omegag", speed / (length * std::sqrt(2.0))) / density);
  reader.coefficient("wavefunction", "v0");
  reader.coefficient("wavefunction", "kttherm");
  reader.read_fragment_keys(
      "wavefunction", "cflow cflow_newt iter_max_newt iter_max_bicg tol_newt tolbicg_rel", "z");
  reader.shared("wavefunction", "dt_newt", reader.configuration().schedule.dt);
  // The damping nuz k^(2 hez) takes the place of a friction.
  reader.coefficient("wavefunction", "nuz");
  reader.define("minus_hez", -reader.physical("wavefunction", "hez").real());

  if (reader.has(Solver::newest_format)) {
    const Setting rotates = reader.own("dorot");
    const double rate = reader.own("omegaz").real();
    reader.define("omegaz", rotates.logical() ? rate : 0);
    if (reader.names_force("cyltrap_vq")) reader.configuration().solver.features |= Solver::trap;
    rotates.require(!rotates.logical() || reader.has(Solver::trap),
                    "a rotating frame needs a trap; add cyltrap_vq to the forces");
  } else if (reader.has(Solver::trap)) {
    reader.coefficient("rotation", "omegaz");
    for (const char* key : {"omegax", "omegay"}) {
      const Setting tilt = reader.shared("rotation", key);
      tilt.require(tilt.real() == 0, "a condensate rotates only about z, so it must be 0");
    }
  }
  if (reader.has(Solver::trap)) declare_trap(reader);
}

NamedUnknown wavefunction_unknown(const Reader& reader) {
  NamedUnknown z = scalar_unknown("z", "wavefunction", "z");
  z.input.fragment = "initialz";
  z.input.force_fragment = "initialfq";
  z.input.suffixes = {"q", "z"};
  z.input.arrays = z.components = {"zre", "zim"};
  if (!reader.has(Solver::newest_format)) z.components = {"phi_re", "phi_im"};
  z.forces = {"fre", "fim"};
  z.time_means.clear();
  z.damping = {"", "", "nuz", "minus_hez"};
  return z;
}

void declare_gross_pitaevskii(Reader& reader) {
  declare_constants(reader);
  NamedUnknown z = wavefunction_unknown(reader);
  z.has_force = false;
  z.input.force_fragment.clear();
  reader.add_unknown(z).mean_rule = Unknown::MeanRule::evolves;
  reader.set_usual_start("z", "uniform_z", 1);
  for (const char* key : {"kdn", "kup"}) reader.configuration().legacy_values[key] = 1;
}

void declare_ginzburg_landau(Reader& reader) {
  declare_constants(reader);
  NamedUnknown velocity = given_unknown(velocity_unknown());
  velocity.input.suffixes = {"z", "v"};
  reader.add_unknown(velocity);
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup nu", "f v");
  NamedUnknown z = wavefunction_unknown(reader);
  z.damping.diffusivity = "alpha";
  reader.add_unknown(z).mean_rule = Unknown::MeanRule::evolves;
  reader.set_usual_start("z", "tg_z");

  auto& values = reader.configuration().legacy_values;
  const bool is_newest = reader.has(Solver::newest_format);
  reader.define("cflow", is_newest && reader.own("docflow").logical() ? 1 : values.at("cflow"));
  for (const char* key :
       {"dt_newt", "cflow_newt", "iter_max_newt", "iter_max_bicg", "tol_newt", "tolbicg_rel"})
    reader.define(key, values.at(key));
  reader.configuration().equations.steers_chemical_potential = is_newest;
  const double mean = is_newest ? reader.own("rhom").real() : -1;
  reader.define("rhom", mean < 0 ? values.at("rho0") : mean);
}

}  // namespace

}  // namespace quantum

extern const Family gross_pitaevskii_family{quantum::declare_gross_pitaevskii,
                                            &quantum::gross_pitaevskii_system,
                                            quantum::series,
                                            quantum::spectra,
                                            quantum::transfers,
                                            quantum::derived};
extern const Family ginzburg_landau_family{quantum::declare_ginzburg_landau,
                                           &quantum::ginzburg_landau_system,
                                           quantum::series,
                                           quantum::spectra,
                                           nullptr,
                                           quantum::derived};

}  // namespace wraith
