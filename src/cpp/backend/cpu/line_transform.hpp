#pragma once

#include <memory>
#include <string>

#include "backend/cpu/lookahead.hpp"
#include "backend/cpu/vector_pack.hpp"
#include "support/communicator.hpp"

namespace wraith {

/// The Fourier transform of one line of packs, each lane on its own. `input` is kept unless it is
/// `output`; `spare` has room for two lines to work in. `places`, unless null, says where the
/// points of the spectrum lie, as in a Selection. Safe to call from several threads.
template <class Real>
class LineTransform {
 public:
  using Pack = VectorPack<Real>;
  using Places = const std::int32_t*;

  virtual ~LineTransform() = default;
  /// Sums with exp(-ikx) and divides by the length, which gives true amplitudes.
  virtual void forward(const Pack* input, Pack* output, Places places, Pack* spare,
                       Lookahead& lookahead) const = 0;
  virtual void backward(const Pack* input, Pack* output, Places places, Pack* spare,
                        Lookahead& lookahead) const = 0;
};

/// FFTW's measured plans, for any length. Starts from `wisdom` and adds to it.
template <class Real>
std::unique_ptr<LineTransform<Real>> make_fftw_transform(Index points, std::string& wisdom);

/// Stockham passes on whole packs. Null unless the length is a product of 2, 3, 5 and 7.
template <class Real>
std::unique_ptr<LineTransform<Real>> make_stockham_transform(Index points);

/// Whichever of the two the root rank measures as faster, now or in an earlier run. WRAITH_FFT
/// set to "fftw" or "stockham" decides instead. Collective.
template <class Real>
std::unique_ptr<LineTransform<Real>> plan_transform(Index points, const Communicator& communicator);

}  // namespace wraith
