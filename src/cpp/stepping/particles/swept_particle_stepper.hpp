#pragma once

#include <limits>

#include "backend/lists.hpp"
#include "stepping/particles/particle_stepper.hpp"
#include "stepping/particles/rebound.hpp"
#include "sweeps/swept_space.hpp"

namespace wraith {

/// The ParticleStepper on one back end.
template <class Backend>
class SweptParticleStepper final : public ParticleStepper {
 public:
  explicit SweptParticleStepper(const SweptSpace<Backend>& space) : space_(space) {}

  double fastest_pace(const ParticleLaw& law, const ParticleArrays& particles,
                      ParticleSamples samples) override {
    const Motion* motions = particles.motions.data();
    double* paces = marks_for(particles.count);
    for_each_item(backend(), particles.count, [=] WRAITH_KERNEL(Index n) {
      const double pace = law.pace(motions[n], samples[n]);
      paces[n] = pace > 0 ? pace : 0;  // the checks of the state will tell of a NaN
    });
    return backend().reduce(paces, particles.count, Larger());
  }

  void take_stage(const ParticleLaw& law, ParticleArrays& particles, ParticleSamples samples,
                  const Scheme& scheme, Index number, double dt) override {
    const bool has_sums = scheme.is_incremental() || scheme.first_weighted() <= number;
    make_room(backend(), particles.inputs, particles.count);
    if (has_sums) make_room(backend(), particles.sums, particles.count);
    const Motion* starts = particles.motions.data();
    Motion* results = particles.inputs.data();
    const Motion* inputs = number == 0 ? starts : results;
    Motion* sums = particles.sums.data();

    if (scheme.is_incremental()) {
      const Scheme::Increment row = scheme.increments[number];
      return for_each_item(backend(), particles.count, [=] WRAITH_KERNEL(Index n) {
        const Motion rate = law.rate(inputs[n], samples[n]);
        const Motion history = number == 0 ? Motion() : sums[n];
        results[n] = plus(plus(inputs[n], row.rate * dt, rate), row.memory * dt, history);
        sums[n] = plus(rate, row.persistence, history);
      });
    }
    const Scheme::Stage stage = scheme.stages[number];
    const bool begins_sums = scheme.first_weighted() == number;
    const Motion* bases = has_sums && number + 1 == scheme.size() ? sums : starts;
    for_each_item(backend(), particles.count, [=] WRAITH_KERNEL(Index n) {
      const Motion rate = law.rate(inputs[n], samples[n]);
      if (has_sums)
        sums[n] = plus(plus(begins_sums ? Motion() : sums[n], stage.start_weight, starts[n]),
                       stage.input_weight, inputs[n]);
      results[n] = plus(bases[n], stage.length * dt, rate);
    });
  }

  bool finish_step(const ParticleLaw& law, ParticleArrays& particles, ParticleSamples samples,
                   double dt) override {
    const Motion* starts = particles.motions.data();
    Motion* ends = particles.inputs.data();
    double* are_lost = marks_for(particles.count);
    for_each_item(backend(), particles.count, [=] WRAITH_KERNEL(Index n) {
      Motion& end = ends[n];
      Rebound(law, samples[n]).mend(starts[n], end, dt);
      const double square = dot(end.position, end.position) + dot(end.velocity, end.velocity);
      are_lost[n] = square <= std::numeric_limits<double>::max() ? 0 : 1;
    });
    std::swap(particles.motions, particles.inputs);
    return backend().reduce(are_lost, particles.count, Larger()) == 0;
  }

  void remember(ParticleArrays& particles, ParticleSamples velocities) override {
    const Motion* motions = particles.motions.data();
    ParticleLabel* labels = particles.labels.data();
    for_each_item(backend(), particles.count, [=] WRAITH_KERNEL(Index n) {
      labels[n].earlier_position = motions[n].position;
      labels[n].earlier_flow[1] = labels[n].earlier_flow[0];
      labels[n].earlier_flow[0] = ParticleLaw::point_at(velocities[n]);
    });
  }

  Particles remove_leavers(ParticleArrays& particles) override {
    const PointGrid grid = space_.point_grid();
    const Range slab = space_.planes();
    const PointList positions = particles.positions();
    const auto leaves = [=] WRAITH_KERNEL(Index n) {
      return !slab.contains(grid.plane_below(positions[n][z_axis]));
    };
    const std::vector<Index> leavers = select_items(backend(), particles.count, leaves, selection_);

    // The last of those that stay fill the gaps.
    const Index staying = particles.count - length(leavers);
    const auto last_gap = std::lower_bound(leavers.begin(), leavers.end(), staying);
    const std::vector<Index> gaps(leavers.begin(), last_gap);
    std::vector<Index> fillers;
    for (Index n = staying; n < particles.count; ++n) {
      if (!std::binary_search(last_gap, leavers.end(), n)) fillers.push_back(n);
    }
    const auto remove_from = [&](const auto& items) {
      auto removed = gather_items(backend(), items.data(), leavers);
      scatter_items(backend(), gather_items(backend(), items.data(), fillers), gaps, items.data());
      return removed;
    };
    particles.count = staying;
    return SplitParticles{remove_from(particles.motions), remove_from(particles.labels)}.joined();
  }

  bool are_scattered(const ParticleArrays& particles) override {
    const PointGrid grid = space_.point_grid();
    const PointList positions = particles.positions();
    const Index pairs = particles.count / 64;  // one in so many is enough to tell
    double* are_apart = marks_for(pairs);
    for_each_item(backend(), pairs, [=] WRAITH_KERNEL(Index pair) {
      const Index jump = grid.plane_below(positions[64 * pair + 1][z_axis]) -
                         grid.plane_below(positions[64 * pair][z_axis]);
      are_apart[pair] = jump < -4 || jump > 4 ? 1 : 0;
    });
    return 4 * backend().reduce(are_apart, pairs, Plus()) > static_cast<double>(pairs);
  }

 private:
  const Backend& backend() const { return space_.backend(); }

  double* marks_for(Index count) {
    make_room(backend(), marks_, count);
    return marks_.data();
  }

  const SweptSpace<Backend>& space_;
  Buffer<double> marks_;  // a number for each particle, to be reduced
  Buffer<Index> selection_;
};

}  // namespace wraith
