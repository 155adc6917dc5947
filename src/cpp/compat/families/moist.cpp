// The keys and the files of the solvers of problem/systems/moist.hpp.

#include <cmath>

#include "compat/families/incompressible.hpp"
#include "problem/systems/moist.hpp"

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
    for (const Phase& phase : phases(false)) {
      reader.coefficient("mscalar", phase.coefficient);
      reader.unknown(phase.unknown).buoyancy_factor = phase.coefficient;
    }
    return;
  }
  incompressible::declare_velocity(reader);
  incompressible::declare_buoyancy(reader);
  for (Index i = 0; i < 2; ++i) {
    const Phase phase = phases(true)[i];
    NamedUnknown scalar = scalar_unknown(phase.unknown, "scalar", "as");
    scalar.spectrum_letter = i == 0 ? "s" : "s1";
    scalar.input.element = i;
    scalar.input.count = 2;
    scalar.buoyancy_factor = phase.coefficient;
    scalar.random_stream = 3 + i;
    reader.add_unknown(scalar);
    reader.coefficient("moist", phase.coefficient);
  }
  reader.add_passive_scalars();
}

}  // namespace
}  // namespace moist

extern const Family moist_family{moist::declare, &moist::system, incompressible::series,
                                 incompressible::spectra, incompressible::transfers};

}  // namespace wraith
