# The sources under legacy/ are not built here: they are compiled for each grid, when it is known.
add_library(wraith_fortran SHARED wraith.f90)
add_library(Wraith::fortran ALIAS wraith_fortran)
set_target_properties(wraith_fortran PROPERTIES
  EXPORT_NAME fortran
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}
  Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_INCLUDEDIR})
target_include_directories(wraith_fortran INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_INCLUDEDIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wraith_fortran PRIVATE wraith $<BUILD_INTERFACE:wraith_options>)
