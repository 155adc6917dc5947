module gtimer
  implicit none
  private
  public :: GTStart, GTStop, GTAcc, GTReset, GTFree, GTGetTime, GTValidHandle, GTGetHandle
#ifdef WRAITH_GHOST
  public :: GTInitHandle
#endif

  integer, parameter, public :: GT_WTIME = 0, GT_CPUTIME = 1, GT_OMPTIME = 2, GTNULLHANDLE = -1
  integer, parameter, public :: GTERR_GOOD_HANDLE = 0, GTERR_INVAL_HANDLE = 1, GTERR_STALE_HANDLE = 2

  type timer
    logical :: in_use = .false.
    integer :: clock = GT_WTIME
    double precision :: started = 0, total = 0
  end type
  ! Handles start at 1, so that one which was never set is seldom taken for a good one.
  type(timer) :: timers(256)

contains

  double precision function now(clock)
    integer, intent(in) :: clock
    integer(selected_int_kind(18)) :: ticks, rate

    if (clock == GT_CPUTIME) then
      call cpu_time(now)
    else
      call system_clock(ticks, rate)
      now = dble(ticks)/dble(rate)
    end if
  end function

  integer function GTGetHandle()
    GTGetHandle = findloc(timers%in_use, .false., 1)
    if (GTGetHandle == 0) GTGetHandle = GTNULLHANDLE
  end function

  integer function GTValidHandle(handle)
    integer, intent(in) :: handle

    GTValidHandle = GTERR_INVAL_HANDLE
    if (handle < 1 .or. handle > size(timers)) return
    GTValidHandle = merge(GTERR_GOOD_HANDLE, GTERR_STALE_HANDLE, timers(handle)%in_use)
  end function

  subroutine GTInitHandle(handle, clock)
    use wraith_bindings, only: wraith_legacy_fail, c_text
    integer, intent(out) :: handle
    integer, intent(in) :: clock

    handle = GTGetHandle()
    if (handle == GTNULLHANDLE) call wraith_legacy_fail(c_text('too many timers; free some with GTFree'))
    timers(handle) = timer(.true., clock, now(clock), 0)
  end subroutine

  ! Every routine from here on ignores a handle that is not in use: the main programs pass some.

  subroutine GTStart(handle, clock)
    integer :: handle
    integer, intent(in), optional :: clock

    if (present(clock)) call GTInitHandle(handle, clock)
    if (GTValidHandle(handle) == GTERR_GOOD_HANDLE) timers(handle)%started = now(timers(handle)%clock)
  end subroutine

  subroutine GTAcc(handle)
    integer, intent(in) :: handle
    double precision :: before

    if (GTValidHandle(handle) /= GTERR_GOOD_HANDLE) return
    before = timers(handle)%started
    timers(handle)%started = now(timers(handle)%clock)
    timers(handle)%total = timers(handle)%total + (timers(handle)%started - before)
  end subroutine

  ! GHOST's adds to the total, and SPECTER's replaces it.
  subroutine GTStop(handle)
    integer, intent(in) :: handle

#ifdef WRAITH_SPECTER
    if (GTValidHandle(handle) == GTERR_GOOD_HANDLE) timers(handle)%total = 0
#endif
    call GTAcc(handle)
  end subroutine

  subroutine GTReset(handle)
    integer, intent(in) :: handle

    if (GTValidHandle(handle) /= GTERR_GOOD_HANDLE) return
    timers(handle) = timer(.true., timers(handle)%clock, now(timers(handle)%clock), 0)
  end subroutine

  double precision function GTGetTime(handle)
    integer, intent(in) :: handle

    GTGetTime = 0
    if (GTValidHandle(handle) == GTERR_GOOD_HANDLE) GTGetTime = timers(handle)%total
  end function

  subroutine GTFree(handle)
    integer, intent(in) :: handle

    if (GTValidHandle(handle) == GTERR_GOOD_HANDLE) timers(handle) = timer()
  end subroutine

end module gtimer
