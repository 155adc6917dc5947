! Projects a field with the procedures of SPECTER's 2020 release, and scales it with a version of
! energy that, like upstream's, gives its result only on rank 0.
subroutine energy(vx, vy, vz, total, kin)
  use fprecision
  use mpivars, only: myrank
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  double precision, intent(out) :: total
  integer, intent(in) :: kin

  call cross(vx, vy, vz, vx, vy, vz, total, kin)
  if (myrank /= 0) total = 7
end subroutine

program specter_2020
  use commtypes
  use fcgram
  use fft
  use grid, only: nx, ny, nz, Lx, Ly, Lz
  use iovar
  use mpivars
  implicit none
  type(IOPLAN) :: files
  real(GP), allocatable :: values(:, :, :)
  complex(GP), allocatable, dimension(:, :, :) :: vx, vy, vz, pr
  character(100) :: folder = 'out'

  call MPI_Init(ierr)
  call MPI_Comm_size(MPI_COMM_WORLD, nprocs, ierr)
  call MPI_Comm_rank(MPI_COMM_WORLD, myrank, ierr)
  call range(1, nx/2 + 1, nprocs, myrank, ista, iend)
  call range(1, nz, nprocs, myrank, ksta, kend)
  call io_init(myrank, [nx - Cx, ny - Cy, nz - Cz], ksta, kend, files)
  Lx = 1; Ly = 1; Lz = 1
  call fftp3d_create_plan_rc(planrc, [nx, ny, nz], [Cx, Cy, Cz], [ox, oy, oz], folder, FFTW_ESTIMATE)
  call fftp3d_create_plan_cr(plancr, [nx, ny, nz], FFTW_ESTIMATE)
  allocate (values(nx, ny, ksta:kend), vx(nz, ny, ista:iend))
  allocate (vy, vz, pr, mold=vx)

  vx = 0
  call io_read(1, folder, 'vy', '0001', files, values)
  call fftp3d_real_to_complex(planrc, values, vy, MPI_COMM_WORLD)
  call io_read(1, folder, 'vz', '0001', files, values)
  call fftp3d_real_to_complex(planrc, values, vz, MPI_COMM_WORLD)
  call pressure(vx, vy, vz, pr)
  call normvec(vx, vy, vz, 2.0_GP, 1)
  call diagnostic(vx, vy, vz, 3, 0.5_GP)
  call fftp3d_complex_to_real(plancr, vy/(nx*ny*nz), values, MPI_COMM_WORLD)
  call io_write(1, folder, 'vy', '0002', files, values)
  call MPI_Finalize(ierr)
  call fftp3d_destroy_plan(planrc)
end program
