! SPECTER's grid, wavenumbers and continuation plans.

module grid
  use fprecision
  implicit none
  integer, parameter :: nx = NX_, ny = NY_, nz = NZ_
  integer, parameter :: Cx = 0, Cy = 0, Cz = CZ_, ox = 0, oy = 0, oz = OZ_
  real(GP) :: Lx = 0, Ly = 0, Lz = 0
  real(GP), allocatable :: x(:), y(:), z(:)
end module

module kes
  use fprecision
  implicit none
  real(GP) :: Dkx = 0, Dky = 0, Dkz = 0
  real(GP), allocatable :: kx(:), ky(:), kz(:), kk2(:, :, :), khom(:, :)
end module

module wraith_grid_context
  use wraith_contexts
  implicit none

  ! What kin = 2 means to energy, and kin = 0 to variance.
  integer, parameter :: second_derivative = double_curl_of, scalar_derivative = laplacian_of
  ! From the last plan for the grid of the module grid, which the operators work on.
  type(settings_type), save :: planned

contains

  type(c_ptr) function here()
    use grid, only: nx, ny, nz, Cz, oz, Lx, Ly, Lz

    planned%sizes = [nx, ny, nz]
    planned%continuation = Cz
    planned%wall_order = oz
    if (min(Lx, Ly, Lz) > 0) planned%box = [Lx, Ly, Lz]
    here = context_for(planned)
  end function

end module wraith_grid_context

module fcgram
  use fprecision
  use fftplans
#ifdef WRAITH_SPECTER_2020
  use grid, only: Cx, Cy, Cz, ox, oy, oz
#endif
  implicit none

  type FCCOORD
    integer :: N = 0, C = 0, d = 0
    real(GP) :: dx = 0
    double precision, allocatable :: dir(:, :), neu(:), neu2(:)
  end type

  type FCPLAN
    type(FCCOORD) :: x, y, z
    type(FFTPLAN) :: planrc, plancr
    character(100) :: tdir = ''
  end type

  integer :: hneu = -1, hrob = -1
  double precision :: neutime = 0, robtime = 0

contains

  subroutine fcgram_create_plan(plan, n, C, o, dx, tdir, flags)
    use commtypes, only: GC_COMPLEX, GC_2COMPLEX, MPI_DATATYPE_NULL
    use wraith_bindings
    type(FCPLAN), intent(out) :: plan
    integer, intent(in) :: n(3), C(3), o(3), flags
    real(GP), intent(in) :: dx(3)
    character(*), intent(in) :: tdir
    type(c_ptr), external :: wraith_plan_context
    integer :: outcome

    if (any(C(1:2) /= 0)) call wraith_legacy_fail(c_text('walls can stand only in z; set Cx and Cy to 0'))
    plan%x = FCCOORD(n(1), 0, 0, dx(1))
    plan%y = FCCOORD(n(2), 0, 0, dx(2))
    plan%z = FCCOORD(n(3), C(3), merge(o(3), 0, C(3) > 0), dx(3))
    plan%planrc = FFTPLAN(n(1), n(2), n(3))
    plan%plancr = plan%planrc
    plan%tdir = tdir
    allocate (plan%z%dir(plan%z%C, plan%z%d))
    call wraith_legacy_continuation(wraith_plan_context(plan), plan%z%dir)
    if (GC_2COMPLEX == MPI_DATATYPE_NULL) then
      call MPI_Type_contiguous(2, GC_COMPLEX, GC_2COMPLEX, outcome)
      call MPI_Type_commit(GC_2COMPLEX, outcome)
    end if
  end subroutine

  subroutine fcgram_destroy_plan(plan)
    use wraith_bindings
    type(FCPLAN), intent(out) :: plan

    call wraith_legacy_release()
  end subroutine

  ! The weights are one-sided differences, which need no table.
  subroutine load_neumann_tables(coordinate, tdir, derivative)
    use wraith_bindings
    type(FCCOORD), intent(inout) :: coordinate
    character(*), intent(in) :: tdir
    integer, intent(in) :: derivative
    double precision :: weights(coordinate%d)

    if (coordinate%d == 0 .or. all(derivative /= [1, 2])) return
    call wraith_legacy_reconstruction_weights(coordinate%d, derivative, dble(coordinate%dx), weights)
    if (derivative == 1) coordinate%neu = weights
    if (derivative == 2) coordinate%neu2 = weights
  end subroutine

  logical function is_neumann_loaded(coordinate, derivative)
    type(FCCOORD), intent(in) :: coordinate
    integer, intent(in) :: derivative

    is_neumann_loaded = merge(allocated(coordinate%neu), allocated(coordinate%neu2), derivative == 1)
  end function

  subroutine neumann_reconstruct(plan, mixed, wall, derivative)
    use wraith_bindings
    type(FCPLAN), intent(in) :: plan
    complex(GP) :: mixed(*)
    integer, intent(in) :: wall, derivative
    type(c_ptr), external :: wraith_plan_context

    call wraith_legacy_reconstruct(wraith_plan_context(plan), mixed, wall - 5, derivative)
  end subroutine

  subroutine robin_reconstruct(plan, mixed, wall, coefficient)
    use wraith_bindings
    type(FCPLAN), intent(in) :: plan
    complex(GP) :: mixed(*)
    integer, intent(in) :: wall
    real(GP), intent(in) :: coefficient(:, :)
    type(c_ptr), external :: wraith_plan_context

    call wraith_legacy_reconstruct(wraith_plan_context(plan), mixed, wall - 5, 1, dble(coefficient))
  end subroutine

end module fcgram

module fft
  use fcgram
  implicit none
  type(FCPLAN), save :: planfc
#ifdef WRAITH_PLUG_IN
  type(FCPLAN), save :: planrc, plancr  ! as fragments of the 2020 release call it
#elif defined(WRAITH_SPECTER_2020)
  type(FFTPLAN), save :: planrc, plancr
#endif
end module

! A plan for the module grid's sizes shares the operators' context; any other has its own.
function wraith_plan_context(plan) result(context)
  use wraith_grid_context
  use fcgram, only: FCPLAN
  use grid, only: nx, ny, nz, Cz, oz
  implicit none
  type(FCPLAN), intent(in) :: plan
  type(c_ptr) :: context
  type(settings_type) :: settings
  integer :: i

#ifdef WRAITH_SPECTER_2020
  ! That release passes plans of another type, which are all for the module grid.
  context = here()
  return
#endif
  settings%sizes = [plan%x%N, plan%y%N, plan%z%N]
  settings%continuation = plan%z%C
  settings%wall_order = plan%z%d
  settings%box = [plan%x%dx, plan%y%dx, plan%z%dx]*dble(settings%sizes)/(2*acos(-1d0))
  if (plan%y%N == 1) settings%box(2) = 1
  if (plan%z%C > 0) settings%box(3) = dble(plan%z%dx)*(plan%z%N - plan%z%C - 1)
  do i = 1, len_trim(plan%tdir)
    settings%tables(i) = plan%tdir(i:i)
  end do

  if (all([settings%sizes, plan%z%C, plan%z%d] == [nx, ny, nz, Cz, oz])) then
    planned = settings
    context = here()
  else
    context = context_for(settings)
  end if
end function
