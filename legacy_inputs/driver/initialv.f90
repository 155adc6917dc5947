! Rolls from the stream function u0 z^2 (Lz - z)^2 sin(y/Ly) (1 + cos(x/Lx)/2).
      DO k = ksta,pkend
         DO j = 1,ny
            R1(:,j,k) = u0*(z(k)*(Lz-z(k)))**2*sin(y(j)/Ly)*(1+cos(x/Lx)/2)
         END DO
      END DO
      CALL fftp3d_real_to_complex(planfc,R1,C1,MPI_COMM_WORLD)
      vx = 0
      CALL derivk(C1,vy,3)
      CALL derivk(C1,vz,2)
      vz = -vz
