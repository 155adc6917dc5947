! The modules under the transforms and the I/O, by upstream's names. Like upstream's they export
! all that they import, and old programs count on that; they must export nothing more.

module fprecision
  implicit none
#ifdef GSINGLE_PRECISION
  integer, parameter :: GP = kind(1.0)
#else
  integer, parameter :: GP = kind(1d0)
#endif
end module

module commtypes
  implicit none
  include 'mpif.h'
#ifdef GSINGLE_PRECISION
  integer :: GC_REAL = MPI_REAL, GC_COMPLEX = MPI_COMPLEX
#else
  integer :: GC_REAL = MPI_DOUBLE_PRECISION, GC_COMPLEX = MPI_DOUBLE_COMPLEX
#endif
#ifdef WRAITH_SPECTER
#ifdef GSINGLE_PRECISION
  integer :: GC_2REAL = MPI_2REAL
#else
  integer :: GC_2REAL = MPI_2DOUBLE_PRECISION
#endif
  ! Standard MPI has no pair of complex numbers, so the first plan makes one.
  integer :: GC_2COMPLEX = MPI_DATATYPE_NULL
#endif
end module

module mpivars
  implicit none
  integer :: ista = 1, iend = 0, jsta = 1, jend = 0, ksta = 1, kend = 0
  integer :: nprocs = 1, myrank = 0, provided = 0, ierr = 0
#ifdef WRAITH_SPECTER
  integer :: pkend = 0
#endif
end module

module threads
  !$ use omp_lib
  implicit none
  integer :: nth = 1
end module

module fftplans
  use fprecision
  implicit none
  include 'fftw3.f'
  integer, parameter :: ikind = 8, csize = 32, nstrip = 1
  integer, parameter :: FFTW_REAL_TO_COMPLEX = -1, FFTW_COMPLEX_TO_REAL = 1
  integer :: hcom = -1, hfft = -1, hmem = -1, htra = -1, htot = -1
  double precision :: comtime = 0, ffttime = 0, tratime = 0, tottime = 0
#ifdef WRAITH_SPECTER
  integer :: hcont = -1
  double precision :: conttime = 0
#endif

  ! Only the sizes mean anything; the rest is there so that old code compiles.
  type FFTPLAN
    integer :: nx = 0, ny = 0, nz = 0
    integer(ikind) :: planr = 0, planc = 0
    complex(GP), pointer :: ccarr(:, :, :) => null(), carr(:, :, :) => null()
    real(GP), pointer :: rarr(:, :, :) => null()
    integer, pointer :: itype1(:) => null(), itype2(:) => null()
  end type
end module

module iovar
  implicit none
  type IOPLAN
    integer :: nx, ny, nz, ksta, kend
    integer :: iotype = 0, iocomm = 0
    character(3) :: node = ''
  end type
  integer :: iswap = 0, oswap = 0
#ifdef WRAITH_POSIX
  character(6) :: fmtnod = '(i3.3)'
#endif
end module

module iompi
  use commtypes
  implicit none
  integer :: ioerr = 0, bmangle = 1, ihopen = -1, ihread = -1, ihwrite = -1
  integer(MPI_OFFSET_KIND) :: disp = 0
end module

module wraith_sizes
  implicit none

contains

  ! GHOST 1 and the 2D code pass one size where later versions pass three.
  pure function sizes_of(given) result(sizes)
    integer, intent(in) :: given(*)
    integer :: sizes(3)

#if defined(WRAITH_PLANAR)
    sizes = [given(1), 1, given(1)]
#elif defined(WRAITH_GHOST_1)
    sizes = given(1)
#else
    sizes = given(:3)
#endif
  end function

end module

! Finds the C++ context for some settings, completing them from the build and the program's slabs.
module wraith_contexts
  use wraith_bindings
  use fprecision
  implicit none
  integer, parameter :: real_bytes = storage_size(1.0_GP)/8

contains

  type(c_ptr) function context_for(partial, communicator) result(context)
    use commtypes, only: MPI_COMM_WORLD
    use fftplans
    use mpivars
    type(settings_type), intent(in) :: partial
    integer, intent(in), optional :: communicator
    type(settings_type) :: settings
    real(c_double) :: seconds(5)

    settings = partial
#ifdef WRAITH_PLANAR
    settings%bounds = [ista, iend, jsta, jend]
#else
    settings%bounds = [ista, iend, ksta, kend]
#endif
    settings%real_bytes = real_bytes
    settings%communicator = MPI_COMM_WORLD
    if (present(communicator)) settings%communicator = communicator
#ifdef WRAITH_GHOST
    settings%dialect = 1
#endif
#ifdef WRAITH_CUDA
    settings%device = 1
#endif
#ifdef WRAITH_PLUG_IN
    settings%quiet = 1
#endif
    context = wraith_legacy_context(settings)

    call wraith_legacy_take_seconds(context, seconds)
    ffttime = ffttime + seconds(1)
    tratime = tratime + seconds(2)
    comtime = comtime + seconds(3)
    tottime = tottime + seconds(5)
#ifdef WRAITH_SPECTER
    conttime = conttime + seconds(4)
#endif
  end function

end module
