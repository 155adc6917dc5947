#pragma once

// Reductions of values at points, done where they lie. Only the totals reach the host.

#include "backend/memory.hpp"
#include "sweeps/point_rule.hpp"

namespace wraith {

/// A PointRule and its values, as a kernel sees them.
template <class Backend>
struct RowReducer {
  using Real = typename Backend::Real;
  static constexpr Index powers_at_once = 4;

  const Real* values;
  const double* weights;
  const Index* separations;
  PointRule::Kind kind;
  Tuple<Index, 3> counts, strides;
  Tuple<Index, 2> kept;  ///< along x and y
  Index first_plane, first_kept_plane;
  Index items, order, bins;
  double lowest, per_width;
  int axis;

  WRAITH_KERNEL void add_row(Index z, Index y, double* totals) const {
    const Index plane = first_plane + z;
    if ((strides[2] > 0 && plane % strides[2] != 0) || (strides[1] > 0 && y % strides[1] != 0))
      return;
    const Index place = (strides[2] > 0 ? plane / strides[2] - first_kept_plane : 0) * kept[1] +
                        (strides[1] > 0 ? y / strides[1] : 0);
    const Index width = strides[0] > 0 ? 1 : counts[0];
    const double weight = (strides[2] > 0 ? 1 : weights[z]) /
                          static_cast<double>(width * (strides[1] > 0 ? 1 : counts[1]));
    for (Index i = 0; i < kept[0]; ++i)
      add_points(z, y, {i * strides[0], width}, weight, totals + (place * kept[0] + i) * items);
  }

 private:
  WRAITH_KERNEL const Real* row_at(Index z, Index y) const {
    return values + (z * counts[1] + y) * counts[0];
  }

  WRAITH_KERNEL void add_points(Index z, Index y, Range points, double weight,
                                double* totals) const {
    const Real* row = row_at(z, y);
    switch (kind) {
      case PointRule::Kind::powers:
        return add_powers(points, weight, totals, 1, [&](Index x) { return double{row[x]}; });
      case PointRule::Kind::extremes:
        totals[0] = totals[1] = row[0];
        for (Index x = 1; x < points.count; ++x) {
          if (row[x] < totals[0]) totals[0] = row[x];
          if (row[x] > totals[1]) totals[1] = row[x];
        }
        return;
      case PointRule::Kind::histogram:
        for (Index x = points.first; x < points.end(); ++x) {
          const double place = (row[x] - lowest) * per_width;
          const bool is_inside = place >= 0 && place < static_cast<double>(bins);
          Backend::add_to(totals[is_inside ? static_cast<Index>(place) : bins], weight);
        }
        return;
      case PointRule::Kind::increments:
        for (Index i = 0; i < items / order; ++i) {
          const Real* other = axis == 0 ? row : row_at(z, (y + separations[i]) % counts[1]);
          const Index ahead = axis == 0 ? separations[i] : 0;
          add_powers(points, weight, totals + i, items / order, [&](Index x) {
            return double{other[x + ahead < counts[0] ? x + ahead : x + ahead - counts[0]]} -
                   row[x];
          });
        }
        return;
    }
  }

  template <class Value>
  WRAITH_KERNEL void add_powers(Range points, double weight, double* totals, Index stride,
                                const Value& value) const {
    constexpr Index lanes = Backend::on_host ? 4 : 1;  // sums of their own, for vector code
    for (Index first = 0; first < order; first += powers_at_once) {
      Tuple<Tuple<double, lanes>, powers_at_once> sums{};
      const auto add = [&](const Tuple<double, lanes>& bases) WRAITH_INLINED {
        Tuple<double, lanes> powers = bases;
        for (Index n = 0; n < first; ++n) {
          for (Index l = 0; l < lanes; ++l) powers[l] *= bases[l];
        }
        WRAITH_UNROLL
        for (Index n = 0; n < powers_at_once; ++n) {
          for (Index l = 0; l < lanes; ++l) sums[n][l] += powers[l];
          for (Index l = 0; l < lanes; ++l) powers[l] *= bases[l];
        }
      };
      Index x = points.first;
      for (; x + lanes <= points.end(); x += lanes) {
        Tuple<double, lanes> bases;
        for (Index l = 0; l < lanes; ++l) bases[l] = value(x + l);
        add(bases);
      }
      for (; x < points.end(); ++x) add({{value(x)}});
      for (Index n = first; n < order && n < first + powers_at_once; ++n) {
        double sum = 0;
        for (Index l = 0; l < lanes; ++l) sum += sums[n - first][l];
        Backend::add_to(totals[n * stride], weight * sum);
      }
    }
  }
};

template <class Backend>
void reduce_planes(const Backend& backend, const RowReducer<Backend>& reducer, Range planes,
                   double* totals) {
  backend.for_each(planes.count, reducer.counts[1], [=] WRAITH_KERNEL(Index z, Index y) {
    reducer.add_row(planes.first + z, y, totals);
  });
}

/// See Space::reduce.
template <class Backend>
std::vector<double> reduce_points(const Backend& backend, const PointValues& points,
                                  const PointRule& rule) {
  const auto [nx, ny, planes] = points.counts;
  const Range kept_planes = rule.kept(2, {points.first_plane, planes});
  const Buffer<double> weights(backend, points.weights);
  const Buffer<Index> separations(backend, rule.separations);
  const RowReducer<Backend> reducer{
      static_cast<const typename Backend::Real*>(points.memory.view().data),
      weights.data(),
      separations.data(),
      rule.kind,
      {{nx, ny, planes}},
      {{rule.strides[0], rule.strides[1], rule.strides[2]}},
      {{rule.kept(0, {0, nx}).count, rule.kept(1, {0, ny}).count}},
      points.first_plane,
      kept_planes.first,
      rule.items(),
      rule.order,
      rule.bins,
      rule.lowest,
      rule.width > 0 ? 1 / rule.width : 0,
      rule.axis};
  const Index size = kept_planes.count * reducer.kept[1] * reducer.kept[0] * reducer.items;
  // Workers take whole planes, so they need totals of their own only for a mean over z.
  const Index copies = rule.strides[2] > 0 ? 1 : backend.workers();
  const Buffer<double> kept(backend, copies * size);
  const Index batch = Backend::line_batch(std::max<Index>(1, planes));
  backend.for_each_batch(
      divide_up(planes, batch), Assignment::fixed, [&](Index number, int worker) {
        reduce_planes(backend, reducer,
                      {number * batch, std::min(batch, points.counts[2] - number * batch)},
                      kept.data() + worker % copies * size);
      });
  std::vector<double> totals(kept.size());
  backend.download(totals.data(), kept.data(), kept.bytes());
  for (Index i = size; i < length(totals); ++i) totals[i % size] += totals[i];
  totals.resize(size);
  return totals;
}

}  // namespace wraith
