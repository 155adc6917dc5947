#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compat/configuration.hpp"
#include "compat/toolchain/fortran_text.hpp"

namespace wraith {

struct PlugInRequest {
  Build build;
  Path folder;
  std::vector<std::string> files;      ///< the fragments
  std::vector<std::string> variables;  ///< that pass in and out, in this order
};

/// The shared library of these fragments, compiled unless the cache has it. Without a compiler, a
/// cached one from any compiler serves.
Path build_plug_in(const PlugInRequest& request,
                   const std::function<void(const std::string&)>& notice);

}  // namespace wraith
