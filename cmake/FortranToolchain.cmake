# How Wraith calls the Fortran compiler at run time, for fragments and whole programs. The results
# fill in src/cpp/compat/toolchain/configured.hpp.in.
include(CheckLinkerFlag)

set(fortran_command ${MPI_Fortran_COMPILER})
if(WRAITH_HAS_FORTRAN)
  find_package(OpenMP QUIET COMPONENTS Fortran)
  # MPI's wrapper may call another compiler than the chosen one, which then gets MPI's flags itself.
  execute_process(COMMAND ${MPI_Fortran_COMPILER} --version OUTPUT_VARIABLE wrapped ERROR_QUIET)
  execute_process(COMMAND ${CMAKE_Fortran_COMPILER} --version OUTPUT_VARIABLE chosen ERROR_QUIET)
  if(NOT MPI_Fortran_COMPILER OR NOT wrapped STREQUAL chosen OR DEFINED ENV{OMPI_FC}
      OR DEFINED ENV{MPICH_FC})
    set(fortran_command ${CMAKE_Fortran_COMPILER})
    list(TRANSFORM MPI_Fortran_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE fortran_mpi_includes)
    set(fortran_mpi_libraries ${MPI_Fortran_LIBRARIES})
  endif()
endif()
list(JOIN CMAKE_SHARED_LIBRARY_CREATE_Fortran_FLAGS " " fortran_shared)

# Sets `result` to the first of the remaining arguments that the linker accepts, if any.
function(wraith_linker_flag result)
  foreach(flag ${ARGN})
    string(MAKE_C_IDENTIFIER WRAITH_LINKS${flag} known)
    check_linker_flag(C ${flag} ${known})
    if(${known})
      set(${result} ${flag} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()
wraith_linker_flag(link_first_definition -Wl,--allow-multiple-definition)
wraith_linker_flag(link_no_undefined -Wl,--no-undefined)
wraith_linker_flag(link_own_symbols -Wl,-Bsymbolic)
