# fmt, CLI11 and Boost.Multiprecision are small enough to fetch, and few clusters have modules for
# them. An installed copy is used where there is one. Defines wraith_fmt, wraith_cli11 and
# wraith_multiprecision.
include(FetchContent)

# Adds the headers of one commit to `target`. SOURCE_SUBDIR keeps the library's own project out.
function(wraith_fetch_headers target name repository commit)
  string(TOUPPER ${name} variable)
  message(STATUS "Fetching ${name}, which is not installed. Without a network, unpack "
    "${repository} and name its folder in FETCHCONTENT_SOURCE_DIR_${variable}")
  FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${commit} SOURCE_SUBDIR include)
  FetchContent_MakeAvailable(${name})
  target_include_directories(${target} SYSTEM INTERFACE ${${name}_SOURCE_DIR}/include)
endfunction()

add_library(wraith_fmt INTERFACE)
find_package(fmt 8 CONFIG QUIET)
if(fmt_FOUND)
  # A static fmt is seldom position-independent, so it could not go into libwraith.so.
  get_target_property(kind fmt::fmt TYPE)
  target_link_libraries(wraith_fmt INTERFACE
    $<IF:$<STREQUAL:${kind},SHARED_LIBRARY>,fmt::fmt,fmt::fmt-header-only>)
else()
  wraith_fetch_headers(wraith_fmt fmt https://github.com/fmtlib/fmt.git
    1be298e1bd68957e4cd352e1f676f00e07dcfb57)  # 12.2.0
  target_compile_definitions(wraith_fmt INTERFACE FMT_HEADER_ONLY)
endif()

add_library(wraith_cli11 INTERFACE)
find_package(CLI11 2.1 CONFIG QUIET)
if(CLI11_FOUND)
  target_link_libraries(wraith_cli11 INTERFACE CLI11::CLI11)
else()
  wraith_fetch_headers(wraith_cli11 cli11 https://github.com/CLIUtils/CLI11.git
    37bb6edc5317e99af72ef48405e65d9ca5218861)  # 2.6.2
endif()

# Boost's CMake files come only with its compiled libraries, so look for the header itself.
add_library(wraith_multiprecision INTERFACE)
find_path(Boost_INCLUDE_DIR boost/multiprecision/cpp_bin_float.hpp PATH_SUFFIXES include
  HINTS ${Boost_ROOT} ${BOOST_ROOT} ENV Boost_ROOT ENV BOOST_ROOT)
if(Boost_INCLUDE_DIR)
  target_include_directories(wraith_multiprecision SYSTEM INTERFACE ${Boost_INCLUDE_DIR})
else()
  wraith_fetch_headers(wraith_multiprecision boost_config https://github.com/boostorg/config.git
    bf8c8bd7960cd8505210838f86bd28fb4fb71071)  # 1.89.0
  wraith_fetch_headers(wraith_multiprecision boost_multiprecision
    https://github.com/boostorg/multiprecision.git
    e0c112538ff1e903594d039f2eb97e0057737e5d)  # 1.89.0
  target_compile_definitions(wraith_multiprecision INTERFACE BOOST_MP_STANDALONE)
endif()
