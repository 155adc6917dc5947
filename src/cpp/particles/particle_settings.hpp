#pragma once

#include "support/files.hpp"

namespace wraith {

/// A set of particles. They follow the fluid, and do not act on it.
struct ParticleSettings {
  /// Probes stay where they are.
  enum class Kind { tracer, inertial, charged, probe };
  enum class Positions { random, seed_file, restart };
  enum class Velocities { fluid, rest, thermal, restart };

  Kind kind = Kind::tracer;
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

  // Inertial particles.
  double response_time = 0;
  double gravity = 0;
  double restitution = 1;    ///< the share of its normal speed that one keeps in a rebound
  double density_ratio = 0;  ///< of the fluid to the particle
  bool is_light = false;     ///< feels the fluid's acceleration and its added mass
  bool has_nonlinear_drag = false;
  bool has_form_drag = false;  ///< as well, which counts at high Reynolds numbers

  // Charged particles.
  double gyrofrequency = 0;  ///< in a field of 1
  double thermal_speed = 0;
  double inertial_length = 0;
  bool follows_electrons = false;  ///< the electric field has the Hall term
  bool feels_pressure = false;     ///< and the electrons' pressure

  bool moves() const { return kind != Kind::probe; }
  bool has_velocity() const { return kind == Kind::inertial || kind == Kind::charged; }
};

}  // namespace wraith
