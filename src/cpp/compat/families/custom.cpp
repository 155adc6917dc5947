// The solver that has only what the input types, and the files of the unknowns that the input adds.

#include "compat/families/incompressible.hpp"

namespace wraith {
namespace custom {
namespace {

RightSides no_terms(const Flow& /*flow*/) { return {}; }
const System system{no_terms};

/// The usual diffusivities are there for formulas to name.
void declare(Reader& reader) {
  for (const auto& [group, key] :
       {std::pair{"velocity", "nu"}, {"scalar", "kappa"}, {"magfield", "mu"}}) {
    if (reader.mentions(group, key)) reader.physical(group, key);
  }
}

Series series(const ReportedFlow& flow) {
  return flow.has("v") ? incompressible::series(flow) : Series();
}

SpectralOutput spectra(const ReportedFlow& flow) {
  return flow.has("v") ? incompressible::spectra(flow) : SpectralOutput();
}

Spectra transfers(const ReportedFlow& flow, const RightSides& sides) {
  return flow.has("v") ? incompressible::transfers(flow, sides) : Spectra();
}

}  // namespace
}  // namespace custom

extern const Family custom_family{custom::declare, &custom::system, custom::series, custom::spectra,
                                  custom::transfers};

Rows rows_of_added_unknowns(const ReportedFlow& flow) {
  const Dialect dialect = flow.configuration.build.dialect;
  Rows rows;
  for (const NamedUnknown& unknown : flow.configuration.unknowns) {
    if (!unknown.is_added) continue;
    const std::string& name = unknown.name;
    const Row row = unknown.is_solenoidal
                        ? hydrodynamic_rows(dialect, flow.vector(name), flow.force(name), {})[0]
                        : scalar_row(dialect, flow.scalar(name), flow.source(name));
    rows.push_back(renamed(row, name + "_", unknown.file_tag));
  }
  return rows;
}

SpectralOutput spectral_output_of(const ReportedFlow& flow) {
  SpectralOutput output = flow.configuration.solver.family->spectra(flow);
  for (const NamedUnknown& unknown : flow.configuration.unknowns) {
    if (!unknown.is_added) continue;
    output.spectra.push_back(
        unknown.is_solenoidal
            ? energy_spectrum("k", Binning::isotropic, flow.vector(unknown.name))
            : scalar_spectrum("s", Binning::isotropic, flow.scalar(unknown.name)));
    output.spectra.back().name += unknown.file_tag;
  }
  return output;
}

}  // namespace wraith
