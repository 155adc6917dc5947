// Which series and spectra the incompressible solvers write, under which names.

#include "compat/families/incompressible.hpp"

namespace wraith::incompressible {
namespace {

bool is_multiscalar(const NamedUnknown& scalar) { return scalar.input.group == "mscalar"; }
bool is_passive(const NamedUnknown& scalar) { return scalar.input.group == "passive"; }

Stratification stratification(const ReportedFlow& flow) {
  return {flow.vector("v"), flow.scalar("th"), flow.equations().rotation()[z_axis], flow["bvfreq"]};
}

Row multiscalars_of(const ReportedFlow& flow, Index count) {
  Sum<Expression> pairs;
  for (Index i = 1; i <= count; ++i) {
    const std::string name = fmt::format("th{}", i);
    pairs.push_back({flow.scalar(name), flow.source(name)});
  }
  return multiscalar_row(pairs);
}

Rows wall_rows(const ReportedFlow& flow) {
  Rows rows{velocity_wall_row(flow.vector("v"))};
  for (const NamedUnknown& scalar : flow.scalars())
    rows.push_back(for_scalar(scalar, scalar_wall_row(flow.scalar(scalar.name))));
  if (!flow.has(Solver::magnetic)) return rows;
  return rows + magnetic_wall_rows(flow.vector("a"), flow.equations().walls<MagneticWalls>("a"));
}

Row maxima(const ReportedFlow& flow) {
  std::vector<std::pair<std::string, Vector>> columns{{"max_vorticity", curl(flow.vector("v"))}};
  if (flow.has(Solver::magnetic)) columns.emplace_back("max_current", laplacian(flow.vector("a")));
  for (const NamedUnknown& scalar : flow.scalars()) {
    const std::string name = scalar.name == "th" ? "scalar" : scalar.name;
    if (!is_passive(scalar))
      columns.emplace_back("max_" + name + "_gradient", gradient(flow.scalar(scalar.name)));
  }
  return maximum_row(columns);
}

Spectra magnetic_transfers(const ReportedFlow& flow, const Vector& acceleration,
                           const Vector& induction) {
  const Vector v = flow.vector("v");
  const Vector a = flow.vector("a");
  const Vector field = magnetic_field(flow);
  Spectra spectra{plain_spectrum("mtransfer", dot(laplacian(a), induction, -1))};
  if (!flow.has(Solver::sparse_output))
    spectra.push_back(plain_spectrum("jtransfer", dot(v, cross(curl(field), field))));
  if (flow.has(Solver::cross_spectra)) {
    spectra.push_back(plain_spectrum("kcrostran", dot(curl(a), acceleration)));
    spectra.push_back(plain_spectrum("mcrostran", dot(v, curl(induction))));
  }
  return spectra;
}

/// What the newest GHOST adds with each level of spectlod, for flows with a preferred direction.
void add_details(const ReportedFlow& flow, const Vector& acceleration, SpectralOutput& output) {
  const Index detail = flow.configuration.output.spectral_detail;
  const Vector v = flow.vector("v");
  if (detail < 2) return;
  output.spectra.push_back(transfer_spectrum("hk", Binning::isotropic, dot(curl(v), acceleration)));
  output.spectra = output.spectra + vector_spectra(flow, Binning::plane, false);
  for (const NamedUnknown& unknown : flow.configuration.unknowns) {
    if (is_passive(unknown) || unknown.is_added) continue;
    if (unknown.kind == Unknown::Kind::scalar) {
      output.spectra.push_back(scalar_spectrum("s", Binning::plane, flow.scalar(unknown.name)));
      output.spectra.back().name += unknown.file_tag;
    }
    for (Index i = 0; i < unknown.size() && detail >= 3; ++i)
      output.mode_planes[unknown.components[i]] = flow.fields.at(unknown.name)[i];
  }
  if (detail < 4 || !flow.equations().has("th")) return;
  const Expression potential_vorticity = advection(curl(v), flow.scalar("th"));
  const double width = flow.grid().wavenumber_step(z_axis);  // this one is not divided by it
  output.spectra.push_back(
      {"pvspectrum", Binning::parallel, {{{{potential_vorticity, potential_vorticity, width}}}}});
  output.stratification = stratification(flow);
}

SpectralOutput newest_spectra(const ReportedFlow& flow) {
  const bool is_magnetic = flow.has(Solver::magnetic);
  const bool has_axis = flow.has(is_magnetic ? Solver::uniform_field : Solver::rotation);
  const bool is_anisotropic = has_axis || flow.has(Solver::buoyancy);
  const Vector v = flow.vector("v");
  const Vector acceleration = cross(v, curl(v));
  SpectralOutput output;
  for (const Binning binning : binnings(is_anisotropic)) {
    const bool is_isotropic = binning == Binning::isotropic;
    output.spectra = output.spectra + vector_spectra(flow, binning, flow.has(Solver::hall));
    if (!is_magnetic)
      output.spectra.push_back(transfer_spectrum("k", binning, dot(v, acceleration)));
    for (const NamedUnknown& scalar : flow.scalars()) {
      if (is_isotropic || has_axis || !is_passive(scalar))
        output.spectra.push_back(spectrum_of(flow, scalar, binning));
    }
  }
  if (is_anisotropic) add_details(flow, acceleration, output);
  return output;
}

}  // namespace

/// The columns of theta have plain names.
Row for_scalar(const NamedUnknown& scalar, const Row& row) {
  return renamed(row, scalar.name == "th" ? "" : scalar.name + "_", scalar.file_tag);
}

std::vector<Binning> binnings(bool is_anisotropic) {
  if (!is_anisotropic) return {Binning::isotropic};
  return {Binning::isotropic, Binning::parallel, Binning::perpendicular};
}

Row injection_row(const ReportedFlow& flow) {
  return {"injection.txt",
          {mean_cell("injection", {22, 14}, dot(flow.vector("v"), flow.force("v"))),
           mean_cell("magnetic_injection", {22, 14},
                     dot(laplacian(flow.vector("a")), flow.force("a"), -1))}};
}

Spectra vector_spectra(const ReportedFlow& flow, Binning binning, bool is_generalized) {
  const Vector v = flow.vector("v");
  Spectra spectra{energy_spectrum("k", binning, v), helicity_spectrum("k", binning, v)};
  if (!flow.has(Solver::magnetic)) return spectra;
  const Vector a = flow.vector("a");
  spectra =
      spectra + Spectra{energy_spectrum("m", binning, curl(a)), helicity_spectrum("m", binning, a)};
  if (is_generalized) spectra.push_back(helicity_spectrum("g", binning, a + flow["ep"] * v));
  return spectra;
}

Series series(const ReportedFlow& flow) {
  const Dialect dialect = flow.configuration.build.dialect;
  const Vector v = flow.vector("v");
  RowChoice choice;
  choice.divergence = flow.has(Solver::stratified_output) || flow.has(Solver::divergence_output);
  if (flow.has(Solver::hall)) choice.hall = flow["ep"];

  Series result{flow.has(Solver::magnetic)
                    ? magnetic_rows(dialect, v, flow.vector("a"), choice)
                    : hydrodynamic_rows(dialect, v, flow.force("v"), choice)};
  Rows& rows = result.rows;
  for (const NamedUnknown& scalar : flow.scalars()) {
    if (!is_multiscalar(scalar))
      rows.push_back(for_scalar(
          scalar, scalar_row(dialect, flow.scalar(scalar.name), flow.source(scalar.name))));
  }
  if (flow.equations().has("th1"))
    rows.push_back(multiscalars_of(flow, flow.has(Solver::three_more_scalars) ? 3 : 2));
  if (flow.grid().walled()) rows = rows + wall_rows(flow);
  if (dialect == Dialect::specter) return result;
  if (flow.has(Solver::magnetic)) rows.push_back(injection_row(flow));
  if (!flow.has(Solver::sparse_output)) rows.push_back(maxima(flow));
  if (flow.has(Solver::stratified_output)) result.stratification = stratification(flow);
  return result;
}

Spectrum spectrum_of(const ReportedFlow& flow, const NamedUnknown& scalar, Binning binning) {
  Spectrum spectrum = scalar_spectrum(scalar.spectrum_letter, binning, flow.scalar(scalar.name));
  spectrum.name += scalar.file_tag;
  return spectrum;
}

SpectralOutput spectra(const ReportedFlow& flow) {
  if (flow.has(Solver::newest_format)) return newest_spectra(flow);
  std::vector<Binning> kinds = binnings(flow.has(Solver::anisotropic_spectra));
  if (flow.has(Solver::stratified_output)) kinds.push_back(Binning::plane);
  SpectralOutput output;
  for (const Binning binning : kinds) {
    output.spectra = output.spectra +
                     vector_spectra(flow, binning, flow.configuration.output.generalized_spectra);
    for (const NamedUnknown& scalar : flow.scalars())
      output.spectra.push_back(spectrum_of(flow, scalar, binning));
  }
  if (flow.has(Solver::cross_spectra))
    output.spectra.push_back(
        plain_spectrum("cspectrum", dot(flow.vector("v"), curl(flow.vector("a")))));
  if (flow.has(Solver::stratified_output) && flow.equations().has("th1"))
    output.stratification = stratification(flow);
  return output;
}

Spectra transfers(const ReportedFlow& flow, const RightSides& sides) {
  const Vector v = flow.vector("v");
  const Vector acceleration = solenoidal(vector_of(sides.of.at("v").terms()));
  Spectra spectra;
  for (const Binning binning : binnings(flow.has(Solver::anisotropic_transfers))) {
    spectra.push_back(transfer_spectrum("k", binning, dot(v, acceleration)));
    if (flow.has(Solver::helicity_transfer))
      spectra.push_back(transfer_spectrum("hk", binning, dot(curl(v), acceleration)));
    for (const NamedUnknown& scalar : flow.scalars()) {
      spectra.push_back(transfer_spectrum(
          scalar.spectrum_letter, binning,
          product(flow.scalar(scalar.name), sides.of.at(scalar.name).terms()[0])));
      spectra.back().name += scalar.file_tag;
    }
  }
  if (!flow.has(Solver::magnetic)) return spectra;
  return spectra +
         magnetic_transfers(flow, acceleration, solenoidal(vector_of(sides.of.at("a").terms())));
}

}  // namespace wraith::incompressible

namespace wraith {

DerivedFields curls_of(const ReportedFlow& flow) {
  DerivedFields fields;
  const auto add = [&](char letter, Index level, const Vector& vector) {
    for (int axis = 0; axis < 3; ++axis)
      fields.push_back({{letter, "xyz"[axis]}, level, vector[axis]});
  };
  if (flow.equations().has("v")) add('w', 1, curl(flow.vector("v")));
  if (!flow.equations().has("a")) return fields;
  add('b', 1, curl(flow.vector("a")));
  add('j', 2, laplacian(flow.vector("a")));  // -j: upstream's sign, on which users' scripts rely
  return fields;
}

}  // namespace wraith
