// The lanes of a pack are independent transforms, so a line needs no shuffles between lanes and
// fills the widest registers. FFTW has no such codelets; docs/performance.md compares the two.

#include <cmath>
#include <vector>

#include "backend/cpu/butterfly.hpp"
#include "backend/cpu/line_transform.hpp"

namespace wraith {
namespace {

/// With 16 registers the large ones spill, but that costs less than another pass.
using Radices = std::integer_sequence<int, 16, 15, 12, 10, 8, 7, 6, 5, 4, 3, 2>;

/// Lengths whose passes are compiled with their strides as constants, which saves a quarter of the
/// instructions.
using CommonLengths = std::integer_sequence<int, 32, 48, 64, 96, 128, 160, 180, 192, 256, 320, 384,
                                            512, 640, 768, 1024, 1536>;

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

/// For the pass that splits the `rest` of a line. Radix 32 spills many registers, and pays only
/// where it saves a pass over a line that overflows the first cache.
constexpr int radix_of(Index points, Index rest) {
  if (points == 512 || points == 1024) return rest == 512 ? 16 : 32;
  return factorise(rest, Radices()).first_radix;
}

/// Splits `stride` interleaved transforms of length radix x groups into radix times as many.
template <class Real>
struct Pass {
  using Pack = VectorPack<Real>;
  using Function = void (*)(const Pass&, const Pack*, Pack*, const std::int32_t*, Lookahead&);

  int radix;
  Index groups;
  Index stride;
  Real scale;                         // which the twiddles include
  std::vector<Phase<Real>> twiddles;  // [group][1..radix-1]
  Function run;
  Function run_selected;  // only for the pass that touches the spectrum
};

/// A known size of 0 is read from the pass. A pass of one group may work in place, and if that is
/// known it skips the twiddles and the scale. If it `selects`, it finds the spectrum by `places`,
/// which spares a pass of gathering and padding.
template <int sign, bool selects, int radix, Index known_groups, Index known_stride, class Real>
void run_pass(const Pass<Real>& pass, const VectorPack<Real>* input, VectorPack<Real>* output,
              [[maybe_unused]] const std::int32_t* places, Lookahead& lookahead) {
  using Pack = VectorPack<Real>;
  Lookahead::Cursor cursor = lookahead.cursor();
  const Index groups = known_groups > 0 ? known_groups : pass.groups;
  const Index stride = known_stride > 0 ? known_stride : pass.stride;
  const Real scale = pass.scale;
  const Phase<Real>* twiddles = pass.twiddles.data();
  [[maybe_unused]] const Pack zero{};
  Index from = 0;
  Index to = 0;
  WRAITH_NO_UNROLL
  for (Index group = 0; group < groups; ++group) {
    WRAITH_NO_UNROLL
    for (Index line = 0; line < stride; ++line, ++from, ++to) {
      cursor.fetch();
      Tuple<Pack, radix> points;
      WRAITH_UNROLL
      for (int j = 0; j < radix; ++j) {
        if constexpr (selects && sign > 0) {
          const Index place = places[from + j * groups * stride];
          points[j] = *(place < 0 ? &zero : input + place);
        } else {
          points[j] = (input + from)[j * groups * stride];
        }
      }

      butterfly<sign>(points);
      WRAITH_UNROLL
      for (int j = 0; j < radix; ++j) {
        if (known_groups != 1 && j > 0) points[j] = rotated(points[j], twiddles[j - 1]);
        if (known_groups != 1 && j == 0 && sign < 0) points[j] = scale * points[j];
        if constexpr (selects && sign < 0) {
          if (const Index place = places[to + j * stride]; place >= 0) output[place] = points[j];
        } else {
          (output + to)[j * stride] = points[j];
        }
      }
    }
    to += (radix - 1) * stride;
    twiddles += radix - 1;
  }
  lookahead.advance_to(cursor);
}

/// The spectrum is the input of a backward transform's first pass, and the output of a forward
/// transform's last one. A size of 0 is not known.
template <int sign, int radix, Index groups, Index stride, class Real>
void set_functions(Pass<Real>& pass) {
  pass.run = run_pass<sign, false, radix, groups, stride, Real>;
  if constexpr (sign > 0 ? stride == 1 || groups == 0 : groups <= 1)
    pass.run_selected = run_pass<sign, true, radix, groups, stride, Real>;
}

/// For a pass of a common length, of which `rest` is still to be split.
template <int sign, Index rest, Index stride = 1, class Real>
void set_known_functions(Pass<Real>& pass) {
  constexpr int radix = radix_of(rest * stride, rest);
  if constexpr (radix < rest) {
    if (pass.stride > stride) return set_known_functions<sign, rest / radix, stride * radix>(pass);
  }
  set_functions<sign, radix, rest / radix, stride>(pass);
}

template <int sign, int radix, class Real>
void set_general_functions(Pass<Real>& pass) {
  if (pass.groups == 1 && pass.stride > 1) return set_functions<sign, radix, 1, 0>(pass);
  set_functions<sign, radix, 0, 0>(pass);
}

template <int sign, class Real, int... radix, int... common>
void choose_functions(Pass<Real>& pass, std::integer_sequence<int, radix...>,
                      std::integer_sequence<int, common...>) {
  const Index points = pass.radix * pass.groups * pass.stride;
  ((pass.radix == radix ? set_general_functions<sign, radix>(pass) : void()), ...);
  ((points == common ? set_known_functions<sign, common>(pass) : void()), ...);
}

/// The first pass of a forward transform also divides by the length.
template <int sign, class Real>
std::vector<Pass<Real>> make_passes(Index points) {
  constexpr long double turn = 6.283185307179586476925286766559L;
  std::vector<Pass<Real>> passes;
  for (Index stride = 1; stride < points; stride *= passes.back().radix) {
    const int radix = radix_of(points, points / stride);
    const Index groups = points / stride / radix;
    const long double scale = sign < 0 && stride == 1 ? 1.0L / points : 1;
    Pass<Real> pass{radix, groups, stride, static_cast<Real>(scale), {}, nullptr, nullptr};
    for (Index group = 0; group < groups; ++group) {
      for (int j = 1; j < radix; ++j) {
        const long double angle = sign * turn * (j * group) / (radix * groups);
        pass.twiddles.push_back({static_cast<Real>(scale * std::cos(angle)),
                                 static_cast<Real>(scale * std::sin(angle))});
      }
    }
    choose_functions<sign>(pass, Radices(), CommonLengths());
    passes.push_back(std::move(pass));
  }
  return passes;
}

template <class Real>
class StockhamTransform final : public LineTransform<Real> {
 public:
  using Pack = VectorPack<Real>;
  using Places = typename LineTransform<Real>::Places;

  explicit StockhamTransform(Index points)
      : points_(points),
        forward_(make_passes<-1, Real>(points)),
        backward_(make_passes<1, Real>(points)) {}

  void forward(const Pack* input, Pack* output, Places places, Pack* spare,
               Lookahead& lookahead) const override {
    if (places == nullptr) return run(forward_, input, output, nullptr, spare, lookahead);
    // The output has no room for a whole line, so the passes before the last take turns in `spare`.
    for (const auto& pass : forward_) {
      if (pass.groups == 1) return pass.run_selected(pass, input, output, places, lookahead);
      Pack* target = input == spare ? spare + points_ : spare;
      pass.run(pass, input, target, nullptr, lookahead);
      input = target;
    }
  }

  void backward(const Pack* input, Pack* output, Places places, Pack* spare,
                Lookahead& lookahead) const override {
    run(backward_, input, output, places, spare, lookahead);
  }

 private:
  static void run(const std::vector<Pass<Real>>& passes, const Pack* input, Pack* output,
                  Places input_places, Pack* spare, Lookahead& lookahead) {
    for (const auto& pass : passes) {
      Pack* target = input == output && pass.groups > 1 ? spare : output;
      (input_places != nullptr ? pass.run_selected : pass.run)(pass, input, target, input_places,
                                                               lookahead);
      input = target;
      input_places = nullptr;
    }
  }

  Index points_;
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
