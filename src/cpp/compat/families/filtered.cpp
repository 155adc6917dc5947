// The keys and the files of the solvers of problem/systems/filtered.hpp.

#include <cmath>

#include "compat/families/incompressible.hpp"
#include "problem/systems/filtered.hpp"

namespace wraith {
namespace filtered_models {
namespace {

void declare_leray(Reader& reader) {
  incompressible::declare(reader);
  reader.coefficient("alphav", "alpk");
}

void declare(Reader& reader) {
  declare_leray(reader);
  if (reader.has(Solver::magnetic)) reader.coefficient("alphab", "alpm");
  const Equations& equations = reader.configuration().equations;
  for (NamedUnknown& unknown : reader.configuration().unknowns) {
    if (unknown.is_solenoidal)
      unknown.norm_width = equations.coefficients.at("alpk");  // even for a
  }
}

Series series(const ReportedFlow& flow) {
  constexpr Format format{22, 14};
  const Vector v = flow.vector("v");
  const Vector u = smooth_velocity(flow);
  const Cell enstrophy = mean_cell("filtered_vorticity_square", format, dot(curl(v), curl(u)));
  Series result = incompressible::series(flow);
  Rows& rows = result.rows;
  if (!flow.has(Solver::magnetic)) {
    rows.push_back({"abalance.txt",
                    {mean_cell("filtered_velocity_square", format, dot(v, u)), enstrophy,
                     mean_cell("filtered_injection", format, dot(flow.force("v"), u))}});
    rows.push_back(listed_row("ahelicity.txt", {{"filtered_helicity", dot(u, curl(u))}}));
    return result;
  }
  const Vector a = flow.vector("a");
  const Vector b = curl(a);
  const Vector smooth_a = smoothed(flow, "alpm", a);
  const Vector smooth_b = smooth_field(flow);
  for (Row& row : rows) {
    if (row.file != "injection.txt") continue;
    row.cells[0].mean = {dot(flow.force("v"), u)};
    row.cells[1].mean = {dot(curl(flow.force("a")), smooth_b)};
  }
  rows.push_back(
      {"abalance.txt",
       {mean_cell("filtered_total_square", format, dot(v, u) + dot(b, smooth_b)), enstrophy,
        mean_cell("filtered_current_square", format, dot(curl(b), curl(smooth_b)))}});
  rows.push_back(listed_row("aenergy.txt", {{"filtered_velocity_square", dot(v, u)},
                                            {"filtered_magnetic_square", dot(b, smooth_b)}}));
  rows.push_back(
      listed_row("ahelicity.txt", {{"filtered_helicity", dot(u, curl(u))},
                                   {"filtered_magnetic_helicity", dot(smooth_a, smooth_b)}}));
  rows.push_back(listed_row("across.txt", {{"filtered_cross_helicity", dot(v, smooth_b)},
                                           {"filtered_potential_square", dot(a, smooth_a)}}));
  return result;
}

SpectralOutput spectra(const ReportedFlow& flow) {
  const Vector u = smooth_velocity(flow);
  Spectra result{plain_spectrum("kaspectrum", dot(flow.vector("v"), u))};
  for (const NamedUnknown& scalar : flow.scalars())
    result.push_back(incompressible::spectrum_of(flow, scalar, Binning::isotropic));
  if (!flow.has(Solver::magnetic)) return {result};
  const Vector a = flow.vector("a");
  return {result + Spectra{plain_spectrum("kahelicity", dot(u, curl(u))),
                           plain_spectrum("maspectrum", dot(curl(a), smooth_field(flow))),
                           plain_spectrum("mahelicity",
                                          dot(smoothed(flow, "alpm", a), smooth_field(flow)))}};
}

Spectra transfers(const ReportedFlow& flow, const RightSides& sides) {
  const auto rate = [&](const char* name) {
    return solenoidal(vector_of(sides.of.at(name).terms()));
  };
  const Vector u = smooth_velocity(flow);
  Spectra result{plain_spectrum("aktransfer", dot(u, rate("v")))};
  if (!flow.has(Solver::magnetic)) return result;
  return result +
         Spectra{plain_spectrum("amtransfer", dot(laplacian(flow.vector("a")), rate("a"), -1)),
                 plain_spectrum("ajtransfer", dot(u, lorentz_force(flow)))};
}

}  // namespace
}  // namespace filtered_models

extern const Family leray_family{filtered_models::declare_leray, &filtered_models::leray_system,
                                 incompressible::series, incompressible::spectra,
                                 incompressible::transfers};
extern const Family lagrangian_family{filtered_models::declare, &filtered_models::lagrangian_system,
                                      filtered_models::series, filtered_models::spectra,
                                      filtered_models::transfers};
extern const Family clark_family{filtered_models::declare, &filtered_models::clark_system,
                                 filtered_models::series, filtered_models::spectra,
                                 filtered_models::transfers};

}  // namespace wraith
