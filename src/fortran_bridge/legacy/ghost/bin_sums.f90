! The spectra of GHOST that are given back as sums over bins, or that have a file of their own kind.

subroutine spectrumc(vx, vy, vz, kin, with_helicity, energies, helicities)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  integer, intent(in) :: kin, with_helicity
  double precision :: energies(*), helicities(*)
  type(operand_type) :: field

  field = operand(merge(curl_of, itself, kin == 0), vx, vy, vz)
  if (kin <= 1) call wraith_legacy_bin_sums(here(), field, field, isotropic, 0d0, 0, energies)
  if (with_helicity /= 1) return
  call wraith_legacy_bin_sums(here(), operand(itself, vx, vy, vz), operand(curl_of, vx, vy, vz), isotropic, 0d0, 0, helicities)
end subroutine

subroutine spectrscc(a, sums, shift)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  double precision :: sums(*)
  real(GP), intent(in) :: shift

  call wraith_legacy_bin_sums(here(), operand(itself, a), operand(itself, a), isotropic, dble(shift), 0, sums)
end subroutine

subroutine pspectrumc(a, sums)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  double precision :: sums(*)

  call spectrscc(a, sums, 0.0_GP)
end subroutine

subroutine specscpec(a, sums, flat_sums)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  double precision :: sums(*), flat_sums(*)

  call wraith_legacy_bin_sums(here(), operand(itself, a), operand(itself, a), perpendicular, 0d0, 0, sums)
  call wraith_legacy_bin_sums(here(), operand(itself, a), operand(itself, a), perpendicular, 0d0, 1, flat_sums)
end subroutine

subroutine crosspecc(vx, vy, vz, ax, ay, az, sums, shift)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), ax(*), ay(*), az(*)
  double precision :: sums(*)
  real(GP), intent(in) :: shift

  call wraith_legacy_bin_sums(here(), operand(itself, vx, vy, vz), operand(curl_of, ax, ay, az), isotropic, dble(shift), 0, sums)
end subroutine

subroutine crosspec(vx, vy, vz, ax, ay, az, number)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), ax(*), ay(*), az(*)
  character(*), intent(in) :: number

  call wraith_legacy_write_spectrum(here(), operand(itself, vx, vy, vz), operand(curl_of, ax, ay, az), isotropic, &
                                    c_text('cspectrum.'//number//'.txt'), huge(0))
end subroutine

subroutine pspectrum(a, path, rows)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: path
  integer, intent(in) :: rows

  call wraith_legacy_write_spectrum(here(), operand(itself, a), operand(itself, a), isotropic, c_text(path), rows)
end subroutine

subroutine spectr1d(a, number, prefix, component, direction)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: number, prefix
  integer, intent(in) :: component, direction
  character, parameter :: letters(3) = ['x', 'y', 'z']
  integer, parameter :: binnings(3) = [along_x, along_y, parallel]

  call wraith_legacy_write_spectrum(here(), operand(itself, a, factor=0.5d0), operand(itself, a), binnings(direction), &
    c_text(trim(prefix)//'spec1d'//letters(component)//letters(direction)//'.'//number//'.txt'), huge(0))
end subroutine

! The spectrum along z of the potential vorticity's quadratic part, not divided by the bins' width.
subroutine spectpv(vx, vy, vz, theta, number)
  use wraith_spectra
  use boxsize, only: Dkz
  use grid
  use mpivars, only: ista, iend
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), theta(*)
  character(*), intent(in) :: number
  complex(GP), allocatable :: a(:, :, :)

  allocate (a(nz, ny, ista:iend))
  call wraith_legacy_advect(here(), operand(curl_of, vx, vy, vz), operand(itself, theta), operand(itself, a))
  call wraith_legacy_write_spectrum(here(), operand(itself, a, factor=dble(Dkz)), operand(itself, a), parallel, &
                                    c_text('pvspectrum.'//number//'.txt'), huge(0))
end subroutine
