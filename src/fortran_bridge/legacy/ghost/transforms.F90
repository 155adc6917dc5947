! What GHOST's layer 1 adds to the common modules: its transforms and MPI block types.

module offloading
  implicit none
  integer :: numdev = 0, hostdev = 0, targetdev = 0
  logical :: offload = .false.

contains

  ! Wraith does not offload a program's own loops, so it has no devices to report.
  subroutine init_offload(rank, devices, host, chosen)
    integer, intent(in) :: rank
    integer, intent(out) :: devices, host, chosen

    devices = 0
    host = 0
    chosen = 0
  end subroutine

end module

subroutine fftp3d_create_plan(plan, given, direction, flags)
  use fftplans
  use wraith_sizes
  implicit none
  type(FFTPLAN), intent(out) :: plan
  integer, intent(in) :: given(*), direction, flags
  integer :: sizes(3)

  sizes = sizes_of(given)
  plan = FFTPLAN(sizes(1), sizes(2), sizes(3))
end subroutine

subroutine fftp3d_destroy_plan(plan)
  use wraith_bindings
  use fftplans
  implicit none
  type(FFTPLAN), intent(out) :: plan

  call wraith_legacy_release()
end subroutine

subroutine fftp3d_real_to_complex(plan, values, spectral, communicator)
  use wraith_contexts
  use fftplans, only: FFTPLAN
  implicit none
  type(FFTPLAN), intent(in) :: plan
  real(GP) :: values(*)
  complex(GP) :: spectral(*)
  integer, intent(in) :: communicator

  call wraith_legacy_forward(context_for(settings_type(sizes=[plan%nx, plan%ny, plan%nz]), communicator), &
                             values, spectral, 0)
end subroutine

subroutine fftp3d_complex_to_real(plan, spectral, values, communicator)
  use wraith_contexts
  use fftplans, only: FFTPLAN
  implicit none
  type(FFTPLAN), intent(in) :: plan
  complex(GP) :: spectral(*)
  real(GP) :: values(*)
  integer, intent(in) :: communicator

  call wraith_legacy_backward(context_for(settings_type(sizes=[plan%nx, plan%ny, plan%nz]), communicator), &
                              spectral, values, 0)
end subroutine

! A committed MPI type for a block of an array whose indices start at (imin, jmin, kmin).
subroutine block3d(imin, imax, jmin, jmax, kmin, i1, i2, j1, j2, k1, k2, item, block)
  use commtypes
  implicit none
  integer, intent(in) :: imin, imax, jmin, jmax, kmin, i1, i2, j1, j2, k1, k2, item
  integer, intent(out) :: block
  integer :: lengths(3), outcome

  lengths = [i2 - i1, j2 - j1, k2 - k1] + 1
  if (any(lengths <= 0)) then
    call MPI_Type_contiguous(0, item, block, outcome)
  else
    call MPI_Type_create_subarray(3, [imax - imin, jmax - jmin, k2 - kmin] + 1, lengths, &
                                  [i1 - imin, j1 - jmin, k1 - kmin], MPI_ORDER_FORTRAN, item, block, outcome)
  end if
  call MPI_Type_commit(block, outcome)
end subroutine

! The types that transpose a complex array between slabs in z and slabs in kx.
subroutine fftp3d_create_block(given, ranks, rank, from_planes, from_columns)
  use commtypes
  use wraith_sizes
  implicit none
  integer, intent(in) :: given(*), ranks, rank
  integer, intent(out) :: from_planes(0:ranks - 1), from_columns(0:ranks - 1)
  integer :: sizes(3), other, stored, own_kx(2), own_z(2), kx(2), z(2)

  sizes = sizes_of(given)
  stored = sizes(1)/2 + 1
  call range(1, stored, ranks, rank, own_kx(1), own_kx(2))
  call range(1, sizes(3), ranks, rank, own_z(1), own_z(2))
  do other = 0, ranks - 1
    call range(1, stored, ranks, other, kx(1), kx(2))
    call range(1, sizes(3), ranks, other, z(1), z(2))
    call block3d(1, stored, 1, sizes(2), own_z(1), kx(1), kx(2), 1, sizes(2), own_z(1), own_z(2), &
                 GC_COMPLEX, from_planes(other))
    call block3d(own_kx(1), own_kx(2), 1, sizes(2), 1, own_kx(1), own_kx(2), 1, sizes(2), z(1), z(2), &
                 GC_COMPLEX, from_columns(other))
  end do
end subroutine
