! The transforms of the 2D code. Its arrays are those of a 3D grid with one point in y.

subroutine fftp2d_create_plan(plan, n, direction, flags)
  use fftplans
  implicit none
  type(FFTPLAN), intent(out) :: plan
  integer, intent(in) :: n, direction, flags

  call fftp3d_create_plan(plan, [n], direction, flags)
end subroutine

subroutine fftp2d_destroy_plan(plan)
  use fftplans
  implicit none
  type(FFTPLAN), intent(out) :: plan

  call fftp3d_destroy_plan(plan)
end subroutine

subroutine fftp2d_real_to_complex(plan, values, spectral, communicator)
  use fftplans
  implicit none
  type(FFTPLAN), intent(in) :: plan
  real(GP) :: values(*)
  complex(GP) :: spectral(*)
  integer, intent(in) :: communicator

  call fftp3d_real_to_complex(plan, values, spectral, communicator)
end subroutine

subroutine fftp2d_complex_to_real(plan, spectral, values, communicator)
  use fftplans
  implicit none
  type(FFTPLAN), intent(in) :: plan
  complex(GP) :: spectral(*)
  real(GP) :: values(*)
  integer, intent(in) :: communicator

  call fftp3d_complex_to_real(plan, spectral, values, communicator)
end subroutine
