#pragma once

#include <string>
#include <vector>

#include "problem/unknown.hpp"

namespace wraith {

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

/// An unknown, with the names by which a dialect's input, fragments and files know it.
struct NamedUnknown : Unknown {
  InputNames input;
  Index first_mean_array = 0;  ///< the n of the array Mn in which fragments find its time mean
  std::string spectrum_letter, file_tag;  ///< a scalar's "s" and "_s1" in sspectrum_s1

  const std::string& array(Index component) const {
    return (input.arrays.empty() ? components : input.arrays).at(component);
  }
};

/// These are not yet adapted to a run; Reader::add_unknown does that.
NamedUnknown velocity_unknown();
NamedUnknown potential_unknown();
/// The scalar of &scalar, which may be active.
NamedUnknown theta_unknown();
/// With `name` for its file and "f" before that for its source. Its keys are in `group`, and its
/// built-in fields end in `suffix`, as puff_s does in "s".
NamedUnknown scalar_unknown(const std::string& name, const std::string& group,
                            const std::string& suffix);

}  // namespace wraith
