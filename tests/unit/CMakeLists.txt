add_executable(unit_tests main.cpp configuration_test.cpp continuation_test.cpp
  decomposition_test.cpp exchange_layout_test.cpp pack_test.cpp fortran_format_test.cpp interface_test.cpp machine_test.cpp
  namelist_test.cpp evaluation_test.cpp product_passes_test.cpp pruning_test.cpp source_tree_test.cpp
  transform_test.cpp)
# Users' files rely on what gfortran accepts beyond the standard, so only its reader is an oracle.
if(WRAITH_HAS_FORTRAN AND CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  target_sources(unit_tests PRIVATE namelist_oracle_test.cpp namelist_oracle.f90)
endif()
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
# The tests of the transforms must agree with the kernels on the width of a pack.
target_compile_options(unit_tests PRIVATE $<$<COMPILE_LANGUAGE:CXX>:${WRAITH_KERNEL_FLAGS} -O0>)
target_link_libraries(unit_tests PRIVATE wraith wraith_headers GTest::gmock)

add_test(NAME unit COMMAND unit_tests)
add_test(NAME unit_on_3_ranks
  COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:unit_tests>
    --gtest_filter=*Evaluation*:Interface.*:Pruning.*:Continuation.*)
set_tests_properties(unit unit_on_3_ranks PROPERTIES LABELS unit ENVIRONMENT "${test_environment}")

# The check for values that are not finite must hold even if a wrapper forces fast math.
add_executable(fast_math_test fast_math_test.cpp)
set_target_properties(fast_math_test PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_include_directories(fast_math_test PRIVATE ${PROJECT_SOURCE_DIR}/src/cpp)
wraith_append_flag(fast_math -ffast-math -fp-model=fast)
target_compile_options(fast_math_test PRIVATE ${fast_math})
add_test(NAME fast_math COMMAND fast_math_test)
set_tests_properties(fast_math PROPERTIES LABELS unit)
