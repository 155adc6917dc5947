#pragma once

// What the equations of a condensate, their output and the search for steady states share.

#include "problem/system.hpp"

namespace wraith::quantum {

/// A complex field, by its two real parts.
struct ComplexField {
  Expression real, imaginary;

  std::vector<Expression> parts() const { return {real, imaginary}; }
  /// Applies a real linear operator.
  template <class Operator>
  ComplexField under(const Operator& apply) const {
    return {apply(real), apply(imaginary)};
  }
};

inline ComplexField operator+(const ComplexField& a, const ComplexField& b) {
  return {a.real + b.real, a.imaginary + b.imaginary};
}
template <class Factor>
ComplexField operator*(const Factor& factor, const ComplexField& z) {
  return {factor * z.real, factor * z.imaginary};
}
inline ComplexField times_i(const ComplexField& z) { return {-1 * z.imaginary, z.real}; }
/// Re(conj(a) b)
inline Sum<Expression> inner(const ComplexField& a, const ComplexField& b) {
  return product(a.real, b.real) + product(a.imaginary, b.imaginary);
}

inline ComplexField wavefunction(const Flow& flow) {
  return {flow.fields.at("z").at(0), flow.fields.at("z").at(1)};
}

/// (X d/dy - Y d/dx) z, where X and Y stand for omegaz x and omegaz y. It is zero without a trap.
ComplexField rotation_term(const Flow& flow, const ComplexField& z);

/// The terms of the Ginzburg-Landau equation but the diffusion, acting on `z`, with the density
/// that is given. A counterflow lacks the term in v^2.
ComplexField relaxation(const Flow& flow, const ComplexField& z, const Expression& density,
                        bool is_counterflow);

/// Newton's method for a steady state of that equation.
std::string find_steady_state(const Flow& flow, const Console& console);

extern const System gross_pitaevskii_system, ginzburg_landau_system;

}  // namespace wraith::quantum
