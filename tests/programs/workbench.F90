! What the two programs that call every legacy routine share. They read fields from out/, and
! leave their results there or print them, for the tests to compare with exact values.
module workbench
  use fprecision
  use commtypes
  use mpivars
  use grid
  use fft
  use iovar
  implicit none

  character(100), parameter :: folder = 'out'
  type(IOPLAN) :: planio
  real(GP), allocatable :: values(:, :, :)
  complex(GP), allocatable, dimension(:, :, :) :: vx, vy, vz, ax, ay, az, th, pr, a, b, c

contains

  subroutine open_workbench(planes)
    integer, intent(in) :: planes

    call MPI_Init_thread(MPI_THREAD_FUNNELED, provided, ierr)
    call MPI_Comm_size(MPI_COMM_WORLD, nprocs, ierr)
    call MPI_Comm_rank(MPI_COMM_WORLD, myrank, ierr)
    call fftp3d_init_threads(ierr)
    call range(1, nx/2 + 1, nprocs, myrank, ista, iend)
    call range(1, nz, nprocs, myrank, ksta, kend)
    call io_init(myrank, [nx, ny, planes], ksta, min(kend, planes), planio)
    allocate (values(nx, ny, ksta:kend), source=0.0_GP)
    allocate (a(nz, ny, ista:iend), source=(0.0_GP, 0.0_GP))
    allocate (vx, vy, vz, ax, ay, az, th, pr, b, c, source=a)
  end subroutine

  subroutine load(name, field)
    character(*), intent(in) :: name
    complex(GP), intent(out) :: field(:, :, :)

    call io_read(1, folder, name, '0001', planio, values)
#ifdef WALLED
    call fftp3d_real_to_complex(planfc, values, field, MPI_COMM_WORLD)
#else
    call fftp3d_real_to_complex(planrc, values, field, MPI_COMM_WORLD)
#endif
  end subroutine

  subroutine load_all()
    call load('vx', vx)
    call load('vy', vy)
    call load('vz', vz)
    call load('ax', ax)
    call load('ay', ay)
    call load('az', az)
    call load('th', th)
  end subroutine

  subroutine store(name, field)
    character(*), intent(in) :: name
    complex(GP), intent(in) :: field(:, :, :)
    complex(GP), allocatable :: scaled(:, :, :)

    allocate (scaled, source=field/cmplx(nx*ny*nz, 0, GP))
#ifdef WALLED
    call fftp3d_complex_to_real(planfc, scaled, values, MPI_COMM_WORLD)
#else
    call fftp3d_complex_to_real(plancr, scaled, values, MPI_COMM_WORLD)
#endif
    call io_write(1, folder, name, '0002', planio, values)
  end subroutine

  subroutine store_vector(name)
    character(*), intent(in) :: name

    call store(name//'_x', a)
    call store(name//'_y', b)
    call store(name//'_z', c)
  end subroutine

  subroutine show(name, numbers)
    character(*), intent(in) :: name
    double precision, intent(in) :: numbers(:)

    if (myrank == 0) print '(a, " =", *(es25.16e3))', name, numbers
  end subroutine

  ! The routines that have the same name and meaning in both codes.
  subroutine call_shared_routines()
    use dns
    use gtimer
    use random
    double precision :: numbers(3)
    real(GP) :: maxima(3), parts(2)
    integer :: kin, seed, timer

    do kin = 0, 2
      call energy(vx, vy, vz, numbers(kin + 1), kin)
      call maxabs(vx, vy, vz, maxima(kin + 1), kin)
    end do
    call show('energy', numbers)
    call show('maxabs', dble(maxima))
    call helicity(vx, vy, vz, numbers(1))
    call product(vx, th, numbers(2))
    call cross(vx, vy, vz, ax, ay, az, numbers(3), 1)
    call show('helicity_product_cross', numbers)
    call variance(th, numbers(1), 0)
    call variance(th, numbers(2), 1)
    call cross(vx, vy, vz, ax, ay, az, numbers(3), 0)
    call show('variances_cross', numbers)
    call pscheck(th, vx, 3, 0.25_GP)
    a = vx
    b = vy
    c = vz
    call normalize(a, b, c, 3.0_GP, 1, MPI_COMM_WORLD)
    call store_vector('normalize')

    seed = 1000
    numbers(1) = dble(randu(seed))
    numbers(2) = dble(randn(seed))
    call randn_cmplx(parts(1), parts(2), seed)
    call show('random', [numbers(1:2), dble(parts)])
    call prandom_seed(seed)
    call prandom_number(parts(1))
    if (parts(1) < 0 .or. parts(1) >= 1) error stop 'prandom_number'

#ifdef WALLED
    call GTStart(timer, GT_WTIME)
#else
    call GTInitHandle(timer, GT_WTIME)
    call GTStart(timer)
#endif
    call load_all()
    call GTAcc(timer)
    call GTStop(timer)
    if (GTValidHandle(timer) /= 0) error stop 'GTValidHandle'
    if (GTGetTime(timer) <= 0) error stop 'GTGetTime'
    call GTReset(timer)
    if (GTGetTime(timer) > 0) error stop 'GTReset'
    call GTFree(timer)
  end subroutine

end module workbench
