// The keys and the files of the solvers of problem/systems/compressible.hpp.

#include <cmath>

#include "compat/families/incompressible.hpp"
#include "problem/systems/compressible.hpp"

namespace wraith {
namespace compressible {
namespace {

void declare_gas(Reader& reader, NamedUnknown velocity) {
  velocity.is_solenoidal = false;
  reader.add_unknown(velocity);
  reader.read_fragment_keys("velocity", "f0 u0 kdn kup", "f v");
  const Setting gamma = reader.coefficient("compressible", "gam1");
  reader.define("gam1",
                gamma.require(gamma.real() > 1, "it is gamma, which must be above 1").real() - 1);
  reader.physical("compressible", "rho0");
  // Above 0 that is Stokes's hypothesis of no bulk viscosity, and below 0 nu2 is taken as it is.
  const Index stokes = reader.physical("compressible", "stokeshyp").integer();
  const double bulk = reader.physical("compressible", "nu2").real();
  const double third = reader.configuration().equations.viscosity() / 3;
  reader.define("nu2", stokes > 0 ? third : stokes == 0 ? bulk + third : bulk);
}

void let_means_evolve(Reader& reader) {
  for (NamedUnknown& unknown : reader.configuration().unknowns) {
    if (unknown.input.group != "passive") unknown.mean_rule = Unknown::MeanRule::evolves;
  }
}

NamedUnknown density_unknown() {
  NamedUnknown density = scalar_unknown("rho", "scalar", "rho");
  density.input.fragment = "initialrho";
  density.input.injection_group = "inject";
  density.input.injection_key = "injt";
  density.is_density = true;
  density.has_force = false;
  density.damping = {};
  density.first_mean_array = 11;
  density.spectrum_letter = "rho";
  density.file_tag = "";
  density.random_stream = 3;
  return density;
}

void declare_polytropic(Reader& reader) {
  Configuration& configuration = reader.configuration();
  auto& values = configuration.legacy_values;
  declare_gas(reader, velocity_unknown());
  const double mach = reader.coefficient("compressible", "smach").real(1);
  values["cp1"] = 2 / (values.at("gam1") * mach * mach);
  if (reader.has(Solver::newest_format)) {
    NamedUnknown density = density_unknown();
    density.input = {"scalar"};
    density.input.suffixes = {"as"};
    reader.set_usual_start(reader.add_unknown(density).name, "constant_as", values.at("rho0"));
  } else {
    reader.add_unknown(theta_unknown(), false).is_density = true;
    reader.read_fragment_keys("scalar", "c0 s0 skdn skup", "c s");
    reader.set_usual_start("th", "constant_s", values.at("rho0"));
    if (values.at("s0") != 0 || (values.at("kappa") != 0 && values.at("hes") == 1))
      configuration.notices.emplace_back(
          "as in GHOST, the density takes neither kappa nor a source");
  }
  if (reader.has(Solver::magnetic)) {
    incompressible::declare_magnetic_field(reader);
    values["cp2"] = std::pow(reader.coefficient("cmhdb", "amach").real(1), -2);
  }
  reader.add_passive_scalars();
  let_means_evolve(reader);
}

Rows flow_rows(const ReportedFlow& flow, const Vector& v, const Vector& force) {
  RowChoice choice;
  choice.divergence = true;
  if (!flow.has(Solver::magnetic)) {
    return hydrodynamic_rows(Dialect::ghost, v, force, choice) +
           Rows{maximum_row({{"max_vorticity", curl(v)}})};
  }
  const Vector a = flow.vector("a");
  if (flow.has(Solver::newest_format) && flow.has(Solver::hall)) choice.hall = flow["ep"];
  return magnetic_rows(Dialect::ghost, v, a, choice) +
         Rows{incompressible::injection_row(flow),
              maximum_row({{"max_vorticity", curl(v)}, {"max_current", laplacian(a)}})};
}

Series polytropic_series(const ReportedFlow& flow) {
  const Expression rho = flow.scalar(density_name(flow));
  const Vector v = flow.vector("v");
  const double scale = 2 / ((flow["gam1"] + 1) * flow["gam1"] * std::pow(flow["smach"], 2));
  Rows rows = flow_rows(flow, v, flow.force("v"));
  rows.push_back(listed_row("compr_energy.txt",
                            {{"kinetic_energy", dot(rho * v, v)},
                             {"internal_energy", product(scale * pressure_potential(flow), rho)}}));
  for (const NamedUnknown& scalar : flow.scalars()) {
    if (scalar.name != density_name(flow))
      rows.push_back(incompressible::for_scalar(
          scalar, scalar_row(Dialect::ghost, flow.scalar(scalar.name), flow.source(scalar.name))));
  }
  return {rows};
}

SpectralOutput polytropic_spectra(const ReportedFlow& flow) {
  const bool is_generalized = flow.has(Solver::newest_format)
                                  ? flow.has(Solver::hall)
                                  : flow.configuration.output.generalized_spectra;
  Spectra spectra;
  for (const Binning binning : incompressible::binnings(flow.has(Solver::uniform_field))) {
    spectra = spectra + incompressible::vector_spectra(flow, binning, is_generalized);
    for (const NamedUnknown& scalar : flow.scalars())
      spectra.push_back(incompressible::spectrum_of(flow, scalar, binning));
  }
  return {spectra};
}

void declare_ideal_gas(Reader& reader) {
  auto& values = reader.configuration().legacy_values;
  reader.add_unknown(density_unknown());
  NamedUnknown momentum = velocity_unknown();
  momentum.name = "s";
  momentum.components = {"sx", "sy", "sz"};
  declare_gas(reader, momentum);
  reader.add_unknown(theta_unknown());
  reader.read_fragment_keys("scalar", "c0 s0 skdn skup", "c s");
  let_means_evolve(reader);

  // At rest, sound has the speed 1/smach.
  const double mach = reader.configuration().parameters["smach"] = values["smach"] =
      reader.physical("compressible", "smach").real(1);
  const double gam1 = values.at("gam1");
  values["cp1"] = 2 / (gam1 * mach * mach);
  reader.set_usual_start("rho", "constant_rho", values.at("rho0"));
  reader.set_usual_start("th", "constant_s", values.at("rho0") / ((gam1 + 1) * gam1 * mach * mach));
}

Series ideal_gas_series(const ReportedFlow& flow) {
  const Vector v = velocity_of(flow);
  Row row = row_of_means("compi_massenergy.txt", {26, 18},
                         {{"mass", itself(flow.scalar("rho"))},
                          {"kinetic_energy", dot(flow.vector("s"), v)},
                          {"internal_energy", itself(flow.scalar("th"))},
                          {"rms_speed", itself(on_grid(square(v)))},
                          {"sound_speed", itself(sound_square_of(flow))},
                          {"mach_number", {}}});
  for (const int i : {3, 4})
    row.cells[i].finish = [i](const auto& cells) { return std::sqrt(cells[i].value); };
  row.cells[5].finish = [](const auto& cells) { return cells[3].value / cells[4].value; };
  return {flow_rows(flow, v, flow.force("s")) + Rows{row}};
}

SpectralOutput ideal_gas_spectra(const ReportedFlow& flow) {
  const Vector v = velocity_of(flow);
  Spectra spectra{energy_spectrum("k", Binning::isotropic, v),
                  helicity_spectrum("k", Binning::isotropic, v)};
  for (const NamedUnknown& scalar : flow.scalars())
    spectra.push_back(incompressible::spectrum_of(flow, scalar, Binning::isotropic));
  return {spectra};
}

DerivedFields ideal_gas_fields(const ReportedFlow& flow) {
  const Vector v = velocity_of(flow);
  DerivedFields fields;
  for (int axis = 0; axis < 3; ++axis) {
    fields.push_back({{'v', "xyz"[axis]}, 0, v[axis]});
    fields.push_back({{'w', "xyz"[axis]}, 1, curl(v)[axis]});
  }
  return fields;
}

}  // namespace
}  // namespace compressible

extern const Family polytropic_family{
    compressible::declare_polytropic, &compressible::polytropic_system,
    compressible::polytropic_series, compressible::polytropic_spectra, nullptr};
extern const Family ideal_gas_family{compressible::declare_ideal_gas,
                                     &compressible::ideal_gas_system,
                                     compressible::ideal_gas_series,
                                     compressible::ideal_gas_spectra,
                                     nullptr,
                                     compressible::ideal_gas_fields};

}  // namespace wraith
