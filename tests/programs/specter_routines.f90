program specter_routines
  use workbench
  use boundary
  use var
  implicit none
  integer, parameter :: top = nz - Cz
  type(BCPLAN) :: no_slip, constant, conducting

  call open_workbench(top)
  pkend = min(kend, top)
  Lx = 0.5
  Ly = 2
  Lz = 1
  call fcgram_create_plan(planfc, [nx, ny, nz], [Cx, Cy, Cz], [ox, oy, oz], &
                          [2*pi*Lx/nx, 2*pi*Ly/ny, Lz/(top - 1)], 'no-tables', FFTW_ESTIMATE)
  call setup_bc(no_slip, planfc, kinds('noslip'), 'v')
  call setup_bc(constant, planfc, kinds('constant'), 's')
  call setup_bc(conducting, planfc, kinds('conducting'), 'b', no_slip)
  if (.not. is_neumann_loaded(planfc%z, 2)) error stop 'is_neumann_loaded'
  call load_all()
  call call_shared_routines()
  call call_operators()
  call call_mixed_space_routines()
  call call_reports()
  call call_constraints()
  call MPI_Finalize(ierr)
  call fcgram_destroy_plan(planfc)

contains

  function kinds(at_walls)
    character(*), intent(in) :: at_walls
    character(15) :: kinds(6)

    kinds(1:4) = 'periodic'
    kinds(5:6) = at_walls
  end function

  subroutine store_mixed(name, field)
    character(*), intent(in) :: name
    complex(GP), intent(in) :: field(:, :, :)

    call fftp2d_complex_to_real_xy(planfc, field/(nx*ny), values, MPI_COMM_WORLD)
    call io_write(1, folder, name, '0002', planio, values)
  end subroutine

  subroutine load_mixed(name, field)
    character(*), intent(in) :: name
    complex(GP), intent(out) :: field(:, :, :)

    call io_read(1, folder, name, '0001', planio, values)
    call fftp2d_real_to_complex_xy(planfc, values, field, MPI_COMM_WORLD)
  end subroutine

  subroutine call_operators()
    call derivk(th, a, 1)
    call derivk(th, b, 2)
    call derivk(th, c, 3)
    call store_vector('derivk')
    a = th
    call laplak(a, a)
    call store('laplak', a)
    a = vy
    call curlk(a, vz, a, 1)
    call curlk(vx, vz, b, 2)
    call curlk(vx, vy, c, 3)
    call store_vector('curlk')
    call gradre(vx, vy, vz, a, b, c)
    call store_vector('gradre')
    call prodre(vx, vy, vz, a, b, c)
    call store_vector('prodre')
    call vector(vx, vy, vz, ax, ay, az, a, b, c)
    call store_vector('vector')
    call advect(vx, vy, vz, th, a)
    call store('advect', a)
    call load('rough', a)
    call fc_filter(a)
    call store('fc_filter', a)
    a = th
    call normsca(a, 4.0_GP, 1)
    call store('normsca', a)
    a = vx
    b = vy
    c = vz
    call normvec(a, b, c, 9.0_GP, 1)
    call store_vector('normvec')
  end subroutine

  subroutine call_mixed_space_routines()
    complex(GP), allocatable :: walls(:, :, :)
    real(GP), allocatable :: coefficient(:, :)

    call load_mixed('th', a)
    call fftp1d_real_to_complex_z(planfc, a, MPI_COMM_WORLD)
    call store('forward_z', a)
    call fftp1d_complex_to_real_z(planfc, a, MPI_COMM_WORLD)
    call store_mixed('backward_z', a/nz)
    a = th
    call goto_domain_w_boundaries(no_slip, planfc, a)
    call store_mixed('goto_walls', a)
    call goto_3d_fourier(no_slip, planfc, a)
    call store('goto_fourier', a)

    a = 0
    call load_mixed('th', b)
    call load_mixed('slope', c)
    a = b
    a(1, :, :) = -c(1, :, :)
    call neumann_reconstruct(planfc, a, 5, 1)
    call store_mixed('neumann', a)
    allocate (coefficient(ny, ista:iend), source=3.0_GP)
    a(top, :, :) = c(top, :, :) + 3*b(top, :, :)
    call robin_reconstruct(planfc, a, 6, coefficient)
    call store_mixed('robin', a)

    call load_mixed('harmonic', c)
    allocate (walls, source=c([1, top], :, :))
    call laplace_z(walls, a, b, 0, 0)
    call store_mixed('laplace', a)
    call store_mixed('laplace_slope', b)
  end subroutine

  subroutine call_reports()
    double precision :: numbers(3)

    call bouncheck_z(planfc, numbers(1), numbers(2), vx, vy)
    call divergence(vx, vy, vz, numbers(3))
    call show('bouncheck_divergence', numbers)
    call hdcheck(vx, vy, vz, ax, ay, az, 3, 0.25_GP, 0)
    if (myrank == 0) call rename('balance.txt', 'hd_balance.txt')
    call mhdcheck(vx, vy, vz, ax, ay, az, 3, 0.25_GP, 1, 1)
    call vdiagnostic(no_slip, planfc, vx, vy, vz, 3, 0.25_GP)
    call sdiagnostic(constant, planfc, th, 3, 0.25_GP)
    call bdiagnostic(conducting, planfc, ax, ay, az, 3, 0.25_GP)
  end subroutine

  ! s is solenoidal and vanishes at the walls, so each projection must give it back.
  subroutine call_constraints()
    call load('sx', vx)
    call load('sy', vy)
    call load('sz', vz)
    call derivk(th, a, 1)
    call derivk(th, b, 2)
    call derivk(th, c, 3)
    call poisson_inhomogeneous(a, b, c, pr)
    call store('poisson', pr)
    a = a + vx
    b = b + vy
    c = c + vz
    call sol_project(a, b, c, pr, 1, 0, 0)
    call store_vector('sol_project')

    pr = 0
    a = vx
    b = vy
    c = vz
    call v_imposebc_and_project(no_slip, planfc, a, b, c, pr, rki=1, v_zsta=[0.0_GP, 0.0_GP], v_zend=[0.0_GP, 0.0_GP])
    call store_vector('v_imposebc')
    call s_imposebc(constant, planfc, th)
    call store('s_imposebc', th)
    a = 0
    call load('sine', b)
    c = 0
    call a_imposebc_and_project(conducting, planfc, a, b, c, pr)
    call store_vector('a_imposebc')
  end subroutine

end program
