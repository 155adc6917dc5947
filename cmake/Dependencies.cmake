include(CheckLanguage)

set(WRAITH_HAS_FORTRAN OFF)
if(WRAITH_FORTRAN)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
    set(WRAITH_HAS_FORTRAN ON)
  endif()
endif()

# Finds a library, or names the packages that have it. Further arguments go to find_package.
macro(wraith_require name debian_package fedora_package)
  find_package(${name} ${ARGN})
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "Wraith needs ${name}. Install ${debian_package} (Debian, Ubuntu) or "
      "${fedora_package} (Fedora, RHEL), load your cluster's module, or set ${name}_ROOT.")
  endif()
endmacro()

set(MPI_CXX_SKIP_MPICXX ON)
wraith_require(MPI mpi-default-dev openmpi-devel 3.0 COMPONENTS C CXX)
if(WRAITH_HAS_FORTRAN)
  find_package(MPI COMPONENTS Fortran)
endif()
if(NOT MPI_Fortran_FOUND)
  set(WRAITH_HAS_FORTRAN OFF)
endif()
if(NOT WRAITH_HAS_FORTRAN)
  message(STATUS "Building without the Fortran module")
endif()

wraith_require(OpenMP libomp-dev libomp-devel COMPONENTS CXX)
wraith_require(FFTW3 libfftw3-dev fftw-devel)
wraith_require(NetCDF libnetcdf-dev netcdf-devel)
wraith_require(ZLIB zlib1g-dev zlib-devel 1.2.9)
include(HeaderLibraries)

if(WRAITH_CUDA)
  if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
    set(CMAKE_CUDA_ARCHITECTURES 80)  # code for the A100, and PTX for all that came after it
  endif()
  enable_language(CUDA)
  find_package(CUDAToolkit 12.0 REQUIRED)  # the first whose Thrust has par_nosync
endif()
