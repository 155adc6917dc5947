#pragma once

#include <vector>

#include "sweeps/axis_sums.hpp"
#include "sweeps/bin_sums.hpp"
#include "sweeps/host_access.hpp"
#include "sweeps/plane_splines.hpp"
#include "sweeps/point_sums.hpp"
#include "sweeps/potential.hpp"
#include "sweeps/trips.hpp"

namespace wraith {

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
        context_(*this),
        columns_(context_),
        planes_(context_),
        trips_(context_, columns_, planes_),
        splines_(context_, planes_) {}

  const Backend& backend() const { return context_.backend; }
  Exchange<Backend>& exchange() { return context_.exchange; }
  ColumnSweep<Backend>& columns() { return columns_; }
  Trips<Backend>& trips() { return trips_; }
  const PointGrid& point_grid() const { return splines_.point_grid(); }

  Field make_field() override {
    // Fields start at different offsets, so that the same mode of each has its own cache set.
    constexpr Index offsets = 16;
    constexpr Index apart = 6;
    const auto memory = zeroed_packs(columns_.extent(decomposition().modes()) + offsets * apart);
    return Field({memory, static_cast<Pack*>(memory.get()) + fields_made_++ % offsets * apart});
  }

  void reuse_memory() override {
    if (!freed_) freed_.emplace();
  }

  std::vector<std::vector<double>> assign_with_powers(
      const std::vector<FieldView>& targets, const std::vector<Expression>& values,
      const std::vector<Expression>& powered) override {
    const auto write = [&](const Block& block, const std::vector<Expression>& linear) {
      std::vector<Lines<Pack>> results;
      for (const Expression& value : linear) {
        // Anything else may be a target too, so it is copied first.
        if (value.is_field() && value.terms[0].field.layout == FieldView::Layout::result) {
          results.push_back(block.lines(value.terms[0].field));
        } else {
          evaluate(block, value, results.emplace_back(block.scratch()));
        }
      }
      for (Index i = 0; i < length(targets); ++i) {
        copy_points(block, results[i], block.lines(targets[i]), block.geometry.modes);
      }
    };
    PlanePowers<Backend> powers(backend(), *this, length(powered));
    trips_.sweep_columns(trips_.plan(values, powered), targets, write, Assignment::balanced,
                         &powers);
    return powers.means();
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

  void find_potential(const Expression& divergence, const Expression& flux, VanishingPair kinds,
                      FieldView target) override {
    trips_.sweep_columns({divergence, flux}, {target},
                         [&](const Block& block, const std::vector<Expression>& linear) {
                           const auto values = values_in(Domain::spectral, block, linear);
                           solve_for_potential(block, values[0], values[1], kinds,
                                               block.lines(target));
                         });
  }

  void to_real(const Expression& expression, RealView target, Domain domain) override {
    const Mirror<Backend> slab(backend(), target.data, slab_bytes(), false);
    fill_slab(expression, domain, slab.data(), target.scale);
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
    collect(target, domain);
  }

  Field make_point_table() override {
    return Field(zeroed_packs(planes_.steps().table_extent() + 1));
  }

  Field make_point_table(RealView source) override {
    Field table = make_point_table();
    const Mirror<Backend> slab(backend(), source.data, slab_bytes(), true);
    planes_.run({}, 0, [&](const Tile& tile, const auto&) {
      copy_real_rows<true>(backend(), tile.geometry, slab.data(),
                           static_cast<Real>(1 / source.scale), tile.groups,
                           planes_.steps().table_lines(table.view(), tile.geometry, tile.groups));
    });
    return table;
  }

  std::vector<double> peaks(const std::vector<Vector>& vectors) override {
    std::vector<Expression> parts;
    for (const Vector& vector : vectors) parts.insert(parts.end(), vector.begin(), vector.end());
    const EvaluationPlan plan = trips_.plan({}, parts);
    std::vector<PlanePlan::Peak> requests(vectors.size());
    for (Index i = 0; i < length(parts); ++i)
      requests[i / 3].operands[i % 3] = plan.last().shown[i];
    trips_.dispatch(plan);
    std::vector<double> squares = trips_.form_results(plan, requests);
    for (double& square : squares) square = std::sqrt(square);
    return squares;
  }

  std::vector<double> means(const std::vector<Mean>& requests) override {
    std::vector<Expression> operands;
    std::vector<Sum<Index>> sums;
    bool mixed = false;
    bool needs_only_origin = true;
    for (const Mean& request : requests) {
      needs_only_origin = needs_only_origin && request.columns == Mean::Columns::mean;
      sums.push_back(numbered(request.sum, operands));
      mixed = mixed || (grid().walled() && request.region != Mean::Region::period);
    }
    const Index pencils = columns_.pencils();
    Pack* totals = totals_for(length(requests) * partial_sums());
    trips_.sweep_columns(
        operands, {}, [&](const Block& block, const std::vector<Expression>& linear) {
          const bool is_idle = needs_only_origin && !block.has_origin();
          const auto values =
              is_idle ? std::vector<Lines<Pack>>()
                      : values_in(mixed ? Domain::mixed : Domain::spectral, block, linear);
          for (Index i = 0; i < length(requests); ++i) {
            const Lines<Pack> total{totals + i * partial_sums() + block.pencils.first, pencils, 1};
            const Range points =
                mixed ? planes_in(requests[i].region) : Range{0, block.geometry.modes};
            const double norm = mixed ? 1 / static_cast<double>(points.count) : 1;
            const Real* weights = requests[i].region == Mean::Region::integral
                                      ? block.geometry.quadrature
                                      : block.geometry.plane_weights;
            clear_points(block, total, {0, block.parts()});
            if (is_idle) continue;
            for (const auto& [left, right, factor] : sums[i]) {
              add_products(block, values[left], values[right], factor * norm, points,
                           requests[i].columns, total,
                           mixed && points.count > 1 ? weights : nullptr);
            }
          }
        });
    std::vector<double> results(requests.size());
    for (Index i = 0; i < length(results); ++i) {
      results[i] = backend().reduce(totals + i * partial_sums(), partial_sums(), Plus());
    }
    communicator().sum(results);
    return results;
  }

  std::vector<std::vector<double>> bin_sums(const std::vector<Tally>& tallies, Domain domain,
                                            const WavenumberSquares& squares) override {
    return sum_bins(*this, tallies, domain, squares);
  }

  std::vector<Complex> sum_along(const Expression& expression, int axis,
                                 const std::vector<Complex>& factors) override {
    std::vector<double> sums;
    if (axis == z_axis) sums = sum_along_z(*this, expression, factors);
    for (Index first = 0; first < length(factors) && axis != z_axis; first += amplitudes(axis)) {
      const std::vector<double> more = sum_along_plane(*this, expression, axis, &factors[first]);
      sums.insert(sums.end(), more.begin(), more.end());
    }
    communicator().sum(sums);
    const auto* first = reinterpret_cast<const Complex*>(sums.data());
    return {first, first + length(sums) / 2};
  }

  void find_points(const Expression& expression, PointValues& points) override {
    if (!points.memory) {
      const std::vector<double> weights = grid().quadrature();
      points = {make_point_table(),
                {grid().nx, grid().ny, planes().count},
                planes().first,
                {weights.begin() + planes().first, weights.begin() + planes().end()}};
    }
    fill_slab(expression, Domain::spectral, static_cast<Real*>(points.memory.view().data), 1);
  }

  PointValues keep_points(const std::vector<double>& values,
                          const PointValues::Counts& counts) override {
    const RealArray reals(values, precision());
    const Field memory(backend().allocate(length(reals.bytes())));
    backend().upload(memory.view().data, reals.data(), length(reals.bytes()));
    return {memory, counts, 0,
            std::vector<double>(counts[z_axis], 1 / static_cast<double>(counts[z_axis]))};
  }

  std::vector<double> reduce(const PointValues& points, const PointRule& rule) override {
    return reduce_points(backend(), points, rule);
  }

  void sample_splines(const std::vector<Expression>& coefficients,
                      const std::vector<PointList>& points, double* values) override {
    splines_.locate(points);
    for_each_chunk({0, length(coefficients)}, splines_.most_fields, [&](Range fields) {
      PlanePlan plan;
      std::vector<Index> operands;
      for (Index i = fields.first; i < fields.end(); ++i)
        operands.push_back(plan.value(coefficients[i]));
      trips_.dispatch(plan);
      splines_.sample(plan, operands, values + fields.first, length(coefficients));
    });
  }

  std::shared_ptr<void> allocate(Index bytes) const override { return backend().allocate(bytes); }
  void upload(void* target, const void* source, Index bytes) const override {
    backend().upload(target, source, bytes);
  }
  void download(void* target, const void* source, Index bytes) const override {
    backend().download(target, source, bytes);
  }

  void visit_columns(const std::vector<Expression>& expressions, Domain domain,
                     const ColumnVisitor& visitor) override {
    trips_.sweep_columns(
        expressions, {},
        [&](const Block& block, const std::vector<Expression>& linear) {
          show_columns(block, linear, domain, visitor);
        },
        Assignment::fixed);
  }

  void add_columns(FieldView target, Domain domain, const ColumnSource& source) override {
    columns_.run({target}, {target},
                 [&](const Block& block) { take_columns(block, target, domain, source); });
  }

  void visit_rows(const PlanePlan& plan, const RowVisitor& visitor) override {
    trips_.dispatch(plan);
    const auto show = [&](const Tile& tile, const auto&) {
      show_rows<Backend>(tile, planes_.steps().tile_extent(), planes().first, visitor);
    };
    planes_.run(plan, 0, show, Assignment::fixed);
  }

  /// Of one mean, as [part][pencil].
  Index partial_sums() const { return Backend::column_parts(grid().period()) * columns_.pencils(); }

  /// The sum of squares in each of this rank's packs of columns.
  std::vector<double> power_by_pencil(FieldView field) {
    std::vector<Pack> packs(partial_sums());
    means({{square(Expression(field)), Mean::Region::period}});
    backend().download(packs.data(), totals_.data(),
                       length(packs) * static_cast<Index>(sizeof(Pack)));
    std::vector<double> power(columns_.pencils());
    for (Index i = 0; i < length(packs); ++i) {
      for (int number = 0; number < 2 * Pack::lanes; ++number)
        power[i % length(power)] += packs[i][number];
    }
    return power;
  }

 private:
  std::shared_ptr<void> zeroed_packs(Index packs) {
    const Index bytes = packs * Index{sizeof(Pack)};
    if (!freed_) return backend().allocate(bytes);
    const std::shared_ptr<void> used = freed_->take(bytes);
    if (used) clear_items(backend(), static_cast<Pack*>(used.get()), packs);
    return freed_->watch(used ? used : backend().allocate(bytes), bytes);
  }

  /// `slab` is in the back end's memory.
  void fill_slab(const Expression& expression, Domain domain, Real* slab, double scale) {
    const EvaluationPlan plan = trips_.plan({}, {expression});
    if (domain == Domain::mixed) {
      exchange().claim(1);
      columns_.run(fields_of({expression}), {},
                   [&](const Block& block) { send(block, spectral_values(block, expression), 0); });
    } else {
      trips_.dispatch(plan);
      trips_.form_auxiliaries(plan);
    }
    planes_.run(plan.last().planes, 0, [&](const Tile& tile, const auto&) {
      copy_real_rows<false>(backend(), tile.geometry, slab, static_cast<Real>(scale), tile.groups,
                            tile.operands[plan.last().shown[0]]);
    });
  }

  Index slab_bytes() const {
    return grid().nx * grid().ny * planes().count * static_cast<Index>(sizeof(Real));
  }

  Range planes_in(Mean::Region region) const {
    if (region == Mean::Region::bottom) return {0, 1};
    if (region == Mean::Region::top) return {grid().planes() - 1, 1};
    return {0, region == Mean::Region::period ? grid().nz : grid().planes()};
  }

  Pack* totals_for(Index packs) {
    if (totals_.size() < packs) totals_ = {backend(), packs};
    return totals_.data();
  }

  /// Takes one field from the exchange.
  void collect(FieldView field, Domain domain) {
    columns_.run({}, {field}, [&](const Block& block) {
      const Lines<Pack> target = block.lines(field);
      const Lines<Pack> mixed = domain == Domain::mixed ? target : block.scratch();
      receive(block, 0, mixed);
      if (domain == Domain::spectral) {
        to_spectral(block, mixed, target);
      } else {
        clear_points(block, target, {grid().planes(), grid().continuation});
      }
    });
  }

  SweepContext<Backend> context_;
  ColumnSweep<Backend> columns_;
  PlaneSweep<Backend> planes_;
  Trips<Backend> trips_;
  PlaneSplines<Backend> splines_;
  Buffer<Pack> totals_;
  std::optional<FreedMemory> freed_;
  Index fields_made_ = 0;
};

}  // namespace wraith
