#pragma once

#include <vector>

#include "spectral/space.hpp"
#include "spectral/sweeps/column_sweep.hpp"
#include "spectral/sweeps/evaluation.hpp"
#include "spectral/sweeps/host_access.hpp"
#include "spectral/sweeps/plane_sweep.hpp"
#include "spectral/sweeps/row_kernels.hpp"

namespace wraith {

struct Plus {
  WRAITH_INLINE double operator()(double a, double b) const { return a + b; }
};

struct Larger {
  WRAITH_INLINE double operator()(double a, double b) const { return a > b ? a : b; }
};

/// A Space on one back end. Every operation is made of the same two sweeps as a time step.
template <class Backend>
class SweptSpace final : public Space {
 public:
  using Pack = typename Backend::Pack;
  using Real = typename Backend::Real;
  using Block = ColumnBlock<Backend>;
  using Tile = typename PlaneSteps<Backend>::Tile;

  SweptSpace(const SpaceSettings& settings, const Communicator& communicator)
      : Space(settings, communicator, Pack::lanes),
        workshop_(*this),
        columns_(workshop_),
        planes_(workshop_) {}

  const Backend& backend() const { return workshop_.backend; }
  Exchange<Backend>& exchange() { return workshop_.exchange; }
  ColumnSweep<Backend>& columns() { return columns_; }

  Field make_field() override {
    // Fields start at different offsets, so that the same mode of each has its own cache set.
    const Index offset = fields_made_++ % 16 * 6;
    const Index packs = columns_.extent(decomposition().modes()) + offset + 1;
    const auto memory = backend().allocate(packs * static_cast<Index>(sizeof(Pack)));
    return Field({memory, static_cast<Pack*>(memory.get()) + offset});
  }

  void assign(const std::vector<FieldView>& targets,
              const std::vector<Expression>& values) override {
    columns_.run(fields_of(values), targets, [&](const Block& block) {
      std::vector<Lines<Pack>> results;
      for (const Expression& value : values) {
        evaluate(block, value, results.emplace_back(block.scratch()));
      }
      for (Index i = 0; i < length(targets); ++i) {
        copy_points(block, results[i], block.lines(targets[i]), block.geometry.modes);
      }
    });
  }

  void shift_phase(FieldView field, Complex factor) override {
    const Phase<Real> phase{static_cast<Real>(factor.real()), static_cast<Real>(factor.imag())};
    columns_.run({field}, {field},
                 [&](const Block& block) { rotate_modes(block, block.lines(field), phase); });
  }

  void transform_z(FieldView source, FieldView target, Domain target_domain) override {
    columns_.run({source}, {target}, [&](const Block& block) {
      if (target_domain == Domain::mixed) {
        to_mixed(block, block.lines(source), block.lines(target));
      } else {
        copy_points(block, block.lines(source), block.lines(target), block.geometry.planes);
        to_spectral(block, block.lines(target), block.lines(target));
      }
    });
  }

  void to_real(const Expression& expression, RealView target, Domain domain) override {
    PlanePlan plan;
    plan.value(expression);
    exchange().claim(1);
    columns_.run(fields_of({expression}), {}, [&](const Block& block) {
      if (domain == Domain::mixed) return send(block, spectral_values(block, expression), 0);
      send_carried(block, plan);
    });
    const Mirror<Backend> slab(backend(), target.data, slab_bytes(), false);
    planes_.run(plan, 0, [&](const Tile& tile, const auto&) {
      copy_real_rows<false>(backend(), tile.geometry, slab.data(), static_cast<Real>(target.scale),
                            tile.groups, tile.operands[0]);
    });
    slab.write_back();
  }

  void from_real(RealView source, FieldView target, Domain domain) override {
    const Mirror<Backend> slab(backend(), source.data, slab_bytes(), true);
    exchange().claim(1);
    planes_.run({}, 1, [&](const Tile& tile, const auto& give) {
      copy_real_rows<true>(backend(), tile.geometry, slab.data(),
                           static_cast<Real>(1 / source.scale), tile.groups, tile.spare);
      give(0, tile.spare);
    });
    collect({target}, domain);
  }

  std::vector<double> multiply(const PlanePlan& plan,
                               const std::vector<FieldView>& targets) override {
    dispatch(plan);
    std::vector<double> peaks = multiply_planes(plan, plan.peaks);
    collect(targets, Domain::spectral);
    return peaks;
  }

  std::vector<double> means(const std::vector<Mean>& requests) override {
    std::vector<Expression> operands;
    std::vector<Sum<Index>> sums;
    bool mixed = false;
    for (const Mean& request : requests) {
      sums.push_back(numbered(request.sum, operands));
      mixed = mixed || (grid().walled() && request.region != Mean::Region::period);
    }
    const Index sites = columns_.sites();
    Pack* totals = totals_for(length(requests) * sites);
    columns_.run(fields_of(operands), {}, [&](const Block& block) {
      std::vector<Lines<Pack>> values;
      values.reserve(operands.size());
      for (const Expression& operand : operands) {
        values.push_back(mixed ? mixed_values(block, operand) : spectral_values(block, operand));
      }
      for (Index i = 0; i < length(requests); ++i) {
        const Lines<Pack> total{totals + i * sites + block.sites.first, 1, 1};
        const Range points = mixed ? planes_in(requests[i].region) : Range{0, block.geometry.modes};
        const double norm = mixed ? 1 / static_cast<double>(points.count) : 1;
        clear_points(block, total, {0, 1});
        for (const auto& [left, right, factor] : sums[i]) {
          add_products(block, values[left], values[right], factor * norm, points,
                       requests[i].columns, total);
        }
      }
    });
    std::vector<double> results(requests.size());
    for (Index i = 0; i < length(results); ++i) {
      results[i] = backend().reduce(totals + i * sites, sites, Plus());
    }
    communicator().sum(results);
    return results;
  }

  void visit_columns(const std::vector<Expression>& expressions, Domain domain,
                     const ColumnVisitor& visitor) override {
    columns_.run(
        fields_of(expressions), {},
        [&](const Block& block) { show_columns(block, expressions, domain, visitor); },
        Assignment::fixed);
  }

  void add_columns(FieldView target, Domain domain, const ColumnSource& source) override {
    columns_.run({target}, {target},
                 [&](const Block& block) { take_columns(block, target, domain, source); });
  }

  void visit_rows(const PlanePlan& plan, const RowVisitor& visitor) override {
    dispatch(plan);
    const auto show = [&](const Tile& tile, const auto&) {
      show_rows<Backend>(tile, planes_.steps().tile_extent(), planes().first, visitor);
    };
    planes_.run(plan, 0, show, Assignment::fixed);
  }

  /// The sum of squares in each of this rank's packs of columns.
  std::vector<double> power_by_site(FieldView field) {
    std::vector<Pack> packs(columns_.sites());
    means({{square(Expression(field)), Mean::Region::period}});
    backend().download(packs.data(), totals_.data(),
                       length(packs) * static_cast<Index>(sizeof(Pack)));
    std::vector<double> power(packs.size());
    for (Index site = 0; site < length(power); ++site) {
      for (int number = 0; number < 2 * Pack::lanes; ++number) power[site] += packs[site][number];
    }
    return power;
  }

  /// The column sweep that starts a trip to real space.
  void dispatch(const PlanePlan& plan) {
    exchange().claim(std::max(length(plan.carried()), length(plan.products)));
    columns_.run(fields_of(plan.carried()), {},
                 [&](const Block& block) { send_carried(block, plan); });
  }

  /// The plane sweep, with an exchange on either side. Leaves the products in the slots.
  std::vector<double> multiply_planes(const PlanePlan& plan,
                                      const std::vector<PlanePlan::Peak>& peaks) {
    const Index extent = planes_.steps().tile_extent();
    const Index per_peak = backend().workers() * extent;
    Pack* records = totals_for(length(peaks) * per_peak);
    clear_lines(backend(), Lines<Pack>{records}, 1, {0, length(peaks) * per_peak});
    const std::vector<ProductPass> passes = product_passes(plan);
    planes_.run(plan, length(plan.products), [&](const Tile& tile, const auto& give) {
      for (Index i = 0; i < length(peaks); ++i) {
        raise_record(
            backend(), peaks[i], tile.operands, tile.groups.count, grid().nx,
            planes_.steps().tile_lines(records + i * per_peak + tile.worker.number * extent));
      }
      for (const ProductPass& pass : passes) form_products(plan, pass, tile, give);
    });
    std::vector<double> results(peaks.size());
    for (Index i = 0; i < length(results); ++i) {
      results[i] = backend().reduce(records + i * per_peak, per_peak, Larger());
    }
    communicator().maximum(results);
    return results;
  }

 private:
  Index slab_bytes() const {
    return grid().nx * grid().ny * planes().count * static_cast<Index>(sizeof(Real));
  }

  Range planes_in(Mean::Region region) const {
    if (region == Mean::Region::bottom) return {0, 1};
    if (region == Mean::Region::top) return {grid().planes() - 1, 1};
    return {0, region == Mean::Region::volume ? grid().planes() : grid().nz};
  }

  Pack* totals_for(Index packs) {
    if (totals_.size() < packs) totals_ = {backend(), packs};
    return totals_.data();
  }

  template <class Give>
  void form_products(const PlanePlan& plan, const ProductPass& pass, const Tile& tile,
                     const Give& give) const {
    const Index groups = tile.groups.count;
    if (pass.crosses.empty()) {
      multiply_rows<4>(backend(), plan.products[pass.first], tile.operands, groups, grid().nx,
                       tile.spare);
      give(pass.first, tile.spare);
    } else {
      cross_rows<ProductPass::most_crosses>(backend(), pass, tile.operands, groups, grid().nx);
      for (int axis = 0; axis < 3; ++axis)
        give(pass.first + axis, tile.operands[pass.targets[axis]]);
    }
  }

  /// The column sweep that ends a trip to real space.
  void collect(const std::vector<FieldView>& targets, Domain domain) {
    if (targets.empty()) return;
    columns_.run({}, targets, [&](const Block& block) {
      const Lines<Pack> mixed = block.scratch();
      for (Index slot = 0; slot < length(targets); ++slot) {
        const Lines<Pack> target = block.lines(targets[slot]);
        receive(block, slot, domain == Domain::mixed ? target : mixed);
        if (domain == Domain::spectral) {
          to_spectral(block, mixed, target);
        } else {
          clear_points(block, target, {grid().planes(), grid().continuation});
        }
      }
    });
  }

  Workshop<Backend> workshop_;
  ColumnSweep<Backend> columns_;
  PlaneSweep<Backend> planes_;
  Buffer<Pack> totals_;
  Index fields_made_ = 0;
};

}  // namespace wraith
