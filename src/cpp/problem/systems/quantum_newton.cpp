// Newton's method for a steady state of the Ginzburg-Landau equation. The residual is the change
// that an implicit Euler step of dt_newt would make, which preconditions the diffusion away. Each
// linear system is solved by BiCGStab.

#include <cmath>

#include "problem/systems/quantum.hpp"
#include "support/finite.hpp"

namespace wraith::quantum {
namespace {

/// A complex field with memory of its own.
class Register {
 public:
  explicit Register(Space& space)
      : space_(space), real_(space.make_field()), imaginary_(space.make_field()) {}

  ComplexField value() const { return {real_, imaginary_}; }
  void set(const ComplexField& z) { space_.assign({real_.view(), imaginary_.view()}, z.parts()); }

 private:
  Space& space_;
  Field real_, imaginary_;
};

class SteadyProblem {
 public:
  explicit SteadyProblem(const Flow& flow)
      : flow_(flow),
        space_(*flow.space),
        z_(wavefunction(flow)),
        is_counterflow_(key("cflow_newt") != 0) {
    const double dt = key("dt_newt");
    const double alpha = flow["alpha"];
    step_ = flow.store.weight("Newton's preconditioner", [=](const Wavevector& k) {
      return dt / (1 + alpha * dt * square_of(k));
    });
  }

  double key(const char* name) const { return flow_[name]; }
  double dot(const Register& a, const Register& b) const {
    return space_.mean(inner(a.value(), b.value()));
  }

  ComplexField residual() const { return preconditioned(frozen_terms(z_)); }

  /// Moves the state so as to cancel the residual, which is destroyed.
  void correct(Register& residual) const {
    Register change(space_);
    Register shadow(space_);
    Register direction(space_);
    Register image(space_);
    Register second_image(space_);
    shadow.set(residual.value());
    direction.set(residual.value());
    double overlap = dot(shadow, residual);
    const double goal = std::pow(key("tolbicg_rel"), 2) * overlap;
    for (Index i = 0; i < static_cast<Index>(key("iter_max_bicg")); ++i) {
      image.set(jacobian(direction.value()));
      const double alpha = overlap / dot(shadow, image);
      if (!is_finite(alpha)) break;
      residual.set(residual.value() + -alpha * image.value());
      second_image.set(jacobian(residual.value()));
      const double size = dot(second_image, second_image);
      const double omega = size > 0 ? dot(second_image, residual) / size : 0;
      change.set(change.value() + alpha * direction.value() + omega * residual.value());
      residual.set(residual.value() + -omega * second_image.value());
      const double next = dot(shadow, residual);
      const double beta = next / overlap * alpha / omega;
      if (dot(residual, residual) <= goal || !is_finite(beta)) break;
      direction.set(residual.value() + beta * (direction.value() + -omega * image.value()));
      overlap = next;
    }
    space_.assign(fields_of(z_.parts()), (z_ + -1.0 * change.value()).parts());
  }

 private:
  /// The right side for a field w, at the state's density.
  ComplexField frozen_terms(const ComplexField& w) const {
    return relaxation(flow_, w, on_grid(inner(z_, z_)), is_counterflow_) +
           w.under([&](const Expression& part) { return flow_["alpha"] * laplacian(part); });
  }

  ComplexField jacobian(const ComplexField& w) const {
    return preconditioned(frozen_terms(w) +
                          dealiased(-2 * flow_["beta"] * on_grid(inner(z_, w))) * z_);
  }

  ComplexField preconditioned(const ComplexField& rate) const {
    return rate.under([&](const Expression& part) { return dealiased(weighted(step_, part)); });
  }

  const Flow& flow_;
  Space& space_;
  ComplexField z_;
  bool is_counterflow_;
  Weight step_;
};

}  // namespace

std::string find_steady_state(const Flow& flow, const Console& console) {
  const auto iterations = static_cast<Index>(flow["iter_max_newt"]);
  if (iterations <= 0) return {};
  const SteadyProblem problem(flow);
  Register residual(*flow.space);
  for (Index i = 0;; ++i) {
    residual.set(problem.residual());
    const double error = std::sqrt(problem.dot(residual, residual));
    console.print(
        fmt::format("Newton's method has the residual {:.3e} after {} iterations", error, i));
    if (error < problem.key("tol_newt")) break;
    if (i == iterations) {
      console.warning(
          "Newton's method has not reached tol_newt; raise iter_max_newt or iter_max_bicg, or "
          "relax for longer first");
      break;
    }
    problem.correct(residual);
  }
  return "NWT";
}

}  // namespace wraith::quantum
