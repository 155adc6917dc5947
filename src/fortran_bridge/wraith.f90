!> Wraith's engine for new Fortran programs: the C interface of wraith.h, which says more of each call.
!>
!>     type(wraith_simulation) :: simulation
!>     call simulation%create_from_file('parameter.inp', MPI_COMM_WORLD, '--solver HD')
!>     call simulation%step(100, status)
!>     if (status /= wraith_success) print *, simulation%message()
!>     call simulation%destroy()
!>
!> As with Fortran's own stat=, a failure stops the program unless `status` is present.
!> The C declarations stay in this file, because users of another compiler build it alone.
module wraith
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private

  integer, parameter, public :: wraith_success = 0, wraith_internal_error = 1, wraith_input_error = 2, &
                                wraith_output_error = 3, wraith_diverged = 4, wraith_resource_error = 5, &
                                wraith_interrupted = 7

  !> All that a checkpoint holds, in memory.
  type, public :: wraith_state
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: destroy => destroy_state
  end type

  type, public :: wraith_simulation
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create_from_file, create_from_text, destroy, message
    procedure :: time => current_time
    procedure :: step, grid, slab
    procedure :: get_field, set_field, quantity, write_output
    procedure :: get_particles, set_particles, choose_population, evaluate, run_with
    procedure :: step_to, run, set_time, get_coefficient, set_coefficient, spectrum
    procedure :: save_state, restore_state, write_checkpoint, set_force_callback
  end type

  public :: wraith_force_callback
  abstract interface
    subroutine wraith_force_callback(simulation)
      import
      type(wraith_simulation), intent(inout) :: simulation
    end subroutine
  end interface

  interface
    integer(c_int) function wraith_create_from_fortran(input, is_text, options, communicator, handle) bind(c)
      import
      character(kind=c_char), intent(in) :: input(*), options(*)
      integer(c_int), value :: is_text, communicator
      type(c_ptr), intent(out) :: handle
    end function
    subroutine wraith_destroy(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine
    type(c_ptr) function wraith_message(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function wraith_step(handle, steps) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: steps
    end function
    integer(c_int) function wraith_choose_population(handle, number) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: number
    end function
    integer(c_int) function wraith_particle_count(handle, own, total) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: own, total
    end function
    integer(c_int) function wraith_get_particles(handle, numbers, positions, velocities, count) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: numbers(*)
      real(c_double), intent(out) :: positions(*), velocities(*)
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function wraith_set_particles(handle, numbers, positions, velocities, count) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(in) :: numbers(*)
      real(c_double), intent(in) :: positions(*), velocities(*)
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function wraith_time(handle, now) bind(c)
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: now
    end function
    integer(c_int) function wraith_grid(handle, points, lengths) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: points(3)
      real(c_double), intent(out) :: lengths(3)
    end function
    integer(c_int) function wraith_slab(handle, first_plane, planes) bind(c)
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: first_plane, planes
    end function
    integer(c_int) function wraith_get_field(handle, name, values, count) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: values(*)
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function wraith_set_field(handle, name, values, count) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function wraith_quantity(handle, name, number) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: number
    end function
    integer(c_int) function wraith_write_output(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function wraith_step_to(handle, time) bind(c)
      import
      type(c_ptr), value :: handle
      real(c_double), value :: time
    end function
    integer(c_int) function wraith_run(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function wraith_run_with(handle, every, callback, user_data) bind(c)
      import
      type(c_ptr), value :: handle, user_data
      integer(c_int64_t), value :: every
      type(c_funptr), value :: callback
    end function
    integer(c_int) function wraith_evaluate(handle, formula, values, count, components) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: formula(*)
      real(c_double), intent(out) :: values(*)
      integer(c_int64_t), value :: count
      integer(c_int), intent(out) :: components
    end function
    integer(c_int) function wraith_set_time(handle, time) bind(c)
      import
      type(c_ptr), value :: handle
      real(c_double), value :: time
    end function
    integer(c_int) function wraith_get_coefficient(handle, name, number) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: number
    end function
    integer(c_int) function wraith_set_coefficient(handle, name, number) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: number
    end function
    integer(c_int) function wraith_spectrum(handle, name, values, extents) bind(c)
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: values
      integer(c_int64_t), intent(inout) :: extents(2)
    end function
    integer(c_int) function wraith_save_state(handle, state) bind(c)
      import
      type(c_ptr), value :: handle
      type(c_ptr), intent(out) :: state
    end function
    integer(c_int) function wraith_restore_state(handle, state) bind(c)
      import
      type(c_ptr), value :: handle
      type(c_ptr), value :: state
    end function
    integer(c_int) function wraith_write_checkpoint(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function
    integer(c_int) function wraith_set_force_callback(handle, callback, user_data) bind(c)
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: callback
      type(c_ptr), value :: user_data
    end function
    subroutine wraith_destroy_state(state) bind(c)
      import
      type(c_ptr), value :: state
    end subroutine
    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine report(self, outcome, status)
    class(wraith_simulation), intent(in) :: self
    integer(c_int), intent(in) :: outcome
    integer, intent(out), optional :: status

    if (present(status)) then
      status = outcome
    else if (outcome /= wraith_success) then
      write (error_unit, '(2a)') 'wraith: error: ', self%message()
      error stop outcome
    end if
  end subroutine

  subroutine create(self, input, is_text, communicator, options, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: input
    integer, intent(in) :: is_text, communicator
    character(*), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(:), allocatable :: arguments
    integer(c_int) :: outcome

    call self%destroy()
    arguments = c_null_char
    if (present(options)) arguments = trim(options)//c_null_char
    outcome = wraith_create_from_fortran(trim(input)//c_null_char, is_text, arguments, communicator, self%handle)
    call report(self, outcome, status)
  end subroutine

  !> With mpi_f08, pass communicator%MPI_VAL. `options` holds arguments of `wraith run`.
  subroutine create_from_file(self, path, communicator, options, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: path
    integer, intent(in) :: communicator
    character(*), intent(in), optional :: options
    integer, intent(out), optional :: status

    call create(self, path, 0, communicator, options, status)
  end subroutine

  subroutine create_from_text(self, text, communicator, options, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: text
    integer, intent(in) :: communicator
    character(*), intent(in), optional :: options
    integer, intent(out), optional :: status

    call create(self, text, 1, communicator, options, status)
  end subroutine

  subroutine destroy(self)
    class(wraith_simulation), intent(inout) :: self

    call wraith_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> Why the last call failed.
  function message(self) result(text)
    class(wraith_simulation), intent(in) :: self
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    type(c_ptr) :: address

    address = wraith_message(self%handle)
    call c_f_pointer(address, letters, [strlen(address)])
    allocate (character(size(letters)) :: text)
    if (size(letters) > 0) text = transfer(letters, text)
  end function

  subroutine step(self, steps, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(in) :: steps
    integer, intent(out), optional :: status

    call report(self, wraith_step(self%handle, int(steps, c_int64_t)), status)
  end subroutine

  real(c_double) function current_time(self) result(now)
    class(wraith_simulation), intent(in) :: self

    call report(self, wraith_time(self%handle, now))
  end function

  !> The physical points in x, y and z, and the lengths of the box.
  subroutine grid(self, points, lengths, status)
    class(wraith_simulation), intent(in) :: self
    integer, intent(out) :: points(3)
    real(c_double), intent(out), optional :: lengths(3)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: counts(3)
    real(c_double) :: sides(3)

    call report(self, wraith_grid(self%handle, counts, sides), status)
    points = int(counts)
    if (present(lengths)) lengths = sides
  end subroutine

  !> This rank's fields are values(nx, ny, first:last), with planes counted from 1.
  subroutine slab(self, first, last, status)
    class(wraith_simulation), intent(in) :: self
    integer, intent(out) :: first, last
    integer, intent(out), optional :: status
    integer(c_int64_t) :: skipped, planes

    call report(self, wraith_slab(self%handle, skipped, planes), status)
    first = int(skipped) + 1
    last = int(skipped + planes)
  end subroutine

  subroutine get_field(self, name, values, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), contiguous, intent(out) :: values(:, :, :)
    integer, intent(out), optional :: status

    call report(self, wraith_get_field(self%handle, trim(name)//c_null_char, values, size(values, kind=c_int64_t)), status)
  end subroutine

  subroutine set_field(self, name, values, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), contiguous, intent(in) :: values(:, :, :)
    integer, intent(out), optional :: status

    call report(self, wraith_set_field(self%handle, trim(name)//c_null_char, values, size(values, kind=c_int64_t)), status)
  end subroutine

  !> The last index runs over the 1, 3 or 9 components of the formula.
  subroutine evaluate(self, formula, values, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: formula
    real(c_double), contiguous, intent(out) :: values(:, :, :, :)
    integer, intent(out), optional :: status
    integer(c_int) :: components

    call report(self, wraith_evaluate(self%handle, trim(formula)//c_null_char, values, size(values, kind=c_int64_t), &
                                      components), status)
  end subroutine

  subroutine choose_population(self, number, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(in) :: number
    integer, intent(out), optional :: status

    call report(self, wraith_choose_population(self%handle, int(number, c_int64_t)), status)
  end subroutine

  !> Allocates the arrays for this rank's particles. Here they are numbered from 1.
  subroutine get_particles(self, numbers, positions, velocities, status)
    class(wraith_simulation), intent(inout) :: self
    integer(c_int64_t), allocatable, intent(out) :: numbers(:)
    real(c_double), allocatable, intent(out) :: positions(:, :), velocities(:, :)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: own, total

    if (wraith_particle_count(self%handle, own, total) /= wraith_success) own = 0
    allocate (numbers(own), positions(3, own), velocities(3, own))
    call report(self, wraith_get_particles(self%handle, numbers, positions, velocities, own), status)
    numbers = numbers + 1
  end subroutine

  subroutine set_particles(self, numbers, positions, velocities, status)
    class(wraith_simulation), intent(inout) :: self
    integer(c_int64_t), intent(in) :: numbers(:)
    real(c_double), intent(in) :: positions(3, size(numbers)), velocities(3, size(numbers))
    integer, intent(out), optional :: status

    call report(self, wraith_set_particles(self%handle, numbers - 1, positions, velocities, &
                                           size(numbers, kind=c_int64_t)), status)
  end subroutine

  subroutine quantity(self, name, number, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(out) :: number
    integer, intent(out), optional :: status

    call report(self, wraith_quantity(self%handle, trim(name)//c_null_char, number), status)
  end subroutine

  subroutine write_output(self, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(out), optional :: status

    call report(self, wraith_write_output(self%handle), status)
  end subroutine

  subroutine step_to(self, time, status)
    class(wraith_simulation), intent(inout) :: self
    real(c_double), intent(in) :: time
    integer, intent(out), optional :: status

    call report(self, wraith_step_to(self%handle, time), status)
  end subroutine

  subroutine run(self, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(out), optional :: status

    call report(self, wraith_run(self%handle), status)
  end subroutine

  !> As run, with a call after every so many steps of dt.
  subroutine run_with(self, every, callback, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(in) :: every
    procedure(wraith_force_callback) :: callback
    integer, intent(out), optional :: status

    call report(self, wraith_run_with(self%handle, int(every, c_int64_t), c_funloc(call_back), &
                                      transfer(c_funloc(callback), c_null_ptr)), status)
  end subroutine

  subroutine set_time(self, time, status)
    class(wraith_simulation), intent(inout) :: self
    real(c_double), intent(in) :: time
    integer, intent(out), optional :: status

    call report(self, wraith_set_time(self%handle, time), status)
  end subroutine

  subroutine get_coefficient(self, name, number, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(out) :: number
    integer, intent(out), optional :: status

    call report(self, wraith_get_coefficient(self%handle, trim(name)//c_null_char, number), status)
  end subroutine

  subroutine set_coefficient(self, name, number, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), intent(in) :: number
    integer, intent(out), optional :: status

    call report(self, wraith_set_coefficient(self%handle, trim(name)//c_null_char, number), status)
  end subroutine

  subroutine write_checkpoint(self, status)
    class(wraith_simulation), intent(inout) :: self
    integer, intent(out), optional :: status

    call report(self, wraith_write_checkpoint(self%handle), status)
  end subroutine

  subroutine save_state(self, state, status)
    class(wraith_simulation), intent(inout) :: self
    type(wraith_state), intent(inout) :: state
    integer, intent(out), optional :: status

    call state%destroy()
    call report(self, wraith_save_state(self%handle, state%handle), status)
  end subroutine

  subroutine restore_state(self, state, status)
    class(wraith_simulation), intent(inout) :: self
    type(wraith_state), intent(in) :: state
    integer, intent(out), optional :: status

    call report(self, wraith_restore_state(self%handle, state%handle), status)
  end subroutine

  subroutine destroy_state(self)
    class(wraith_state), intent(inout) :: self

    call wraith_destroy_state(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> Allocates the table, whose first column has the wavenumbers.
  subroutine spectrum(self, name, table, status)
    class(wraith_simulation), intent(inout) :: self
    character(*), intent(in) :: name
    real(c_double), allocatable, target, intent(out) :: table(:, :)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: extents(2)
    integer(c_int) :: outcome

    extents = 0
    outcome = wraith_spectrum(self%handle, trim(name)//c_null_char, c_null_ptr, extents)
    allocate (table(extents(2), extents(1)))
    if (size(table) > 0) outcome = wraith_spectrum(self%handle, trim(name)//c_null_char, c_loc(table), extents)
    call report(self, outcome, status)
  end subroutine

  !> Without a callback, it removes the one that was set.
  subroutine set_force_callback(self, callback, status)
    class(wraith_simulation), intent(inout) :: self
    procedure(wraith_force_callback), optional :: callback
    integer, intent(out), optional :: status
    type(c_funptr) :: entry_point
    type(c_ptr) :: address

    entry_point = c_null_funptr
    address = c_null_ptr
    if (present(callback)) then
      entry_point = c_funloc(call_back)
      address = transfer(c_funloc(callback), address)  ! the user's procedure travels as C's user data
    end if
    call report(self, wraith_set_force_callback(self%handle, entry_point, address), status)
  end subroutine

  integer(c_int) function call_back(handle, address) bind(c, name='')
    type(c_ptr), value :: handle, address
    procedure(wraith_force_callback), pointer :: callback
    type(wraith_simulation) :: simulation

    call c_f_procpointer(transfer(address, c_null_funptr), callback)
    simulation%handle = handle
    call callback(simulation)
    call_back = 0
  end function

end module wraith
