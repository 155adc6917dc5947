#include <fftw3.h>

#include <cstdlib>
#include <vector>

#include "backend/cpu/fourier_series.hpp"
#include "backend/cpu/line_transform.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

template <class Real>
struct Fftw;

template <>
struct Fftw<double> {
  using Complex = fftw_complex;
  using Plan = fftw_plan_s;
  static constexpr auto plan = fftw_plan_guru64_dft;
  static constexpr auto execute = fftw_execute_dft;
  static constexpr auto destroy = fftw_destroy_plan;
  static constexpr auto import_wisdom = fftw_import_wisdom_from_string;
  static constexpr auto export_wisdom = fftw_export_wisdom_to_string;
};

template <>
struct Fftw<float> {
  using Complex = fftwf_complex;
  using Plan = fftwf_plan_s;
  static constexpr auto plan = fftwf_plan_guru64_dft;
  static constexpr auto execute = fftwf_execute_dft;
  static constexpr auto destroy = fftwf_destroy_plan;
  static constexpr auto import_wisdom = fftwf_import_wisdom_from_string;
  static constexpr auto export_wisdom = fftwf_export_wisdom_to_string;
};

// Executing one plan on new arrays from several threads is allowed if they are aligned like the
// planned ones, as packs always are, and are likewise out of place.
template <class Real>
class FftwTransform final : public LineTransform<Real> {
 public:
  using Pack = VectorPack<Real>;
  using Places = typename LineTransform<Real>::Places;

  explicit FftwTransform(Index points)
      : points_(points), forward_(measure(FFTW_FORWARD)), backward_(measure(FFTW_BACKWARD)) {}

  void forward(const Pack* input, Pack* output, Places places, Pack* spare,
               Lookahead&) const override {
    Fftw<Real>::execute(forward_.get(), complex(input), complex(spare));
    const Real scale = 1 / static_cast<Real>(points_);
    for (Index point = 0; point < points_; ++point) {
      const Index place = places != nullptr ? places[point] : point;
      if (place >= 0) output[place] = scale * spare[point];
    }
  }

  void backward(const Pack* input, Pack* output, Places places, Pack* spare,
                Lookahead&) const override {
    if (input == output || places != nullptr) {
      for (Index point = 0; point < points_; ++point) {
        const Index place = places != nullptr ? places[point] : point;
        spare[point] = place >= 0 ? input[place] : Pack{};
      }
      input = spare;
    }
    Fftw<Real>::execute(backward_.get(), complex(input), complex(output));
  }

 private:
  using Plan = std::shared_ptr<typename Fftw<Real>::Plan>;

  static auto* complex(const Pack* packs) {
    return reinterpret_cast<typename Fftw<Real>::Complex*>(const_cast<Pack*>(packs));
  }

  Plan measure(int sign) const {
    std::vector<Pack> input(points_);
    std::vector<Pack> output(points_);
    const fftw_iodim64 line{points_, Pack::lanes, Pack::lanes};
    const fftw_iodim64 lanes{Pack::lanes, 1, 1};
    auto* plan = Fftw<Real>::plan(1, &line, 1, &lanes, complex(input.data()),
                                  complex(output.data()), sign, FFTW_MEASURE | FFTW_PRESERVE_INPUT);
    if (plan == nullptr) fail(Status::internal, "FFTW has no plan for {} points", points_);
    return {plan, Fftw<Real>::destroy};
  }

  Index points_;
  Plan forward_;
  Plan backward_;
};

}  // namespace

template <class Real>
std::unique_ptr<LineTransform<Real>> make_fftw_transform(Index points, std::string& wisdom) {
  Fftw<Real>::import_wisdom(wisdom.c_str());  // FFTW ignores wisdom that is damaged or foreign
  auto transform = std::make_unique<FftwTransform<Real>>(points);
  const std::unique_ptr<char, void (*)(void*)> learnt(Fftw<Real>::export_wisdom(), std::free);
  if (learnt) wisdom = learnt.get();
  return transform;
}

void sum_fourier_series(std::complex<double>* lines, Index points, Index count) {
  auto* data = reinterpret_cast<fftw_complex*>(lines);
  const fftw_iodim64 line{points, 1, 1};
  const fftw_iodim64 batch{count, points, points};
  // Such a plan leaves the data alone, and is the same wherever they lie.
  const std::shared_ptr<fftw_plan_s> plan(
      fftw_plan_guru64_dft(1, &line, 1, &batch, data, data, FFTW_BACKWARD,
                           FFTW_ESTIMATE | FFTW_UNALIGNED),
      fftw_destroy_plan);
  if (!plan) fail(Status::internal, "FFTW has no plan for {} points", points);
  fftw_execute(plan.get());
}

template std::unique_ptr<LineTransform<float>> make_fftw_transform(Index, std::string&);
template std::unique_ptr<LineTransform<double>> make_fftw_transform(Index, std::string&);

}  // namespace wraith
