include(CheckCXXCompilerFlag)

# Only the kernels gain from -O3, and the rest compiles much faster without it.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# What every target of this project compiles with.
add_library(wraith_options INTERFACE)
target_compile_features(wraith_options INTERFACE cxx_std_17)
set(warnings -Wall -Wextra $<$<BOOL:${WRAITH_WERROR}>:-Werror>)
target_compile_options(wraith_options INTERFACE
  "$<$<COMPILE_LANGUAGE:C,CXX>:${warnings}>"
  "$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:${warnings}>"
  $<$<AND:$<COMPILE_LANG_AND_ID:Fortran,LLVMFlang>,$<BOOL:${WRAITH_WERROR}>>:-Werror>)

# Appends to the list `result` the first of the remaining arguments that the compiler accepts.
function(wraith_append_flag result)
  foreach(flag ${ARGN})
    string(MAKE_C_IDENTIFIER WRAITH_HAS${flag} known)
    check_cxx_compiler_flag(${flag} ${known})
    if(${known})
      set(${result} ${${result}} ${flag} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# These follow the user's flags, and so override them. Fast math, which is the default of Intel's
# compiler, assumes that nothing blows up. The 2/3 rule and the spectra's bins must also round as
# upstream's do, without fused multiply-add.
wraith_append_flag(arithmetic -fp-model=precise -fno-fast-math -Kieee)
wraith_append_flag(arithmetic -ffp-contract=off -Mnofma)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang|IntelLLVM")
  wraith_append_flag(arithmetic -Wno-overriding-option -Wno-overriding-t-option)
endif()
target_compile_options(wraith_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${arithmetic}>")
if(WRAITH_SANITIZE)
  target_compile_options(wraith_options INTERFACE
    $<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=${WRAITH_SANITIZE} -fno-sanitize-recover=all>)
  target_link_options(wraith_options INTERFACE -fsanitize=${WRAITH_SANITIZE})
endif()

# What the sources that hold kernels add. They must all agree on the width of a pack.
wraith_append_flag(WRAITH_KERNEL_FLAGS -ffp-contract=fast -Mfma)
wraith_append_flag(WRAITH_KERNEL_FLAGS -fno-math-errno)
if(CMAKE_BUILD_TYPE STREQUAL Release)
  wraith_append_flag(WRAITH_KERNEL_FLAGS -O3)
endif()
if(WRAITH_NATIVE)
  wraith_append_flag(WRAITH_KERNEL_FLAGS -march=native -mcpu=native)
endif()
