// The lanes of a pack are independent transforms, so a line needs no shuffles between lanes and
// fills the widest registers. FFTW has no such codelets; docs/performance.md compares the two.

#include <cmath>
#include <vector>

#include "backend/cpu/butterfly.hpp"
#include "backend/cpu/line_transform.hpp"

namespace wraith {
namespace {

/// With 16 registers the large ones spill, but that costs less than another pass.
using Radices = std::integer_sequence<int, 32, 16, 12, 10, 8, 7, 6, 5, 4, 3, 2>;

/// Lengths whose passes are compiled with their strides as constants, which saves a quarter of the
/// instructions.
using CommonLengths =
    std::integer_sequence<int, 48, 64, 96, 128, 160, 192, 256, 320, 384, 512, 640, 768, 1024, 1536>;

struct Factorisation {
  int first_radix = 0;
  int passes = 0;  ///< 0 if there is none
};

/// The fewest radices whose product is `points`, as even as can be and rising.
template <int... radix>
constexpr Factorisation factorise(Index points, std::integer_sequence<int, radix...> all,
                                  int smallest = 2) {
  Factorisation best;
  for (const int first : {radix...}) {
    if (first < smallest || points % first != 0) continue;
    if (first == points) return {first, 1};
    const int rest = factorise(points / first, all, first).passes;
    if (rest > 0 && (best.passes == 0 || rest + 1 < best.passes)) best = {first, rest + 1};
  }
  return best;
}

/// Splits `stride` interleaved transforms of length radix x groups into radix times as many.
template <class Real>
struct Pass {
  using Pack = VectorPack<Real>;
  using Function = void (*)(const Pass&, const Pack*, Pack*, Lookahead&);

  int radix;
  Index groups;
  Index stride;
  Real scale;                         // which the twiddles include
  std::vector<Phase<Real>> twiddles;  // [group][1..radix-1]
  Function run;
};

/// A known size of 0 is read from the pass. A pass of one group may work in place, and if that is
/// known it skips the twiddles and the scale.
template <int sign, int radix, Index known_groups, Index known_stride, class Real>
void run_pass(const Pass<Real>& pass, const VectorPack<Real>* input, VectorPack<Real>* output,
              Lookahead& lookahead) {
  Lookahead::Cursor cursor = lookahead.cursor();
  const Index groups = known_groups > 0 ? known_groups : pass.groups;
  const Index stride = known_stride > 0 ? known_stride : pass.stride;
  const Real scale = pass.scale;
  const Phase<Real>* twiddles = pass.twiddles.data();
  WRAITH_NO_UNROLL
  for (Index group = 0; group < groups; ++group) {
    WRAITH_NO_UNROLL
    for (Index line = 0; line < stride; ++line, ++input, ++output) {
      cursor.fetch();
      Tuple<VectorPack<Real>, radix> points;
      WRAITH_UNROLL
      for (int j = 0; j < radix; ++j) points[j] = input[j * groups * stride];

      butterfly<sign>(points);
      WRAITH_UNROLL
      for (int j = 0; j < radix; ++j) {
        if (known_groups != 1 && j > 0) points[j] = rotated(points[j], twiddles[j - 1]);
        if (known_groups != 1 && j == 0 && sign < 0) points[j] = scale * points[j];
        output[j * stride] = points[j];
      }
    }
    output += (radix - 1) * stride;
    twiddles += radix - 1;
  }
  lookahead.advance_to(cursor);
}

/// The function for a pass of a common length, of which `rest` is still to be split.
template <int sign, Index rest, Index stride = 1, class Real>
typename Pass<Real>::Function known_function(const Pass<Real>& pass) {
  constexpr int radix = factorise(rest, Radices()).first_radix;
  if constexpr (radix < rest) {
    if (pass.stride > stride) return known_function<sign, rest / radix, stride * radix>(pass);
  }
  return run_pass<sign, radix, rest / radix, stride, Real>;
}

template <int sign, class Real, int... radix, int... common>
typename Pass<Real>::Function choose_function(const Pass<Real>& pass,
                                              std::integer_sequence<int, radix...>,
                                              std::integer_sequence<int, common...>) {
  const Index points = pass.radix * pass.groups * pass.stride;
  typename Pass<Real>::Function function = nullptr;
  ((function = pass.radix != radix                   ? function
               : pass.groups == 1 && pass.stride > 1 ? run_pass<sign, radix, 1, 0, Real>
                                                     : run_pass<sign, radix, 0, 0, Real>),
   ...);
  ((function = points == common ? known_function<sign, common>(pass) : function), ...);
  return function;
}

/// The first pass of a forward transform also divides by the length.
template <int sign, class Real>
std::vector<Pass<Real>> make_passes(Index points) {
  constexpr long double turn = 6.283185307179586476925286766559L;
  std::vector<Pass<Real>> passes;
  for (Index stride = 1; stride < points; stride *= passes.back().radix) {
    const int radix = factorise(points / stride, Radices()).first_radix;
    const Index groups = points / stride / radix;
    const long double scale = sign < 0 && stride == 1 ? 1.0L / points : 1;
    Pass<Real> pass{radix, groups, stride, static_cast<Real>(scale), {}, nullptr};
    for (Index group = 0; group < groups; ++group) {
      for (int j = 1; j < radix; ++j) {
        const long double angle = sign * turn * (j * group) / (radix * groups);
        pass.twiddles.push_back({static_cast<Real>(scale * std::cos(angle)),
                                 static_cast<Real>(scale * std::sin(angle))});
      }
    }
    pass.run = choose_function<sign>(pass, Radices(), CommonLengths());
    passes.push_back(std::move(pass));
  }
  return passes;
}

template <class Real>
class StockhamTransform final : public LineTransform<Real> {
 public:
  using Pack = VectorPack<Real>;

  explicit StockhamTransform(Index points)
      : forward_(make_passes<-1, Real>(points)), backward_(make_passes<1, Real>(points)) {}

  void forward(const Pack* input, Pack* output, Pack* spare, Lookahead& lookahead) const override {
    run(forward_, input, output, spare, lookahead);
  }
  void backward(const Pack* input, Pack* output, Pack* spare, Lookahead& lookahead) const override {
    run(backward_, input, output, spare, lookahead);
  }

 private:
  static void run(const std::vector<Pass<Real>>& passes, const Pack* input, Pack* output,
                  Pack* spare, Lookahead& lookahead) {
    for (const auto& pass : passes) {
      Pack* target = input == output && pass.groups > 1 ? spare : output;
      pass.run(pass, input, target, lookahead);
      input = target;
    }
  }

  std::vector<Pass<Real>> forward_;
  std::vector<Pass<Real>> backward_;
};

}  // namespace

template <class Real>
std::unique_ptr<LineTransform<Real>> make_stockham_transform(Index points) {
  if (factorise(points, Radices()).passes == 0) return nullptr;
  return std::make_unique<StockhamTransform<Real>>(points);
}

template std::unique_ptr<LineTransform<float>> make_stockham_transform(Index);
template std::unique_ptr<LineTransform<double>> make_stockham_transform(Index);

}  // namespace wraith
