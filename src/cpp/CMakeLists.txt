set(kernel_sources
  backend/cpu/fftw_transform.cpp
  backend/cpu/planner.cpp
  backend/cpu/stockham_transform.cpp
  physics/cpu_engine_double.cpp
  physics/cpu_engine_single.cpp)
set_source_files_properties(${kernel_sources} particles/sampler.cpp
  PROPERTIES COMPILE_OPTIONS "${WRAITH_KERNEL_FLAGS}")

# Everything but the choice of GPU back end, which the tests replace with a double.
add_library(wraith_core OBJECT
  ${kernel_sources}
  analysis/quantities.cpp
  analysis/resolution.cpp
  analysis/sampling.cpp
  analysis/series.cpp
  analysis/spectra.cpp
  analysis/spectrum_kinds.cpp
  analysis/statistics.cpp
  analysis/stratification.cpp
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
  config/build.cpp
  config/configuration.cpp
  config/encoding.cpp
  config/input.cpp
  config/makefile.cpp
  config/namelist.cpp
  config/read_control.cpp
  config/read_discretisation.cpp
  config/read_particles.cpp
  config/read_physics.cpp
  config/read_recipes.cpp
  config/read_updates.cpp
  config/read_walls.cpp
  config/solvers.cpp
  config/source_tree.cpp
  config/unknown.cpp
  io/checkpoint_file.cpp
  io/fortran_format.cpp
  io/netcdf_fields.cpp
  io/netcdf_file.cpp
  io/particle_files.cpp
  io/raw_plausibility.cpp
  io/raw_reading.cpp
  io/raw_writing.cpp
  io/run_files.cpp
  io/shared_file.cpp
  io/stored_fields.cpp
  io/tables.cpp
  particles/motion.cpp
  particles/sampler.cpp
  particles/swarm.cpp
  physics/engine.cpp
  physics/mean_flow.cpp
  physics/periodic_shapes.cpp
  physics/quantum_shapes.cpp
  physics/shapes.cpp
  physics/stability.cpp
  physics/stage_plan.cpp
  physics/state.cpp
  physics/systems/compressible.cpp
  physics/systems/filtered.cpp
  physics/systems/incompressible.cpp
  physics/systems/incompressible_output.cpp
  physics/systems/moist.cpp
  physics/systems/penalised.cpp
  physics/systems/planar_stream.cpp
  physics/systems/quantum.cpp
  physics/systems/quantum_newton.cpp
  physics/systems/quantum_output.cpp
  physics/systems/shallow_water.cpp
  physics/systems/solvers.cpp
  physics/vortex_knot.cpp
  physics/wall_noise.cpp
  physics/waves.cpp
  run/archive.cpp
  run/checkpoints.cpp
  run/compare.cpp
  run/convert.cpp
  run/forcing.cpp
  run/fragment_values.cpp
  run/fragments.cpp
  run/particle_output.cpp
  run/preflight.cpp
  run/progress.cpp
  run/pruning.cpp
  run/recorder.cpp
  run/regrid.cpp
  run/run.cpp
  run/session.cpp
  run/simulation.cpp
  run/simulation_checks.cpp
  run/simulation_economy.cpp
  run/simulation_fields.cpp
  run/simulation_forcing.cpp
  run/simulation_particles.cpp
  run/simulation_start.cpp
  run/step_control.cpp
  run/stored_statistics.cpp
  run/timeline.cpp
  spectral/continuation.cpp
  spectral/continuation_fit.cpp
  spectral/decomposition.cpp
  spectral/evaluation_plan.cpp
  spectral/exchange_layout.cpp
  spectral/expression.cpp
  spectral/field_store.cpp
  spectral/grid.cpp
  spectral/interpolation.cpp
  spectral/pipeline.cpp
  spectral/plane_plan.cpp
  spectral/product_passes.cpp
  spectral/redistribution.cpp
  support/communicator.cpp
  support/files.cpp
  support/machine.cpp
  support/shared_memory.cpp
  support/text.cpp
  toolchain/bridge_build.cpp
  toolchain/driver_build.cpp
  toolchain/fortran_text.cpp
  toolchain/installation.cpp
  toolchain/make_plan.cpp
  toolchain/operator_choice.cpp
  toolchain/plug_in.cpp
  toolchain/process.cpp)
# A folder's sources compile as one unit, in a third of the time, for the compiler and the linter.
set_target_properties(wraith_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
get_target_property(core_sources wraith_core SOURCES)
foreach(source ${core_sources})
  get_filename_component(folder ${source} DIRECTORY)
  string(REGEX REPLACE "/(legacy|cpu)$" "" folder ${folder})
  string(REPLACE "/" "_" folder ${folder})
  set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${folder})
endforeach()
set_source_files_properties(api/command_line.cpp spectral/continuation_fit.cpp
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
configure_file(toolchain/configured.hpp.in toolchain/configured.hpp @ONLY)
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
  target_sources(wraith PRIVATE physics/no_cuda_engine.cpp)
endif()

# For this project's own programs, which see the C++ behind the C interface.
add_library(wraith_headers INTERFACE)
target_include_directories(wraith_headers INTERFACE . api/include)
target_compile_definitions(wraith_headers INTERFACE WRAITH_VERSION="${PROJECT_VERSION}")
target_link_libraries(wraith_headers INTERFACE wraith_options MPI::MPI_CXX OpenMP::OpenMP_CXX wraith_fmt)

add_library(wraith_cli OBJECT cli/commands.cpp cli/main.cpp cli/plot.cpp)
target_link_libraries(wraith_cli PUBLIC wraith_headers)
add_executable(wraith_command)
set_target_properties(wraith_command PROPERTIES OUTPUT_NAME wraith)
target_link_libraries(wraith_command PRIVATE wraith_cli wraith)

add_library(wraith_compiler_cli OBJECT cli/compiler_main.cpp)
target_link_libraries(wraith_compiler_cli PUBLIC wraith_headers)
add_executable(wraith-fc)
target_link_libraries(wraith-fc PRIVATE wraith_compiler_cli wraith)
