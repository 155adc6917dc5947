// The keys and the files of the solvers of problem/systems/penalised.hpp.

#include <cmath>

#include "compat/families/incompressible.hpp"
#include "problem/systems/penalised.hpp"

namespace wraith {
namespace penalised {
namespace {

void declare(Reader& reader) {
  incompressible::declare(reader);
  Configuration& configuration = reader.configuration();
  configuration.equations.has_obstacle = true;
  reader.unknown("v").mean_rule = Unknown::MeanRule::evolves;
  reader.shared("penalty", "shape");
  reader.coefficient("penalty", "inveta");
  reader.coefficient("penalty", "radius");
  for (const char* key : {"x0", "y0", "z0"}) reader.coefficient("penalty", key);
  if (configuration.legacy_values.at("f0") != 0 || reader.mentions("forcing")) {
    configuration.warnings.emplace_back(
        "as in GHOST, HDPNLT does not apply the mechanical force, though balance.txt reports "
        "<v.f>; "
        "set f0 = 0 and name no force, and give the flow its mean velocity at the start");
  }
}

}  // namespace
}  // namespace penalised

extern const Family penalised_family{penalised::declare, &penalised::system, incompressible::series,
                                     incompressible::spectra, incompressible::transfers};

}  // namespace wraith
