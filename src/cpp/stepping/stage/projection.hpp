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
//     flux             dp/dz              vz, less any flow through the wall
//     value            p                  0
//     robin            dp/dn + kh p       0       (n points outwards)
//
// That is a 2 x 2 system for the weights, which Harmonics::weights solves by Cramer's rule:
//
//     | B_0(H0)  B_0(H1) | | w0 |   | g_0 - B_0(q) |
//     | B_1(H0)  B_1(H1) | | w1 | = | g_1 - B_1(q) |
//
// find_periodic_potential forms its right side, and subtract_gradient gives v - grad p.

#include "stepping/engine.hpp"
#include "stepping/stage/given_walls.hpp"
#include "sweeps/evaluation.hpp"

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
      targets[0] =
          blend(is_origin, -targets[0], targets[0]);  // a choice of gauge for the mean of az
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

template <class Pack>
WRAITH_INLINE Pack whole_power(Pack base, Index exponent) {
  Pack power = uniform<Pack>(1);
  for (; exponent > 0; exponent /= 2, base = base * base) {
    if (exponent % 2 == 1) power = power * base;
  }
  return power;
}

/// New scratch lines with exp(kh (z - Lz)), which is geometric in z.
template <class Block>
Lines<typename Block::Pack> rising_profile(const Block& block) {
  using Pack = typename Block::Pack;
  const Lines<Pack> profile = block.scratch();
  const Index parts = block.parts();
  block.for_each_part([=, geometry = block.geometry] WRAITH_KERNEL(Index part, Index c) {
    const Range depths = share(geometry.planes, parts, part);  // counted from the top
    const Pack decay = geometry.columns[c].decay;
    Pack value = whole_power(decay, depths.first);
    for (Index depth = depths.first; depth < depths.end(); ++depth, value = value * decay)
      profile[c][geometry.planes - 1 - depth] = value;
  });
  return profile;
}

/// For each part of a column and each wall s, what that part adds to a sum at the wall.
template <class Pack>
struct WallParts {
  Lines<Pack> lines;
  Index parts;

  template <class Block>
  explicit WallParts(const Block& block)
      : lines(block.scratch(2 * block.parts())), parts(block.parts()) {}

  WRAITH_INLINE Pack& of(Index c, Index part, int side) const { return lines[c][2 * part + side]; }
  WRAITH_INLINE Pack total(Index c, int side) const {
    Pack sum = of(c, 0, side);
    for (Index part = 1; part < parts; ++part) sum += of(c, part, side);
    return sum;
  }
};

/// Finds q, its `values` at the walls, and the right sides g_s - B_s(q). The vector's y component
/// may be null.
template <bool has_robin, class Block, class Pack>
void find_periodic_potential(const Block& block, VectorLines<Pack> vector,
                             Tuple<Vanishing, 2> kinds, Lines<Pack> periodic,
                             WallParts<Pack> values, WallParts<Pack> targets) {
  block.for_each_part([=, geometry = block.geometry] WRAITH_KERNEL(Index part, Index c) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const Pack kx = column.kx;
    const Pack ky = column.ky;
    const Pack is_origin = column.is_origin;
    const Pack horizontal = kx * kx + ky * ky;
    const Range modes = share(geometry.modes, values.parts, part);
    WallSum<Pack> value;
    WallSum<Pack> slope;
    WallSum<Pack> flux;
    for (Index m = modes.first; m < modes.end(); ++m) {
      const auto& mode = geometry.by_mode[m];
      const Pack vy = vector[1] ? vector[1][c][m] : Pack{};
      const Pack vz = vector[2][c][m];
      const Pack along_k = (kx * vector[0][c][m] + ky * vy + mode.kz() * vz) *
                           inverse_square(horizontal, is_origin, m, mode.kz_powers[2]);
      const Pack potential = -times_i(along_k);
      value.add(potential, mode.top);
      flux.add(vz - mode.kz() * along_k, mode.top);
      if (has_robin) slope.add(mode.kz() * along_k, mode.top);
      periodic[c][m] = potential;
    }
    for (int side = 0; side < 2; ++side) {
      const Pack outward = side == 0 ? -slope.at(side) : slope.at(side);
      values.of(c, part, side) = value.at(side);
      targets.of(c, part, side) = kinds[side] == Vanishing::flux ? flux.at(side)
                                  : kinds[side] == Vanishing::value
                                      ? -value.at(side)
                                      : -outward - column.kh * value.at(side);
    }
  });
}

/// Finds the harmonic weights, and the whole potential at the walls.
template <class Block, class Pack>
void find_weights(const Block& block, Tuple<Vanishing, 2> kinds, Lines<Pack> profile,
                  WallParts<Pack> values, WallParts<Pack> targets, Lines<Pack> weights,
                  Lines<Pack> at_walls, GivenLines<Pack> given) {
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    const WallPair<Pack> found =
        harmonics.weights(kinds, {{targets.total(c, 0) - given.at(c, 0, z_axis),
                                   targets.total(c, 1) - given.at(c, 1, z_axis)}});
    for (int side = 0; side < 2; ++side) {
      const Index z = side * harmonics.top;
      weights[c][side] = found[side];
      at_walls[c][z] = values.total(c, side) + combined(found, harmonics.values(z));
    }
  });
}

/// target = vector - grad p. `spectrum` is S(kz), that of H0 once continued. H1(z) = H0(Lz - z) has
/// the spectrum conj(S exp(i kz Lz)). The z derivatives of the two are kh H0 and -kh H1, which is
/// more accurate than multiplying their spectra by i kz.
template <class Block, class Pack>
void subtract_gradient(const Block& block, VectorLines<Pack> vector, Lines<Pack> periodic,
                       Lines<Pack> spectrum, Lines<Pack> weights, VectorLines<Pack> target) {
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Pack kx = geometry.columns[c].kx;
        const Pack ky = geometry.columns[c].ky;
        const Pack kh = geometry.columns[c].kh;
        const Pack rising_slope = kh + geometry.columns[c].is_origin;
        // The real profile was stored as (1 + i) H0, so the weights are divided by 1 + i or its
        // conjugate.
        const LaneFactor<Pack> rising(rotated(weights[c][0], {0.5, -0.5}));
        const LaneFactor<Pack> falling(rotated(weights[c][1], {0.5, 0.5}));
        team.for_each(geometry.modes, [&](Index m) {
          const auto& mode = geometry.by_mode[m];
          const Pack up = rising * spectrum[c][m];
          const Pack down = falling * conjugate(rotated(spectrum[c][m], mode.top));
          const Pack whole = times_i(periodic[c][m] + up + down);
          const Pack slope = mode.kz() * times_i(periodic[c][m]) + rising_slope * up - kh * down;
          target[0][c][m] = vector[0][c][m] - kx * whole;
          if (vector[1]) target[1][c][m] = vector[1][c][m] - ky * whole;
          target[2][c][m] = vector[2][c][m] - slope;
        });
      });
}

template <class Block, class Pack>
void fill_potential(const Block& block, Lines<Pack> periodic, Lines<Pack> profile,
                    Lines<Pack> weights, Lines<Pack> potential) {
  to_mixed(block, periodic, periodic);
  block.for_each_point(block.geometry.planes, [=, geometry = block.geometry] WRAITH_KERNEL(
                                                  Index c, typename Block::Team team) {
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    const WallPair<Pack> found{{weights[c][0], weights[c][1]}};
    team.for_each(harmonics.top, [&](Index z) {
      if (z > 0) potential[c][z] = periodic[c][z] + combined(found, harmonics.values(z));
    });
  });
}

/// The parts of a potential, in scratch lines.
template <class Pack>
struct PotentialParts {
  Lines<Pack> periodic, profile, weights;
};

/// Also writes the mixed-space `potential` at the walls.
template <class Block, class Pack>
PotentialParts<Pack> find_parts(const Block& block, VectorLines<Pack> vector, VanishingPair kinds,
                                Lines<Pack> potential, GivenLines<Pack> given) {
  const PotentialParts<Pack> parts{block.scratch(), rising_profile(block), block.scratch(2)};
  const Tuple<Vanishing, 2> pair{{kinds[0], kinds[1]}};
  const WallParts<Pack> values(block);
  const WallParts<Pack> targets(block);
  if (kinds[0] == Vanishing::robin || kinds[1] == Vanishing::robin) {
    find_periodic_potential<true>(block, vector, pair, parts.periodic, values, targets);
  } else {
    find_periodic_potential<false>(block, vector, pair, parts.periodic, values, targets);
  }
  find_weights(block, pair, parts.profile, values, targets, parts.weights, potential, given);
  return parts;
}

/// Writes the mixed-space `potential` at the walls, and between them too if it is to be `whole`.
template <class Block, class Pack>
void project(const Block& block, VectorLines<Pack> vector, VanishingPair kinds,
             VectorLines<Pack> target, Lines<Pack> potential, bool whole,
             GivenLines<Pack> given = {}) {
  const auto scope = block.scratch_scope();
  const auto [periodic, profile, weights] = find_parts(block, vector, kinds, potential, given);
  const Lines<Pack> spectrum = block.scratch();
  to_spectral(block, profile, spectrum);
  subtract_gradient(block, vector, periodic, spectrum, weights, target);
  if (whole) fill_potential(block, periodic, profile, weights, potential);
}

/// See Engine::find_potential. `blowing` is in mixed space, or null.
template <class Block, class Pack>
void find_potential(const Block& block, VectorLines<Pack> vector, Lines<Pack> blowing,
                    VanishingPair kinds, Lines<Pack> target) {
  const auto scope = block.scratch_scope();
  const Lines<Pack> given = blowing ? block.scratch(GivenLines<Pack>::points) : Lines<Pack>();
  if (blowing) {
    block.for_each([=, top = block.geometry.planes - 1] WRAITH_KERNEL(Index c) {
      for (int side = 0; side < 2; ++side)
        given[c][GivenLines<Pack>::place(side, z_axis)] = blowing[c][side * top];
    });
  }
  const Lines<Pack> potential = block.scratch();
  const auto [periodic, profile, weights] =
      find_parts(block, vector, kinds, potential, GivenLines<Pack>{given});
  fill_potential(block, periodic, profile, weights, potential);
  to_spectral(block, potential, target);
}

/// See Engine::solve_laplace.
template <class Block, class Pack>
void solve_laplace(const Block& block, Lines<Pack> value, Lines<Pack> slope, VanishingPair kinds) {
  const Lines<Pack> profile = rising_profile(block);
  const Tuple<Vanishing, 2> pair{{kinds[0], kinds[1]}};
  const Lines<Pack> weights = block.scratch(2);
  block.for_each([=, geometry = block.geometry] WRAITH_KERNEL(Index c) {
    const Harmonics<Pack> harmonics(geometry, c, profile[c]);
    const WallPair<Pack> found = harmonics.weights(pair, {{value[c][0], value[c][harmonics.top]}});
    for (int side = 0; side < 2; ++side) weights[c][side] = found[side];
  });
  block.for_each_mode(
      [=, geometry = block.geometry] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Harmonics<Pack> harmonics(geometry, c, profile[c]);
        const WallPair<Pack> found{{weights[c][0], weights[c][1]}};
        team.for_each(geometry.points, [&](Index z) {
          value[c][z] = z < geometry.planes ? combined(found, harmonics.values(z)) : Pack{};
          slope[c][z] = z < geometry.planes ? combined(found, harmonics.slopes(z)) : Pack{};
        });
      });
}

}  // namespace wraith
