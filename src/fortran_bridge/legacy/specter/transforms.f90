! SPECTER's transforms. Its operators all work on MPI_COMM_WORLD, and so do these.

subroutine fftp3d_real_to_complex(plan, values, spectral, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  real(GP) :: values(*)
  complex(GP) :: spectral(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_forward(wraith_plan_context(plan), values, spectral, 0)
end subroutine

subroutine fftp2d_real_to_complex_xy(plan, values, mixed, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  real(GP) :: values(*)
  complex(GP) :: mixed(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_forward(wraith_plan_context(plan), values, mixed, 1)
end subroutine

subroutine fftp3d_complex_to_real(plan, spectral, values, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  complex(GP) :: spectral(*)
  real(GP) :: values(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_backward(wraith_plan_context(plan), spectral, values, 0)
end subroutine

subroutine fftp2d_complex_to_real_xy(plan, mixed, values, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  complex(GP) :: mixed(*)
  real(GP) :: values(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_backward(wraith_plan_context(plan), mixed, values, 1)
end subroutine

subroutine fftp1d_real_to_complex_z(plan, columns, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  complex(GP) :: columns(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_transform_z(wraith_plan_context(plan), columns, 0)
end subroutine

subroutine fftp1d_complex_to_real_z(plan, columns, communicator)
  use wraith_bindings
  use fcgram
  implicit none
  type(FCPLAN), intent(in) :: plan
  complex(GP) :: columns(*)
  integer, intent(in) :: communicator
  type(c_ptr), external :: wraith_plan_context

  call wraith_legacy_transform_z(wraith_plan_context(plan), columns, 1)
end subroutine
