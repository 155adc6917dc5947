#pragma once

// Shows packed data to host code as plain columns and rows of doubles.

#include <vector>

#include "sweeps/evaluation.hpp"
#include "sweeps/plane_steps.hpp"

namespace wraith {

/// Calls visit(pack of the block, lane, column) for each column of a block.
template <class Block, class Visit>
void for_each_column(const Block& block, const Visit& visit) {
  const Space& space = block.context.space;
  const Decomposition& decomposition = space.decomposition();
  const Index first =
      decomposition.pencils_of(space.communicator().rank()).first + block.pencils.first;
  for (Index c = 0; c < block.pencils.count; ++c) {
    const Pencil& pencil = decomposition.pencils()[first + c];
    const Strip& strip = decomposition.strips()[pencil.strip];
    for (Index lane = 0; lane < strip.count; ++lane) {
      visit(c, lane, Column{strip.first + lane, pencil.ky_index, block.worker.number});
    }
  }
}

template <class Backend>
HostLines<Backend> on_host(const ColumnBlock<Backend>& block, Lines<typename Backend::Pack> lines) {
  return {block.worker.backend, lines, Backend::extent(block.geometry.points, block.pencils.count)};
}

template <class Backend>
void show_columns(const ColumnBlock<Backend>& block, const std::vector<Expression>& expressions,
                  Domain domain, const Space::ColumnVisitor& visitor) {
  const Index points = block.context.space.column_length(domain);
  std::vector<HostLines<Backend>> packed;
  std::vector<Complex> values(length(expressions) * points);
  std::vector<const Complex*> starts;
  for (const Expression& expression : expressions) {
    const auto lines = domain == Domain::mixed ? mixed_values(block, expression) : block.scratch();
    if (domain == Domain::spectral) evaluate(block, expression, lines);
    starts.push_back(&values[length(packed) * points]);
    packed.emplace_back(on_host(block, lines)).download();
  }
  for_each_column(block, [&](Index c, Index lane, const Column& column) {
    for (Index i = 0; i < length(packed); ++i) {
      const auto line = packed[i][c];
      for (Index z = 0; z < points; ++z) {
        values[i * points + z] = {line[z][2 * lane], line[z][2 * lane + 1]};
      }
    }
    visitor(column, starts);
  });
}

/// Leaves blocks without a source untouched, so that a sparse field takes little memory.
template <class Backend>
void take_columns(const ColumnBlock<Backend>& block, FieldView target, Domain domain,
                  const Space::ColumnSource& source) {
  using Real = typename Backend::Real;
  const Index points = block.context.space.column_length(domain);
  const auto lines = block.scratch();
  clear_points(block, lines, {0, block.geometry.points});
  auto packed = on_host(block, lines);
  std::vector<Complex> values(points);
  bool any = false;
  for_each_column(block, [&](Index c, Index lane, const Column& column) {
    if (!source(column, values.data())) return;
    any = true;
    for (Index z = 0; z < points; ++z) {
      packed[c][z].set(2 * lane, static_cast<Real>(values[z].real()));
      packed[c][z].set(2 * lane + 1, static_cast<Real>(values[z].imag()));
      values[z] = 0;
    }
  });
  if (!any) return;
  packed.upload();
  if (domain == Domain::mixed) to_spectral(block, lines, lines);
  accumulate(block, target, lines);
  copy_points(block, lines, block.lines(target), block.geometry.modes);
}

template <class Backend>
void show_rows(const typename PlaneSteps<Backend>::Tile& tile, Index extent, Index first_plane,
               const Space::RowVisitor& visitor) {
  const auto& geometry = tile.geometry;
  std::vector<HostLines<Backend>> packed;
  std::vector<double> values(length(tile.operands) * geometry.nx);
  std::vector<const double*> starts;
  for (const auto& operand : tile.operands) {
    starts.push_back(&values[length(packed) * geometry.nx]);
    packed.emplace_back(tile.worker.backend, operand, extent).download();
  }
  for (Index row = 0; row < tile.groups.count * geometry.group_rows; ++row) {
    const Index start = geometry.row_start(tile.groups.first * geometry.group_rows + row);
    if (start < 0) continue;
    const Index number = geometry.number_of(row);
    for (Index i = 0; i < length(packed); ++i) {
      const auto line = packed[i][row / geometry.group_rows];
      for (Index x = 0; x < geometry.nx; ++x) values[i * geometry.nx + x] = line[x][number];
    }
    const Index line = start / geometry.nx;
    visitor(first_plane + line / geometry.ny, line % geometry.ny, tile.worker.number, starts);
  }
}

}  // namespace wraith
