! At rest.
      vx = 0
      vy = 0
      vz = 0
