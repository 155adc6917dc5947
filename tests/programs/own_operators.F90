! A GHOST 1 program with a module grid of its own, so that it gets only layer 1. It stores the
! derivative along z of a field.
module grid
  implicit none
  integer :: n = N_
end module

program own_operators
  use commtypes
  use fftplans
  use grid
  use iovar
  use mpivars
  implicit none
  type(FFTPLAN) :: forward, backward
  type(IOPLAN) :: files
  real(GP), allocatable :: values(:, :, :)
  complex(GP), allocatable :: modes(:, :, :)
  character(100) :: folder = 'out'
  integer :: k

  call MPI_Init(ierr)
  call MPI_Comm_size(MPI_COMM_WORLD, nprocs, ierr)
  call MPI_Comm_rank(MPI_COMM_WORLD, myrank, ierr)
  call range(1, n/2 + 1, nprocs, myrank, ista, iend)
  call range(1, n, nprocs, myrank, ksta, kend)
  call io_init(myrank, n, ksta, kend, files)
  call fftp3d_create_plan(forward, n, FFTW_REAL_TO_COMPLEX, FFTW_ESTIMATE)
  call fftp3d_create_plan(backward, n, FFTW_COMPLEX_TO_REAL, FFTW_ESTIMATE)
  allocate (values(n, n, ksta:kend), modes(n, n, ista:iend))

  call io_read(1, folder, 'vx', '0001', files, values)
  call fftp3d_real_to_complex(forward, values, modes, MPI_COMM_WORLD)
  do k = 0, n - 1
    modes(k + 1, :, :) = modes(k + 1, :, :)*cmplx(0, merge(k, k - n, 2*k < n), GP)/n**3
  end do
  call fftp3d_complex_to_real(backward, modes, values, MPI_COMM_WORLD)
  call io_write(1, folder, 'slope', '0001', files, values)
  call MPI_Finalize(ierr)
end program
