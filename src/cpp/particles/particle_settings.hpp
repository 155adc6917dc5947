#pragma once

#include "stepping/particles/particle.hpp"
#include "support/files.hpp"

namespace wraith {

/// A set of particles. They follow the fluid, and do not act on it.
struct ParticleSettings : ParticleProperties {
  enum class Positions { random, seed_file, restart };
  enum class Velocities { fluid, rest, thermal, restart };

  Index count = 0;
  Positions positions = Positions::random;
  Velocities velocities = Velocities::fluid;
  Path seed_file;
  Path input_directory, output_directory;
  bool is_injected = false;  ///< a checkpoint without particles may be resumed

  bool writes_text = false;
  bool writes_strain = false;  ///< and the vorticity
  bool in_box_units = false;   ///< else the files count positions in grid cells
  bool keeps_history = false;  ///< of two steps, for the acceleration

  // Charged particles.
  double thermal_speed = 0;
  double inertial_length = 0;
  bool follows_electrons = false;  ///< the electric field has the Hall term
  bool feels_pressure = false;     ///< and the electrons' pressure
};

}  // namespace wraith
