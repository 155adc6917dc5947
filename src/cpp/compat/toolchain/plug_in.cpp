#include "compat/toolchain/plug_in.hpp"

#include "compat/toolchain/bridge_build.hpp"
#include "compat/toolchain/configured.hpp"
#include "compat/toolchain/installation.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// The names stem + first to stem + last.
std::string numbered_names(const char* stem, int first, int last) {
  std::string names;
  for (int i = first; i <= last; ++i) names += fmt::format(" {}{}", stem, i);
  return names;
}

/// The real arrays of a trap, which Wraith sees as spectra, with what each is divided by.
const std::map<std::string, std::string> trap_arrays{
    {"vtrap", "beta"}, {"vlinx", "1.0_GP"}, {"vliny", "1.0_GP"}};

/// Declares and allocates only those of upstream's arrays that the fragments name.
void add_arrays(const PlugInRequest& request, std::map<std::string, std::string>& parts) {
  const bool is_planar = request.build.grid.is_planar;
  const std::string spectral =
      is_planar ? "ps fk vz fz az mk bz mz vx vy fx fy th fs" + numbered_names("c", 1, 18)
                : "vx vy vz fx fy fz pr th fs ax ay az mx my mz ph th1 th2 th3 fs1 fs2 fs3 fxold "
                  "fyold fzold fxnew fynew fznew mxold myold mzold mxnew mynew mznew sx sy sz rho "
                  "zre zim fre fim" +
                      numbered_names("m", 1, 11) + numbered_names("c", 1, 40);
  std::vector<std::string> words;
  for (const std::string& file : request.files)
    words = words + words_in(with_includes(request.folder, file));
  if (contains(words, "ka2") && !is_planar) parts["allocate.inc"] += "ka2 = kk2\n";
  const auto add = [&](const std::string& name, bool is_real) {
    const char* shape = is_planar ? (is_real ? "n, jsta:jend" : "n, ista:iend")
                                  : (is_real ? "nx, ny, ksta:kend" : "nz, ny, ista:iend");
    parts["declarations.inc"] +=
        fmt::format("{}(GP), allocatable, target :: {}({})\n", is_real ? "real" : "complex", name,
                    is_planar ? ":, :" : ":, :, :");
    parts["allocate.inc"] += fmt::format("allocate ({0}({1}))\n{0} = 0\n", name, shape);
    parts["deallocate.inc"] += fmt::format("deallocate ({})\n", name);
    parts["addresses.inc"] += fmt::format("case ('{0}')\nwraith_address = c_loc({0})\n", name);
  };
  for (const std::string& name : split(spectral, " ")) {
    if (contains(words, name)) add(name, false);
  }
  for (const std::string& name : split("r1 r2 r3 chi vsq vtrap vlinx vliny", " ")) {
    if (contains(words, name)) add(name, true);
    if (contains(words, name) && trap_arrays.count(name) > 0) add("wraith_" + name, false);
  }
}

/// A fragment as a routine, between the transforms of any arrays of a trap that it names.
std::string routine_for(const PlugInRequest& request, const std::string& file,
                        const std::string& routine) {
  std::string before;
  std::string after;
  for (const auto& [name, divisor] : trap_arrays) {
    if (!contains(words_in(with_includes(request.folder, file)), name)) continue;
    before += fmt::format(
        "call fftp3d_complex_to_real(plancr, wraith_{0}, {0}, MPI_COMM_WORLD)\n{0} = {0}/{1}\n",
        name, divisor);
    if (file == "potentialq.f90")
      after += fmt::format(
          "call fftp3d_real_to_complex(planrc, {0}*({1}/nx/ny/nz), wraith_{0}, MPI_COMM_WORLD)\n",
          name, divisor);
  }
  return fmt::format("subroutine {0}()\n{2}include '{1}'\n{3}end subroutine {0}\n", routine, file,
                     before, after);
}

/// The parts of plug_in.F90 that depend on the request, by the names of their include files.
std::map<std::string, std::string> generated_parts(const PlugInRequest& request) {
  constexpr std::string_view integers =
      "step tstep cstep sstep fstep seed mult bench outs iswap mean trans rand dyna injt injtm "
      "shape ischi creset corr gspe t ini tind sind timet timec times timef stokeshyp cflow "
      "cflow_newt iter_max_newt iter_max_bicg";
  constexpr std::string_view in_modules =
      "lx ly lz dkk iswap ep gspe alpha beta omegag cflow_newt iter_max_newt iter_max_bicg dt_newt "
      "tol_newt tolbicg_rel";
  std::map<std::string, std::string> parts{{"declarations.inc", ""}, {"fragments.inc", ""},
                                           {"dispatch.inc", ""},     {"allocate.inc", ""},
                                           {"deallocate.inc", ""},   {"addresses.inc", ""}};
  for (Index i = 0; i < length(request.variables); ++i) {
    const std::string& name = request.variables[i];
    const bool whole =
        contains(split(integers, " "), name) && !(name == "corr" && request.build.grid.is_planar);
    if (!contains(split(in_modules, " "), name) && name.back() != ')') {
      parts["declarations.inc"] += fmt::format("{} :: {}\n", whole ? "integer" : "real(GP)", name);
    }
    parts["take_values.inc"] +=
        whole ? fmt::format("{} = int(min(wraith_values({}), 2147483647d0))\n", name, i + 1)
              : fmt::format("{} = real(wraith_values({}), GP)\n", name, i + 1);
    parts["give_values.inc"] += fmt::format("wraith_values({}) = {}\n", i + 1, name);
  }
  for (const std::string& file : request.files) {
    const std::string routine = "wraith_" + Path(file).stem().string();
    parts["fragments.inc"] += routine_for(request, file, routine);
    parts["dispatch.inc"] += fmt::format("case ('{}')\ncall {}()\n", file, routine);
  }
  add_arrays(request, parts);
  return parts;
}

void compile(const Compiler& compiler, const PlugInRequest& request, const Path& folder,
             const Path& library) {
  const Command flags = compiler.lenient_flags();
  const Command objects = compile_bridge(
      compiler, {request.build, true, flags + Command{"-w", "-DWRAITH_PLUG_IN"}}, folder);
  for (const auto& [name, text] : generated_parts(request)) replace_file(folder / name, text);
  const Path sources = std::filesystem::absolute(request.folder);
  // The bridge's own modules come first, in case the user's folder holds upstream's.
  compiler.run(compiler.spelling(configured::shared, {"-shared"}) +
                   compiler.spelling(configured::position_independent, {"-fPIC"}) +
                   Command{"-O2", "-w", "-I.", "-I" + sources.string(),
                           "-I" + (sources / "include").string()} +
                   flags + definitions(request.build) +
                   Command{(data_directory() / "bridge" / "plug_in.F90").string()} + objects +
                   compiler.link_flags() + split(configured::self_contained, ";") +
                   Command{"-o", "plug-in.so"},
               folder, "the fragments in " + request.folder.string());
  std::filesystem::permissions(folder / "plug-in.so", std::filesystem::perms::owner_all);
  publish_file(folder / "plug-in.so", library);
}

}  // namespace

Path build_plug_in(const PlugInRequest& request,
                   const std::function<void(const std::string&)>& notice) {
  const std::optional<Path> cache = cache_directory();
  if (!cache) {
    fail(Status::resources,
         "fragments need a cache folder that belongs to you and that nobody else can write to; "
         "set WRAITH_CACHE to one, or run chmod go-w on the present one");
  }
  std::string sources =
      join(definitions(request.build)) + bridge_fingerprint() + join(request.variables);
  for (const std::string& file : request.files)
    sources += file + with_includes(request.folder, file);
  const std::string stem = "plug-in-" + fingerprint(sources) + "-";

  const Compiler compiler;
  for (const auto& entry : std::filesystem::directory_iterator(*cache)) {
    if (!compiler.is_available() && starts_with(entry.path().filename().string(), stem) &&
        entry.path().extension() == ".so")
      return entry.path();
  }
  Path library = *cache / (stem + fingerprint(compiler.identity()) + ".so");
  if (!is_present(library)) {
    // Jobs that start together each build apart, and the rename of either is as good.
    notice(fmt::format("compiling {} from {}", join(request.files), request.folder.string()));
    compile(compiler, request, TemporaryFolder(*cache).path(), library);
  }
  return library;
}

}  // namespace wraith
