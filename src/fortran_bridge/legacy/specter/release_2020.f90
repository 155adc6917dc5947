! The procedures that only SPECTER's 2020 release has, in terms of the later ones.

subroutine fftp3d_create_plan_rc(plan, sizes, points, orders, tdir, flags)
  use wraith_grid_context
  use fftplans, only: FFTPLAN
  use grid, only: Cx, Cy, Cz
  implicit none
  type(FFTPLAN), intent(out) :: plan
  integer, intent(in) :: sizes(3), points(3), orders(3), flags
  character(*), intent(in) :: tdir
  integer :: i

  if (any(points /= [Cx, Cy, Cz])) call wraith_legacy_fail(c_text('a plan must have the Cz of the module grid'))
  call fftp3d_create_plan_cr(plan, sizes, flags)
  planned%tables = c_null_char
  do i = 1, min(len_trim(tdir), size(planned%tables) - 1)
    planned%tables(i) = tdir(i:i)
  end do
end subroutine

subroutine fftp3d_create_plan_cr(plan, sizes, flags)
  use wraith_bindings
  use fftplans, only: FFTPLAN
  use grid, only: nx, ny, nz
  implicit none
  type(FFTPLAN), intent(out) :: plan
  integer, intent(in) :: sizes(3), flags

  if (any(sizes /= [nx, ny, nz])) then
    call wraith_legacy_fail(c_text('a plan must have the sizes of the module grid; to change grids, use wraith regrid'))
  end if
  plan = FFTPLAN(nx, ny, nz)
end subroutine

subroutine fftp3d_destroy_plan(plan)
  use wraith_bindings
  use fftplans, only: FFTPLAN
  implicit none
  type(FFTPLAN), intent(out) :: plan

  call wraith_legacy_release()
end subroutine

subroutine pressure(vx, vy, vz, potential)
  use boundary
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), potential(*)

  call sol_project(vx, vy, vz, potential, 1, 0, 0)
end subroutine

subroutine poisson(vx, vy, vz, potential)
  use boundary
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), potential(*)

  call poisson_inhomogeneous(vx, vy, vz, potential)
end subroutine

! The harmonic function with these slopes at the walls, and its z derivative.
subroutine laplace(bottom, top, values, slopes)
  use boundary
  use grid, only: ny, nz
  use mpivars, only: ista, iend
  implicit none
  complex(GP), intent(in) :: bottom(ny, ista:iend), top(ny, ista:iend)
  complex(GP), intent(out) :: values(nz, ny, ista:iend), slopes(nz, ny, ista:iend)
  complex(GP), allocatable :: both(:, :, :)

  allocate (both(2, ny, ista:iend))
  both(1, :, :) = bottom
  both(2, :, :) = top
  call laplace_z(both, values, slopes, 1, 1)
end subroutine

subroutine bouncheck(vx, vy, vz, slip_bottom, slip_top, normal_bottom, normal_top)
  use boundary
  use fft, only: planfc
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  double precision, intent(out) :: slip_bottom, slip_top, normal_bottom, normal_top

  call bouncheck_z(planfc, slip_bottom, slip_top, vx, vy)
  call bouncheck_z(planfc, normal_bottom, normal_top, vz)
end subroutine

subroutine diagnostic(vx, vy, vz, step, dt)
  use fprecision
  use mpivars, only: myrank
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  integer, intent(in) :: step
  real(GP), intent(in) :: dt
  double precision :: squares(5)
  integer :: unit

  call divergence(vx, vy, vz, squares(1))
  call bouncheck(vx, vy, vz, squares(2), squares(3), squares(4), squares(5))
  if (myrank /= 0) return
  open (newunit=unit, file='diagnostic.txt', position='append')
  write (unit, '(2ES13.6, 2ES25.17, 2ES13.6)') (step - 1)*dt, squares
  close (unit)
end subroutine
