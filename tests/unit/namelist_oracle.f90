! The Fortran compiler's own namelist reader. Returns its iostat.
integer(c_int) function read_with_fortran(text, bytes, reals, whole, word) result(status) bind(c)
  use, intrinsic :: iso_c_binding
  implicit none
  integer(c_int), value :: bytes
  character(kind=c_char), intent(in) :: text(bytes)
  real(c_double), intent(out) :: reals(2)
  integer(c_int), intent(out) :: whole
  character(kind=c_char), intent(out) :: word(100)
  double precision :: nu, dt
  integer :: step, unit, first, last
  character(100) :: odir
  namelist /sample/ nu, dt, step, odir

  nu = -7
  dt = -7
  step = -7
  odir = 'unset'
  open (newunit=unit, status='scratch')
  first = 1
  do last = 1, bytes
    if (text(last) /= new_line('') .and. last < bytes) cycle
    write (unit, '(*(a))') text(first:last - merge(1, 0, text(last) == new_line('')))
    first = last + 1
  end do
  rewind (unit)
  read (unit, nml=sample, iostat=status)
  close (unit)
  reals = [nu, dt]
  whole = step
  word = transfer(odir, word)
end function
