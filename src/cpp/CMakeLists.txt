set(kernel_sources
  backend/cpu/fftw_transform.cpp
  backend/cpu/planner.cpp
  backend/cpu/stockham_transform.cpp
  stepping/cpu_engine_double.cpp
  stepping/cpu_engine_single.cpp)
set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS "${WRAITH_KERNEL_FLAGS}")

# Everything but the choice of GPU back end, which the tests replace with a double.
add_library(wraith_core OBJECT
  ${kernel_sources}
  algebra/evaluation_plan.cpp
  algebra/expression.cpp
  algebra/plane_plan.cpp
  algebra/product_passes.cpp
  api/command_line.cpp
  api/field_api.cpp
  api/legacy/context.cpp
  api/legacy/files.cpp
  api/legacy/operators.cpp
  api/legacy/reports.cpp
  api/legacy/walls.cpp
  api/options.cpp
  api/particle_api.cpp
  api/simulation_api.cpp
  backend/cpu/pages.cpp
  commands/analysis.cpp
  commands/archive.cpp
  commands/compare.cpp
  commands/convert.cpp
  commands/regrid.cpp
  commands/stored_flow.cpp
  compat/build.cpp
  compat/check_formulas.cpp
  compat/configuration.cpp
  compat/families/compressible.cpp
  compat/families/custom.cpp
  compat/families/filtered.cpp
  compat/families/incompressible.cpp
  compat/families/incompressible_output.cpp
  compat/families/moist.cpp
  compat/families/penalised.cpp
  compat/families/planar.cpp
  compat/families/quantum.cpp
  compat/families/quantum_output.cpp
  compat/families/shallow_water.cpp
  compat/families/solvers.cpp
  compat/files/particle_output.cpp
  compat/files/rows.cpp
  compat/files/spectrum_kinds.cpp
  compat/files/stratification.cpp
  compat/fragment_values.cpp
  compat/fragments.cpp
  compat/input.cpp
  compat/key_table.cpp
  compat/keys.cpp
  compat/makefile.cpp
  compat/named_unknown.cpp
  compat/read_control.cpp
  compat/read_discretisation.cpp
  compat/read_formulas.cpp
  compat/read_particles.cpp
  compat/read_physics.cpp
  compat/read_recipes.cpp
  compat/read_records.cpp
  compat/read_unknowns.cpp
  compat/read_updates.cpp
  compat/read_walls.cpp
  compat/run_record.cpp
  compat/solvers.cpp
  compat/source_tree.cpp
  compat/toolchain/bridge_build.cpp
  compat/toolchain/driver_build.cpp
  compat/toolchain/fortran_text.cpp
  compat/toolchain/installation.cpp
  compat/toolchain/make_plan.cpp
  compat/toolchain/operator_choice.cpp
  compat/toolchain/plug_in.cpp
  compat/toolchain/process.cpp
  compat/toolchain/tree_copy.cpp
  formula/call.cpp
  formula/graph.cpp
  formula/interpreter.cpp
  formula/lowering.cpp
  formula/syntax.cpp
  formula/tape.cpp
  formula/tensor.cpp
  grid/chebyshev.cpp
  grid/continuation.cpp
  grid/continuation_fit.cpp
  grid/decomposition.cpp
  grid/grid.cpp
  io/checkpoint_file.cpp
  io/encoding.cpp
  io/fortran_format.cpp
  io/namelist.cpp
  io/netcdf_fields.cpp
  io/netcdf_file.cpp
  io/output_log.cpp
  io/particle_files.cpp
  io/raw_plausibility.cpp
  io/raw_reading.cpp
  io/raw_writing.cpp
  io/record_file.cpp
  io/run_files.cpp
  io/shared_file.cpp
  io/stored_basis.cpp
  io/stored_fields.cpp
  io/tables.cpp
  io/trajectories.cpp
  output/formula_values.cpp
  output/records/measurement.cpp
  output/records/record.cpp
  output/records/record_writer.cpp
  output/resolution.cpp
  output/series.cpp
  output/shells.cpp
  output/spectra.cpp
  output/statistics/blocks.cpp
  output/statistics/box.cpp
  output/statistics/budgets.cpp
  output/statistics/profiles.cpp
  output/statistics/quantities.cpp
  output/statistics/sample.cpp
  output/statistics/statistics.cpp
  particles/cohort.cpp
  particles/felt_fields.cpp
  particles/sampler.cpp
  particles/swarm.cpp
  problem/shapes/periodic_shapes.cpp
  problem/shapes/quantum_shapes.cpp
  problem/shapes/shapes.cpp
  problem/shapes/vortex_knot.cpp
  problem/shapes/wall_noise.cpp
  problem/state.cpp
  problem/systems/compressible.cpp
  problem/systems/filtered.cpp
  problem/systems/incompressible.cpp
  problem/systems/moist.cpp
  problem/systems/penalised.cpp
  problem/systems/planar.cpp
  problem/systems/quantum.cpp
  problem/systems/quantum_newton.cpp
  problem/systems/shallow_water.cpp
  problem/typed/names.cpp
  problem/typed/own_terms.cpp
  problem/typed/terms.cpp
  problem/typed/wall_values.cpp
  run/checkpoints.cpp
  run/coefficients.cpp
  run/disk_estimate.cpp
  run/equations_text.cpp
  run/field_maker.cpp
  run/field_owner.cpp
  run/forcing.cpp
  run/health.cpp
  run/named_view.cpp
  run/numbered_sets.cpp
  run/populations.cpp
  run/preflight.cpp
  run/presets.cpp
  run/progress.cpp
  run/record_keeper.cpp
  run/recorder.cpp
  run/run.cpp
  run/session.cpp
  run/simulation.cpp
  run/simulation_step.cpp
  run/statistics_keeper.cpp
  run/step_control.cpp
  run/suitability.cpp
  run/timeline.cpp
  stepping/engine.cpp
  stepping/error_control.cpp
  stepping/mean_flow.cpp
  stepping/multiplier.cpp
  stepping/pruning.cpp
  stepping/scheme.cpp
  stepping/stability.cpp
  stepping/stage_plan.cpp
  stepping/waves.cpp
  support/communicator.cpp
  support/files.cpp
  support/machine.cpp
  support/shared_memory.cpp
  support/text.cpp
  sweeps/exchange_layout.cpp
  sweeps/field_store.cpp
  sweeps/interpolation.cpp
  sweeps/moment_plan.cpp
  sweeps/pipeline.cpp
  sweeps/probing.cpp
  sweeps/redistribution.cpp
  sweeps/spline_guests.cpp)
# A folder's sources compile as one unit, in a third of the time, for the compiler and the linter.
set_target_properties(wraith_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
get_target_property(core_sources wraith_core SOURCES)
foreach(source ${core_sources})
  get_filename_component(folder ${source} DIRECTORY)
  string(REGEX REPLACE "/(legacy|cpu|shapes|files|records)$" "" folder ${folder})
  string(REPLACE "/" "_" folder ${folder})
  set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${folder})
endforeach()
# These run once, or on a few numbers, so their time is that of the compiler.
if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  set(units compat compat_families compat_toolchain formula particles problem_typed problem_systems run output_statistics api)
  list(TRANSFORM units REPLACE .+ ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/wraith_core.dir/Unity/unity_\\0_cxx.cxx)
  set_source_files_properties(${units} api/command_line.cpp commands/commands.cpp PROPERTIES COMPILE_OPTIONS -O1)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)  # which takes one such header at any level of optimisation
  target_precompile_headers(wraith_core PRIVATE <algorithm> <complex> <filesystem> <functional> <map>
    <memory> <numeric> <optional> <set> <variant> <vector> <fmt/format.h>)
  set_source_files_properties(${kernel_sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
endif()
set_source_files_properties(api/command_line.cpp grid/continuation_fit.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)  # their third-party headers are slow to compile
target_include_directories(wraith_core PUBLIC . api/include)
target_compile_definitions(wraith_core PUBLIC WRAITH_VERSION="${PROJECT_VERSION}")
target_link_libraries(wraith_core
  PUBLIC wraith_options MPI::MPI_CXX OpenMP::OpenMP_CXX wraith_fmt
  PRIVATE FFTW3::FFTW3 NetCDF::NetCDF ZLIB::ZLIB wraith_cli11 wraith_multiprecision
    ${CMAKE_DL_LIBS})

file(RELATIVE_PATH data_from_library /${CMAKE_INSTALL_LIBDIR} /${WRAITH_DATA_DIR})
target_compile_definitions(wraith_core PRIVATE
  WRAITH_DATA_FROM_LIBRARY="${data_from_library}")
include(FortranToolchain)
configure_file(compat/toolchain/configured.hpp.in compat/toolchain/configured.hpp @ONLY)
target_include_directories(wraith_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

add_library(wraith SHARED)
add_library(Wraith::wraith ALIAS wraith)
if(NOT SKBUILD)  # a wheel cannot hold the links between the names
  set_target_properties(wraith PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()
target_include_directories(wraith INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wraith PRIVATE $<BUILD_INTERFACE:wraith_core>)
if(WRAITH_CUDA)
  include(Cuda)
else()
  target_sources(wraith PRIVATE stepping/no_cuda_engine.cpp)
endif()

# For this project's own programs, which see the C++ behind the C interface.
add_library(wraith_headers INTERFACE)
target_include_directories(wraith_headers INTERFACE . api/include)
target_compile_definitions(wraith_headers INTERFACE WRAITH_VERSION="${PROJECT_VERSION}")
target_link_libraries(wraith_headers INTERFACE wraith_options MPI::MPI_CXX OpenMP::OpenMP_CXX wraith_fmt)

add_library(wraith_cli OBJECT commands/commands.cpp commands/main.cpp commands/plot.cpp)
target_link_libraries(wraith_cli PUBLIC wraith_headers)
add_executable(wraith_command)
set_target_properties(wraith_command PROPERTIES OUTPUT_NAME wraith)
target_link_libraries(wraith_command PRIVATE wraith_cli wraith)

add_library(wraith_compiler_cli OBJECT commands/compiler_main.cpp)
target_link_libraries(wraith_compiler_cli PUBLIC wraith_headers)
add_executable(wraith-fc)
target_link_libraries(wraith-fc PRIVATE wraith_compiler_cli wraith)
