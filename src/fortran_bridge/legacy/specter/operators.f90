! The operators that only SPECTER has, or that it defines in its own way.

subroutine advect(vx, vy, vz, a, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), a(*), result(*)

  call wraith_legacy_advect(here(), operand(itself, vx, vy, vz), operand(itself, a), operand(itself, result))
end subroutine

subroutine fc_filter(a)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*)

  call wraith_legacy_assign(here(), a, operand(filter_of, a))
end subroutine

subroutine cross(vx, vy, vz, wx, wy, wz, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin
  integer :: operation

  operation = merge(itself, curl_of, kin == 1)
  result = wraith_legacy_mean(here(), operand(operation, vx, vy, vz), operand(operation, wx, wy, wz), in_volume)
end subroutine

subroutine divergence(vx, vy, vz, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  double precision, intent(out) :: result
  type(operand_type) :: field

  field = operand(divergence_of, vx, vy, vz)
  result = wraith_legacy_mean(here(), field, field, in_volume)
end subroutine

subroutine normvec(vx, vy, vz, wanted, kin)
  use fprecision
  use dns
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  real(GP), intent(in) :: wanted
  integer, intent(in) :: kin

  call normalize(vx, vy, vz, sqrt(wanted), kin, 0)
end subroutine

subroutine normsca(a, wanted, kin)
  use fprecision
  implicit none
  complex(GP) :: a(*)
  real(GP), intent(in) :: wanted
  integer, intent(in) :: kin
  double precision :: mean_square

  call variance(a, mean_square, kin)
  call wraith_take_from_root(mean_square)
  call wraith_scale(sqrt(wanted/mean_square), a)
end subroutine

subroutine hdcheck(vx, vy, vz, fx, fy, fz, step, dt, with_helicity)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), fx(*), fy(*), fz(*)
  integer, intent(in) :: step, with_helicity
  real(GP), intent(in) :: dt

  call wraith_legacy_write_balance(here(), operand(itself, vx, vy, vz), operand(itself, fx, fy, fz), &
                                   dble((step - 1)*dt), with_helicity, 0)
end subroutine

subroutine mhdcheck(vx, vy, vz, ax, ay, az, step, dt, with_helicity, with_cross)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), ax(*), ay(*), az(*)
  integer, intent(in) :: step, with_helicity, with_cross
  real(GP), intent(in) :: dt

  call wraith_legacy_write_magnetic(here(), operand(itself, vx, vy, vz), operand(itself, ax, ay, az), &
                                    dble((step - 1)*dt), with_helicity, merge(1, 0, with_cross == 1), 0, 0d0)
end subroutine
