! A seed field of rms a0: a helical wave along z.
      DO k = ksta,kend
         R1(:,:,k) = cos(2*pi*(k-1)/nz)
         R2(:,:,k) = sin(2*pi*(k-1)/nz)
      END DO
      CALL fftp3d_real_to_complex(planrc,R1,ax,MPI_COMM_WORLD)
      CALL fftp3d_real_to_complex(planrc,R2,ay,MPI_COMM_WORLD)
      az = 0
      CALL normalize(ax,ay,az,a0,0,MPI_COMM_WORLD)
