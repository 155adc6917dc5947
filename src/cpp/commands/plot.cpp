#include <unistd.h>

#include <cstdlib>

#include "commands/commands.hpp"
#include "compat/toolchain/installation.hpp"
#include "compat/toolchain/process.hpp"

namespace wraith {

int plot(const std::vector<std::string>& arguments) {
  const char* named = std::getenv("WRAITH_PYTHON");
  const std::string probe =
      "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['matplotlib', 'xarray', "
      "'netCDF4'])))";
  const std::string start =
      "import sys; sys.path.insert(0, sys.argv.pop(1)); from wraith.plot.cli import main; "
      "sys.exit(main())";
  for (const std::string& python :
       named != nullptr ? Command{named} : Command{"python3", "/usr/bin/python3"}) {
    if (!run_process({python, "-c", probe}).succeeded()) continue;
    Command command =
        Command{python, "-B", "-c", start, (data_directory() / "python").string()} + arguments;
    std::vector<char*> pointers;
    for (std::string& word : command) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    ::execvp(pointers[0], pointers.data());
  }
  fail(Status::resources,
       "wraith plot needs Python 3 with matplotlib, xarray and netCDF4; install them with pip or "
       "the "
       "system's packages, or name an interpreter that has them in WRAITH_PYTHON");
}

}  // namespace wraith
