#include "compat/files/spectrum_kinds.hpp"

namespace wraith {
namespace {

std::string file_name(const std::string& letter, Binning binning, const std::string& isotropic) {
  if (binning == Binning::isotropic) return letter + isotropic;
  const char* ending = binning == Binning::parallel        ? "para"
                       : binning == Binning::perpendicular ? "perp"
                                                           : "2D";
  return letter + isotropic.substr(0, 4) + ending;
}

/// Anisotropic files add the horizontal and the vertical components, for rings at kz = 0 only.
Spectrum vector_spectrum(const std::string& name, Binning binning, const Sum<Expression>& sum) {
  Spectrum spectrum{name, binning, {{sum}}};
  if (binning == Binning::parallel || binning == Binning::perpendicular) {
    const bool flat = binning == Binning::perpendicular;
    spectrum.densities.push_back({{sum[0], sum[1]}, flat});
    spectrum.densities.push_back({{sum[2]}, flat});
  }
  return spectrum;
}

}  // namespace

Spectrum energy_spectrum(const std::string& letter, Binning binning, const Vector& field) {
  return vector_spectrum(file_name(letter, binning, "spectrum"), binning,
                         dot(field, field, binning == Binning::plane ? 1 : 0.5));
}

Spectrum helicity_spectrum(const std::string& letter, Binning binning, const Vector& field) {
  return vector_spectrum(file_name(letter, binning, "helicity"), binning, dot(field, curl(field)));
}

Spectrum scalar_spectrum(const std::string& letter, Binning binning, const Expression& theta) {
  Spectrum spectrum{file_name(letter, binning, "spectrum"), binning, {{square(theta)}}};
  // GHOST names the plane spectrum of scalar n "nspec2D", without the s.
  if (binning == Binning::plane && length(letter) > 1) spectrum.name.erase(0, 1);
  if (binning == Binning::perpendicular) {
    spectrum.densities.push_back({square(theta), true});
    spectrum.precise_abscissa = true;
  }
  return spectrum;
}

Spectrum transfer_spectrum(const std::string& letter, Binning binning, const Sum<Expression>& sum) {
  return {file_name(letter, binning, "transfer"), binning, {{sum}}};
}

Spectrum plain_spectrum(const std::string& name, const Sum<Expression>& sum) {
  return {name, Binning::isotropic, {{sum}}};
}

}  // namespace wraith
