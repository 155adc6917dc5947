#pragma once

// The kernels that take a plane through its three arrangements:
//
//   exchange buffer   One pack for each (strip, ky, plane). The lanes are neighbouring kx.
//   plane buffer      buffer[strip][row], after the y transform, with row = y batch + plane.
//   tile              tile[group][kx or x]. A group is 2 lanes rows, which lie in
//                     order in the real and imaginary parts of its packs. So one complex transform
//                     serves two real rows, and products are plain arithmetic on packs.

#include "algebra/plane_plan.hpp"
#include "sweeps/exchange.hpp"
#include "sweeps/tables.hpp"

namespace wraith {

template <class Pack>
struct PlaneGeometry {
  using Real = typename Pack::Real;
  static constexpr Index group_rows = 2 * Pack::lanes;

  const StripConstants<Pack>* by_strip;
  ExchangeMap<Pack> map;
  const Real* ky;
  /// The mean distance between planes over that at each of this rank's. Null where all are 1.
  const Real* crowding;
  Index nx, ny;
  Index strips;
  Index batch;        ///< planes that a plane buffer has room for
  Range planes;       ///< those it now holds, among this rank's
  Index first_point;  ///< of this rank's slab, in the whole grid

  /// Lines along y are numbered plane strips + strip. Division is far quicker in 32 bits.
  WRAITH_INLINE Index plane_of(Index line) const {
    return static_cast<std::uint32_t>(line) / static_cast<std::uint32_t>(strips);
  }
  WRAITH_INLINE Index strip_of(Index line) const { return line - plane_of(line) * strips; }

  /// Calls visit(run) for each run of packs that a y line has.
  template <class Visit>
  WRAITH_INLINE void for_each_run(Index line, const Visit& visit) const {
    const Index plane = plane_of(line);
    if (plane < planes.count) map.for_each_run(planes.first + plane, strip_of(line), visit);
  }

  /// Where a row starts in this rank's real slab; negative if it is padding.
  WRAITH_INLINE Index row_start(Index row) const {
    const Index y = row / batch;
    const Index plane = row % batch;
    return y < ny && plane < planes.count ? ((planes.first + plane) * ny + y) * nx : -1;
  }

  /// Which real number of a tile's packs belongs to a row.
  static WRAITH_INLINE Index number_of(Index row) { return row % group_rows; }
};

/// target[line][pencil of its strip] = a buffer's packs, for the y lines in `range`.
template <class Backend, class Pack>
void gather_lines(const Backend& backend, const PlaneGeometry<Pack>& geometry, Index buffer,
                  Range range, Lines<Pack> target) {
  using Team = typename Backend::Team;
  backend.for_each_line(range.count, geometry.ny, [=] WRAITH_KERNEL(Index l, Team team) {
    const Line<Pack> line = target[l];
    geometry.for_each_run(range.first + l, [&](const auto run) {
      const Pack* packs = run.in(buffer);
      team.for_each(run.places.count, [&](Index i) { line[run.places.first + i] = packs[i]; });
    });
  });
}

template <class Pack>
struct LineSource {
  Index buffer;
  typename Pack::Real plain, along_x, along_y;
};

/// The same for a sum of `parts` buffers and their derivatives.
template <int parts, class Backend, class Pack>
void gather_sum(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                const PlanePlan::YTransform& sum, Range range, Lines<Pack> target) {
  using Real = typename Pack::Real;
  using Team = typename Backend::Team;
  Tuple<LineSource<Pack>, parts> sources;
  for (int p = 0; p < parts; ++p) {
    sources[p] = {sum[p].buffer, static_cast<Real>(sum[p].plain), static_cast<Real>(sum[p].along_x),
                  static_cast<Real>(sum[p].along_y)};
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
    geometry.for_each_run(range.first + l, [&](const auto run) {
      team.for_each(run.places.count, [&](Index i) {
        const Index j = run.ky_indices[i];
        Pack total{};
        WRAITH_UNROLL
        for (int p = 0; p < parts; ++p) {
          const Pack value = run.in(sources[p].buffer)[i];
          total += plain[p] * value;
          total += (along_x[p] + geometry.ky[j] * along_y[p]) * swapped(value);
        }
        line[run.places.first + i] = total;
      });
    });
  });
}

template <class Backend, class Pack>
void scatter_lines(const Backend& backend, const PlaneGeometry<Pack>& geometry, Lines<Pack> source,
                   Range range, Index buffer) {
  using Team = typename Backend::Team;
  backend.for_each_line(range.count, geometry.ny, [=] WRAITH_KERNEL(Index l, Team team) {
    const Line<Pack> line = source[l];
    geometry.for_each_run(range.first + l, [&](const auto run) {
      Pack* packs = run.in(buffer);
      team.for_each(run.places.count, [&](Index i) { packs[i] = line[run.places.first + i]; });
    });
  });
}

/// lines[l][point] = 0 for all `points`.
template <class Backend, class Pack>
void clear_lines(const Backend& backend, Lines<Pack> lines, Index count, Range points) {
  backend.for_each(count, points.count, [=] WRAITH_KERNEL(Index l, Index point) {
    lines[l][points.first + point] = Pack{};
  });
}

// The rows that a tile takes up and gives back lie in a plane buffer. With one row a plane there is
// no y transform, and they lie in the exchange itself.

template <class Pack>
struct BufferRows {
  struct OfStrip {
    Line<Pack> rows;

    WRAITH_INLINE Pack get(Index row) const { return rows[row]; }
    WRAITH_INLINE void set(Index row, Pack value) const { rows[row] = value; }
  };

  Lines<Pack> plane_buffer;

  WRAITH_INLINE OfStrip of(const PlaneGeometry<Pack>&, Index strip) const {
    return {plane_buffer[strip]};
  }
};

template <class Pack>
struct ExchangeRows {
  struct OfStrip {
    Pack* data;
    Index stride;
    Index count;

    WRAITH_INLINE Pack get(Index row) const { return row < count ? data[row * stride] : Pack{}; }
    WRAITH_INLINE void set(Index row, Pack value) const {
      if (row < count) data[row * stride] = value;
    }
  };

  Index buffer;

  /// Each strip has one pencil here, and so one segment.
  WRAITH_INLINE OfStrip of(const PlaneGeometry<Pack>& geometry, Index strip) const {
    const auto& [pencils, place, stride] = geometry.map.segments[strip];
    const Index first = place.offset + buffer * place.field_stride + geometry.planes.first * stride;
    return {geometry.map.data + first, stride, geometry.planes.count};
  }
};

/// From the half spectra A and B of two real rows to the full spectrum of factor (a + i b).
template <bool x_derivative, class Backend, class Pack, class Rows, class Real>
void pair_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry, const Rows& source,
               Real factor, Range groups, Lines<Pack> tile) {
  backend.for_each(groups.count, geometry.strips, [=] WRAITH_KERNEL(Index g, Index s) {
    constexpr int lanes = Pack::lanes;
    const StripConstants<Pack>& strip = geometry.by_strip[s];
    const auto rows = source.of(geometry, s);
    const Index first_row = (groups.first + g) * 2 * lanes;
    const Pack scale =
        factor * (x_derivative ? times_i(strip.kx) * strip.real_row : strip.real_row);
    Tuple<Pack, lanes> positive;
    Tuple<Pack, lanes> negative;
    WRAITH_UNROLL
    for (Index l = 0; l < lanes; ++l) {
      const Pack a = rows.get(first_row + 2 * l);
      const Pack b = rows.get(first_row + 2 * l + 1);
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
template <class Backend, class Pack, class Rows>
void unpair_rows(const Backend& backend, const PlaneGeometry<Pack>& geometry,
                 const Lines<Pack>& tile, Range groups, const Rows& target) {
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
    const auto rows = target.of(geometry, s);
    const Index first_row = (groups.first + g) * 2 * lanes;
    WRAITH_UNROLL
    for (Index l = 0; l < lanes; ++l) {
      rows.set(first_row + 2 * l, firsts[l]);
      rows.set(first_row + 2 * l + 1, seconds[l]);
    }
  });
}

}  // namespace wraith
