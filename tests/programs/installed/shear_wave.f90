! Prints the mean square of a shear wave, vx = sin z, after half a unit of time.

! MPI's own module suits only the compiler that MPI was built with.
module mpi_constants
  implicit none
  include 'mpif.h'
end module

module terms
  use wraith
  implicit none

contains

  subroutine drag(flow)
    type(wraith_simulation), intent(inout) :: flow
    double precision, allocatable :: values(:, :, :)
    integer :: points(3), first, last

    call flow%grid(points)
    call flow%slab(first, last)
    allocate (values(points(1), points(2), first:last))
    call flow%get_field('vx', values)
    call flow%set_field('fx', -values)
  end subroutine

end module

program shear_wave
  use terms
  use mpi_constants
  use wraith
  implicit none
  type(wraith_simulation) :: simulation
  double precision, allocatable :: values(:, :, :)
  type(wraith_state) :: state
  double precision, allocatable :: table(:, :), slopes(:, :, :, :)
  double precision :: lengths(3), energy, nu
  integer :: points(3), first, last, k, provided, status

  call MPI_Init_thread(MPI_THREAD_FUNNELED, provided, status)
  call simulation%create_from_text('&velocity nu = 1 /', MPI_COMM_WORLD, status=status)
  if (status /= wraith_input_error) error stop 'a file without a solver was accepted'
  if (index(simulation%message(), 'solver') == 0) error stop 'the message names no cause'
  call simulation%destroy()

  call simulation%create_from_file('parameter.inp', MPI_COMM_WORLD, '--precision double --ord 4')
  call simulation%grid(points, lengths)
  call simulation%slab(first, last)
  allocate (values(points(1), points(2), first:last))
  do k = first, last
    values(:, :, k) = sin(lengths(3)*(k - 1)/points(3))
  end do
  call simulation%set_field('vx', values)
  call simulation%save_state(state)

  call simulation%get_coefficient('nu', nu)
  call simulation%set_coefficient('nu', 2*nu)
  call simulation%set_time(3d0)
  call simulation%set_force_callback(drag)
  call simulation%step_to(3.125d0)
  call simulation%spectrum('kspectrum', table)
  if (abs(table(1, 2) - exp(-0.3d0)/4) > 1d-9) error stop 'wrong energy under the drag'
  call simulation%set_force_callback()
  call simulation%restore_state(state)
  call state%destroy()

  call simulation%step(50)
  call simulation%get_field('wy', values)
  if (abs(simulation%time() - 0.5d0) > 1d-14) error stop 'wrong time'
  if (first == 1 .and. abs(values(1, 1, first) - exp(-0.05d0)) > 1d-12) error stop 'wrong vorticity'
  allocate (slopes(points(1), points(2), first:last, 3))
  call simulation%evaluate('grad(vx)', slopes)
  if (maxval(abs(slopes(:, :, :, 3) - values)) > 1d-14) error stop 'wrong gradient'
  call simulation%quantity('velocity_square', energy)
  call simulation%write_output()
  if (first == 1) print '(a, f18.15)', 'energy = ', energy
  call simulation%write_checkpoint()
  call simulation%run()
  call simulation%destroy()
  call MPI_Finalize(status)
end program
