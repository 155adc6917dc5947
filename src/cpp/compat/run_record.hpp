// run.nml: what a run ran with, as a namelist. Nothing is collective.
#pragma once

#include "compat/configuration.hpp"

namespace wraith {

inline constexpr const char* record_file = "run.nml";

/// Every resolved key, the present `coefficients`, the version and the command, for a record that
/// is to lie in `folder`.
std::string record_text(const Configuration& configuration, const Values& coefficients,
                        const Path& folder);

/// Words such as nu=0.01, which tell one flow from another: the physical keys, the box, the walls
/// and the forces.
std::string describe_physics(const Configuration& configuration);
/// The names to which two such descriptions give different values.
std::vector<std::string> differences_between(const std::string& first, const std::string& second);

}  // namespace wraith
