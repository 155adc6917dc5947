// The names and the columns of GHOST's spectra.
#pragma once

#include "output/spectra.hpp"

namespace wraith {

/// `letter` starts the file's name: k, m, g or s, and for some a digit or a second letter.
Spectrum energy_spectrum(const std::string& letter, Binning binning, const Vector& field);
Spectrum helicity_spectrum(const std::string& letter, Binning binning, const Vector& field);
Spectrum scalar_spectrum(const std::string& letter, Binning binning, const Expression& theta);
Spectrum transfer_spectrum(const std::string& letter, Binning binning, const Sum<Expression>& sum);
Spectrum plain_spectrum(const std::string& name, const Sum<Expression>& sum);

}  // namespace wraith
