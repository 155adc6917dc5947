! A uniform force f0 along x. Spectral arrays hold nx*ny*nz times the amplitude.
      fx = 0
      fy = 0
      fz = 0
      IF (ista.eq.1) fx(1,1,1) = f0*nx*ny*nz
