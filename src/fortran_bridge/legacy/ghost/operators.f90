! The operators, time series and profiles that only GHOST has, or that it defines in its own way.

subroutine advect3(vx, vy, vz, a, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), a(*), result(*)

  call wraith_legacy_advect(here(), operand(itself, vx, vy, vz, factor=-1d0), operand(itself, a), &
                            operand(itself, result))
end subroutine

subroutine gauge3(vx, vy, vz, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), result(*)
  integer, intent(in) :: direction

  call wraith_legacy_assign(here(), result, operand(solenoidal_part_of, vx, vy, vz, direction))
end subroutine

subroutine nonlhd3(vx, vy, vz, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), result(*)
  integer, intent(in) :: direction

  call wraith_legacy_assign(here(), result, operand(solenoidal_part_of, vx, vy, vz, direction, -1d0))
end subroutine

subroutine nonlin3(vx, vy, vz, wx, wy, wz, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*), result(*)
  integer, intent(in) :: direction

  call wraith_legacy_assign(here(), result, operand(solenoidal_part_of, wx, wy, wz, direction), &
                            operand(solenoidal_part_of, vx, vy, vz, direction, -1d0))
end subroutine

subroutine phaseshift(a, factor)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*)
  complex(GP), intent(in) :: factor

  call wraith_legacy_shift_phase(here(), a, dble(real(factor)), dble(aimag(factor)))
end subroutine

! One component of the rate of strain, if asked for only within a band of |k| and times nx ny nz.
subroutine Strain(vx, vy, vz, row, column, truncates, lowest, highest, scales, work, result)
  use wraith_grid_context
  use grid
  use kes, only: kk2
  use mpivars, only: ista, iend
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), work(*), result(nz, ny, ista:iend)
  integer, intent(in) :: row, column, truncates, scales
  real(GP), intent(in) :: lowest, highest
  type(operand_type) :: gradients(3), along_column, along_row
  double precision :: half

  if (min(row, column) < 1 .or. max(row, column) > 3) then
    call wraith_legacy_fail(c_text('Strain takes a row and a column from 1 to 3'))
  end if
  half = merge(0.5d0*nx*ny*nz, 0.5d0, scales > 0)
  gradients = [operand(gradient_of, vx, factor=half), operand(gradient_of, vy, factor=half), &
               operand(gradient_of, vz, factor=half)]
  along_column = gradients(row)
  along_column%component = column
  along_row = gradients(column)
  along_row%component = row
  call wraith_legacy_assign(here(), result, along_column, along_row)
  if (truncates > 0) where (kk2 < lowest**2 .or. kk2 > highest**2) result = 0
end subroutine

subroutine cross(vx, vy, vz, wx, wy, wz, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin

  result = merge(1, -1, kin == 1)*wraith_legacy_mean(here(), operand(merge(itself, laplacian_of, kin == 1), vx, vy, vz), &
                                                     operand(itself, wx, wy, wz), in_volume)
end subroutine

subroutine hdcheck(vx, vy, vz, fx, fy, fz, step, dt, with_helicity, with_divergence)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), fx(*), fy(*), fz(*)
  integer, intent(in) :: step, with_helicity, with_divergence
  real(GP), intent(in) :: dt

  call wraith_legacy_write_balance(here(), operand(itself, vx, vy, vz), operand(itself, fx, fy, fz), &
                                   dble((step - 1)*dt), with_helicity, with_divergence)
end subroutine

subroutine mhdcheck(vx, vy, vz, ax, ay, az, step, dt, with_helicity, with_cross, with_divergence)
  use wraith_grid_context
  use hall, only: ep
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), ax(*), ay(*), az(*)
  integer, intent(in) :: step, with_helicity, with_cross, with_divergence
  real(GP), intent(in) :: dt

  call wraith_legacy_write_magnetic(here(), operand(itself, vx, vy, vz), operand(itself, ax, ay, az), &
                                    dble((step - 1)*dt), with_helicity, with_cross, with_divergence, dble(ep))
end subroutine

subroutine mpscheck2(first, first_source, second, second_source, step, dt)
  use wraith_grid_context
  implicit none
  complex(GP) :: first(*), first_source(*), second(*), second_source(*)
  integer, intent(in) :: step
  real(GP), intent(in) :: dt

  call wraith_legacy_write_scalars(here(), operand(itself, first, second), &
                                   operand(itself, first_source, second_source), dble((step - 1)*dt))
end subroutine

subroutine mpscheck3(first, first_source, second, second_source, third, third_source, step, dt)
  use wraith_grid_context
  implicit none
  complex(GP) :: first(*), first_source(*), second(*), second_source(*), third(*), third_source(*)
  integer, intent(in) :: step
  real(GP), intent(in) :: dt

  call wraith_legacy_write_scalars(here(), operand(itself, first, second, third), &
                                   operand(itself, first_source, second_source, third_source), dble((step - 1)*dt))
end subroutine

subroutine tbouss(vx, vy, vz, theta, step, dt, rotation, frequency)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), theta(*)
  integer, intent(in) :: step
  real(GP), intent(in) :: dt, rotation, frequency

  call wraith_legacy_write_stratified(here(), operand(itself, vx, vy, vz), operand(itself, theta), &
                                      dble((step - 1)*dt), dble(rotation), dble(frequency))
end subroutine

subroutine havgcomp(profile, vx, vy, vz, theta, rotation, frequency, which)
  use wraith_grid_context
  implicit none
  double precision :: profile(*)
  complex(GP) :: vx(*), vy(*), vz(*), theta(*)
  real(GP), intent(in) :: rotation, frequency
  integer, intent(in) :: which

  call wraith_legacy_stratified_profile(here(), operand(itself, vx, vy, vz), operand(itself, theta), &
                                        dble(rotation), dble(frequency), which, values=profile)
end subroutine

subroutine havgwrite(which, prefix, number, vx, vy, vz, theta, rotation, frequency)
  use wraith_grid_context
  implicit none
  integer, intent(in) :: which
  character(*), intent(in) :: prefix, number
  complex(GP) :: vx(*), vy(*), vz(*), theta(*)
  real(GP), intent(in) :: rotation, frequency

  call wraith_legacy_stratified_profile(here(), operand(itself, vx, vy, vz), operand(itself, theta), dble(rotation), &
                                        dble(frequency), which, path=c_text(trim(prefix)//'.'//trim(number)//'.txt'))
end subroutine

subroutine difucx(a, b, number)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), b(*)
  character(*), intent(in) :: number

  call wraith_legacy_write_profiles(here(), operand(itself, a, b), 0, c_text('profilex.'//number//'.txt'))
end subroutine

subroutine difucz(a, b, number)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), b(*)
  character(*), intent(in) :: number

  call wraith_legacy_write_profiles(here(), operand(itself, a, b), 2, c_text('profilez.'//number//'.txt'))
end subroutine

subroutine write_fourier(a, name, number, folder)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: name, number, folder

  call wraith_legacy_write_mode_planes(here(), operand(itself, a), c_text(trim(folder)//'/'//name), c_text(number))
end subroutine
