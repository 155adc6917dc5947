# Labels: unit, system, fake_device; gpu needs a GPU; slow is outside the default set.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_pml=ob1  # one node needs no search for a network, which takes longer than most tests
  OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive)
set(test_environment ${mpi_environment} WRAITH_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache)

find_package(GTest CONFIG QUIET)
if(TARGET GTest::gmock)
  add_subdirectory(unit)
else()
  message(STATUS "Building without the unit tests, which need GoogleTest and GoogleMock")
endif()
if(WRAITH_FUZZ)
  add_subdirectory(fuzz)
endif()

foreach(candidate python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import pytest, matplotlib, netCDF4, xarray"
    RESULT_VARIABLE lacks_modules OUTPUT_QUIET ERROR_QUIET)
  if(NOT WRAITH_TEST_PYTHON AND NOT lacks_modules)
    set(WRAITH_TEST_PYTHON ${candidate} CACHE STRING "The Python that runs the system tests")
  endif()
endforeach()
if(NOT WRAITH_TEST_PYTHON)
  message(STATUS "No system tests: they need Python with pytest, matplotlib, netCDF4 and xarray")
  return()
endif()

# Runs system/test_<file>.py. Further arguments set its environment.
function(add_system_test name file label)
  add_test(NAME ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    COMMAND ${CMAKE_COMMAND} -E env ${test_environment} ${ARGN}
      WRAITH_TEST_BUILD=${PROJECT_BINARY_DIR} WRAITH_TEST_MPIEXEC=${MPIEXEC_EXECUTABLE}
      WRAITH_TEST_FORTRAN=${CMAKE_Fortran_COMPILER} WRAITH_TEST_FORTRAN_ID=${CMAKE_Fortran_COMPILER_ID}
      ${WRAITH_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider tests/system/test_${file}.py)
  set_tests_properties(${name} PROPERTIES LABELS ${label})
endfunction()

foreach(name budgets channel chebyshev checkpoints combinations compare compressible convection failures formats
    formulas keys magnetic_walls manual newest_format one_past parallel particles periodic plots python python_hazards records refusals
    safe_files statistics step_control stored_fields terms tools two_dimensions workflow)
  add_system_test(${name} ${name} system)
endforeach()
set(fortran_tests chebyshev_workflow fragments further_solvers planar phase_shift quantum ghost_bridge installation
  old_releases outside_programs schemes source_tree specter_bridge tree_build updates)
if(WRAITH_HAS_FORTRAN)
  foreach(name ${fortran_tests})
    add_system_test(${name} ${name} system)
  endforeach()
else()
  list(JOIN fortran_tests ", " names)
  message(STATUS "Without a Fortran compiler, these tests are left out: ${names}")
endif()
add_system_test(large_files large_files slow)
add_system_test(from_git from_git slow)
add_system_test(wheel wheel slow)
add_system_test(python_sanitized python_sanitized slow)
add_system_test(two_hosts two_hosts slow)

add_system_test(gpu gpu gpu WRAITH_TEST_NEEDS_GPU=1)
set_tests_properties(gpu PROPERTIES SKIP_RETURN_CODE 77)
if(WRAITH_FAKE_DEVICE)
  add_subdirectory(cuda_double)
endif()
