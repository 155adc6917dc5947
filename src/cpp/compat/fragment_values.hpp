#pragma once

// The scalar variables of upstream's main program, which fragments read and may assign.

#include <map>
#include <string>

#include "compat/configuration.hpp"
#include "io/console.hpp"

namespace wraith {

/// The keys, and the main program's own variables that outlast a fragment or count its steps.
Values start_values(const Configuration& configuration);

/// Lets what a fragment has assigned take effect, as it does upstream, or warns that it cannot.
/// `console` may be null, for a variable that the user has heard of already. True if it is a
/// coefficient of the step.
bool adopt_value(const std::string& name, double value, Configuration& configuration,
                 const Console* console);

/// The variables that adopt_value acts on.
Values coefficients_of(Configuration configuration);

}  // namespace wraith
