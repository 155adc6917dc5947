! The operators that the fragments of the 2D code call.

subroutine derivk2(a, result, direction)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), result(*)
  integer, intent(in) :: direction

  call wraith_legacy_assign(here(), result, operand(gradient_of, a, component=2*direction - 1))
end subroutine

subroutine laplak2(a, result)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*), result(*)

  call wraith_legacy_assign(here(), result, operand(laplacian_of, a))
end subroutine

! The mean square of a itself (kin = 2), of its gradient (1) or of its Laplacian (0).
subroutine energy(a, result, kin)
  use wraith_grid_context
  implicit none
  complex(GP) :: a(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin
  type(operand_type) :: field

  field = operand(merge(itself, merge(gradient_of, laplacian_of, kin == 1), kin == 2), a)
  result = wraith_legacy_mean(here(), field, field, in_volume)
end subroutine

subroutine variance(a, result, kin)
  use fprecision
  implicit none
  complex(GP) :: a(*)
  double precision, intent(out) :: result
  integer, intent(in) :: kin

  call energy(a, result, merge(2, 1, kin == 1))
end subroutine
