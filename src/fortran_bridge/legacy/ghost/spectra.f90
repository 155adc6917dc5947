! GHOST's spectra. Its many routines differ in the binning, and in the letters of a file's name.

module wraith_spectra
  use wraith_grid_context
  implicit none

contains

  ! kin is 1 for a velocity, 0 for a vector potential and 2 for the generalized one.
  subroutine vector_spectra(field, binning, folder, number, kin, with_helicity)
    type(operand_type), intent(in) :: field
    integer, intent(in) :: binning, kin, with_helicity
    character(*), intent(in) :: folder, number

    call wraith_legacy_write_spectra(here(), field, binning, c_text(merge('k', merge('m', 'g', kin == 0), kin == 1)), &
                                     merge(1, 0, kin <= 1), merge(1, 0, with_helicity == 1), c_text(folder), c_text(number))
  end subroutine

  ! kin is 0 for the vector potential, whose transfer is weighted by k^2, 1 for the velocity, 2 for
  ! the Lorentz force, and 3 and 4 for the cross helicity.
  subroutine energy_transfer(field, rate, binning, number, kin)
    type(operand_type), value :: field
    type(operand_type), intent(in) :: rate
    integer, intent(in) :: binning, kin
    character(*), intent(in) :: number

    if (kin == 0) field = operand_type(field%arrays, -1, 3, laplacian_of)
    if (kin >= 3 .and. binning == isotropic) then
      call wraith_legacy_write_spectrum(here(), field, rate, binning, &
                                        c_text(merge('m', 'k', kin == 3)//'crostran.'//number//'.txt'), huge(0))
    else
      call wraith_legacy_write_transfer(here(), field, rate, binning, c_text(merge('k', merge('m', 'j', kin == 0), kin == 1)), &
                                        c_text(number))
    end if
  end subroutine

  subroutine helicity_transfer(vorticity, rate, binning, number, kin)
    type(operand_type), intent(in) :: vorticity, rate
    integer, intent(in) :: binning, kin
    character(*), intent(in) :: number

    call wraith_legacy_write_transfer(here(), vorticity, rate, binning, c_text(merge('hm', 'hk', kin == 0)), c_text(number))
  end subroutine

  ! s for the scalar, s1 to s9 for one of several, and rho for the density.
  character(3) function scalar_letters(which) result(letters)
    integer, intent(in) :: which

    letters = merge('rho', 's  ', which < 0)
    if (which > 0) write (letters(2:2), '(i1)') which
  end function

end module wraith_spectra

subroutine spectrum(vx, vy, vz, number, kin, with_helicity)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin, with_helicity

  call vector_spectra(operand(itself, vx, vy, vz), isotropic, '.', number, kin, with_helicity)
end subroutine

subroutine specpara(vx, vy, vz, number, kin, with_helicity)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin, with_helicity

  call vector_spectra(operand(itself, vx, vy, vz), parallel, '.', number, kin, with_helicity)
end subroutine

subroutine specperp(vx, vy, vz, number, kin, with_helicity)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin, with_helicity

  call vector_spectra(operand(itself, vx, vy, vz), perpendicular, '.', number, kin, with_helicity)
end subroutine

subroutine spec2D(vx, vy, vz, number, folder, kin, with_helicity)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*)
  character(*), intent(in) :: number, folder
  integer, intent(in) :: kin, with_helicity

  call vector_spectra(operand(itself, vx, vy, vz), by_plane, folder, number, kin, with_helicity)
end subroutine

subroutine entrans(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call energy_transfer(operand(itself, vx, vy, vz), operand(itself, wx, wy, wz), isotropic, number, kin)
end subroutine

subroutine entpara(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call energy_transfer(operand(itself, vx, vy, vz), operand(itself, wx, wy, wz), parallel, number, kin)
end subroutine

subroutine entperp(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call energy_transfer(operand(itself, vx, vy, vz), operand(itself, wx, wy, wz), perpendicular, number, kin)
end subroutine

subroutine heltrans(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call helicity_transfer(operand(curl_of, vx, vy, vz), operand(itself, wx, wy, wz), isotropic, number, kin)
end subroutine

subroutine heltpara(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call helicity_transfer(operand(curl_of, vx, vy, vz), operand(itself, wx, wy, wz), parallel, number, kin)
end subroutine

subroutine heltperp(vx, vy, vz, wx, wy, wz, number, kin)
  use wraith_spectra
  implicit none
  complex(GP) :: vx(*), vy(*), vz(*), wx(*), wy(*), wz(*)
  character(*), intent(in) :: number
  integer, intent(in) :: kin

  call helicity_transfer(operand(curl_of, vx, vy, vz), operand(itself, wx, wy, wz), perpendicular, number, kin)
end subroutine

subroutine spectrsc(a, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_spectra(here(), operand(itself, a), isotropic, c_text(scalar_letters(which)), &
                                   1, 0, c_text('.'), c_text(number))
end subroutine

subroutine specscpa(a, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_spectra(here(), operand(itself, a), parallel, c_text(scalar_letters(which)), &
                                   1, 0, c_text('.'), c_text(number))
end subroutine

subroutine specscpe(a, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_spectra(here(), operand(itself, a), perpendicular, c_text(scalar_letters(which)), &
                                   1, 0, c_text('.'), c_text(number))
end subroutine

subroutine specsc2D(a, number, folder, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*)
  character(*), intent(in) :: number, folder
  integer, intent(in) :: which

  call wraith_legacy_write_spectra(here(), operand(itself, a), by_plane, c_text(scalar_letters(which)), &
                                   1, 0, c_text(folder), c_text(number))
end subroutine

subroutine sctrans(a, b, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*), b(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_transfer(here(), operand(itself, a), operand(itself, b), isotropic, &
                                    c_text(scalar_letters(which)), c_text(number))
end subroutine

subroutine sctpara(a, b, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*), b(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_transfer(here(), operand(itself, a), operand(itself, b), parallel, &
                                    c_text(scalar_letters(which)), c_text(number))
end subroutine

subroutine sctperp(a, b, number, which)
  use wraith_spectra
  implicit none
  complex(GP) :: a(*), b(*)
  character(*), intent(in) :: number
  integer, intent(in) :: which

  call wraith_legacy_write_transfer(here(), operand(itself, a), operand(itself, b), perpendicular, &
                                    c_text(scalar_letters(which)), c_text(number))
end subroutine
