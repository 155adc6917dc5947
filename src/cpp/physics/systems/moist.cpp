// Moist convection, with an unsaturated and a saturated buoyancy of which the larger acts:
//
//     dv/dt  = -v.grad v + buoyancy max(c1 bu, c2 bs) z
//     dbu/dt = -v.grad bu + c1 heating vz
//     dbs/dt = -v.grad bs + c2 heating vz

#include <cmath>

#include "physics/systems/incompressible.hpp"

namespace wraith {
namespace moist {
namespace {

struct Phase {
  std::string unknown, coefficient;
};

std::array<Phase, 2> phases(bool in_newest_format) {
  if (in_newest_format) return {{{"bu", "bvuns"}, {"bs", "bvsat"}}};
  return {{{"th", "c1param0"}, {"th1", "c2param0"}}};
}

void declare(Reader& reader) {
  if (!reader.has(Solver::newest_format)) {
    incompressible::declare(reader);
    incompressible::declare_multiscalars(reader, 1);
    for (const Phase& phase : phases(false)) reader.coefficient("mscalar", phase.coefficient, 0);
    return;
  }
  incompressible::declare_velocity(reader);
  incompressible::declare_buoyancy(reader);
  for (Index i = 0; i < 2; ++i) {
    const Phase phase = phases(true)[i];
    Unknown scalar = scalar_unknown(phase.unknown);
    scalar.spectrum_letter = i == 0 ? "s" : "s1";
    scalar.input = {"scalar", "", "", "", "", "", "", {"as"}, i, 2};
    scalar.random_stream = 3 + i;
    reader.add_unknown(scalar);
    reader.coefficient("moist", phase.coefficient);
  }
  reader.add_passive_scalars();
}

RightSides right_sides(const Flow& flow) {
  const auto [dry, wet] = phases(flow.has(Solver::newest_format));
  const double c1 = flow[dry.coefficient];
  const double c2 = flow[wet.coefficient];
  const double buoyancy = flow.equations().buoyancy();
  const double heating = flow.equations().heating();
  const Vector v = flow.vector("v");
  const Expression bu = flow.scalar(dry.unknown);
  const Expression bs = flow.scalar(wet.unknown);

  RightSides sides = incompressible::transport(flow, v);
  sides["v"] +=
      incompressible::self_advection(flow) + Vector{{{}, {}, buoyancy * maximum(c1 * bu, c2 * bs)}};
  sides[dry.unknown] += c1 * heating * v[z_axis];
  sides[wet.unknown] += c2 * heating * v[z_axis];
  sides.speeds.buoyancy_frequency =
      std::sqrt(std::abs(buoyancy * heating)) * std::max(std::abs(c1), std::abs(c2));
  return sides;
}

}  // namespace
}  // namespace moist

extern const System moist_system{moist::declare, moist::right_sides, incompressible::series,
                                 incompressible::spectra, incompressible::transfers};

}  // namespace wraith
