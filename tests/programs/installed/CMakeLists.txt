# A user's project, which the tests build against an installed Wraith.
cmake_minimum_required(VERSION 3.20)
project(ShearWave LANGUAGES C Fortran)
find_package(Wraith 1.0 REQUIRED)
find_package(MPI REQUIRED)

add_executable(in_c shear_wave.c)
target_link_libraries(in_c PRIVATE Wraith::wraith m)
add_executable(in_fortran shear_wave.f90)
target_link_libraries(in_fortran PRIVATE Wraith::fortran MPI::MPI_Fortran)
