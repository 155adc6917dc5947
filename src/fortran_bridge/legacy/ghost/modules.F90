! The modules of GHOST's layer 2. The main program allocates and fills them.

module grid
  implicit none
  integer :: nx = NX_, ny = NY_, nz = NZ_
#if defined(WRAITH_GHOST_1) || defined(WRAITH_PLANAR)
  integer :: n = N_
#endif
end module

module fft
  use fftplans
  implicit none
  type(FFTPLAN), save :: planrc, plancr
end module

module ali
  use fprecision
  implicit none
  real(GP) :: kmax = 0, tiny = 0, tinyf = 0
end module

module boxsize
  use fprecision
  implicit none
  real(GP) :: Lx = 1, Ly = 1, Lz = 1, Dkx = 1, Dky = 1, Dkz = 1, Dkk = 1
end module

module kes
  use fprecision
  implicit none
  real(GP), allocatable :: kx(:), ky(:), kz(:)
  real(GP), allocatable, target :: kn2(:, :, :)
  real(GP), pointer :: kk2(:, :, :) => null()
  integer :: nmax = 0, nmaxperp = 0
#ifdef WRAITH_GHOST_1
  real(GP), allocatable :: ka(:), ka2(:, :, :)
#elif defined(WRAITH_PLANAR)
  real(GP), allocatable :: ka(:), ka2(:, :)
#endif
end module

module hall
  use fprecision
  implicit none
  real(GP) :: ep = 0
  integer :: gspe = 0
end module

module hbar
  use fprecision
  implicit none
  real(GP) :: alpha = 0, beta = 0, omegag = 0, regu = 1e-20_GP
end module

module newtmod
  use fprecision
  implicit none
  real(GP) :: dt_newt = 0, tol_newt = 0, tolbicg_rel = 0
  integer :: iter_max_newt = 0, iter_max_bicg = 0, cflow_newt = 0, n_dim_1d = 0
end module

module wraith_grid_context
  use wraith_contexts
  implicit none

  ! What kin = 2 means to energy, and kin = 0 to variance.
  integer, parameter :: second_derivative = laplacian_of, scalar_derivative = gradient_of

contains

  type(c_ptr) function here()
    use boxsize, only: Lx, Ly, Lz, Dkk
    use grid

    here = context_for(settings_type(box=[Lx, Ly, Lz], shell_width=Dkk, sizes=[nx, ny, nz]))
  end function

end module
