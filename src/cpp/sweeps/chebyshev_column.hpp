// Derivatives and Helmholtz problems of Chebyshev series, as passes along one pack of columns.
// grid/chebyshev.hpp says how a series is stored. All of this is for use inside a kernel.
#pragma once

#include "backend/kernel.hpp"
#include "grid/chebyshev.hpp"

namespace wraith {

/// Two packs: for the bottom and the top, or for the even and the odd amplitudes.
template <class Pack>
using Pair = Tuple<Pack, 2>;

/// Is given the amplitudes of a series from the last one down, and answers each with the same
/// amplitude of the derivative in z.
template <class Pack>
class Differentiator {
 public:
  WRAITH_INLINE Pack operator()(const ChebyshevRow<typename Pack::Real>& row, Pack amplitude) {
    const Pack answer = here_;
    here_ = above_ + row.derivative * amplitude;
    above_ = answer;
    return answer;
  }

 private:
  Pack here_{}, above_{};
};

/// What the even and the odd part of a series each add to its value and its outward slope at the
/// bottom. At the top the odd part changes its sign.
template <class Pack>
struct WallTrace {
  Pair<Pack> value{}, slope{};

  WRAITH_INLINE void add(int parity, const ChebyshevRow<typename Pack::Real>& row, Pack amplitude) {
    value[parity] += row.value * amplitude;
    slope[parity] += row.slope * amplitude;
  }
  /// With the even and the odd part of `other`, each times its factor.
  WRAITH_INLINE WallTrace plus(const Pair<Pack>& factors, const WallTrace& other) const {
    WallTrace sum = *this;
    for (int parity = 0; parity < 2; ++parity) {
      sum.value[parity] += factors[parity] * other.value[parity];
      sum.slope[parity] += factors[parity] * other.slope[parity];
    }
    return sum;
  }
};

/// Calls visit(n, parity) for n = first..last, where `first` is even. The parity is known at
/// compile time, so that what is kept for each stays in registers.
template <class Visit>
WRAITH_INLINE void ascend(Index first, Index last, const Visit& visit) {
  Index n = first;
  for (; n < last; n += 2) {
    visit(n, 0);
    visit(n + 1, 1);
  }
  if (n == last) visit(n, 0);
}

/// The same from `last` down to `first`.
template <class Visit>
WRAITH_INLINE void descend(Index first, Index last, const Visit& visit) {
  Index n = last;
  if (n % 2 == 0) visit(n--, 0);
  for (; n > first; n -= 2) {
    visit(n, 1);
    visit(n - 1, 0);
  }
}

/// The left sides, value f + slope df/dn, of a condition at each wall.
template <class Pack>
struct WallConditions {
  Pair<Pack> value{}, slope{};

  WRAITH_INLINE Pair<Pack> of(const WallTrace<Pack>& trace) const {
    return {{value[0] * (trace.value[0] + trace.value[1]) +
                 slope[0] * (trace.slope[0] + trace.slope[1]),
             value[1] * (trace.value[0] - trace.value[1]) +
                 slope[1] * (trace.slope[0] - trace.slope[1])}};
  }
};

/// Finds how much of an even and of an odd function makes up for an excess at the two walls.
template <class Pack>
class WallCorrection {
 public:
  /// From the left sides that the two functions have, which are real.
  WRAITH_INLINE WallCorrection(const Pair<Pack>& even, const Pair<Pack>& odd)
      : even_(even), odd_(odd), inverse_(reciprocal(even[0] * odd[1] - even[1] * odd[0])) {}
  /// For the two parts of one series.
  WRAITH_INLINE WallCorrection(const WallConditions<Pack>& conditions, const WallTrace<Pack>& trace)
      : WallCorrection(conditions.of(part(0, trace)), conditions.of(part(1, trace))) {}

  WRAITH_INLINE Pair<Pack> against(const Pair<Pack>& excess, const Pair<Pack>& target = {}) const {
    const Pack bottom = inverse_ * (target[0] - excess[0]);
    const Pack top = inverse_ * (target[1] - excess[1]);
    return {{odd_[1] * bottom - odd_[0] * top, even_[0] * top - even_[1] * bottom}};
  }

  static WRAITH_INLINE WallTrace<Pack> part(int parity, const WallTrace<Pack>& trace) {
    WallTrace<Pack> only;
    only.value[parity] = trace.value[parity];
    only.slope[parity] = trace.slope[parity];
    return only;
  }

 private:
  Pair<Pack> even_, odd_;
  Pack inverse_;
};

/// Solves f'' - shift f = g for all but the last two amplitudes, which is the tau method.
/// Integrated twice, that ties f_n to f_(n-2) and f_(n+2) only. A pass down the column leaves f_n =
/// ratio_n f_(n-2) + y_n, and a pass up gives f.
template <class Pack>
class Helmholtz {
 public:
  using Real = typename Pack::Real;
  using Row = ChebyshevRow<Real>;

  /// Scratch for the factors of a block of columns.
  struct Room {
    template <class Block>
    explicit Room(const Block& block)
        : ratio(block.scratch(block.geometry.modes)),
          inverse(block.scratch(block.geometry.modes)),
          homogeneous(block.scratch(block.geometry.modes)) {}

    Lines<Pack> ratio, inverse, homogeneous;
  };

  /// Factorises, in the room of column `c`. The shift is real and not negative.
  WRAITH_INLINE Helmholtz(const Row* rows, Index degree, Pack shift, const Room& room, Index c)
      : rows_(rows),
        degree_(degree),
        shift_(shift),
        ratio_(room.ratio[c]),
        inverse_(room.inverse[c]),
        homogeneous_(room.homogeneous[c]) {
    Pair<Pack> last{};
    descend(2, degree, [&](Index n, int parity) WRAITH_INLINED {
      const Row& row = rows[n];
      const Pack pivot = (uniform<Pack>(1) - row.here * shift) - (row.above * shift) * last[parity];
      const Pack inverse = reciprocal(pivot);
      inverse_[n] = inverse;
      ratio_[n] = last[parity] = (row.below * shift) * inverse;
    });
    WallTrace<Pack> trace;
    for (int n = 0; n < 2; ++n) trace.add(n, rows[n], homogeneous_[n] = last[n] = uniform<Pack>(1));
    ascend(2, degree, [&](Index n, int parity) WRAITH_INLINED {
      trace.add(parity, rows[n], homogeneous_[n] = last[parity] = ratio_[n] * last[parity]);
    });
    trace_ = trace;
  }

  /// The even and the odd solution for g = 0, in one series.
  WRAITH_INLINE Line<Pack> homogeneous() const { return homogeneous_; }
  WRAITH_INLINE const WallTrace<Pack>& homogeneous_trace() const { return trace_; }

  /// Writes the solution with f_0 = f_1 = 0 for g = scale `right`, which may be `f`.
  WRAITH_INLINE WallTrace<Pack> particular(Real scale, Line<Pack> right, Line<Pack> f) const {
    const Pack shift = shift_;
    const Line<Pack> ratio = ratio_;
    const Line<Pack> inverse = inverse_;
    const Row* rows = rows_;
    Pair<Pack> last{};
    Pair<Pack> here{};
    Pair<Pack> above{};
    descend(2, degree_, [&](Index n, int parity) WRAITH_INLINED {
      const Row& row = rows[n];
      const Pack below = scale * right[n - 2];
      const Pack known = row.below * below + row.here * here[parity] + row.above * above[parity];
      f[n] = last[parity] = inverse[n] * (known + (row.above * shift) * last[parity]);
      above[parity] = here[parity];
      here[parity] = below;
    });
    WallTrace<Pack> trace;
    for (int n = 0; n < 2; ++n) f[n] = last[n] = Pack{};
    ascend(2, degree_, [&](Index n, int parity) WRAITH_INLINED {
      trace.add(parity, rows[n], f[n] = last[parity] = f[n] + ratio[n] * last[parity]);
    });
    return trace;
  }

  /// Writes the solution that meets the conditions.
  WRAITH_INLINE void solve(Real scale, Line<Pack> right, const WallConditions<Pack>& conditions,
                           const Pair<Pack>& target, Line<Pack> f) const {
    const Pair<Pack> amounts = WallCorrection<Pack>(conditions, trace_)
                                   .against(conditions.of(particular(scale, right, f)), target);
    const Line<Pack> homogeneous = homogeneous_;
    const Row* rows = rows_;
    WallTrace<Pack> trace;
    ascend(0, degree_, [&](Index n, int parity) WRAITH_INLINED {
      trace.add(parity, rows[n], f[n] = f[n] + amounts[parity] * homogeneous[n]);
    });

    // With a large shift, the last two amplitudes are small differences. The walls tell them
    // better.
    WallTrace<Pack> ends;
    const Index even = degree_ - degree_ % 2;
    const Index odd = 2 * degree_ - 1 - even;
    ends.add(0, rows[even], uniform<Pack>(1));
    ends.add(1, rows[odd], uniform<Pack>(1));
    const Pair<Pack> rest =
        WallCorrection<Pack>(conditions, ends).against(conditions.of(trace), target);
    f[even] += rest[0];
    f[odd] += rest[1];
  }

 private:
  const Row* rows_;
  Index degree_;
  Pack shift_;
  Line<Pack> ratio_, inverse_, homogeneous_;
  WallTrace<Pack> trace_;
};

}  // namespace wraith
