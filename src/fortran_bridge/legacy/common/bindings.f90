! The mirror image of src/cpp/api/legacy/legacy.hpp, which says what each routine does. The rest of
! the bridge uses this module only inside procedures, so none of its names reach a user's program.
module wraith_bindings
  use, intrinsic :: iso_c_binding
  implicit none

  enum, bind(c)
    enumerator :: itself, curl_of, double_curl_of, laplacian_of, gradient_of, divergence_of, &
                  filter_of, solenoidal_part_of, potential_of
  end enum
  enum, bind(c)
    enumerator :: isotropic, parallel, perpendicular, by_plane, along_x, along_y
  end enum
  enum, bind(c)
    enumerator :: in_volume, at_bottom, at_top
  end enum
  enum, bind(c)
    enumerator :: for_velocity, for_scalar, for_potential
  end enum

  type, bind(c) :: settings_type
    real(c_double) :: box(3) = 1, shell_width = 1
    integer(c_int) :: sizes(3) = 0, continuation = 0, wall_order = 0, bounds(4) = 0
    integer(c_int) :: dialect = 0, real_bytes = 0, device = 0, communicator = 0, quiet = 0
    character(kind=c_char) :: tables(256) = c_null_char
  end type

  type, bind(c) :: operand_type
    type(c_ptr) :: arrays(3) = c_null_ptr
    real(c_double) :: factor = 1
    integer(c_int) :: count = 1, operation = itself, component = 0
  end type

  type, bind(c) :: file_type
    integer(c_int) :: sizes(3), first_plane, last_plane, real_bytes, swapped, posix
  end type

  interface
    type(c_ptr) function wraith_legacy_context(settings) bind(c)
      import
      type(settings_type), intent(in) :: settings
    end function
    subroutine wraith_legacy_release() bind(c)
    end subroutine
    subroutine wraith_legacy_take_seconds(context, seconds) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double) :: seconds(*)
    end subroutine
    subroutine wraith_legacy_fail(message) bind(c)
      import
      character(kind=c_char), intent(in) :: message(*)
    end subroutine
    subroutine wraith_legacy_share(first, last, parts, part, low, high) bind(c)
      import
      integer(c_int), value :: first, last, parts, part
      integer(c_int) :: low, high
    end subroutine
    real(c_double) function wraith_legacy_uniform(seed, real_bytes) bind(c)
      import
      integer(c_int) :: seed
      integer(c_int), value :: real_bytes
    end function
    real(c_double) function wraith_legacy_normal(seed, real_bytes) bind(c)
      import
      integer(c_int) :: seed
      integer(c_int), value :: real_bytes
    end function
    subroutine wraith_legacy_complex_normal(seed, real_bytes, parts) bind(c)
      import
      integer(c_int) :: seed
      integer(c_int), value :: real_bytes
      real(c_double) :: parts(*)
    end subroutine
    subroutine wraith_legacy_read(file, folder, name, label, values) bind(c)
      import
      type(file_type), intent(in) :: file
      character(kind=c_char), intent(in) :: folder(*), name(*), label(*)
      type(*) :: values(*)
    end subroutine
    subroutine wraith_legacy_write(file, folder, name, label, values) bind(c)
      import
      type(file_type), intent(in) :: file
      character(kind=c_char), intent(in) :: folder(*), name(*), label(*)
      type(*) :: values(*)
    end subroutine
    subroutine wraith_legacy_forward(context, values, columns, stops_mixed) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: values(*), columns(*)
      integer(c_int), value :: stops_mixed
    end subroutine
    subroutine wraith_legacy_backward(context, columns, values, starts_mixed) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: columns(*), values(*)
      integer(c_int), value :: starts_mixed
    end subroutine
    subroutine wraith_legacy_transform_z(context, columns, to_mixed) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: columns(*)
      integer(c_int), value :: to_mixed
    end subroutine
    subroutine wraith_legacy_assign(context, result, first, second) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: result(*)
      type(operand_type), intent(in) :: first
      type(operand_type), intent(in), optional :: second
    end subroutine
    subroutine wraith_legacy_cross(context, left, right, result) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: left, right, result
    end subroutine
    subroutine wraith_legacy_advect(context, velocity, carried, result) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: velocity, carried, result
    end subroutine
    real(c_double) function wraith_legacy_mean(context, left, right, region) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: left, right
      integer(c_int), value :: region
    end function
    real(c_double) function wraith_legacy_maximum(context, vector) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: vector
    end function
    subroutine wraith_legacy_shift_phase(context, columns, real_part, imaginary_part) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: columns(*)
      real(c_double), value :: real_part, imaginary_part
    end subroutine
    integer(c_int) function wraith_legacy_wall_kind(unknown, name) bind(c)
      import
      integer(c_int), value :: unknown
      character(kind=c_char), intent(in) :: name(*)
    end function
    subroutine wraith_legacy_constrain(context, unknown, kinds, field, potential, &
        wall_velocities, stage, stages) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: unknown, stage, stages
      integer(c_int), intent(in) :: kinds(*)
      type(operand_type), intent(in) :: field
      type(*) :: potential(*)
      real(c_double) :: wall_velocities(*)
    end subroutine
    subroutine wraith_legacy_project(context, vector, potential, kinds) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: vector
      type(*) :: potential(*)
      integer(c_int), intent(in) :: kinds(*)
    end subroutine
    subroutine wraith_legacy_solve_laplace(context, values, slopes, kinds) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: values(*), slopes(*)
      integer(c_int), intent(in) :: kinds(*)
    end subroutine
    subroutine wraith_legacy_reconstruct(context, mixed, side, derivative, robin) bind(c)
      import
      type(c_ptr), value :: context
      type(*) :: mixed(*)
      integer(c_int), value :: side, derivative
      real(c_double), optional :: robin(*)
    end subroutine
    subroutine wraith_legacy_continuation(context, matrix) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double) :: matrix(*)
    end subroutine
    subroutine wraith_legacy_reconstruction_weights(order, derivative, spacing, weights) bind(c)
      import
      integer(c_int), value :: order, derivative
      real(c_double), value :: spacing
      real(c_double) :: weights(*)
    end subroutine
    subroutine wraith_legacy_write_balance(context, v, force, time, helicity, divergence) &
        bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: v, force
      real(c_double), value :: time
      integer(c_int), value :: helicity, divergence
    end subroutine
    subroutine wraith_legacy_write_magnetic(context, v, a, time, helicity, cross, divergence, &
        hall) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: v, a
      real(c_double), value :: time, hall
      integer(c_int), value :: helicity, cross, divergence
    end subroutine
    subroutine wraith_legacy_write_scalars(context, scalars, sources, time) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: scalars, sources
      real(c_double), value :: time
    end subroutine
    subroutine wraith_legacy_write_walls(context, unknown, kinds, field, time) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: unknown
      integer(c_int), intent(in) :: kinds(*)
      type(operand_type), intent(in) :: field
      real(c_double), value :: time
    end subroutine
    subroutine wraith_legacy_write_stratified(context, v, theta, time, rotation, frequency) &
        bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: v, theta
      real(c_double), value :: time, rotation, frequency
    end subroutine
    subroutine wraith_legacy_stratified_profile(context, v, theta, rotation, frequency, which, &
        values, path) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: v, theta
      real(c_double), value :: rotation, frequency
      integer(c_int), value :: which
      real(c_double), optional :: values(*)
      character(kind=c_char), intent(in), optional :: path(*)
    end subroutine
    subroutine wraith_legacy_write_profiles(context, pair, axis, path) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: pair
      integer(c_int), value :: axis
      character(kind=c_char), intent(in) :: path(*)
    end subroutine
    subroutine wraith_legacy_write_mode_planes(context, field, stem, label) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: field
      character(kind=c_char), intent(in) :: stem(*), label(*)
    end subroutine
    subroutine wraith_legacy_write_spectra(context, field, binning, letter, energy, helicity, &
        folder, label) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: field
      integer(c_int), value :: binning, energy, helicity
      character(kind=c_char), intent(in) :: letter(*), folder(*), label(*)
    end subroutine
    subroutine wraith_legacy_write_transfer(context, left, right, binning, letter, label) &
        bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: left, right
      integer(c_int), value :: binning
      character(kind=c_char), intent(in) :: letter(*), label(*)
    end subroutine
    subroutine wraith_legacy_write_spectrum(context, left, right, binning, path, rows) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: left, right
      integer(c_int), value :: binning, rows
      character(kind=c_char), intent(in) :: path(*)
    end subroutine
    subroutine wraith_legacy_bin_sums(context, left, right, binning, shift, only_flat_modes, &
        sums) bind(c)
      import
      type(c_ptr), value :: context
      type(operand_type), intent(in) :: left, right
      integer(c_int), value :: binning, only_flat_modes
      real(c_double), value :: shift
      real(c_double) :: sums(*)
    end subroutine
  end interface

contains

  ! One array, or up to three components of which those left out are zero.
  ! Old programs call without interfaces, which rules out TARGET in the external procedures. Their
  ! arrays are passed on by address all the same, and are used only within the call they came for.
  type(operand_type) function operand(operation, a, b, c, component, factor)
    integer, intent(in) :: operation
    type(*), target, optional :: a(*), b(*), c(*)
    integer, intent(in), optional :: component
    real(c_double), intent(in), optional :: factor

    operand%operation = operation
    if (present(a)) operand%arrays(1) = c_loc(a)
    if (present(b)) operand%arrays(2) = c_loc(b)
    if (present(c)) operand%arrays(3) = c_loc(c)
    if (present(b) .or. present(c)) operand%count = merge(3, 2, present(c) .or. operation /= itself)
    ! Upstream takes every direction but 1 and 2 for z.
    if (present(component)) operand%component = merge(component, 3, any(component == [1, 2]))
    if (present(factor)) operand%factor = factor
  end function

  function c_text(text)
    character(*), intent(in) :: text
    character(kind=c_char, len=len_trim(text) + 1) :: c_text

    c_text = trim(text)//c_null_char
  end function

end module wraith_bindings
