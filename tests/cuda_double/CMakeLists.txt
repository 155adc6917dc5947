# The library and the commands once more, with the real CUDA back end on a fake device.
find_package(CUDAToolkit REQUIRED)  # for its headers alone
find_path(WRAITH_THRUST_DIR thrust/for_each.h HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl
  REQUIRED)

# It is a library because fragments and whole programs link against whatever holds the solver.
add_library(wraith_fake_device SHARED cuda_aware_mpi.cpp cufft.cpp engine.cpp meter.cpp runtime.cpp)
target_link_options(wraith_fake_device PRIVATE LINKER:-Bsymbolic-functions)  # its own MPI calls come first
target_include_directories(wraith_fake_device BEFORE PRIVATE .)
target_include_directories(wraith_fake_device SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS} ${WRAITH_THRUST_DIR})
target_compile_definitions(wraith_fake_device PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_compile_options(wraith_fake_device PRIVATE -O1)  # it compiles for longer than it runs
target_link_libraries(wraith_fake_device PRIVATE wraith_core FFTW3::FFTW3)

add_executable(wraith-fake-device)
target_link_libraries(wraith-fake-device PRIVATE wraith_cli wraith_fake_device)
add_executable(wraith-fc-fake-device)
target_link_libraries(wraith-fc-fake-device PRIVATE wraith_compiler_cli wraith_fake_device)

if(TARGET GTest::gtest_main)
  add_executable(host_pointer_test host_pointer_test.cpp)
  target_include_directories(host_pointer_test BEFORE PRIVATE .)
  target_include_directories(host_pointer_test SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS} ${WRAITH_THRUST_DIR})
  target_compile_definitions(host_pointer_test PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_link_libraries(host_pointer_test PRIVATE wraith_headers wraith_fake_device GTest::gtest_main)
  add_test(NAME fake_device.host_pointers COMMAND host_pointer_test)
  set_tests_properties(fake_device.host_pointers PROPERTIES LABELS fake_device)
endif()

set(command WRAITH_TEST_COMMAND=$<TARGET_FILE:wraith-fake-device>)
add_system_test(fake_device.gpu gpu fake_device ${command})
add_system_test(fake_device.work device_work fake_device ${command})
add_system_test(fake_device.periodic periodic fake_device ${command} WRAITH_TEST_FLAGS=--device=cuda)
foreach(name channel chebyshev convection magnetic_walls)
  add_system_test(fake_device.${name} ${name} slow ${command} WRAITH_TEST_FLAGS=--device=cuda)
endforeach()
