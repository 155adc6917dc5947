// Classic and random fields of a periodic box, built from their Fourier modes.

#include <cmath>

#include "problem/random.hpp"
#include "problem/shapes/shapes.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

/// cos or sin of 2 pi periods x / side.
struct Sinusoid {
  Index periods = 0;
  bool is_sine = false;

  Complex coefficient(Index mode) const {
    const double positive = mode == periods ? 0.5 : 0;
    const double negative = mode == -periods ? 0.5 : 0;
    return is_sine ? Complex(0, negative - positive) : positive + negative;
  }
};

/// factor X(x) Y(y) Z(z) in one component.
struct Separable {
  int component;
  double factor;
  std::array<Sinusoid, 3> waves;
};

/// For the 2D code, whose y is the last axis.
std::vector<Separable> planar_terms(const Recipe& recipe, const Unknown& unknown, Index k) {
  const Sinusoid one;
  const Sinusoid cos{k, false};
  const Sinusoid sin{k, true};
  const bool is_stream = unknown.size() == 1;
  if (recipe.shape == Recipe::Shape::taylor_green) {
    if (is_stream) return {{0, 1 / static_cast<double>(k), {sin, one, sin}}};
    return {{0, 1, {sin, one, cos}}, {1, -1, {cos, one, sin}}};
  }
  if (!is_stream) return {{0, -1, {one, one, sin}}, {1, 1, {sin, one, one}}};
  if (unknown.name == "ps") return {{0, 2, {cos, one, one}}, {0, 2, {one, one, cos}}};
  return {{0, 2, {cos, one, one}}, {0, 1, {one, one, {2 * k, false}}}};
}

std::vector<Separable> classic_terms(const Recipe& recipe, const Unknown& unknown, const Grid& grid,
                                     Index k) {
  const Unknown::Kind kind = unknown.kind;
  const Sinusoid one;
  const Sinusoid cos{k, false};
  const Sinusoid sin{k, true};
  if (recipe.shape == Recipe::Shape::sound) return {{0, 1, {sin, one, one}}};
  if (grid.is_planar) return planar_terms(recipe, unknown, k);
  if (recipe.shape == Recipe::Shape::taylor_green) {
    return {{0, 1, {sin, cos, cos}}, {1, -grid.box[1] / grid.box[0], {cos, sin, cos}}};
  }
  if (recipe.shape == Recipe::Shape::abc) {
    const auto square = static_cast<double>(k * k);  // GHOST weights each flow by 1/k^2
    const double a = recipe.weights[0] / square;
    const double b = recipe.weights[1] / square;
    const double c = recipe.weights[2] / square;
    return {{0, b, {one, cos, one}}, {0, c, {one, one, sin}}, {1, c, {one, one, cos}},
            {1, a, {sin, one, one}}, {2, a, {cos, one, one}}, {2, b, {one, sin, one}}};
  }
  // The three-dimensional Orszag-Tang vortex.
  if (kind == Unknown::Kind::velocity) return {{0, -2, {one, sin, one}}, {1, 2, {sin, one, one}}};
  return {{0, 1, {one, cos, one}},  {0, -1, {one, one, cos}}, {1, 1, {one, one, cos}},
          {1, -1, {cos, one, one}}, {2, 2, {cos, one, one}},  {2, 1, {one, {2 * k, false}, one}}};
}

Index mode_z(const Space& space, Index stored) {
  return signed_mode(space.decomposition().kz_index(stored), space.grid().nz);
}

Shape classic_shape(const Space& space, const Recipe& recipe, const Unknown& unknown) {
  const Grid& grid = space.grid();
  std::vector<Separable> terms;
  for (auto k = static_cast<Index>(std::clamp(recipe.band[0], 1.0, 1e9));
       static_cast<double>(k) <= recipe.band[1]; ++k) {
    for (const Separable& term : classic_terms(recipe, unknown, grid, k)) {
      const auto& [x, y, z] = term.waves;
      if (2 * y.periods >= grid.ny + (grid.ny == 1 ? 1 : 0) ||
          grid.highest_live_mode(x.periods, y.periods, space.precision()) < z.periods) {
        refuse(
            "{} with {} periods a side does not fit under the 2/3 rule on a {} x {} x {} grid; "
            "lower its kup, or use a finer grid",
            recipe.name, k, grid.nx, grid.ny, grid.nz);
      }
      terms.push_back(term);
    }
  }
  return [&space, terms](Index component, const Column& column, Complex* values) {
    bool any = false;
    for (const Separable& term : terms) {
      const Complex horizontal =
          term.factor * term.waves[0].coefficient(column.kx_index) *
          term.waves[1].coefficient(signed_mode(column.ky_index, space.grid().ny));
      if (term.component != component || horizontal == 0.0) continue;
      any = true;
      for (Index m = 0; m < space.decomposition().modes(); ++m) {
        values[m] += horizontal * term.waves[2].coefficient(mode_z(space, m));
      }
    }
    return any;
  };
}

using Amplitudes = std::array<Complex, 3>;

Amplitudes curl_of(const Wavevector& k, const Amplitudes& a) {
  const Complex i(0, 1);
  return {i * (k[1] * a[2] - k[2] * a[1]), i * (k[2] * a[0] - k[0] * a[2]),
          i * (k[0] * a[1] - k[1] * a[0])};
}

/// Of the same variance at every k, and without divergence if it belongs to a vector.
Complex gaussian_mode(KeyedRandom random, const Wavevector& k, Unknown::Kind kind,
                      Index component) {
  const Amplitudes draw{random.gaussian(), random.gaussian(), random.gaussian()};
  if (kind == Unknown::Kind::scalar) return draw[component];
  return draw[component] -
         k[component] * (k[0] * draw[0] + k[1] * draw[1] + k[2] * draw[2]) / square_of(k);
}

/// The newest GHOST's: random phases on a power of k, doubled where kx > 0. A vector mixes two such
/// curls as Pouquet and Patterson (1978) do, for a relative helicity of about sin 2 alpha.
Complex sloped_mode(KeyedRandom random, const Wavevector& k, Unknown::Kind kind, double alpha,
                    Index component) {
  const double size = std::sqrt(square_of(k));
  const double doubling = k[0] > 0 ? 2 : 1;
  if (kind == Unknown::Kind::scalar) return doubling * random.phase() / size;
  const Amplitudes first = curl_of(k, {random.phase(), random.phase(), random.phase()});
  const Amplitudes second = curl_of(k, {random.phase(), random.phase(), random.phase()});
  Amplitudes twisted;
  for (int i = 0; i < 3; ++i) twisted[i] = std::sin(alpha) * first[i] + std::cos(alpha) * second[i];
  return doubling * std::pow(size, kind == Unknown::Kind::velocity ? -4 : -5) *
         (std::cos(alpha) * first[component] + std::sin(alpha) * second[component] +
          curl_of(k, twisted)[component] / size);
}

Shape random_shape(const Space& space, const Recipe& recipe, Unknown::Kind kind, Index seed) {
  return [&space, recipe, kind, seed](Index component, const Column& column, Complex* values) {
    const Grid& grid = space.grid();
    const Index highest =
        grid.highest_live_mode(column.kx_index, column.ky_index, space.precision());
    bool any = false;
    for (Index m = 0; m < space.decomposition().modes(); ++m) {
      const std::array mode{column.kx_index, signed_mode(column.ky_index, grid.ny),
                            mode_z(space, m)};
      const Index sign = mode < std::array<Index, 3>{} ? -1 : 1;  // k and -k share their draw
      Wavevector k{};
      for (int i = 0; i < 3; ++i)
        k[i] = static_cast<double>(sign * mode[i]) * grid.wavenumber_step(i);
      if (std::abs(mode[2]) > highest || !recipe.in_band(std::sqrt(square_of(k)))) continue;
      const KeyedRandom random{seed, sign * mode[0], sign * mode[1], sign * mode[2]};
      const Complex value = recipe.alpha ? sloped_mode(random, k, kind, *recipe.alpha, component)
                                         : gaussian_mode(random, k, kind, component);
      values[m] = sign > 0 ? value : std::conj(value);
      any = true;
    }
    return any;
  };
}

}  // namespace

Shape periodic_shape(const Space& space, const Recipe& recipe, const Unknown& unknown, Index seed) {
  if (recipe.shape != Recipe::Shape::random) return classic_shape(space, recipe, unknown);
  Shape shape =
      random_shape(space, recipe, unknown.size() == 1 ? Unknown::Kind::scalar : unknown.kind, seed);
  if (!space.grid().is_planar) return shape;
  return [shape](Index component, const Column& column, Complex* values) {
    return shape(2 * component, column, values);
  };
}

}  // namespace wraith
