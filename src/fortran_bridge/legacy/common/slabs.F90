! Slabs and their files.

subroutine range(first, last, parts, part, low, high)
  use wraith_bindings
  implicit none
  integer, intent(in) :: first, last, parts, part
  integer, intent(out) :: low, high

  call wraith_legacy_share(first, last, parts, part, low, high)
end subroutine

subroutine fftp3d_init_threads(outcome)
  implicit none
  integer, intent(out) :: outcome

  outcome = 1  ! FFTW's word for success; Wraith's threads need no setting up
end subroutine

module wraith_files
  use wraith_contexts
  use iovar
  implicit none

contains

  ! A complex array is stored like a real one with twice the points in its first dimension.
  type(file_type) function file_of(plan, reals_per_value) result(file)
    type(IOPLAN), intent(in) :: plan
    integer, intent(in) :: reals_per_value

    file = file_type([reals_per_value*plan%nx, plan%ny, plan%nz], plan%ksta, plan%kend, real_bytes, iswap, 0)
#ifdef WRAITH_POSIX
    file%posix = 1
#endif
  end function

  ! With bmangle = 0 a file has just the name given: in the folder to read, and as it is to write.
  subroutine read_file(file, folder, name, number, values)
    use iompi, only: bmangle
    type(file_type), intent(in) :: file
    character(*), intent(in) :: folder, name, number
    type(*) :: values(*)

    call wraith_legacy_read(file, c_text(folder), c_text(name), c_text(repeat(number, bmangle)), values)
  end subroutine

  subroutine write_file(file, folder, name, number, values)
    use iompi, only: bmangle
    type(file_type), intent(in) :: file
    character(*), intent(in) :: folder, name, number
    type(*) :: values(*)

    call wraith_legacy_write(file, c_text(repeat(folder, bmangle)), c_text(name), &
                             c_text(repeat(number, bmangle)), values)
  end subroutine

end module wraith_files

subroutine io_init(rank, given, first, last, plan)
  use commtypes
  use iovar
  use wraith_sizes
  implicit none
  integer, intent(in) :: rank, given(*), first, last
  type(IOPLAN), intent(out) :: plan
  integer :: sizes(3), outcome

  sizes = sizes_of(given)
  plan = IOPLAN(sizes(1), sizes(2), sizes(3), first, last, iocomm=MPI_COMM_WORLD)
  write (plan%node, '(i3.3)') mod(rank, 1000)
  ! For programs that call MPI-IO themselves, such as boots.
  if (first < 1 .or. last < first .or. last > sizes(3)) then
    call MPI_Type_contiguous(0, GC_REAL, plan%iotype, outcome)
  else
    call MPI_Type_create_subarray(3, sizes, [sizes(1), sizes(2), last - first + 1], [0, 0, first - 1], &
                                  MPI_ORDER_FORTRAN, GC_REAL, plan%iotype, outcome)
  end if
  call MPI_Type_commit(plan%iotype, outcome)
end subroutine

subroutine io_initc(rank, sizes, first, last, plan)
  use iovar
  implicit none
  integer, intent(in) :: rank, sizes(*), first, last
  type(IOPLAN), intent(out) :: plan

  call io_init(rank, sizes, first, last, plan)
end subroutine

subroutine io_read(unit, folder, name, number, plan, values)
  use wraith_files
  implicit none
  integer, intent(in) :: unit
  character(*), intent(in) :: folder, name, number
  type(IOPLAN), intent(in) :: plan
  real(GP) :: values(*)

  call read_file(file_of(plan, 1), folder, name, number, values)
end subroutine

subroutine io_write(unit, folder, name, number, plan, values)
  use wraith_files
  implicit none
  integer, intent(in) :: unit
  character(*), intent(in) :: folder, name, number
  type(IOPLAN), intent(in) :: plan
  real(GP) :: values(*)

  call write_file(file_of(plan, 1), folder, name, number, values)
end subroutine

subroutine io_readc(unit, folder, name, number, plan, values)
  use wraith_files
  implicit none
  integer, intent(in) :: unit
  character(*), intent(in) :: folder, name, number
  type(IOPLAN), intent(in) :: plan
  complex(GP) :: values(*)

  call read_file(file_of(plan, 2), folder, name, number, values)
end subroutine

subroutine io_writec(unit, folder, name, number, plan, values)
  use wraith_files
  implicit none
  integer, intent(in) :: unit
  character(*), intent(in) :: folder, name, number
  type(IOPLAN), intent(in) :: plan
  complex(GP) :: values(*)

  call write_file(file_of(plan, 2), folder, name, number, values)
end subroutine
