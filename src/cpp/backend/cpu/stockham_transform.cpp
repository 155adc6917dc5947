// The lanes of a pack are independent transforms, so a line needs no shuffles between lanes and
// fills the widest registers. FFTW has no such codelets; docs/performance.md compares the two.

#include <array>
#include <cmath>
#include <vector>

#include "backend/cpu/butterfly.hpp"
#include "backend/cpu/line_transform.hpp"

namespace wraith {
namespace {

/// Radices above 8 need AVX-512's 32 registers.
constexpr int largest_radix = vector_bytes == 64 ? 16 : 8;
using Radices = std::integer_sequence<int, 16, 12, 10, 8, 7, 6, 5, 4, 3, 2>;

/// Splits `stride` interleaved transforms of length radix x groups into radix times as many.
template <class Real>
struct Pass {
  using Pack = VectorPack<Real>;
  using Function = void (*)(const Pass&, const Pack*, Pack*, Lookahead&);

  Index groups;
  Index stride;
  Real scale;
  std::vector<Phase<Real>> twiddles;  // [group][1..radix-1]
  Function run;
};

template <int sign, int radix, class Real>
void inner_pass(const Pass<Real>& pass, const VectorPack<Real>* input, VectorPack<Real>* output,
                Lookahead& lookahead) {
  Lookahead::Cursor cursor = lookahead.cursor();
  const Index blocks = divide_up(lookahead.rate() * radix, 8);
  const Index stride = pass.stride;
  const Index leg = stride * pass.groups;
  const Phase<Real>* twiddles = pass.twiddles.data();
  for (const auto* end = input + leg; input != end; output += (radix - 1) * stride) {
    for (Index line = 0; line < stride; ++line, ++input, ++output) {
      cursor.fetch(blocks);
      Tuple<VectorPack<Real>, radix> points;
      WRAITH_UNROLL
      for (int j = 0; j < radix; ++j) points[j] = input[j * leg];

      butterfly<sign>(points);
      output[0] = points[0];
      WRAITH_UNROLL
      for (int j = 1; j < radix; ++j) output[j * stride] = rotated(points[j], twiddles[j - 1]);
    }
    twiddles += radix - 1;
  }
  lookahead.advance_to(cursor);
}

/// Has no twiddles, and may work in place.
template <int sign, int radix, class Real>
void last_pass(const Pass<Real>& pass, const VectorPack<Real>* input, VectorPack<Real>* output,
               Lookahead& lookahead) {
  Lookahead::Cursor cursor = lookahead.cursor();
  const Index blocks = divide_up(lookahead.rate() * radix, 8);
  const Index stride = pass.stride;
  const Real scale = pass.scale;
  for (Index line = 0; line < stride; ++line, ++input, ++output) {
    cursor.fetch(blocks);
    Tuple<VectorPack<Real>, radix> points;
    WRAITH_UNROLL
    for (int j = 0; j < radix; ++j) points[j] = input[j * stride];

    butterfly<sign>(points);
    WRAITH_UNROLL
    for (int j = 0; j < radix; ++j) output[j * stride] = sign < 0 ? scale * points[j] : points[j];
  }
  lookahead.advance_to(cursor);
}

template <int sign, class Real, int... radix>
typename Pass<Real>::Function pass_function(int wanted, bool last,
                                            std::integer_sequence<int, radix...>) {
  typename Pass<Real>::Function function = nullptr;
  ((function = radix != wanted ? function
               : last          ? last_pass<sign, radix, Real>
                               : inner_pass<sign, radix, Real>),
   ...);
  return function;
}

/// The fewest radices whose product is `points`, as even as can be and rising. Empty if none.
template <int... radix>
std::vector<int> factorise(Index points, int smallest, std::integer_sequence<int, radix...> all) {
  std::vector<int> best;
  for (const int first : std::array{radix...}) {
    if (first > largest_radix || first < smallest || points % first != 0) continue;
    if (first == points) return {first};
    std::vector<int> rest = factorise(points / first, first, all);
    if (!rest.empty() && (best.empty() || rest.size() + 1 < best.size())) {
      rest.insert(rest.begin(), first);
      best = rest;
    }
  }
  return best;
}

template <int sign, class Real>
std::vector<Pass<Real>> make_passes(Index points, const std::vector<int>& radices) {
  constexpr long double turn = 6.283185307179586476925286766559L;
  std::vector<Pass<Real>> passes;
  Index stride = 1;
  for (const int radix : radices) {
    const Index groups = points / stride / radix;
    std::vector<Phase<Real>> twiddles;
    for (Index group = 0; group < groups; ++group) {
      for (int j = 1; j < radix; ++j) {
        const long double angle = sign * turn * (j * group) / (radix * groups);
        twiddles.push_back(
            {static_cast<Real>(std::cos(angle)), static_cast<Real>(std::sin(angle))});
      }
    }
    passes.push_back({groups, stride, 1 / static_cast<Real>(points), std::move(twiddles),
                      pass_function<sign, Real>(radix, groups == 1, Radices())});
    stride *= radix;
  }
  return passes;
}

template <class Real>
class StockhamTransform final : public LineTransform<Real> {
 public:
  using Pack = VectorPack<Real>;

  StockhamTransform(Index points, const std::vector<int>& radices)
      : forward_(make_passes<-1, Real>(points, radices)),
        backward_(make_passes<1, Real>(points, radices)) {}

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
  const std::vector<int> radices = factorise(points, 2, Radices());
  if (radices.empty()) return nullptr;
  return std::make_unique<StockhamTransform<Real>>(points, radices);
}

template std::unique_ptr<LineTransform<float>> make_stockham_transform(Index);
template std::unique_ptr<LineTransform<double>> make_stockham_transform(Index);

}  // namespace wraith
