#include <cstdlib>
#include <limits>
#include <vector>

#include "backend/cpu/line_transform.hpp"
#include "support/error.hpp"
#include "support/files.hpp"
#include "support/machine.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

// A plan is one of these lines, which give the format version and the winner, then FFTW's wisdom.
constexpr std::string_view fftw_wins = "wraith plan 1 fftw\n";
constexpr std::string_view stockham_wins = "wraith plan 1 stockham\n";

std::string wisdom_of(const std::string& plan) { return plan.substr(plan.find('\n') + 1); }

template <class Real>
double best_seconds(const LineTransform<Real>& transform, Index points) {
  std::vector<VectorPack<Real>> lines(4 * points);
  Lookahead nothing;
  double best = std::numeric_limits<double>::infinity();
  for (int trial = 0; trial < 20; ++trial) {
    const Stopwatch watch;
    for (Index repeat = 0; repeat < divide_up(8192, points); ++repeat) {
      transform.forward(lines.data(), &lines[points], nullptr, &lines[2 * points], nothing);
      transform.backward(&lines[points], lines.data(), nullptr, &lines[2 * points], nothing);
    }
    best = std::min(best, watch.seconds());
  }
  return best;
}

template <class Real>
std::string measure_plan(Index points) {
  std::string wisdom;
  const auto fftw = make_fftw_transform<Real>(points, wisdom);
  const auto stockham = make_stockham_transform<Real>(points);
  const bool faster = stockham && best_seconds(*stockham, points) < best_seconds(*fftw, points);
  return std::string(faster ? stockham_wins : fftw_wins) + wisdom;
}

template <class Real>
std::string cached_plan(Index points) {
  const auto cache = cache_directory();
  if (!cache) return measure_plan<Real>(points);
  const Path path = *cache / fmt::format("fftw-{}-{}x{}-{}.wisdom", fingerprint(processor_name()),
                                         VectorPack<Real>::lanes, 16 * sizeof(Real), points);
  std::string plan;
  try {
    if (is_present(path)) plan = read_file(path);
    if (starts_with(plan, fftw_wins) || starts_with(plan, stockham_wins)) return plan;
    plan = measure_plan<Real>(points);
    replace_file(path, plan);
  } catch (const Error&) {  // a cache that cannot be used only costs time
    if (plan.empty()) plan = measure_plan<Real>(points);
  }
  return plan;
}

}  // namespace

template <class Real>
std::unique_ptr<LineTransform<Real>> plan_transform(Index points,
                                                    const Communicator& communicator) {
  const std::string plan = communicator.from_root([&] {
    const char* variable = std::getenv("WRAITH_FFT");
    const std::string forced = variable != nullptr ? variable : "";
    if (forced.empty()) return cached_plan<Real>(points);
    if (forced != "fftw" && forced != "stockham") {
      refuse("WRAITH_FFT is \"{}\"; set it to fftw or stockham, or unset it", forced);
    }
    return std::string(forced == "fftw" ? fftw_wins : stockham_wins) +
           wisdom_of(cached_plan<Real>(points));
  });
  if (starts_with(plan, stockham_wins)) {
    if (auto transform = make_stockham_transform<Real>(points)) return transform;
  }
  std::string wisdom = wisdom_of(plan);
  return make_fftw_transform<Real>(points, wisdom);
}

template std::unique_ptr<LineTransform<float>> plan_transform(Index, const Communicator&);
template std::unique_ptr<LineTransform<double>> plan_transform(Index, const Communicator&);

}  // namespace wraith
