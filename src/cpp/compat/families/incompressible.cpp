#include "compat/families/incompressible.hpp"

#include <cmath>

namespace wraith {
namespace incompressible {
namespace {

/// The newer files switch some terms on inside the solver's group.
void read_switch(Reader& reader, const char* key, Solver::Feature feature,
                 const std::vector<std::string>& keys) {
  if (reader.own(key).logical()) reader.configuration().solver.features |= feature;
  for (const std::string& name : keys) {
    if (reader.own(name).real() != 0 && !reader.has(feature))
      reader.configuration().notices.push_back(
          fmt::format("as in GHOST, {} has no effect without {}", name, key));
  }
}

void declare_rotation(Reader& reader) {
  if (!reader.mentions("rotation") && !reader.mentions(reader.own_group()))
    reader.needed({}, "rotation", "omegaz");
  for (const char* key : {"omegax", "omegay"}) reader.coefficient("rotation", key);
  const double rate = reader.coefficient("rotation", "omegaz").real();
  const Setting old = reader.shared("rotation", "omega", rate);  // GHOST 1's name
  if (reader.configuration().set_values.count("omegaz") > 0) return;
  old.require(rate == 0, "it is the old name of omegaz; give only one");
  reader.configuration().parameters["omegaz"] = reader.define("omegaz", old.real(rate));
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
    reader.define(key, scale * reader.physical("boussinesq", key).real());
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
    if (reader.has(Solver::uniform_field)) reader.coefficient("uniformb", key);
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
    NamedUnknown scalar = scalar_unknown("th" + n, "mscalar", "ms");
    scalar.forces = {"fs" + n};
    scalar.first_mean_array = 8 + i;
    scalar.spectrum_letter = "s" + n;
    scalar.file_tag = "";
    scalar.input.amplitude = "cc" + n + "0";
    scalar.input.force_amplitude = "ss" + n + "0";
    scalar.input.band_prefix = "s";
    scalar.input.fragment = "initialms";
    scalar.input.force_fragment = "initialfms";
    scalar.input.element = i;
    scalar.input.count = 3;
    scalar.input.injection_group = "inject";
    scalar.input.injection_key = "injtm";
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
    NamedUnknown& theta = reader.add_unknown(theta_unknown());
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

}  // namespace incompressible

extern const Family incompressible_family{incompressible::declare, &incompressible::system,
                                          incompressible::series, incompressible::spectra,
                                          incompressible::transfers};

}  // namespace wraith
