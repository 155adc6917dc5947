! Channel flow, as a main program that owns its arrays and its time loop and
! calls SPECTER's modules by their old names. parameter.inp says how to run it.

      PROGRAM channel

      USE fprecision
      USE commtypes
      USE mpivars
      USE filefmt
      USE iovar
      USE grid
      USE order
      USE fft
      USE var
      USE boundary
      IMPLICIT NONE

      COMPLEX(KIND=GP), ALLOCATABLE, DIMENSION(:,:,:) :: vx,vy,vz,fx,fy,fz,pr
      COMPLEX(KIND=GP), ALLOCATABLE, DIMENSION(:,:,:) :: C1,C2,C3,C4,C5,C6
      REAL(KIND=GP), ALLOCATABLE :: R1(:,:,:)
      REAL(KIND=GP) :: dt,f0,u0,nu
      REAL(KIND=GP), PARAMETER :: at_rest(2) = 0
      INTEGER :: step,tstep,cstep,t,o,j,k
      CHARACTER(len=100) :: odir,tdir
      CHARACTER(len=10) :: walls(6)
      TYPE(IOPLAN) :: planio
      TYPE(BCPLAN) :: vplanbc

      NAMELIST / status / odir,tdir
      NAMELIST / boxparams / Lx,Ly,Lz
      NAMELIST / parameter / dt,step,tstep,cstep
      NAMELIST / velocity / f0,u0,nu

#ifndef HD_SOL
#error "this program is a hydrodynamic solver: set SOLVER = HD"
#endif

      CALL MPI_INIT_THREAD(MPI_THREAD_FUNNELED,provided,ierr)
      CALL MPI_COMM_SIZE(MPI_COMM_WORLD,nprocs,ierr)
      CALL MPI_COMM_RANK(MPI_COMM_WORLD,myrank,ierr)
      OPEN(1,file='parameter.inp',action='read')
      READ(1,NML=status)
      READ(1,NML=boxparams)
      READ(1,NML=parameter)
      READ(1,NML=velocity)
      CLOSE(1)

      CALL set_up_slabs
      INCLUDE 'initialfv.f90'
      INCLUDE 'initialv.f90'

      DO t = 1,step
         IF (mod(t-1,tstep).eq.0) THEN
            WRITE(ext,fmtext) (t-1)/tstep+1
            CALL write_field('vx',vx)
            CALL write_field('vy',vy)
            CALL write_field('vz',vz)
         END IF
         IF (mod(t-1,cstep).eq.0) THEN
            CALL hdcheck(vx,vy,vz,fx,fy,fz,t,dt,1)
            CALL vdiagnostic(vplanbc,planfc,vx,vy,vz,t,dt)
         END IF

         C1 = vx
         C2 = vy
         C3 = vz
         DO o = ord,1,-1
            CALL gradre(vx,vy,vz,C4,C5,C6)
            CALL advance(vx,C1,C4,fx)
            CALL advance(vy,C2,C5,fy)
            CALL advance(vz,C3,C6,fz)
            CALL v_imposebc_and_project(vplanbc,planfc,vx,vy,vz,pr, &
                 rki=o,v_zsta=at_rest,v_zend=at_rest)
         END DO
      END DO

      CALL MPI_FINALIZE(ierr)
      CALL fcgram_destroy_plan(planfc)

      CONTAINS

      SUBROUTINE set_up_slabs
         REAL(KIND=GP) :: spacings(3)

         CALL range(1,nx/2+1,nprocs,myrank,ista,iend)
         CALL range(1,nz,nprocs,myrank,ksta,kend)
         pkend = min(kend,nz-Cz)
         CALL io_init(myrank,[nx,ny,nz-Cz],ksta,pkend,planio)

         spacings = [2*pi*Lx/nx,2*pi*Ly/ny,Lz/(nz-Cz-1)]
         x = [(spacings(1)*j,j=0,nx-1)]
         y = [(spacings(2)*j,j=0,ny-1)]
         z = [(spacings(3)*j,j=0,nz-1)]
         CALL fcgram_create_plan(planfc,[nx,ny,nz],[Cx,Cy,Cz],[ox,oy,oz], &
              spacings,tdir,FFTW_MEASURE)
         walls(1:4) = 'periodic'
         walls(5:6) = 'noslip'
         CALL setup_bc(vplanbc,planfc,walls,'v')

         ALLOCATE(R1(nx,ny,ksta:kend),SOURCE=0.0_GP)
         ALLOCATE(pr(nz,ny,ista:iend),SOURCE=(0.0_GP,0.0_GP))
         ALLOCATE(vx,vy,vz,fx,fy,fz,C1,C2,C3,C4,C5,C6,SOURCE=pr)
      END SUBROUTINE set_up_slabs

      SUBROUTINE advance(field,start,advection,force)
         COMPLEX(KIND=GP), DIMENSION(nz,ny,ista:iend) :: field,start,advection,force

         CALL fc_filter(advection)
         CALL laplak(field,field)
         field = start+dt/o*(nu*field-advection+force)
      END SUBROUTINE advance

      SUBROUTINE write_field(name,field)
         CHARACTER(len=*), INTENT(IN) :: name
         COMPLEX(KIND=GP), INTENT(IN) :: field(nz,ny,ista:iend)

         C1 = field/(real(nx,GP)*ny*nz)
         CALL fftp3d_complex_to_real(planfc,C1,R1,MPI_COMM_WORLD)
         CALL io_write(1,odir,name,ext,planio,R1)
      END SUBROUTINE write_field

      END PROGRAM channel
