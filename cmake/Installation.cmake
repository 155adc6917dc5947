# Every path in an installation is relative, so it can be moved as a whole.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Wraith)
file(RELATIVE_PATH library_from_command /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
set(origin $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
set_target_properties(wraith_command wraith-fc PROPERTIES INSTALL_RPATH ${origin}/${library_from_command})
set_target_properties(wraith PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS wraith_command wraith-fc)
install(TARGETS wraith EXPORT WraithTargets)
install(FILES src/cpp/api/include/wraith.h TYPE INCLUDE)
install(DIRECTORY src/fortran_bridge/legacy/ DESTINATION ${WRAITH_DATA_DIR}/bridge)
install(DIRECTORY src/python/wraith_plot src/python/wraith DESTINATION ${WRAITH_DATA_DIR}/python
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY legacy_inputs examples DESTINATION ${WRAITH_DATA_DIR})
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

set(pkg_config_names wraith)
if(WRAITH_HAS_FORTRAN)
  set_target_properties(wraith_fortran PROPERTIES INSTALL_RPATH ${origin})
  install(TARGETS wraith_fortran EXPORT WraithTargets)
  install(FILES ${PROJECT_BINARY_DIR}/${CMAKE_INSTALL_INCLUDEDIR}/wraith.mod TYPE INCLUDE)
  # A module file suits one compiler only; users of another compile the source.
  install(FILES src/fortran_bridge/wraith.f90 DESTINATION ${WRAITH_DATA_DIR})
  list(APPEND pkg_config_names wraith_fortran)
endif()

install(EXPORT WraithTargets NAMESPACE Wraith:: DESTINATION ${package_dir})
write_basic_package_version_file(WraithConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/WraithConfig.cmake ${PROJECT_BINARY_DIR}/WraithConfigVersion.cmake
  DESTINATION ${package_dir})

file(RELATIVE_PATH prefix_from_pkg_config /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
foreach(library ${pkg_config_names})
  configure_file(cmake/wraith.pc.in ${library}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${library}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_NAME wraith)
set(CPACK_PACKAGE_CONTACT "The Wraith maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "gfortran, mpi-default-dev, libfftw3-dev, python3-matplotlib, python3-xarray, python3-netcdf4")
include(CPack)
