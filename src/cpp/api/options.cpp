#include "api/command_line.hpp"

namespace wraith {
namespace {

Option flag(Request& request, const std::string& name, const std::string& value,
            const std::string& help) {
  return {"--" + name, value, help,
          [&request, name](const std::string& given) { request.flags[name] = given; }};
}

}  // namespace

Options operator+(Options a, const Options& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Options grid_options(Request& request) {
  return {flag(request, "nx", "N", "Points in x"),
          flag(request, "ny", "N", "Points in y; 1 makes a 2D run"),
          flag(request, "nz", "N", "Points in z, with the continuation points"),
          flag(request, "cz", "N", "Continuation points in z, usually 25; 0 makes z periodic"),
          flag(request, "oz", "N", "Order of the continuation (default 5)"),
          flag(request, "basis", "continuation|chebyshev",
               "Between walls: even planes (default), or Chebyshev points"),
          {"--makefile", "FILE", "Upstream's Makefile.in, for whatever is not set otherwise",
           [&request](const std::string& path) { request.makefile = path; }}};
}

Options build_options(Request& request) {
  return Options{flag(request, "dialect", "specter|ghost|ghost2d",
                      "Whose files and names to use (default: inferred)"),
                 flag(request, "solver", "NAME",
                      "SPECTER: HD BOUSS ROTBOUSS MHD MHDBOUSS\n"
                      "GHOST: HD, ROTH, BOUSS, MHD, CMHD, GPE and those of docs/solvers.md\n"
                      "Its 2D code: HD MHD MHDB HMHD SQG SWHD")} +
         grid_options(request) +
         Options{flag(request, "ord", "N", "Runge-Kutta stages (default 2, or 3 with cfl)"),
                 flag(request, "precision", "single|double",
                      "Default: double for SPECTER, single for GHOST"),
                 flag(request, "arbsize", "", "GHOST's ARBSIZE: take the box from &boxparams"),
                 flag(request, "iolib", "mpiio|posix",
                      "Write one file a field (default), or one a rank"),
                 flag(request, "particles", "no|lag|iner|test",
                      "Tracers, inertial particles or charged ones"),
                 {"--user", "DIR", "Folder of Fortran fragments: initialv.f90 and the like",
                  [&request](const std::string& path) { request.user_directory = path; }}};
}

Option device_option(Request& request) {
  return flag(request, "device", "cpu|cuda", "Where to compute (default cpu)");
}

Options run_options(Request& request) {
  return Options{{"DIR", "FOLDER", "The run's directory (default: the present one)",
                  [&request](const std::string& path) { request.directory = path; }},
                 {"--input", "FILE", "The input file (default: parameter.inp in DIR)",
                  [&request](const std::string& path) { request.input = path; }}} +
         build_options(request) +
         Options{{"--set", "GROUP.KEY=VALUE", "Override a key of the input file; may be repeated",
                  [&request](const std::string& assignment) {
                    request.overrides.push_back(assignment);
                  }},
                 {"--record", "KEYS", "Add a record, by the keys of its group; may be repeated",
                  [&request](const std::string& keys) { request.records.push_back(keys); }},
                 device_option(request)};
}

}  // namespace wraith
