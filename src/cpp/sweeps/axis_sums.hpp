#pragma once

// The series of a field, summed along one axis where the field lies. See Space::sum_along.

#include "sweeps/evaluation.hpp"

namespace wraith {

/// totals[c][i] = the sum over the modes of factors[i][mode] values[c][mode]
template <class Block, class Pack, class Real>
void sum_columns(const Block& block, Lines<Pack> values, const Phase<Real>* factors, Index count,
                 Lines<Pack> totals) {
  block.for_each_point(
      count, [=, modes = block.geometry.modes] WRAITH_KERNEL(Index c, typename Block::Team team) {
        const Line<Pack> line = values[c];
        team.for_each(count, [&](Index i) {
          Pack even{};
          Pack odd{};
          for (Index m = 0; m < modes; ++m) {
            even += factors[i * modes + m].cosine * line[m];
            odd += factors[i * modes + m].sine * line[m];
          }
          totals[c][i] = even + times_i(odd);
        });
      });
}

/// Adds the columns, each times its factor, to complex totals. Those are [ky][mode] for a sum along
/// x, and [kx][mode] for one along y.
template <class Backend, class Pack>
void sum_across_columns(const ColumnBlock<Backend>& block, Lines<Pack> values, const Pack* factors,
                        bool is_along_x, double* totals) {
  block.for_each_mode([=, geometry = block.geometry] WRAITH_KERNEL(
                          Index c, typename Backend::ColumnTeam team) {
    const ColumnConstants<Pack>& column = geometry.columns[c];
    const LaneFactor<Pack> factor(factors[c]);
    const Index width = column.width;
    double* first = totals + 2 * geometry.modes * (is_along_x ? column.ky_index : column.first_kx);
    team.for_each(geometry.modes, [&](Index m) {
      Tuple<typename Pack::Real, 2 * Pack::lanes> parts;
      (factor * values[c][m]).store(parts.items);
      for (Index lane = 1; lane < Pack::lanes && is_along_x; ++lane) {
        parts[0] += parts[2 * lane];
        parts[1] += parts[2 * lane + 1];
      }
      for (Index lane = 0; lane < (is_along_x ? 1 : width); ++lane) {
        double* total = first + 2 * (lane * geometry.modes + m);
        Backend::add_to(total[0], parts[2 * lane]);
        Backend::add_to(total[1], parts[2 * lane + 1]);
      }
    });
  });
}

/// Calls visit(number among this rank's pencils, lane, kx, ky) for each of this rank's columns.
template <class Visit>
void for_each_own_column(const Space& space, const Visit& visit) {
  const Decomposition& decomposition = space.decomposition();
  const Range own = decomposition.pencils_of(space.communicator().rank());
  for (Index number = 0; number < own.count; ++number) {
    const Pencil& pencil = decomposition.pencils()[own.first + number];
    const Strip& strip = decomposition.strips()[pencil.strip];
    for (Index lane = 0; lane < strip.count; ++lane)
      visit(number, lane, strip.first + lane, pencil.ky_index);
  }
}

/// This rank's part of the sums along z, as [sum][ky][kx] with two numbers each.
template <class SweptSpace>
std::vector<double> sum_along_z(SweptSpace& space, const Expression& expression,
                                const std::vector<Complex>& factors) {
  using Pack = typename SweptSpace::Pack;
  using Real = typename SweptSpace::Real;
  const auto& backend = space.backend();
  const Index count = length(factors) / space.amplitudes(z_axis);
  std::vector<Phase<Real>> phases;
  phases.reserve(factors.size());
  for (const Complex& factor : factors)
    phases.push_back({static_cast<Real>(factor.real()), static_cast<Real>(factor.imag())});
  const Buffer<Phase<Real>> table(backend, phases);
  const Buffer<Pack> kept(backend, space.columns().extent(count));
  space.trips().sweep_columns({expression}, {},
                              [&](const auto& block, const std::vector<Expression>& linear) {
                                sum_columns(block, spectral_values(block, linear[0]), table.data(),
                                            count, block.lines_in(kept.data(), count));
                              });
  std::vector<Pack> packs(kept.size());
  backend.download(packs.data(), kept.data(), kept.bytes());
  const Lines<Pack> totals = backend.across(packs.data(), count, space.columns().pencils());
  const Index plane = space.amplitudes(y_axis) * space.amplitudes(x_axis);
  std::vector<double> sums(2 * count * plane);
  for_each_own_column(
      space, [&, row = space.amplitudes(x_axis)](Index pencil, Index lane, Index kx, Index ky) {
        for (Index i = 0; i < count; ++i) {
          for (const Index part : {0, 1})
            sums[2 * (i * plane + ky * row + kx) + part] = totals[pencil][i][2 * lane + part];
        }
      });
  return sums;
}

/// This rank's part of one sum along x or y, as [mode][ky] or [mode][kx] with two numbers each.
template <class SweptSpace>
std::vector<double> sum_along_plane(SweptSpace& space, const Expression& expression, int axis,
                                    const Complex* factors) {
  using Pack = typename SweptSpace::Pack;
  using Real = typename SweptSpace::Real;
  const auto& backend = space.backend();
  std::vector<Pack> by_pencil(space.columns().pencils());
  for_each_own_column(space, [&](Index pencil, Index lane, Index kx, Index ky) {
    const Complex factor = factors[axis == x_axis ? kx : ky];
    by_pencil[pencil].set(2 * lane, static_cast<Real>(factor.real()));
    by_pencil[pencil].set(2 * lane + 1, static_cast<Real>(factor.imag()));
  });
  const Buffer<Pack> table(backend, by_pencil);
  const Index modes = space.amplitudes(z_axis);
  const Index others = space.amplitudes(1 - axis);
  const Buffer<double> kept(backend, 2 * others * modes * backend.workers());
  const auto add = [&](const auto& block, const std::vector<Expression>& linear) {
    sum_across_columns(block, spectral_values(block, linear[0]), table.data() + block.pencils.first,
                       axis == x_axis, kept.data() + 2 * others * modes * block.worker.number);
  };
  space.trips().sweep_columns({expression}, {}, add, Assignment::fixed);
  std::vector<double> totals(kept.size());
  backend.download(totals.data(), kept.data(), kept.bytes());
  std::vector<double> sums(2 * modes * others);
  const double* total = totals.data();
  for (Index line = 0; line < others * backend.workers(); ++line) {
    const Index other = line % others;
    for (Index m = 0; m < modes; ++m) {
      for (const Index part : {0, 1}) sums[2 * (m * others + other) + part] += *total++;
    }
  }
  return sums;
}

}  // namespace wraith
