#pragma once

#include <map>
#include <string>
#include <vector>

#include "problem/walls.hpp"
#include "support/index.hpp"

namespace wraith {

/// One item for each unknown, by its name.
template <class Item>
using ByUnknown = std::map<std::string, Item>;

/// The diagonal linear operator, diffusivity k^(2 order) + friction k^(-2 friction_order), as the
/// names of those four coefficients.
struct DampingNames {
  std::string diffusivity, order, friction, friction_order;
};

/// A field that a system evolves. The stepper, the files, the checkpoints and the interfaces learn
/// all that they know of it from here.
struct Unknown {
  /// Decides the shapes of built-in fields, and which square is an energy. A potential of one
  /// component is a stream function, and a scalar of two is complex.
  enum class Kind { velocity, scalar, potential };
  /// What the system's own terms and forces make of the mode k = 0 in a periodic box.
  enum class MeanRule { evolves, held, erased };
  /// By which angle a random update turns the force.
  enum class PhaseRule { own, mechanical, shared, correlated };

  std::string name;
  Kind kind = Kind::scalar;
  bool is_density = false;  ///< of a compressible fluid
  // One name for each component, as in the files: vx, fx, mean_vx, and fx of fxold and fxnew.
  std::vector<std::string> components, forces, time_means, blends;

  bool is_stepped = true;  ///< false for one that is only read and written
  /// One that is not stepped, but acts in the terms. Every start makes it afresh, and no file has
  /// it.
  bool is_given = false;
  /// One that the input has added. It has no role in the system, and only the terms that are typed.
  bool is_added = false;
  bool has_force = true;
  bool is_solenoidal = false;
  std::string multiplier;  ///< between walls, the name of that whose gradient is projected out
  Walls walls = ScalarWalls();
  bool is_filtered_again = false;  ///< after its wall values are set
  MeanRule mean_rule = MeanRule::evolves;
  /// Its mean evolves only because formulas may give it one, so balanced terms still leave that
  /// alone.
  bool balances_mean = false;
  DampingNames damping;
  std::string buoyancy_factor;  ///< in moist air, the coefficient by which this scalar lifts

  Index random_stream = 0;  ///< makes its built-in fields differ from the others'
  /// A shared phase is that of the unknown before; a correlated one has `corr` of the mechanical
  /// one.
  PhaseRule phase_rule = PhaseRule::own;
  double norm_width = 0;  ///< amplitudes are those of the energy filtered at this length

  Index size() const { return length(components); }
};

}  // namespace wraith
