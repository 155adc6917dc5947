#pragma once

// The constants that kernels look up: one record for each pack of columns, each strip and each kz.

#include <cmath>
#include <vector>

#include "backend/kernel.hpp"
#include "grid/decomposition.hpp"

namespace wraith {

/// A pack with value(lane) in both halves of each of the first `count` lanes.
template <class Pack, class Value>
Pack by_lane(Index count, double unused, const Value& value) {
  Pack pack{};
  for (Index number = 0; number < 2 * Pack::lanes; ++number) {
    const double wanted = number / 2 < count ? static_cast<double>(value(number / 2)) : unused;
    pack.set(number, static_cast<typename Pack::Real>(wanted));
  }
  return pack;
}

/// Lanes beyond a strip's width hold zeros, and constants that keep every formula finite.
template <class Pack>
struct ColumnConstants {
  Pack kx, ky, kh;
  Pack decay;           ///< exp(-kh dz)
  Pack filter;          ///< the x and y factors
  Pack is_origin;       ///< 1 at kx = ky = 0, else 0
  Pack weight;          ///< in sums over the spectrum
  Pack self_conjugate;  ///< 1 at kx = 0 and at Nyquist, else 0
  Pack highest_live;    ///< the largest |mode| in z that the 2/3 rule keeps, or -1
  Index legacy_column;  ///< of the first lane, in a Fortran array
  Index first_kx, ky_index;
  Index width;
  Index opposite;  ///< the distance to the pack at -ky
  bool has_self_conjugate;
};

template <class Pack>
struct StripConstants {
  Pack kx;
  Pack real_row;  ///< zeroes the imaginary parts at kx = 0 and at Nyquist
  Index first;
  Index width;
  bool interior;  ///< full, and with neither of those
};

template <class Real>
struct ModeConstants {
  static constexpr int highest_power = 4;

  Tuple<Real, highest_power + 1> kz_powers;
  Real filter;
  Real magnitude;   ///< |integer mode|
  Phase<Real> top;  ///< exp(i kz Lz)

  WRAITH_INLINE Real kz() const { return kz_powers[1]; }
};

template <class Pack>
std::vector<ColumnConstants<Pack>> column_constants(const Grid& grid, Precision precision,
                                                    const Decomposition& decomposition, int rank) {
  const Range pencils = decomposition.pencils_of(rank);
  std::vector<ColumnConstants<Pack>> table;
  for (Index pencil = pencils.first; pencil < pencils.end(); ++pencil) {
    const Strip strip = decomposition.strips()[decomposition.pencils()[pencil].strip];
    const Index first_kx =
        decomposition.strips()[decomposition.pencils()[pencils.first].strip].first;
    const Index j = decomposition.pencils()[pencil].ky_index;
    const auto by_kx = [&](double unused, const auto& value) {
      return by_lane<Pack>(strip.count, unused,
                           [&](Index lane) { return value(strip.first + lane); });
    };
    const double ky = grid.wavenumber(y_axis, j);
    const auto kh = [&](Index i) { return std::hypot(grid.wavenumber(x_axis, i), ky); };
    ColumnConstants<Pack>& column = table.emplace_back();
    column.kx = by_kx(1, [&](Index i) { return grid.wavenumber(x_axis, i); });
    column.ky = by_kx(0, [&](Index) { return ky; });
    column.kh = by_kx(1, kh);
    column.decay = by_kx(0.5, [&](Index i) { return std::exp(-kh(i) * grid.spacing(z_axis)); });
    column.filter =
        by_kx(0, [&](Index i) { return grid.filter(x_axis, i) * grid.filter(y_axis, j); });
    column.is_origin = by_kx(0, [&](Index i) { return i == 0 && j == 0; });
    column.weight = by_kx(0, Grid::weight);
    column.self_conjugate = by_kx(0, [&](Index i) { return i == 0 || 2 * i == grid.nx; });
    column.highest_live =
        by_kx(-1, [&](Index i) { return grid.highest_live_mode(i, j, precision); });
    column.legacy_column = (strip.first - first_kx) * grid.ny + j;
    column.first_kx = strip.first;
    column.ky_index = j;
    column.width = strip.count;
    column.opposite = j == 0 || 2 * j == grid.ny ? 0 : 2 * j < grid.ny ? 1 : -1;
    column.has_self_conjugate = strip.first == 0 || strip.end() == grid.stored_kx();
  }
  return table;
}

template <class Pack>
std::vector<StripConstants<Pack>> strip_constants(const Grid& grid,
                                                  const Decomposition& decomposition) {
  std::vector<StripConstants<Pack>> table;
  for (const Strip& strip : decomposition.strips()) {
    const Pack kx = by_lane<Pack>(
        strip.count, 0, [&](Index lane) { return grid.wavenumber(x_axis, strip.first + lane); });
    const bool has_zero = strip.first == 0;
    const bool has_nyquist = strip.end() == grid.stored_kx();
    Pack real_row = uniform<Pack>(1);
    if (has_zero) real_row.set(1, 0);
    if (has_nyquist) real_row.set(2 * strip.count - 1, 0);
    table.push_back({kx, real_row, strip.first, strip.count,
                     strip.count == Pack::lanes && !has_zero && !has_nyquist});
  }
  return table;
}

template <class Real>
std::vector<ModeConstants<Real>> mode_constants(const Grid& grid,
                                                const Decomposition& decomposition) {
  std::vector<ModeConstants<Real>> table(decomposition.modes());
  for (Index mode = 0; mode < length(table); ++mode) {
    const Index k = decomposition.kz_index(mode);
    for (int power = 0; power <= ModeConstants<Real>::highest_power; ++power) {
      table[mode].kz_powers[power] = static_cast<Real>(std::pow(grid.wavenumber(z_axis, k), power));
    }
    table[mode].filter = static_cast<Real>(grid.filter(z_axis, k));
    table[mode].magnitude = static_cast<Real>(std::abs(grid.mode(z_axis, k)));
    const Index turns = signed_mode(k * (grid.planes() - 1) % grid.nz, grid.nz);
    const double angle = 2 * pi * static_cast<double>(turns) / static_cast<double>(grid.nz);
    table[mode].top = {static_cast<Real>(std::cos(angle)), static_cast<Real>(std::sin(angle))};
  }
  return table;
}

/// The table of a Selection of the stored kz.
inline std::vector<std::int32_t> kz_places(const Grid& grid, const Decomposition& decomposition) {
  std::vector<std::int32_t> places(grid.period(), -1);
  for (std::int32_t mode = 0; mode < decomposition.modes(); ++mode)
    places[decomposition.kz_index(mode)] = mode;
  return places;
}

/// The same for an even series, whose negative modes are read from the positive ones.
inline std::vector<std::int32_t> mirrored_places(const Grid& grid) {
  std::vector<std::int32_t> places(grid.period());
  for (Index k = 0; k < length(places); ++k)
    places[k] = static_cast<std::int32_t>(std::abs(signed_mode(k, grid.period())));
  return places;
}

/// The same for the stored ky, with a row for each strip. They lie in the order of its pencils.
inline std::vector<std::int32_t> ky_places(const Grid& grid, const Decomposition& decomposition) {
  std::vector<std::int32_t> places(length(decomposition.strips()) * grid.ny, -1);
  std::vector<std::int32_t> counts(decomposition.strips().size());
  for (const Pencil& pencil : decomposition.pencils())
    places[pencil.strip * grid.ny + pencil.ky_index] = counts[pencil.strip]++;
  return places;
}

}  // namespace wraith
