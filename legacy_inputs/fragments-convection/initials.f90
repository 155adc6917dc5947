! A hexagonal pattern of hot spots, scaled to the mean square c0. It fits a box with Ly = Lx/sqrt(3).
      DO k = ksta,pkend
         DO j = 1,ny
            R1(:,j,k) = sin(pi*z(k)/Lz)*(2*cos(x/Lx)*cos(y(j)/Ly)+cos(2*x/Lx))
         END DO
      END DO
      CALL fftp3d_real_to_complex(planfc,R1,th,MPI_COMM_WORLD)
      CALL normsca(th,c0,1)
