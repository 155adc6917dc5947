cmake_minimum_required(VERSION 3.20)
project(Wraith VERSION 1.0.0 LANGUAGES C CXX
  DESCRIPTION "A pseudospectral turbulence solver that runs SPECTER's and GHOST's cases")

option(WRAITH_NATIVE "Use every instruction that this machine's processor has" ON)
option(WRAITH_CUDA "Build the CUDA back end" OFF)
option(WRAITH_FORTRAN "Build the Fortran module, if there is a Fortran compiler" ON)
option(WRAITH_TESTS "Build the tests, if GoogleTest is installed" ON)
option(WRAITH_FAKE_DEVICE "Test the CUDA back end on the host, which needs CUDA's headers" OFF)
option(WRAITH_FUZZ "Build the fuzzer of the input readers, which needs Clang" OFF)
option(WRAITH_WERROR "Treat warnings as errors" OFF)
set(WRAITH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Dependencies)
include(CompilerOptions)

# The build tree has the layout of an installation, so the same relative paths serve both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_BINDIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_LIBDIR})
set(WRAITH_DATA_DIR ${CMAKE_INSTALL_DATADIR}/wraith)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${WRAITH_DATA_DIR}/python)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/fortran_bridge/legacy
  ${PROJECT_BINARY_DIR}/${WRAITH_DATA_DIR}/bridge SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/python/wraith_plot
  ${PROJECT_BINARY_DIR}/${WRAITH_DATA_DIR}/python/wraith_plot SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/python/wraith
  ${PROJECT_BINARY_DIR}/${WRAITH_DATA_DIR}/python/wraith SYMBOLIC)

add_subdirectory(src/cpp)
if(WRAITH_HAS_FORTRAN)
  add_subdirectory(src/fortran_bridge)
endif()
if(WRAITH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(Installation)
