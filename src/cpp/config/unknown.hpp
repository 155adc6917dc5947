#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/walls.hpp"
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

/// Where the input keeps what concerns an unknown.
struct InputNames {
  std::string group;
  /// Keys of that group, which serve where the group of a built-in field is silent.
  std::string amplitude{}, force_amplitude{}, band_prefix{}, harmonics{};
  std::string fragment{}, force_fragment{};  ///< "initialv" and "initialfv"; empty for none
  std::vector<std::string> suffixes{};       ///< "v" for tg_v and tg_fv
  /// Unknowns that share keys take one element each of arrays of `count` values.
  Index element = 0;
  Index count = 1;
  /// A key that makes a restart take this field afresh.
  std::string injection_group{}, injection_key{};
  std::vector<std::string> arrays{};  ///< of the fragments, if those are not named as the files
};

/// A field that a system evolves. The stepper, the files, the checkpoints and the interfaces learn
/// all that they know of it from here.
struct Unknown {
  /// Decides the shapes of built-in fields, and which square is an energy. A potential of one
  /// component is a stream function, and a scalar of two is complex.
  enum class Kind { velocity, scalar, potential };
  /// What becomes of the mode k = 0 in a periodic box.
  enum class MeanRule { evolves, held, erased };
  /// By which angle a random update turns the force.
  enum class PhaseRule { own, mechanical, shared, correlated };

  std::string name;
  Kind kind = Kind::scalar;

  // One name for each component, as in the files: vx, fx, mean_vx, and fx of fxold and fxnew.
  std::vector<std::string> components, forces, time_means, blends;
  Index first_mean_array = 0;  ///< the n of the array Mn in which fragments find its time mean
  std::string spectrum_letter, file_tag;  ///< a scalar's "s" and "_s1" in sspectrum_s1
  InputNames input;

  bool is_stepped = true;  ///< false for one that upstream only reads and writes
  /// One that is not stepped, but acts in the terms. Every start makes it afresh, and no file has
  /// it.
  bool is_given = false;
  bool has_force = true;
  bool is_solenoidal = false;
  std::string potential;  ///< between walls, the name of that whose gradient is projected out
  Walls walls = ScalarWalls();
  bool is_filtered_again = false;  ///< after its wall values are set
  MeanRule mean_rule = MeanRule::evolves;
  DampingNames damping;

  Index random_stream = 0;  ///< makes its built-in fields differ from the others'
  /// A shared phase is that of the unknown before; a correlated one has `corr` of the mechanical
  /// one.
  PhaseRule phase_rule = PhaseRule::own;
  double norm_width = 0;  ///< amplitudes are those of the energy filtered at this length

  const std::string& array(Index component) const {
    return (input.arrays.empty() ? components : input.arrays).at(component);
  }
  Index size() const { return length(components); }
};

/// These have names, but are not yet adapted to a run; Reader::add_unknown does that.
Unknown velocity_unknown();
Unknown potential_unknown();
/// With `name` for its file, and "f" before that for its source.
Unknown scalar_unknown(const std::string& name);
/// The scalar of &scalar, which may be active.
Unknown theta_unknown();

}  // namespace wraith
