! The modules beside the operators that both codes share.

module order
  implicit none
  integer :: ord = ORD_
end module

module filefmt
  implicit none
  character(WRAITH_DIGITS_) :: ext = ''
  character(6) :: fmtext = '(i'//achar(48 + len(ext))//'.'//achar(48 + len(ext))//')'
end module

module var
  use fprecision
  implicit none
#ifdef WRAITH_SPECTER
  real(GP), parameter :: pi = acos(-1.0_GP)
  complex(GP), parameter :: im = (0, 1)
#else
  real(GP) :: pi = acos(-1.0_GP)
  complex(GP) :: im = (0, 1)
#endif
end module

module random
  use var
  implicit none

contains

  real(GP) function randu(seed)
    use wraith_contexts, only: wraith_legacy_uniform, real_bytes
    integer :: seed

    randu = real(wraith_legacy_uniform(seed, real_bytes), GP)
  end function

  real(GP) function randn(seed)
    use wraith_contexts, only: wraith_legacy_normal, real_bytes
    integer :: seed

    randn = real(wraith_legacy_normal(seed, real_bytes), GP)
  end function

  subroutine randn_cmplx(real_part, imaginary_part, seed)
    use wraith_contexts, only: wraith_legacy_complex_normal, real_bytes
    real(GP), intent(out) :: real_part, imaginary_part
    integer :: seed
    double precision :: parts(2)

    call wraith_legacy_complex_normal(seed, real_bytes, parts)
    real_part = real(parts(1), GP)
    imaginary_part = real(parts(2), GP)
  end subroutine

  ! Seeds the compiler's own generator, differently on each rank, with multiples of the seed.
  subroutine prandom_seed(seed)
    use mpivars, only: myrank
    integer, intent(inout) :: seed
    integer :: words, word

    seed = mod(seed + myrank, abs(huge(seed) - seed) - 1)
    call random_seed(size=words)
    call random_seed(put=[(seed*word, word=0, words - 1)])
  end subroutine

  subroutine prandom_number(number)
    real(GP), intent(out) :: number

    call random_number(number)
  end subroutine

end module random

module dns
  implicit none

contains

#ifdef WRAITH_PLANAR
  subroutine normalize(a, amplitude, kin, communicator)
    use fprecision
    complex(GP) :: a(:, :)
    real(GP), intent(in) :: amplitude
    integer, intent(in) :: kin, communicator
    double precision :: mean_square

    call energy(a, mean_square, kin)
    a = a*real(amplitude/sqrt(mean_square), GP)
  end subroutine
#else
  subroutine normalize(a, b, c, amplitude, kin, communicator)
    use fprecision
    complex(GP) :: a(*), b(*), c(*)
    real(GP), intent(in) :: amplitude
    integer, intent(in) :: kin, communicator
    double precision :: mean_square

    call energy(a, b, c, mean_square, kin)
    call wraith_take_from_root(mean_square)
    call wraith_scale(amplitude/sqrt(mean_square), a)
    call wraith_scale(amplitude/sqrt(mean_square), b)
    call wraith_scale(amplitude/sqrt(mean_square), c)
  end subroutine
#endif

end module dns
