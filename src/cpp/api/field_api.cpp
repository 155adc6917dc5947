// The C interface: the grid, the fields and what is measured of them.

#include "api/handle.hpp"
#include "io/slab.hpp"
#include "output/formula_values.hpp"
#include "problem/typed/names.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

void check_slab(Space& space, const double* values, Index count, Index components = 1) {
  space.communicator().together([&] {
    const Index expected = components * space.grid().nx * space.grid().ny * space.planes().count;
    if (count != expected) {
      refuse("rank {} passed {} values, but its slab has {}; see wraith_slab",
             space.communicator().rank(), count, expected);
    }
    if (count > 0) given(values);
  });
}

/// Those that have one wavenumber. Runs between walls have none.
Spectra line_spectra(Simulation& run, const ReportedFlow& flow) {
  if (run.configuration().build.dialect != Dialect::ghost) return {};
  Spectra spectra = spectral_output_of(flow).spectra;
  const auto is_plane = [](const Spectrum& spectrum) { return spectrum.binning == Binning::plane; };
  spectra.erase(std::remove_if(spectra.begin(), spectra.end(), is_plane), spectra.end());
  return spectra;
}

std::vector<std::string> names_of(Session& session, const std::string& kind) {
  Simulation& run = session.simulation();
  std::vector<std::string> names;
  if (kind == "fields" || kind == "forces") {
    for (const Unknown& unknown : run.configuration().equations.unknowns) {
      const std::vector<std::string>& own = kind == "fields" ? unknown.components : unknown.forces;
      if (kind == "fields" || unknown.has_force) names.insert(names.end(), own.begin(), own.end());
    }
  } else if (kind == "quantities") {
    for (const Row& row : session.recorder().series_rows(run.view().flow())) {
      for (const Cell& cell : row.cells) find_or_add(names, cell.name);
    }
  } else if (kind == "spectra") {
    for (const Spectrum& spectrum : line_spectra(run, run.view().flow()))
      names.push_back(spectrum.name);
  } else if (kind == "coefficients") {
    for (const auto& [name, value] : run.coefficients()) names.push_back(name);
  } else {
    refuse(
        "there are no names of \"{}\", but of fields, forces, quantities, spectra and coefficients",
        kind);
  }
  return names;
}

void check_name(Session& session, const std::string& kind, const std::string& name) {
  const std::vector<std::string> names = names_of(session, kind);
  if (!contains(names, name))
    refuse("\"{}\" is not among this solver's {}, which are {}", name, kind,
           names.empty() ? "none" : join(names));
}

}  // namespace
}  // namespace wraith

using wraith::given;
using wraith::Index;
using wraith::Simulation;
using wraith::with_simulation;

int wraith_grid(wraith_simulation* simulation, int64_t* points, double* lengths) {
  return with_simulation(simulation, [&](Simulation& run) {
    for (int axis = 0; axis < 3; ++axis) {
      given(points)[axis] = run.space().grid().points(axis);
      given(lengths)[axis] = run.space().grid().side(axis);
    }
  });
}

int wraith_slab(wraith_simulation* simulation, int64_t* first_plane, int64_t* planes) {
  return with_simulation(simulation, [&](Simulation& run) {
    *given(first_plane) = run.space().planes().first;
    *given(planes) = run.space().planes().count;
  });
}

int wraith_dimensions(wraith_simulation* simulation, int* dimensions) {
  return with_simulation(simulation, [&](Simulation& run) {
    *given(dimensions) = run.space().grid().is_planar ? 2 : 3;
  });
}

int wraith_coordinates(wraith_simulation* simulation, int axis, double* values) {
  return with_simulation(simulation, [&](Simulation& run) {
    if (axis < 0 || axis > 2)
      wraith::refuse("there is no axis {}; x, y and z are 0, 1 and 2", axis);
    const std::vector<double> points = wraith::coordinates_of(run.space().grid())[axis];
    std::copy(points.begin(), points.end(), given(values));
  });
}

int wraith_names(wraith_simulation* simulation, const char* kind, const char** names) {
  return with_simulation(simulation, [&](Simulation&) {
    simulation->names = wraith::join(wraith::names_of(*simulation->session, given(kind)), " ");
    *given(names) = simulation->names.c_str();
  });
}

int wraith_get_field(wraith_simulation* simulation, const char* name, double* values,
                     int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_slab(run.space(), values, count);
    const wraith::RealArray slab = run.view().real_field(given(name));
    for (Index i = 0; i < count; ++i) values[i] = slab[i];
  });
}

int wraith_set_field(wraith_simulation* simulation, const char* name, const double* values,
                     int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_slab(run.space(), values, count);
    wraith::RealArray slab = run.space().make_slab();
    for (Index i = 0; i < count; ++i) slab.set(i, values[i]);
    const auto fill = [&](wraith::Space& space, wraith::FieldView field) {
      space.from_real(slab.view(), field, wraith::Domain::spectral);
    };
    if (!run.set_field(given(name), fill)) {
      wraith::refuse("the {} solver has no field or force \"{}\" that can be set{}",
                     run.configuration().solver.name, name,
                     run.is_in_callback() ? " in a force callback" : "");
    }
  });
}

int wraith_evaluate(wraith_simulation* simulation, const char* formula, double* values,
                    int64_t count, int* components) {
  return with_simulation(simulation, [&](Simulation& run) {
    const wraith::Formula parsed("evaluate", "", "the formula", given(formula));
    const wraith::NamedView view = run.view();
    *given(components) = static_cast<int>(wraith::count_components(run.configuration(), parsed));
    if (count == -1) return;
    wraith::check_slab(run.space(), values, count, *components);
    for (const wraith::RealArray& slab :
         wraith::FormulaValues(view.engine(), view.flow()).on_grid(parsed)) {
      for (Index i = 0; i < slab.size(); ++i) *values++ = slab[i];
    }
  });
}

int wraith_quantity(wraith_simulation* simulation, const char* name, double* value) {
  return with_simulation(simulation, [&](Simulation& run) {
    std::vector<std::string> known;
    const wraith::Rows found = run.view().measure_rows([&](const wraith::ReportedFlow& flow) {
      for (const wraith::Row& row : simulation->session->recorder().series_rows(flow)) {
        for (const wraith::Cell& cell : row.cells) {
          if (cell.name == given(name))
            return wraith::Rows{cell.finish ? row : wraith::Row{row.file, {cell}}};
          wraith::find_or_add(known, cell.name);
        }
      }
      return wraith::Rows();
    });
    if (!found.empty()) {
      for (const wraith::Cell& cell : found[0].cells) {
        if (cell.name == name) *given(value) = cell.value;
      }
      return;
    }
    wraith::refuse("there is no quantity \"{}\"; this solver has {}", name, wraith::join(known));
  });
}

int wraith_spectrum(wraith_simulation* simulation, const char* name, double* values,
                    int64_t shape[2]) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_name(*simulation->session, "spectra", given(name));
    const wraith::Bins bins = simulation->session->recorder().bins();
    run.view().observe([&](const wraith::ReportedFlow& flow) {
      for (const wraith::Spectrum& spectrum : wraith::line_spectra(run, flow)) {
        if (spectrum.name != name) continue;
        given(shape)[0] = 1 + wraith::length(spectrum.densities);
        shape[1] = bins.count(spectrum.binning);
        if (values == nullptr) return;
        for (const auto& column :
             wraith::spectrum_columns(bins, wraith::measure(*flow.space, bins, {spectrum})[0]))
          values = std::copy(column.begin(), column.end(), values);
        return;
      }
    });
  });
}

int wraith_get_coefficient(wraith_simulation* simulation, const char* name, double* value) {
  return with_simulation(simulation, [&](Simulation& run) {
    wraith::check_name(*simulation->session, "coefficients", given(name));
    *given(value) = run.coefficients().at(name);
  });
}

int wraith_set_coefficient(wraith_simulation* simulation, const char* name, double value) {
  return wraith::between_steps(simulation, [&](wraith::Session& session) {
    session.simulation().set_coefficient(given(name), value);
  });
}

int wraith_sum(wraith_simulation* simulation, double* values, int64_t count) {
  return with_simulation(simulation, [&](Simulation& run) {
    if (count <= 0) return;
    std::vector<double> sums(given(values), values + count);
    run.space().communicator().sum(sums);
    std::copy(sums.begin(), sums.end(), values);
  });
}
