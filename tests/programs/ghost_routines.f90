program ghost_routines
  use workbench
  use kes
  implicit none
  character(4), parameter :: number = '0002'

  call open_workbench(nz)
  nmax = nx
  nmaxperp = nx
  call fftp3d_create_plan(planrc, [nx, ny, nz], FFTW_REAL_TO_COMPLEX, FFTW_ESTIMATE)
  call fftp3d_create_plan(plancr, [nx, ny, nz], FFTW_COMPLEX_TO_REAL, FFTW_ESTIMATE)
  call load_all()
  call call_shared_routines()
  call call_operators()
  call call_series()
  call call_spectra()
  call call_bin_sums()
  call call_blocks()
  call MPI_Finalize(ierr)
  call fftp3d_destroy_plan(planrc)
  call fftp3d_destroy_plan(plancr)

contains

  subroutine call_operators()
    type(IOPLAN) :: complex_plan

    call derivk3(th, a, 1)
    call derivk3(th, b, 2)
    call derivk3(th, c, 3)
    call store_vector('derivk')
    a = th
    call laplak3(a, a)
    call store('laplak', a)
    call rotor3(vy, vz, a, 1)
    call rotor3(vx, vz, b, 2)
    call rotor3(vx, vy, c, 3)
    call store_vector('curlk')
    call gradre3(vx, vy, vz, a, b, c)
    call store_vector('gradre')
    call prodre3(vx, vy, vz, a, b, c)
    call store_vector('prodre')
    call vector3(vx, vy, vz, ax, ay, az, a, b, c)
    call store_vector('vector')
    call advect3(vx, vy, vz, th, a)
    call store('advect', a)
    call gauge3(vx, vy, vz, a, 1)
    call nonlhd3(vx, vy, vz, b, 2)
    c = vx
    call nonlin3(c, vy, vz, ax, ay, az, c, 3)
    call store_vector('projections')
    call Strain(vx, vy, vz, 1, 3, 0, 0.0_GP, 0.0_GP, 0, b, a)
    call store('strain', a)
    a = th
    call phaseshift(a, (-1.0_GP, 0.0_GP))
    call store('phaseshift', a)

    call io_initc(myrank, [nz, ny, nx/2 + 1], ista, iend, complex_plan)
    call io_writec(1, folder, 'modes', number, complex_plan, th)
    call io_readc(1, folder, 'modes', number, complex_plan, a)
    call store('io_readc', a)
    call write_fourier(th, 'th', number, folder)
  end subroutine

  subroutine call_series()
    double precision :: profile(nz)

    call hdcheck(vx, vy, vz, ax, ay, az, 3, 0.25_GP, 0, 0)
    if (myrank == 0) call rename('balance.txt', 'hd_balance.txt')
    call mhdcheck(vx, vy, vz, ax, ay, az, 3, 0.25_GP, 1, 1, 1)
    call mpscheck2(th, vx, vy, vz, 3, 0.25_GP)
    call mpscheck3(th, vx, vy, vz, ax, ay, 3, 0.25_GP)
    call tbouss(vx, vy, vz, th, 3, 0.25_GP, 0.0_GP, 1.0_GP)
    call havgcomp(profile, vx, vy, vz, th, 0.0_GP, 1.0_GP, 4)
    call show('havgcomp', profile)
    call havgwrite(10, 'flux', number, vx, vy, vz, th, 0.0_GP, 1.0_GP)
    call difucx(vx, th, number)
    call difucz(vx, th, number)
  end subroutine

  subroutine call_spectra()
    call spectrum(vx, vy, vz, number, 1, 1)
    call spectrum(ax, ay, az, number, 0, 1)
    call specpara(vx, vy, vz, number, 1, 1)
    call specperp(vx, vy, vz, number, 1, 1)
    call spec2D(vx, vy, vz, number, folder, 1, 1)
    call entrans(vx, vy, vz, ax, ay, az, number, 1)
    call entrans(vx, vy, vz, ax, ay, az, number, 0)
    call entpara(vx, vy, vz, ax, ay, az, number, 1)
    call entperp(vx, vy, vz, ax, ay, az, number, 1)
    call heltrans(vx, vy, vz, ax, ay, az, number, 1)
    call heltpara(vx, vy, vz, ax, ay, az, number, 1)
    call heltperp(vx, vy, vz, ax, ay, az, number, 1)
    call spectrsc(th, number, 0)
    call specscpa(th, number, 0)
    call specscpe(th, number, 0)
    call specsc2D(th, number, folder, 0)
    call sctrans(th, vx, number, 2)
    call sctpara(th, vx, number, 0)
    call sctperp(th, vx, number, 0)
    call crosspec(vx, vy, vz, ax, ay, az, number)
    call pspectrum(th, 'pspectrum.0002.txt', nmax/2 + 1)
    call spectr1d(vy, number, 'k', 2, 1)
    call spectpv(vx, vy, vz, th, number)
  end subroutine

  subroutine call_bin_sums()
    double precision :: first(nmax/2 + 1), second(nmax/2 + 1)

    call spectrumc(vx, vy, vz, 1, 1, first, second)
    call show('spectrumc', [first, second])
    call spectrscc(th, first, 0.0_GP)
    call pspectrumc(th, second)
    call show('spectrscc', [first, second])
    call specscpec(th, first, second)
    call show('specscpec', [first, second])
    call crosspecc(vx, vy, vz, ax, ay, az, first, 0.0_GP)
    call show('crosspecc', first)
  end subroutine

  subroutine call_blocks()
    integer :: from_planes(0:nprocs - 1), from_columns(0:nprocs - 1), block, bytes(3)

    call block3d(1, 5, 1, 4, 1, 2, 3, 2, 4, 1, 7, MPI_INTEGER, block)
    call fftp3d_create_block([nx, ny, nz], nprocs, myrank, from_planes, from_columns)
    call MPI_Type_size(block, bytes(1), ierr)
    call MPI_Type_size(from_planes(myrank), bytes(2), ierr)
    call MPI_Type_size(from_columns(myrank), bytes(3), ierr)
    if (bytes(1) /= 4*2*3*7) error stop 'block3d'
    if (any(bytes(2:) /= storage_size(a)/8*(iend - ista + 1)*ny*(kend - ksta + 1))) error stop 'fftp3d_create_block'
  end subroutine

end program
