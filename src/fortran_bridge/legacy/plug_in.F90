! Gives a user's fragments the surroundings that they have inside upstream's main program. The
! included .inc files are written for each case by src/cpp/toolchain/plug_in.cpp. Every name that
! upstream does not have starts with wraith_.
module wraith_plug_in
  use fprecision
  use commtypes
  use mpivars
  use filefmt
  use iovar
  use iompi
  use grid
  use fft
  use var
  use kes
  use order
  use random
  use threads
  use gtimer
#if defined(LAHD_SOL) || defined(CAHD_SOL) || defined(LAMHD_SOL)
#define WRAITH_FILTERED_NORM
#else
  use dns
#endif
#ifdef WRAITH_SPECTER
  use boundary
#else
  use ali
  use boxsize
  use hall
  use hbar
  use newtmod
  use offloading
#endif
  implicit none

  include 'declarations.inc'
  character(100) :: idir, odir, tdir
  type(IOPLAN) :: planio

  real(GP) :: rmp1, rmp2, rmp3, rmq1, rmq2, rmq3
  double precision :: tmp1, tmp2, tmp3, tmq1, tmq2, tmq3
  complex(GP) :: cdump, cdumq, cdumr, jdump, jdumq, jdumr
  real(GP) :: rmp, rmq, rms, rmt, rm1, rm2, dump
  double precision :: tmp, tmq, tmpp, tmqq, tmr, tms, eps, epm
  integer :: i, j, k, ki, kj, kk, o
  integer :: idevice, iret, ncuda, ngcuda, ppn, ihcpu1, ihcpu2, ihomp1, ihomp2, ihwtm1, ihwtm2
  logical :: bbenchexist, wraith_is_open = .false.
#ifdef WRAITH_SPECTER
  type(BCPLAN) :: vplanbc, splanbc, bplanbc
  character(15) :: vbczsta, vbczend, sbczsta, sbczend, bbczsta, bbczend
  character(15), parameter :: wraith_no_wall = 'periodic'
  character(15) :: vbcxsta = wraith_no_wall, vbcxend = wraith_no_wall, vbcysta = wraith_no_wall, vbcyend = wraith_no_wall
  character(15) :: sbcxsta = wraith_no_wall, sbcxend = wraith_no_wall, sbcysta = wraith_no_wall, sbcyend = wraith_no_wall
  character(15) :: bbcxsta = wraith_no_wall, bbcxend = wraith_no_wall, bbcysta = wraith_no_wall, bbcyend = wraith_no_wall
#else
  real(GP) :: Faux1(10), Faux2(10)
  integer :: anis, pind = 0, timep = 0, pstep = 0, lgmult = 1
#if !defined(WRAITH_GHOST_1) && NX_ == NY_ && NY_ == NZ_
  ! GHOST 1's names, which its modules have if the makefile was of that version.
  integer :: n = NX_
  real(GP), allocatable :: ka(:), ka2(:, :, :)
#endif
#endif

contains

  include 'fragments.inc'

#ifdef WRAITH_FILTERED_NORM
  ! The mean of V.HV, where V is the vector (kin = 1) or its curl, and H = 1/(1 + width^2 k^2).
  subroutine aenergy(a, b, c, mean_square, width, kin)
    complex(GP), intent(in), dimension(nz, ny, ista:iend) :: a, b, c
    double precision, intent(out) :: mean_square
    real(GP), intent(in) :: width
    integer, intent(in) :: kin
    complex(GP), allocatable :: halfway(:, :, :, :)

    allocate (halfway(nz, ny, ista:iend, 3))
    halfway(:, :, :, 1) = a/sqrt(1 + width**2*kk2)
    halfway(:, :, :, 2) = b/sqrt(1 + width**2*kk2)
    halfway(:, :, :, 3) = c/sqrt(1 + width**2*kk2)
    call energy(halfway(:, :, :, 1), halfway(:, :, :, 2), halfway(:, :, :, 3), mean_square, kin)
  end subroutine

  subroutine normalize(a, b, c, amplitude, kin, communicator)
    complex(GP), dimension(nz, ny, ista:iend) :: a, b, c
    real(GP), intent(in) :: amplitude
    integer, intent(in) :: kin, communicator
    double precision :: mean_square

    call aenergy(a, b, c, mean_square, alpk, kin)
    call wraith_scale(amplitude/sqrt(mean_square), a)
    call wraith_scale(amplitude/sqrt(mean_square), b)
    call wraith_scale(amplitude/sqrt(mean_square), c)
  end subroutine
#endif

  subroutine wraith_take_values(wraith_values)
    double precision, intent(in) :: wraith_values(*)

    include 'take_values.inc'
  end subroutine

  subroutine wraith_give_values(wraith_values)
    double precision :: wraith_values(*)

    include 'give_values.inc'
  end subroutine

  character(100) function wraith_text(letters) result(text)
    use, intrinsic :: iso_c_binding
    character(kind=c_char), intent(in) :: letters(*)
    integer :: at

    text = ''
    do at = 1, len(text)
      if (letters(at) == c_null_char) exit
      text(at:at) = letters(at)
    end do
  end function

  ! The integer modes of a transform: 0, 1, ..., n/2 - 1, -n/2, ..., -1.
  function wraith_modes(points) result(modes)
    integer, intent(in) :: points
    real(GP) :: modes(points)
    integer :: at

    modes = [(merge(at, at - points, 2*at < points), at=0, points - 1)]
  end function

  subroutine wraith_fill_squares(squares, along_x, along_y, along_z)
    real(GP), intent(out) :: squares(nz, ny, ista:iend)
    real(GP), intent(in) :: along_x(nx), along_y(ny), along_z(nz)
    integer :: at_x, at_y

    do concurrent(at_x=ista:iend, at_y=1:ny)
      squares(:, at_y, at_x) = (along_x(at_x) + along_y(at_y)) + along_z
    end do
  end subroutine

#ifdef WRAITH_SPECTER
  subroutine wraith_set_up_grid(walls)
    integer, intent(in) :: walls(2, 3)
    real(GP) :: steps(3)
    integer :: at

    steps = 2*pi*[Lx/nx, Ly/ny, Lz/nz]
    if (Cz > 0) steps(3) = Lz/(nz - Cz - 1)
    x = [(steps(1)*at, at=0, nx - 1)]
    y = [(steps(2)*at, at=0, ny - 1)]
    z = [(steps(3)*at, at=0, nz - 1)]
    Dkx = 1/Lx
    Dky = 1/Ly
    Dkz = merge(2*pi/(steps(3)*nz), 1/Lz, Cz > 0)
    kx = Dkx*wraith_modes(nx)
    ky = Dky*wraith_modes(ny)
    kz = Dkz*wraith_modes(nz)
    allocate (kk2(nz, ny, ista:iend), khom(ny, ista:iend))
    call wraith_fill_squares(kk2, kx**2, ky**2, kz**2)
    khom(:, :) = sqrt(kk2(1, :, :))
    pkend = min(kend, nz - Cz)

    call io_init(myrank, [nx, ny, nz - Cz], ksta, kend, planio)
    call fcgram_create_plan(planfc, [nx, ny, nz], [Cx, Cy, Cz], [ox, oy, oz], steps, tdir, FFTW_MEASURE)
    planrc = planfc
    plancr = planfc
    call wraith_name_walls(walls(:, 1), 'noslip', 'freeslip', vbczsta, vbczend)
    call wraith_name_walls(walls(:, 2), 'constant', 'flux', sbczsta, sbczend)
    call wraith_name_walls(walls(:, 3), 'conducting', 'vacuum', bbczsta, bbczend)
    if (Cz == 0) return
    vplanbc = BCPLAN(bczsta=walls(1, 1), bczend=walls(2, 1))
    splanbc = BCPLAN(bczsta=walls(1, 2), bczend=walls(2, 2))
    bplanbc = BCPLAN(bczsta=walls(1, 3), bczend=walls(2, 3))
    call load_neumann_tables(planfc%z, tdir, 1)
    call load_neumann_tables(planfc%z, tdir, 2)
  end subroutine

  subroutine wraith_name_walls(kinds, first, second, bottom, top)
    integer, intent(in) :: kinds(2)
    character(*), intent(in) :: first, second
    character(15), intent(out) :: bottom, top
    character(15) :: names(0:1)

    names(0) = first
    names(1) = second
    if (Cz == 0) names = wraith_no_wall
    bottom = names(kinds(1))
    top = names(kinds(2))
  end subroutine

  ! What upstream's step reads besides the keys and the fields.
  function wraith_grid_state() result(state)
    double precision :: state(5)

    state = [dble(ord), sum(dble(kx)), sum(dble(ky)), sum(dble(kz)), dble(sum(kk2))]
  end function

  subroutine wraith_free_grid()
    deallocate (kk2, khom)
    call fcgram_destroy_plan(planfc)
  end subroutine
#else
  subroutine wraith_set_up_grid(walls)
    integer, intent(in) :: walls(2, 3)
    real(GP) :: weights(3), shells(3), below_first_shell

#ifdef WRAITH_PLANAR
    call range(1, n, nprocs, myrank, jsta, jend)
#endif
    anis = merge(0, 1, nx == ny .and. ny == nz)
#ifdef DEF_ARBSIZE_
    anis = 1
#endif
    Dkx = 1/Lx
    Dky = 1/Ly
    Dkz = 1/Lz
    shells = [nx, ny, nz]*[Dkx, Dky, Dkz]/Dkk  ! that the wavenumbers along each axis span
    nmax = floor(maxval(shells))
    nmaxperp = floor(maxval(shells(:2)))
    kmax = (1.0_GP/9)*merge(real(nx, GP)**2, 1.0_GP, anis == 0)
    below_first_shell = 0.1_GP/aint(maxval(shells))**2
    tiny = minval([below_first_shell, 1e-5_GP])
    tinyf = minval([below_first_shell, 1e-15_GP])
    weights = merge([1.0_GP, 1.0_GP, 1.0_GP], 1/real([nx, ny, nz], GP)**2, anis == 0)
    kx = Dkx*wraith_modes(nx)
    ky = Dky*wraith_modes(ny)
    kz = Dkz*wraith_modes(nz)
#if NX_ == NY_ && NY_ == NZ_
    ka = kx
#endif
    allocate (kn2(nz, ny, ista:iend), kk2(nz, ny, ista:iend))
    call wraith_fill_squares(kk2, kx**2, ky**2, kz**2)
    call wraith_fill_squares(kn2, weights(1)*wraith_modes(nx)**2, weights(2)*wraith_modes(ny)**2, &
                             weights(3)*wraith_modes(nz)**2)
#ifdef WRAITH_PLANAR
    kmax = (real(n, GP)/3)**2
    tiny = 1e-5_GP
    ka = kx
    allocate (ka2(n, ista:iend))
    ka2(:, :) = kk2(:, 1, :)
#endif

    call io_init(myrank, [nx, ny, nz], ksta, kend, planio)
    call fftp3d_create_plan(planrc, [nx, ny, nz], FFTW_REAL_TO_COMPLEX, FFTW_MEASURE)
    call fftp3d_create_plan(plancr, [nx, ny, nz], FFTW_COMPLEX_TO_REAL, FFTW_MEASURE)
  end subroutine

  function wraith_grid_state() result(state)
    double precision :: state(8)

    state = [dble(ord), sum(dble(kx)), sum(dble(ky)), sum(dble(kz)), dble(sum(kk2)), dble(sum(kn2)), dble(kmax), dble(tiny)]
  end function

  subroutine wraith_free_grid()
#if (NX_ == NY_ && NY_ == NZ_) || defined(WRAITH_PLANAR)
    if (allocated(ka2)) deallocate (ka2)
#endif
    deallocate (kn2, kk2)
    call fftp3d_destroy_plan(planrc)
  end subroutine
#endif

#if defined(GPE_SOL) || defined(RGPE_SOL) || defined(ARGL_SOL) || defined(RARGL_SOL)
  ! The product of two stored wavefunctions, one with vortices and one with thermal noise, starts
  ! a run at a finite temperature. A whole program has this routine from its own tree.
  subroutine combine(product_re, product_im, folder, number, plan)
    real(GP), intent(out), dimension(nx, ny, ksta:kend) :: product_re, product_im
    character(*), intent(in) :: folder, number
    type(IOPLAN), intent(in) :: plan
    complex(GP), allocatable :: z(:, :, :)
    character(4), parameter :: factors(2) = ['argl', 'sgle']
    integer :: factor

    allocate (z(nx, ny, ksta:kend), source=(1.0_GP, 0.0_GP))
    do factor = 1, size(factors)
      call io_read(1, folder, factors(factor)//'_re', number, plan, product_re)
      call io_read(1, folder, factors(factor)//'_im', number, plan, product_im)
      z = z*cmplx(product_re, product_im, GP)
    end do
    product_re = real(z)
    product_im = aimag(z)
  end subroutine
#endif

  ! Only the arrays that the fragments name are allocated, as zeros.
  subroutine wraith_plug_in_open(wraith_values, wraith_walls, wraith_idir, wraith_odir, wraith_tdir) bind(c)
    use, intrinsic :: iso_c_binding
    real(c_double), intent(in) :: wraith_values(*)
    integer(c_int), intent(in) :: wraith_walls(2, 3)
    character(kind=c_char), intent(in) :: wraith_idir(*), wraith_odir(*), wraith_tdir(*)

    call wraith_take_values(wraith_values)
    idir = wraith_text(wraith_idir)
    odir = wraith_text(wraith_odir)
    tdir = wraith_text(wraith_tdir)
    wraith_is_open = .true.
    call MPI_Comm_size(MPI_COMM_WORLD, nprocs, ierr)
    call MPI_Comm_rank(MPI_COMM_WORLD, myrank, ierr)
    call range(1, nx/2 + 1, nprocs, myrank, ista, iend)
    call range(1, nz, nprocs, myrank, ksta, kend)
    call wraith_set_up_grid(wraith_walls)
    include 'allocate.inc'
  end subroutine

  subroutine wraith_plug_in_close() bind(c)
    include 'deallocate.inc'
    call wraith_free_grid()
    wraith_is_open = .false.
  end subroutine

  function wraith_plug_in_is_open() result(wraith_answer) bind(c)
    use, intrinsic :: iso_c_binding
    integer(c_int) :: wraith_answer

    wraith_answer = merge(1, 0, wraith_is_open)
  end function

  function wraith_plug_in_field(wraith_name) result(wraith_address) bind(c)
    use, intrinsic :: iso_c_binding
    character(kind=c_char), intent(in) :: wraith_name(*)
    type(c_ptr) :: wraith_address

    wraith_address = c_null_ptr
    select case (wraith_text(wraith_name))
      include 'addresses.inc'
    end select
  end function

  ! Gives 1 if the fragment has changed the grid or odir, and else 0.
  function wraith_plug_in_run(wraith_file, wraith_values) result(wraith_changed) bind(c)
    use, intrinsic :: iso_c_binding
    character(kind=c_char), intent(in) :: wraith_file(*)
    real(c_double) :: wraith_values(*)
    integer(c_int) :: wraith_changed
    double precision, allocatable :: wraith_before(:)
    character(len(odir)) :: wraith_odir

    call wraith_take_values(wraith_values)
    write (ext, fmtext) mod(tind, 10**len(ext))
    wraith_before = wraith_grid_state()
    wraith_odir = odir
    select case (wraith_text(wraith_file))
      include 'dispatch.inc'
    end select
    wraith_changed = merge(1, 0, any(wraith_grid_state() /= wraith_before) .or. odir /= wraith_odir)
    call wraith_give_values(wraith_values)
    flush (6)
  end function

end module wraith_plug_in
