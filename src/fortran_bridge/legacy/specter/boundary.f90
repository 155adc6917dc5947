! SPECTER's wall conditions. The arrays are those of the module grid, whatever plan is passed.
module boundary
  use fprecision
  implicit none

  ! -1 is periodic. At a wall: noslip 0, freeslip 1; constant 0, flux 1; conducting 0, vacuum 1.
  type BCPLAN
    integer :: bcxsta = -1, bcxend = -1, bcysta = -1, bcyend = -1, bczsta = -1, bczend = -1
  end type

contains

  subroutine setup_bc(this, planfc, bckind, field, vplan)
    use wraith_bindings
    use fcgram
    type(BCPLAN), intent(out) :: this
    type(FCPLAN), intent(inout) :: planfc
    character(*), intent(in) :: bckind(6), field
    type(BCPLAN), intent(in), optional :: vplan
    integer :: unknown

    unknown = index('vsb', trim(field)) - 1
    if (unknown < 0) call wraith_legacy_fail(c_text('setup_bc takes the field v, s or b, and not '//field))
    if (planfc%z%C == 0) return
    this%bczsta = wraith_legacy_wall_kind(unknown, c_text(bckind(5)))
    this%bczend = wraith_legacy_wall_kind(unknown, c_text(bckind(6)))
    if (unknown /= for_potential) return
    call load_neumann_tables(planfc%z, planfc%tdir, 1)
    call load_neumann_tables(planfc%z, planfc%tdir, 2)
  end subroutine

  subroutine v_imposebc_and_project(planbc, planfc, vx, vy, vz, pr, rki, v_zsta, v_zend)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    use order
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: vx(*), vy(*), vz(*), pr(*)
    integer, intent(in), optional :: rki
    real(GP), intent(in), optional :: v_zsta(2), v_zend(2)
    double precision :: velocities(4)
    integer :: stage

    velocities = 0
    stage = 0
    if (present(v_zsta)) velocities(1:2) = v_zsta
    if (present(v_zend)) velocities(3:4) = v_zend
    if (present(rki)) stage = rki
    call wraith_legacy_constrain(here(), for_velocity, [planbc%bczsta, planbc%bczend], &
                                 operand(itself, vx, vy, vz), pr, velocities, stage, ord)
  end subroutine

  subroutine s_imposebc(planbc, planfc, th)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: th(*)

    call wraith_legacy_constrain(here(), for_scalar, [planbc%bczsta, planbc%bczend], operand(itself, th), th, [0d0], 0, 0)
  end subroutine

  subroutine a_imposebc_and_project(planbc, planfc, ax, ay, az, ph)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: ax(*), ay(*), az(*), ph(*)

    call wraith_legacy_constrain(here(), for_potential, [planbc%bczsta, planbc%bczend], &
                                 operand(itself, ax, ay, az), ph, [0d0], 0, 0)
  end subroutine

  subroutine vdiagnostic(planbc, planfc, a, b, c, t, dt)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: a(*), b(*), c(*)
    integer, intent(in) :: t
    real(GP), intent(in) :: dt

    call wraith_legacy_write_walls(here(), for_velocity, [planbc%bczsta, planbc%bczend], operand(itself, a, b, c), &
                                   dble((t - 1)*dt))
  end subroutine

  subroutine sdiagnostic(planbc, planfc, a, t, dt)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: a(*)
    integer, intent(in) :: t
    real(GP), intent(in) :: dt

    call wraith_legacy_write_walls(here(), for_scalar, [planbc%bczsta, planbc%bczend], operand(itself, a), dble((t - 1)*dt))
  end subroutine

  subroutine bdiagnostic(planbc, planfc, a, b, c, t, dt)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP), target :: a(*), b(*), c(*)
    integer, intent(in) :: t
    real(GP), intent(in) :: dt

    call wraith_legacy_write_walls(here(), for_potential, [planbc%bczsta, planbc%bczend], operand(itself, a, b, c), &
                                   dble((t - 1)*dt))
  end subroutine

  ! With bctarget = 1 the normal component vanishes at the walls. With 0 it is the potential, or at
  ! a wall of kind 2 its Robin combination.
  subroutine sol_project(a, b, c, d, bctarget, bczsta, bczend)
    use wraith_grid_context
    complex(GP), target :: a(*), b(*), c(*), d(*)
    integer, intent(in) :: bctarget, bczsta, bczend
    integer :: kinds(2)

    kinds = [bczsta, bczend]
    call wraith_legacy_project(here(), operand(itself, a, b, c), d, merge(1 - bctarget, kinds, kinds == 0))
  end subroutine

  subroutine poisson_inhomogeneous(a, b, c, d)
    use wraith_grid_context
    complex(GP), target :: a(*), b(*), c(*), d(*)

    call wraith_legacy_assign(here(), d, operand(potential_of, a, b, c))
  end subroutine

  ! At each wall bc gives the value (kind 0), the slope (1) or the Robin combination (2).
  subroutine laplace_z(bc, a, b, bczsta, bczend)
    use wraith_grid_context
    use grid, only: ny, nz, Cz
    use mpivars, only: ista, iend
    complex(GP), intent(in) :: bc(2, ny, ista:iend)
    complex(GP), intent(out) :: a(nz, ny, ista:iend), b(nz, ny, ista:iend)
    integer, intent(in) :: bczsta, bczend
    integer :: kinds(2)

    kinds = [bczsta, bczend]
    a([1, nz - Cz], :, :) = bc
    call wraith_legacy_solve_laplace(here(), a, b, merge(kinds, 1 - kinds, kinds == 2))
  end subroutine

  subroutine bouncheck_z(planfc, bot, top, a, b)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(FCPLAN), intent(in) :: planfc
    double precision, intent(out) :: bot, top
    complex(GP), target :: a(*)
    complex(GP), target, optional :: b(*)
    type(operand_type) :: field

    field = operand(itself, a, b)
    bot = wraith_legacy_mean(here(), field, field, at_bottom)
    top = wraith_legacy_mean(here(), field, field, at_top)
  end subroutine

  ! Unlike the bare transform, this leaves the scale of a mixed array.
  recursive subroutine goto_domain_w_boundaries(planbc, planfc, a, b, c)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP) :: a(*)
    complex(GP), optional :: b(*), c(*)

    if (planbc%bczsta < 0) return
    call wraith_legacy_transform_z(here(), a, 1)
    call wraith_scale(1d0/planfc%z%N, a)
    if (present(b)) call goto_domain_w_boundaries(planbc, planfc, b)
    if (present(c)) call goto_domain_w_boundaries(planbc, planfc, c)
  end subroutine

  subroutine goto_3d_fourier(planbc, planfc, a, b, c)
    use wraith_grid_context
    use fcgram, only: FCPLAN
    type(BCPLAN), intent(in) :: planbc
    type(FCPLAN), intent(in) :: planfc
    complex(GP) :: a(*)
    complex(GP), optional :: b(*), c(*)

    if (planbc%bczsta < 0) return
    call wraith_legacy_transform_z(here(), a, 0)
    if (present(b)) call wraith_legacy_transform_z(here(), b, 0)
    if (present(c)) call wraith_legacy_transform_z(here(), c, 0)
  end subroutine

end module boundary
