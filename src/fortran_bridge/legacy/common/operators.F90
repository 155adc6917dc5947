! The operators that both codes have. GHOST's names end in 3.

#ifdef WRAITH_GHOST
#define derivk derivk3
#define laplak laplak3
#define curlk rotor3
#define gradre gradre3
#define prodre prodre3
#define vector vector3
#endif

subroutine wraith_scale(factor, a)
  use wraith_grid_context
  implicit none
  double precision, intent(in) :: factor
  complex(GP) :: a(*)

  call wraith_legacy_assign(here(), a, operand(itself, a, factor=factor))
end subroutine

! A user's own version of a reduction need give its result only on rank 0, as upstream's do.
subroutine wraith_take_from_root(value)
  use commtypes
  implicit none
  double precision, intent(inout) :: value
  integer :: outcome

  call MPI_Bcast(value, 1, MPI_DOUBLE_PRECISION, 0, MPI_COMM_WORLD, outcome)
end subroutine

subroutine derivk(a, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), result(*)
  integer, intent(in) :: direction

  call wraith_legacy_assign(here(), result, operand(gradient_of, a, component=direction))
end subroutine

subroutine laplak(a, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), result(*)

  call wraith_legacy_assign(here(), result, operand(laplacian_of, a))
end subroutine

! One component of a curl from the vector's other two, in the order x, y, z.
subroutine curlk(first, second, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: first(*), second(*), result(*)
  integer, intent(in) :: direction

  select case (direction)
  case (1)
    call wraith_legacy_assign(here(), result, operand(curl_of, b=first, c=second, component=1))
  case (2)
    call wraith_legacy_assign(here(), result, operand(curl_of, a=first, c=second, component=2))
  case default
    call wraith_legacy_assign(here(), result, operand(curl_of, a=first, b=second, component=3))
  end select
end subroutine

subroutine gradre(vx, vy, vz, x, y, z)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), x(*), y(*), z(*)

  call wraith_legacy_advect(here(), operand(itself, vx, vy, vz), operand(itself, vx, vy, vz), &
                            operand(itself, x, y, z))
end subroutine

subroutine prodre(vx, vy, vz, x, y, z)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), x(*), y(*), z(*)

  call wraith_legacy_cross(here(), operand(curl_of, vx, vy, vz), operand(itself, vx, vy, vz), &
                           operand(itself, x, y, z))
end subroutine

subroutine vector(vx, vy, vz, wx, wy, wz, x, y, z)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*), x(*), y(*), z(*)

  call wraith_legacy_cross(here(), operand(itself, vx, vy, vz), operand(itself, wx, wy, wz), &
                           operand(itself, x, y, z))
end subroutine

subroutine energy(vx, vy, vz, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin
  type(operand_type) :: field

  field = operand(merge(itself, merge(curl_of, second_derivative, kin == 0), kin == 1), vx, vy, vz)
  result = wraith_legacy_mean(here(), field, field, in_volume)
end subroutine

subroutine helicity(vx, vy, vz, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  double precision, intent(out) :: result

  result = wraith_legacy_mean(here(), operand(itself, vx, vy, vz), operand(curl_of, vx, vy, vz), in_volume)
end subroutine

subroutine maxabs(vx, vy, vz, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  real(GP), intent(out) :: result
  integer, intent(in) :: kin
  integer :: operation

  operation = merge(curl_of, merge(laplacian_of, itself, kin == 1), kin == 0)
  result = real(wraith_legacy_maximum(here(), operand(operation, vx, vy, vz)), GP)
end subroutine

subroutine variance(a, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin
  type(operand_type) :: field

  field = operand(merge(itself, scalar_derivative, kin == 1), a)
  result = wraith_legacy_mean(here(), field, field, in_volume)
end subroutine

subroutine product(a, b, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), b(*)
  double precision, intent(out) :: result

  result = wraith_legacy_mean(here(), operand(itself, a), operand(itself, b), in_volume)
end subroutine

subroutine pscheck(theta, source, step, dt)
  use wraith_grid_context
  implicit none
  complex(GP) :: theta(*), source(*)
  integer, intent(in) :: step
  real(GP), intent(in) :: dt

  call wraith_legacy_write_scalars(here(), operand(itself, theta), operand(itself, source), dble((step - 1)*dt))
end subroutine
