#pragma once

// Removes a gradient from a vector v between walls, one column at a time. The potential is
//
//     p = q + w0 H0(z) + w1 H1(z),
//
// where q is the periodic solution of lap q = div v, so q = -i (k.v)/k^2, and the harmonic
// functions are H0 = exp(kh (z - Lz)) and H1 = exp(-kh z), or z and 1 in the mean column. They
// leave the divergence alone and mend the wall conditions. Each wall s asks for B_s(p) = g_s:
//
//     what vanishes    B_s(p)             g_s
//     flux             dp/dz              vz
//     value            p                  0
//     robin            dp/dn + kh p       0       (n points outwards)
//
// That is a 2 x 2 system for the weights, which Harmonics::weights solves by Cramer's rule:
//
//     | B_0(H0)  B_0(H1) | | w0 |   | g_0 - B_0(q) |
//     | B_1(H0)  B_1(H1) | | w1 | = | g_1 - B_1(q) |
//
// find_potential forms its right side, and subtract_gradient gives v - grad p.

#include "physics/engine.hpp"
#include "spectral/sweeps/evaluation.hpp"

namespace wraith {

template <class Pack>
using WallPair = Tuple<Pack, 2>;

/// Sums a spectrum at z = 0 and z = Lz: a dot product in place of a transform.
template <class Pack>
struct WallSum {
  Pack plain{}, cosine{}, sine{};

  WRAITH_INLINE void add(Pack value, Phase<typename Pack::Real> top) {
    plain += value;
    cosine += top.cosine * value;
    sine += top.sine * value;
  }
  WRAITH_INLINE Pack at(int side) const { return side == 0 ? plain : cosine + times_i(sine); }
};

/// The two harmonic functions of a pack of columns. The falling one mirrors the rising one.
template <class Pack>
struct Harmonics {
  using Real = typename Pack::Real;

  Pack kh, is_origin;
  Line<Pack> profile;  ///< exp(kh (z - Lz)), in both halves of each lane
  Index top;
  Real spacing;

  WRAITH_INLINE Harmonics(const ColumnGeometry<Pack>& geometry, Index c, Line<Pack> rising)
      : kh(geometry.columns[c].kh),
        is_origin(geometry.columns[c].is_origin),
        profile(rising),
        top(geometry.planes - 1),
        spacing(geometry.spacing) {}

  WRAITH_INLINE WallPair<Pack> values(Index z) const {
    return {{profile[z] + (static_cast<Real>(z) * spacing - 1) * is_origin, profile[top - z]}};
  }
  WRAITH_INLINE WallPair<Pack> slopes(Index z) const {
    return {{(kh + is_origin) * profile[z], -kh * profile[top - z]}};
  }

  /// The weights w0 and w1 for which `kinds` take the values `targets` at the walls.
  WRAITH_INLINE WallPair<Pack> weights(Tuple<Vanishing, 2> kinds, WallPair<Pack> targets) const {
    Tuple<WallPair<Pack>, 2> rows;
    for (int side = 0; side < 2; ++side) {
      const WallPair<Pack> value = values(side * top);
      const WallPair<Pack> slope = slopes(side * top);
      for (int i = 0; i < 2; ++i) {
        rows[side][i] = kinds[side] == Vanishing::flux ? slope[i]
                        : kinds[side] == Vanishing::value
                            ? value[i]
                            : static_cast<Real>(2 * side - 1) * slope[i] + kh * value[i];
      }
    }
    if (kinds[0] != Vanishing::value && kinds[1] != Vanishing::value) {
      // The mean column's constant is free: keep the bottom condition, and set w1 = 0.
      rows[1] = {
          {blend(is_origin, Pack{}, rows[1][0]), blend(is_origin, uniform<Pack>(1), rows[1][1])}};
      targets[1] = blend(is_origin, Pack{}, targets[1]);
    }
    if (kinds[0] == Vanishing::robin && kinds[1] == Vanishing::robin) {
      targets[0] = blend(is_origin, -targets[0], targets[0]);  // SPECTER's gauge for the mean of az
    }
    const Pack real_in_mean = uniform<Pack>(1) - is_origin * Pack::splat(0, 1);
    const Pack scale = real_in_mean / (rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]);
    return {{scale * (rows[1][1] * targets[0] - rows[0][1] * targets[1]),
             scale * (rows[0][0] * targets[1] - rows[1][0] * targets[0])}};
  }
};

template <class Pack>
WRAITH_INLINE Pack combined(const WallPair<Pack>& weights, const WallPair<Pack>& functions) {
  return weights[0] * functions[0] + weights[1] * functions[1];
}

/// New scratch lines with exp(kh (z - Lz)), which is geometric in z.
template <class Block>
Lines<typename Block::Pack> rising_profile(const Block& block) {
  using Pack = typename Block::Pack;
  const Lines<Pack> profile = block.scratch();
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Pack decay = geometry.columns[c].decay;
    Pack value = uniform<Pack>(1);
    for (Index z = geometry.planes - 1; z >= 0; --z, value = value * decay) profile[c][z] = value;
  });
  return profile;
}

/// Finds the periodic potential and the harmonic weights, and the whole potential at the walls.
template <bool has_robin, class Block, class Pack>
void find_potential(const Block& block, VectorLines<Pack> vector, Tuple<Vanishing, 2> kinds,
                    Lines<Pack> profile, Lines<Pack> periodic, Lines<Pack> weights,
                    Lines<Pack> at_walls) {
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Pack kx = geometry.columns[c].kx;
    const Pack ky = geometry.columns[c].ky;
    const Pack horizontal = kx * kx + ky * ky;
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    WallSum<Pack> value;
    WallSum<Pack> slope;
    WallSum<Pack> flux;
    for (Index m = 0; m < geometry.modes; ++m) {
      const auto& mode = geometry.by_mode[m];
      const Pack vz = vector[2][c][m];
      const Pack along_k = (kx * vector[0][c][m] + ky * vector[1][c][m] + mode.kz() * vz) *
                           inverse_square(horizontal, harmonics.is_origin, m, mode.kz_powers[2]);
      const Pack potential = -times_i(along_k);
      value.add(potential, mode.top);
      flux.add(vz - mode.kz() * along_k, mode.top);
      if (has_robin) slope.add(mode.kz() * along_k, mode.top);
      periodic[c][m] = potential;
    }
    WallPair<Pack> targets;
    for (int side = 0; side < 2; ++side) {
      const Pack outward = side == 0 ? -slope.at(side) : slope.at(side);
      targets[side] = kinds[side] == Vanishing::flux    ? flux.at(side)
                      : kinds[side] == Vanishing::value ? -value.at(side)
                                                        : -outward - harmonics.kh * value.at(side);
    }
    const WallPair<Pack> found = harmonics.weights(kinds, targets);
    for (int side = 0; side < 2; ++side) {
      const Index z = side * harmonics.top;
      weights[c][side] = found[side];
      at_walls[c][z] = value.at(side) + combined(found, harmonics.values(z));
    }
  });
}

/// target = vector - grad p. `spectrum` is S(kz), that of H0 once continued. H1(z) = H0(Lz - z) has
/// the spectrum conj(S exp(i kz Lz)). The z derivatives of the two are kh H0 and -kh H1, which is
/// more accurate than multiplying their spectra by i kz.
template <class Block, class Pack>
void subtract_gradient(const Block& block, VectorLines<Pack> vector, Lines<Pack> periodic,
                       Lines<Pack> spectrum, Lines<Pack> weights, VectorLines<Pack> target) {
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Pack kx = geometry.columns[c].kx;
    const Pack ky = geometry.columns[c].ky;
    const Pack kh = geometry.columns[c].kh;
    const Pack rising_slope = kh + geometry.columns[c].is_origin;
    // The real profile was stored as (1 + i) H0, so the weights are divided by 1 + i or its
    // conjugate.
    const LaneFactor<Pack> rising(rotated(weights[c][0], {0.5, -0.5}));
    const LaneFactor<Pack> falling(rotated(weights[c][1], {0.5, 0.5}));
    for (Index m = 0; m < geometry.modes; ++m) {
      const auto& mode = geometry.by_mode[m];
      const Pack up = rising * spectrum[c][m];
      const Pack down = falling * conjugate(rotated(spectrum[c][m], mode.top));
      const Pack whole = times_i(periodic[c][m] + up + down);
      const Pack slope = mode.kz() * times_i(periodic[c][m]) + rising_slope * up - kh * down;
      target[0][c][m] = vector[0][c][m] - kx * whole;
      target[1][c][m] = vector[1][c][m] - ky * whole;
      target[2][c][m] = vector[2][c][m] - slope;
    }
  });
}

template <class Block, class Pack>
void fill_potential(const Block& block, Lines<Pack> periodic, Lines<Pack> profile,
                    Lines<Pack> weights, Lines<Pack> potential) {
  to_mixed(block, periodic, periodic);
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    const WallPair<Pack> found{{weights[c][0], weights[c][1]}};
    for (Index z = 1; z < harmonics.top; ++z) {
      potential[c][z] = periodic[c][z] + combined(found, harmonics.values(z));
    }
  });
}

/// Writes the mixed-space `potential` at the walls, and between them too if it is to be `whole`.
template <class Block, class Pack>
void project(const Block& block, VectorLines<Pack> vector, VanishingPair kinds,
             VectorLines<Pack> target, Lines<Pack> potential, bool whole) {
  const auto frame = block.frame();
  const Lines<Pack> profile = rising_profile(block);
  const Lines<Pack> spectrum = block.scratch();
  const Lines<Pack> periodic = block.scratch();
  const Lines<Pack> weights = block.scratch(2);
  to_spectral(block, profile, spectrum);
  const Tuple<Vanishing, 2> pair{{kinds[0], kinds[1]}};
  if (kinds[0] == Vanishing::robin || kinds[1] == Vanishing::robin) {
    find_potential<true>(block, vector, pair, profile, periodic, weights, potential);
  } else {
    find_potential<false>(block, vector, pair, profile, periodic, weights, potential);
  }
  subtract_gradient(block, vector, periodic, spectrum, weights, target);
  if (whole) fill_potential(block, periodic, profile, weights, potential);
}

/// See Engine::solve_laplace.
template <class Block, class Pack>
void solve_laplace(const Block& block, Lines<Pack> value, Lines<Pack> slope, VanishingPair kinds) {
  const Lines<Pack> profile = rising_profile(block);
  const Tuple<Vanishing, 2> pair{{kinds[0], kinds[1]}};
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    const WallPair<Pack> found = harmonics.weights(pair, {{value[c][0], value[c][harmonics.top]}});
    for (Index z = 0; z < geometry.points; ++z) {
      value[c][z] = z < geometry.planes ? combined(found, harmonics.values(z)) : Pack{};
      slope[c][z] = z < geometry.planes ? combined(found, harmonics.slopes(z)) : Pack{};
    }
  });
}

}  // namespace wraith
