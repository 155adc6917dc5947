// Models of turbulence in which a smoothed velocity u = H v carries the flow. The filter is
// H = 1/(1 + alpk^2 k^2), and Hm is the same with alpm. With o = curl u and h = alpk^2/2:
//
//     Leray (LHD)        dv/dt = -u.grad v
//     Lagrangian (LAHD)  dv/dt = u x curl v
//     Clark (CAHD)       dv/dt = (1 - h lap)(u x o) + h (lap o x u + o x lap u)
//     LAMHD              dv/dt = u x curl v + j x Hm b,    Hm da/dt = u x Hm b + mu lap a + m

#include <cmath>

#include "physics/systems/incompressible.hpp"

namespace wraith {
namespace filtered_models {
namespace {

Vector smoothed(const Flow& flow, const char* width, const Vector& field) {
  return weighted(helmholtz_filter(flow.store, flow[width]), field);
}
Vector smooth_velocity(const Flow& flow) { return smoothed(flow, "alpk", flow.vector("v")); }
Vector smooth_field(const Flow& flow) { return smoothed(flow, "alpm", curl(flow.vector("a"))); }
Vector lorentz_force(const Flow& flow) {
  return cross(curl(curl(flow.vector("a"))), smooth_field(flow));
}

void declare_leray(Reader& reader) {
  incompressible::declare(reader);
  reader.coefficient("alphav", "alpk").not_negative();
}

void declare(Reader& reader) {
  declare_leray(reader);
  if (reader.has(Solver::magnetic)) reader.coefficient("alphab", "alpm").not_negative();
  Equations& equations = reader.configuration().equations;
  for (Unknown& unknown : equations.unknowns) {
    if (unknown.is_solenoidal)
      unknown.norm_width = equations.coefficients.at("alpk");  // even for a
  }
}

RightSides leray(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  RightSides sides = incompressible::transport(flow, u);
  sides["v"] += advection(u, flow.vector("v"));
  return sides;
}

RightSides lagrangian(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  RightSides sides = incompressible::transport(flow, u);
  sides["v"] += cross(u, curl(flow.vector("v")));
  if (!flow.has(Solver::magnetic)) return sides;
  const double square = std::pow(flow["alpm"], 2);
  sides["v"] += lorentz_force(flow);
  sides["a"] += cross(u, smooth_field(flow));
  sides["a"].gain = [square](const Wavevector& k) { return 1 + square * square_of(k); };
  sides.speeds.alfven = smooth_field(flow);
  sides.speeds.dispersion_length = std::sqrt(std::max(0.0, square - std::pow(flow["alpk"], 2)));
  return sides;
}

RightSides clark(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  const Vector o = curl(u);
  const double h = std::pow(flow["alpk"], 2) / 2;
  const Weight sharpen =
      flow.store.weight("1 - h lap", [h](const Wavevector& k) { return 1 + h * square_of(k); });
  // As h lap u = (u - v)/2, the last two terms need no further filter.
  const Vector excess = 0.5 * (u - flow.vector("v"));
  RightSides sides = incompressible::transport(flow, u);
  sides["v"] += weighted(sharpen, cross(u, o)) + cross(curl(excess), u) + cross(o, excess);
  return sides;
}

Series series(const Flow& flow) {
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

SpectralOutput spectra(const Flow& flow) {
  const Vector u = smooth_velocity(flow);
  Spectra result{plain_spectrum("kaspectrum", dot(flow.vector("v"), u))};
  for (const Unknown& scalar : flow.scalars())
    result.push_back(incompressible::spectrum_of(flow, scalar, Binning::isotropic));
  if (!flow.has(Solver::magnetic)) return {result};
  const Vector a = flow.vector("a");
  return {result + Spectra{plain_spectrum("kahelicity", dot(u, curl(u))),
                           plain_spectrum("maspectrum", dot(curl(a), smooth_field(flow))),
                           plain_spectrum("mahelicity",
                                          dot(smoothed(flow, "alpm", a), smooth_field(flow)))}};
}

Spectra transfers(const Flow& flow, const RightSides& sides) {
  const auto rate = [&](const char* name) {
    return solenoidal(vector_of(sides.of.at(name).terms));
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

extern const System leray_system{filtered_models::declare_leray, filtered_models::leray,
                                 incompressible::series, incompressible::spectra,
                                 incompressible::transfers};
extern const System lagrangian_system{filtered_models::declare, filtered_models::lagrangian,
                                      filtered_models::series, filtered_models::spectra,
                                      filtered_models::transfers};
extern const System clark_system{filtered_models::declare, filtered_models::clark,
                                 filtered_models::series, filtered_models::spectra,
                                 filtered_models::transfers};

}  // namespace wraith
