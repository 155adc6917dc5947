#pragma once

// Spectra, as descriptions that the engine and the bridge both measure and write.

#include <string>
#include <vector>

#include "problem/state.hpp"
#include "support/files.hpp"

namespace wraith {

enum class Binning {
  isotropic,      ///< shells of |k|, to the nearest, from the first
  parallel,       ///< |kz|
  perpendicular,  ///< rings of kh, rounded down
  plane,          ///< rings, fastest, by |kz|
  along_x,
  along_y,
};

struct Spectrum {
  /// The sum of Re(left conj right) over the modes of each bin.
  struct Density {
    Sum<Expression> sum;
    bool only_flat_modes = false;  ///< kz = 0
  };

  std::string name;
  Binning binning = Binning::isotropic;
  std::vector<Density> densities;
  double shift = 0;  ///< of the shells, in widths
  bool precise_abscissa = false;
  std::vector<std::vector<double>> sums{};  ///< [density][bin], once measured
  bool has_abscissa = true;
};

using Spectra = std::vector<Spectrum>;
Spectra operator+(Spectra a, const Spectra& b);

/// The bins of a grid, computed with upstream's rounding, since that decides their edges.
class Bins {
 public:
  Bins(const Grid& grid, Precision precision, double shell_width);

  Index count(Binning binning) const;
  double width(Binning binning) const;
  BinRule rule(const Spectrum& spectrum) const;
  const WavenumberSquares& squares() const { return squares_; }

 private:
  double round(double value) const { return rounded(value, precision_); }

  Grid grid_;
  Precision precision_;
  double shell_width_;
  WavenumberSquares squares_;
  Index shells_ = 0;
  Index rings_ = 0;
};

/// Fills in the sums, in one sweep. Collective.
Spectra measure(Space& space, const Bins& bins, Spectra spectra);

/// Of a measured spectrum: the wavenumber, then each sum over the bin's width.
std::vector<std::vector<double>> spectrum_columns(const Bins& bins, const Spectrum& measured);
std::string spectrum_text(const Bins& bins, const Spectrum& measured, Index most_rows = INT64_MAX);

/// Measures unless that is done, then writes name.label.txt, or for plane spectra name.label.out.
/// Collective.
void write_spectra(Space& space, const Bins& bins, const Spectra& spectra, const Path& text_folder,
                   const Path& binary_folder, const std::string& label);

/// Writes the amplitudes in the planes kx = 0, ky = 0 and kz = 0 to stem_kx.label.out and so on.
/// Collective.
void write_mode_planes(Space& space, const Expression& field, const std::string& stem,
                       const std::string& label);

}  // namespace wraith
