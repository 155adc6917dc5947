#pragma once

// The kernels that take a plane through its three arrangements:
//
//   exchange buffer   One pack for each (strip, ky, plane). The lanes are neighbouring kx.
//   plane buffer      buffer[strip][row], after the y transform, with row = y batch + plane.
//   tile              tile[group][kx or x]. A group is 2 lanes rows: its row l is the real part of
//                     lane l, and its row lanes + l the imaginary part. So one complex transform
//                     serves two real rows, and products are plain arithmetic on packs.

#include "spectral/plane_plan.hpp"
#include "spectral/sweeps/exchange.hpp"
#include "spectral/sweeps/tables.hpp"

namespace wraith {

template <class Item>
struct Strided {
  Item* data;
  Index stride;

  WRAITH_INLINE Item& operator[](Index i) const { return data[i * stride]; }
};

template <class Pack>
struct PlaneGeometry {
  using Real = typename Pack::Real;
  static constexpr Index group_rows = 2 * Pack::lanes;

  const StripConstants<Pack>* by_strip;
  ExchangeMap map;
  const Real* ky;
  Index nx, ny;
  Index strips;
  Index batch;   ///< planes that a plane buffer has room for
  Range planes;  ///< those it now holds, among this rank's

  /// Lines along y are numbered plane strips + strip. Division is far quicker in 32 bits.
  WRAITH_INLINE Index plane_of(Index line) const {
    return static_cast<std::uint32_t>(line) / static_cast<std::uint32_t>(strips);
  }
  WRAITH_INLINE Index strip_of(Index line) const { return line - plane_of(line) * strips; }

  /// Calls visit(offset in a buffer, ky indices, count) for each run of packs that a y line has.
  template <class Visit>
  WRAITH_INLINE void for_each_run(Index line, const Visit& visit) const {
    const Index plane = plane_of(line);
    if (plane < planes.count) map.for_each_run(planes.first + plane, strip_of(line), visit);
  }

  /// A strip's pack in each of these planes, where ny = 1. It has no data if the strip is pruned.
  template <class Item>
  WRAITH_INLINE Strided<Item> single_rows(Item* buffer, Index strip) const {
    if (map.first_segment[strip] == map.first_segment[strip + 1]) return {nullptr, 0};
    const ExchangeLayout::Segment& segment = map.segments[map.first_segment[strip]];
    return {buffer + segment.offset + planes.first * segment.stride, segment.stride};
  }

  /// Where a row starts in this rank's real slab; negative if it is padding.
  WRAITH_INLINE Index row_start(Index row) const {
    const Index y = row / batch;
    const Index plane = row % batch;
    return y < ny && plane < planes.count ? ((planes.first + plane) * ny + y) * nx : -1;
  }

  /// Which real number of a tile's packs belongs to a row.
  static WRAITH_INLINE Index number_of(Index row) {
    return row % Pack::lanes * 2 + row % group_rows / Pack::lanes;
  }
};

/// target[line][ky] = a buffer's packs, for the y lines in `range`. Pruned packs are left alone.
template <class Backend, class Pack>
void gather_lines(const Backend& backend, const PlaneGeometry<Pack>& geometry, const Pack* buffer,
                  Range range, Lines<Pack> target) {
  using Team = typename Backend::Team;
  backend.for_each_line(range.count, geometry.ny, [=] WRAITH_KERNEL(Index l, Team team) {
    const Line<Pack> line = target[l];
    geometry.for_each_run(range.first + l, [&](Index at, const Index* ky_index, Index count) {
      team.for_each(count, [&](Index i) { line[ky_index[i]] = buffer[at + i]; });
    });
  });
}

template <class Pack>
struct LineSource {
  const Pack* buffer;
  typename Pack::Real plain, along_x, along_y;
};

/// The same for a sum of `parts` buffers and their derivatives.
template <int parts, class Backend, class Pack>
void gather_sum(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                const Exchange<Backend>& exchange, const PlanePlan::YTransform& sum, Range range,
                Lines<Pack> target) {
  using Real = typename Pack::Real;
  using Team = typename Backend::Team;
  Tuple<LineSource<Pack>, parts> sources;
  for (int p = 0; p < parts; ++p) {
    sources[p] = {exchange.start(sum[p].buffer), static_cast<Real>(sum[p].plain),
                  static_cast<Real>(sum[p].along_x), static_cast<Real>(sum[p].along_y)};
  }
  backend.for_each_line(range.count, geometry.ny, [=] WRAITH_KERNEL(Index l, Team team) {
    const Line<Pack> line = target[l];
    const Pack kx = geometry.by_strip[geometry.strip_of(range.first + l)].kx;
    Tuple<Pack, parts> plain;
    // i (a + i b) = -b + i a. These hold the signs, and swapped() below exchanges a and b.
    Tuple<Pack, parts> along_x;
    Tuple<Pack, parts> along_y;
    for (int p = 0; p < parts; ++p) {
      plain[p] = uniform<Pack>(sources[p].plain);
      along_x[p] = sources[p].along_x * times_i(kx);
      along_y[p] = Pack::splat(-sources[p].along_y, sources[p].along_y);
    }
    geometry.for_each_run(range.first + l, [&](Index at, const Index* ky_index, Index count) {
      team.for_each(count, [&](Index i) {
        const Index j = ky_index[i];
        Pack total{};
        WRAITH_UNROLL
        for (int p = 0; p < parts; ++p) {
          const Pack value = sources[p].buffer[at + i];
          total += plain[p] * value;
          total += (along_x[p] + geometry.ky[j] * along_y[p]) * swapped(value);
        }
        line[j] = total;
      });
    });
  });
}

template <class Backend, class Pack>
void scatter_lines(const Backend& backend, const PlaneGeometry<Pack>& geometry, Lines<Pack> source,
                   Range range, Pack* buffer) {
  using Team = typename Backend::Team;
  backend.for_each_line(range.count, geometry.ny, [=] WRAITH_KERNEL(Index l, Team team) {
    const Line<Pack> line = source[l];
    geometry.for_each_run(range.first + l, [&](Index at, const Index* ky_index, Index count) {
      team.for_each(count, [&](Index i) { buffer[at + i] = line[ky_index[i]]; });
    });
  });
}

// With one row a plane there is no y transform, and the packs go straight from the exchange to a
// plane buffer and back.

template <class Backend, class Pack>
void gather_single_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                        const Pack* buffer, const PlanePlan::Summand& summand, bool adds,
                        Range strips, Lines<Pack> plane_buffer) {
  const auto plain = static_cast<typename Pack::Real>(summand.plain);
  const auto along_x = static_cast<typename Pack::Real>(summand.along_x);
  backend.for_each(strips.count, [=] WRAITH_KERNEL(Index s) {
    const Pack slope = along_x * times_i(geometry.by_strip[strips.first + s].kx);
    const Line<Pack> rows = plane_buffer[strips.first + s];
    const Strided<const Pack> column = geometry.single_rows(buffer, strips.first + s);
    const Index filled = column.data != nullptr ? geometry.planes.count : 0;
    for (Index plane = 0; plane < filled; ++plane) {
      const Pack value = plain * column[plane] + slope * swapped(column[plane]);
      rows[plane] = adds ? rows[plane] + value : value;
    }
    for (Index plane = filled; plane < geometry.batch; ++plane) rows[plane] = Pack{};
  });
}

template <class Backend, class Pack>
void scatter_single_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                         Lines<Pack> plane_buffer, Range strips, Pack* buffer) {
  backend.for_each(strips.count, [=] WRAITH_KERNEL(Index s) {
    const Line<Pack> rows = plane_buffer[strips.first + s];
    const Strided<Pack> column = geometry.single_rows(buffer, strips.first + s);
    if (column.data == nullptr) return;
    for (Index plane = 0; plane < geometry.planes.count; ++plane) column[plane] = rows[plane];
  });
}

/// lines[l][point] = 0 for all `points`.
template <class Backend, class Pack>
void clear_lines(const Backend& backend, Lines<Pack> lines, Index count, Range points) {
  backend.for_each(count, points.count, [=] WRAITH_KERNEL(Index l, Index point) {
    lines[l][points.first + point] = Pack{};
  });
}

/// From the half spectra A and B of two real rows to the full spectrum of a + i b.
template <bool x_derivative, class Backend, class Pack>
void pair_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry,
               Lines<Pack> plane_buffer, Range groups, Lines<Pack> tile) {
  backend.for_each(groups.count, geometry.strips, [=] WRAITH_KERNEL(Index g, Index s) {
    constexpr int lanes = Pack::lanes;
    const StripConstants<Pack>& strip = geometry.by_strip[s];
    const Line<Pack> rows = plane_buffer[s];
    const Index first_row = (groups.first + g) * 2 * lanes;
    const Pack scale = x_derivative ? times_i(strip.kx) * strip.real_row : strip.real_row;
    Tuple<Pack, lanes> positive;
    Tuple<Pack, lanes> negative;
    WRAITH_UNROLL
    for (int l = 0; l < lanes; ++l) {
      const Pack a = rows[first_row + l];
      const Pack b = rows[first_row + lanes + l];
      const Pack first = scale * (x_derivative ? swapped(a) : a);
      const Pack second = scale * (x_derivative ? swapped(b) : b);
      positive[l] = first + times_i(second);
      negative[l] = conjugate(first) + swapped(second);
    }
    transpose(positive);
    transpose(negative);
    const Line<Pack> spectrum = tile[g];
    const Index kx = strip.first;
    const Index width = strip.width;
    const bool interior = strip.interior;
    WRAITH_UNROLL
    for (int l = 0; l < lanes; ++l) {
      if (interior || l < width) spectrum[kx + l] = positive[l];
      if (interior || (l < width && kx + l > 0)) spectrum[geometry.nx - kx - l] = negative[l];
    }
  });
}

/// The reverse: 2 A(k) = Z(k) + conj Z(-k), and 2i B(k) = Z(k) - conj Z(-k).
template <class Backend, class Pack>
void unpair_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, Lines<Pack> tile,
                 Range groups, Lines<Pack> plane_buffer) {
  backend.for_each(groups.count, geometry.strips, [=] WRAITH_KERNEL(Index g, Index s) {
    constexpr int lanes = Pack::lanes;
    const Index kx = geometry.by_strip[s].first;
    const Index width = geometry.by_strip[s].width;
    const Line<Pack> spectrum = tile[g];
    Tuple<Pack, lanes> firsts;
    Tuple<Pack, lanes> seconds;
    WRAITH_UNROLL
    for (int l = 0; l < lanes; ++l) {
      firsts[l] = seconds[l] = Pack{};
      if (l >= width) continue;
      const Pack positive = uniform<Pack>(0.5) * spectrum[kx + l];
      const Pack negative =
          Pack::splat(0.5, -0.5) * spectrum[kx + l > 0 ? geometry.nx - kx - l : 0];
      firsts[l] = positive + negative;
      seconds[l] = times_i(negative - positive);
    }
    transpose(firsts);
    transpose(seconds);
    const Line<Pack> rows = plane_buffer[s];
    const Index first_row = (groups.first + g) * 2 * lanes;
    WRAITH_UNROLL
    for (int l = 0; l < lanes; ++l) {
      rows[first_row + l] = firsts[l];
      rows[first_row + lanes + l] = seconds[l];
    }
  });
}

}  // namespace wraith
