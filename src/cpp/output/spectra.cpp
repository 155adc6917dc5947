#include "output/spectra.hpp"

#include <cmath>

#include "io/fortran_format.hpp"

namespace wraith {

Spectra operator+(Spectra a, const Spectra& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Bins::Bins(const Grid& grid, Precision precision, double shell_width)
    : grid_(grid), precision_(precision), shell_width_(round(shell_width)) {
  double widest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double step = round(1 / round(grid.box[axis]));
    for (Index i = 0; i < grid.size(axis); ++i) {
      const double k = round(step * static_cast<double>(signed_mode(i, grid.size(axis))));
      squares_[axis].push_back(round(k * k));
    }
    widest = std::max(widest, round(static_cast<double>(grid.size(axis)) * step));
    (axis == z_axis ? shells_ : rings_) = static_cast<Index>(round(widest / shell_width_)) / 2 + 1;
  }
}

Index Bins::count(Binning binning) const {
  switch (binning) {
    case Binning::isotropic: return shells_;
    case Binning::perpendicular: return rings_;
    case Binning::plane: return rings_ * count(Binning::parallel);
    case Binning::along_x: return grid_.nx / 2 + 1;
    case Binning::along_y: return grid_.ny / 2 + 1;
    default: return grid_.nz / 2 + 1;
  }
}

double Bins::width(Binning binning) const {
  switch (binning) {
    case Binning::along_x: return grid_.wavenumber_step(x_axis);
    case Binning::along_y: return grid_.wavenumber_step(y_axis);
    case Binning::parallel: return grid_.wavenumber_step(z_axis);
    default: return shell_width_;
  }
}

BinRule Bins::rule(const Spectrum& spectrum) const {
  using Key = BinRule::Key;
  using Level = BinRule::Level;
  const Index levels = count(Binning::parallel);
  const auto radial = [&](Key key, Index keys, double offset, Level level = Level::none) {
    return BinRule{key,          keys,   level,     level == Level::kz ? levels : 1,
                   shell_width_, offset, precision_};
  };
  switch (spectrum.binning) {
    case Binning::isotropic: return radial(Key::shell, shells_, 0.501 + spectrum.shift);
    case Binning::perpendicular: return radial(Key::ring, rings_, 1);
    case Binning::plane: return radial(Key::ring, rings_, 1, Level::kz);
    case Binning::along_x: return {Key::kx, count(Binning::along_x)};
    case Binning::along_y: return {Key::ky, count(Binning::along_y)};
    default: return {Key::none, 1, Level::kz, levels};
  }
}

Spectra measure(Space& space, const Bins& bins, Spectra spectra) {
  std::vector<Tally> tallies;
  for (const Spectrum& spectrum : spectra) {
    for (const Spectrum::Density& density : spectrum.densities)
      tallies.push_back({density.sum, bins.rule(spectrum), density.only_flat_modes, true});
  }
  if (tallies.empty()) return spectra;
  const auto totals = space.bin_sums(tallies, Domain::spectral, bins.squares());

  auto total = totals.begin();
  for (Spectrum& spectrum : spectra) {
    const BinRule rule = bins.rule(spectrum);
    for (Index i = 0; i < length(spectrum.densities); ++i, ++total) {
      // In GHOST's files the rings run fastest.
      std::vector<double>& sums = spectrum.sums.emplace_back(rule.count());
      for (Index bin = 0; bin < rule.count(); ++bin)
        sums[bin] = (*total)[bin % rule.keys * rule.levels + bin / rule.keys];
    }
  }
  return spectra;
}

std::vector<std::vector<double>> spectrum_columns(const Bins& bins, const Spectrum& measured) {
  const double width = bins.width(measured.binning);
  const Index first = measured.binning == Binning::isotropic && measured.shift < 1 ? 1 : 0;
  std::vector<std::vector<double>> columns(1 + measured.sums.size());
  for (Index bin = 0; bin < bins.count(measured.binning); ++bin) {
    columns[0].push_back(width * static_cast<double>(first + bin));
    for (Index i = 1; i < length(columns); ++i)
      columns[i].push_back(measured.sums[i - 1][bin] / width);
  }
  return columns;
}

std::string spectrum_text(const Bins& bins, const Spectrum& measured, Index most_rows) {
  constexpr Format precise{23, 15};
  const std::vector<std::vector<double>> columns = spectrum_columns(bins, measured);
  std::string text;
  for (Index bin = 0; bin < std::min(most_rows, length(columns[0])); ++bin) {
    if (measured.has_abscissa)
      text += (measured.precise_abscissa ? precise : Format{13, 6})(columns[0][bin]);
    for (Index i = 1; i < length(columns); ++i) text += precise(columns[i][bin]);
    text += '\n';
  }
  return text;
}

void write_spectra(Space& space, const Bins& bins, const Spectra& spectra, const Path& text_folder,
                   const Path& binary_folder, const std::string& label) {
  const Spectra measured =
      spectra.empty() || !spectra[0].sums.empty() ? spectra : measure(space, bins, spectra);
  space.communicator().on_root([&] {
    for (const Spectrum& spectrum : measured) {
      const std::string stem = spectrum.name + "." + label;
      if (spectrum.binning != Binning::plane) {
        replace_file(text_folder / (stem + ".txt"), spectrum_text(bins, spectrum));
        continue;
      }
      replace_file(binary_folder / (stem + ".out"),
                   sequential_record(RealArray(spectrum.sums[0], space.precision()).bytes()));
    }
  });
}

void write_mode_planes(Space& space, const Expression& field, const std::string& stem,
                       const std::string& label) {
  const Grid& grid = space.grid();
  // They are stored as [ky][kz], [kx][kz] and [kx][ky].
  std::array planes{std::vector<double>(2 * grid.ny * grid.nz),
                    std::vector<double>(2 * grid.stored_kx() * grid.nz),
                    std::vector<double>(2 * grid.stored_kx() * grid.ny)};
  space.visit_columns({field}, Domain::spectral, [&](const Column& column, const auto& values) {
    for (Index m = 0; m < space.decomposition().modes(); ++m) {
      const Index kz_index = space.decomposition().kz_index(m);
      const auto put = [&](int axis, Index at) {
        planes[axis][2 * at] = values[0][m].real();
        planes[axis][2 * at + 1] = values[0][m].imag();
      };
      if (column.kx_index == 0) put(x_axis, column.ky_index * grid.nz + kz_index);
      if (column.ky_index == 0) put(y_axis, column.kx_index * grid.nz + kz_index);
      if (kz_index == 0) put(z_axis, column.kx_index * grid.ny + column.ky_index);
    }
  });
  for (int axis = 0; axis < 3; ++axis) {
    space.communicator().sum(planes[axis]);
    const RealArray stored(planes[axis], space.precision());
    space.communicator().on_root([&] {
      replace_file(fmt::format("{}_k{}.{}.out", stem, "xyz"[axis], label), stored.bytes());
    });
  }
}

}  // namespace wraith
