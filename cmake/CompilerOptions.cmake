include(CheckCXXCompilerFlag)

# Only the kernels gain from -O3, and the rest compiles much faster without it.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# What every target of this project compiles with.
add_library(wraith_options INTERFACE)
target_compile_features(wraith_options INTERFACE cxx_std_17)
target_compile_options(wraith_options INTERFACE
  $<$<COMPILE_LANGUAGE:C,CXX,Fortran>:-Wall -Wextra $<$<BOOL:${WRAITH_WERROR}>:-Werror>>
  # The 2/3 rule and the spectra's bins must round as upstream's do.
  $<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off>)
if(WRAITH_SANITIZE)
  target_compile_options(wraith_options INTERFACE
    $<$<COMPILE_LANGUAGE:C,CXX>:-fsanitize=${WRAITH_SANITIZE} -fno-sanitize-recover=all>)
  target_link_options(wraith_options INTERFACE -fsanitize=${WRAITH_SANITIZE})
endif()

# What the sources that hold kernels add. They must all agree on the width of a pack.
set(WRAITH_KERNEL_FLAGS -ffp-contract=fast -fno-math-errno)
if(CMAKE_BUILD_TYPE STREQUAL Release)
  list(APPEND WRAITH_KERNEL_FLAGS -O3)
endif()
if(WRAITH_NATIVE)
  foreach(flag -march=native -mcpu=native)
    string(MAKE_C_IDENTIFIER WRAITH_HAS${flag} known)
    check_cxx_compiler_flag(${flag} ${known})
    if(${known})
      list(APPEND WRAITH_KERNEL_FLAGS ${flag})
      break()
    endif()
  endforeach()
endif()
