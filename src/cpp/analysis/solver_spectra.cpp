// Which spectra GHOST's solvers write, under which names and in which columns.

#include "analysis/spectra.hpp"
#include "physics/terms.hpp"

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

std::vector<Binning> binnings(bool anisotropic) {
  if (!anisotropic) return {Binning::isotropic};
  return {Binning::isotropic, Binning::parallel, Binning::perpendicular};
}

std::vector<Field> products_of(Space& space, const PlanePlan& plan) {
  std::vector<Field> fields(plan.products.size());
  for (Field& field : fields) field = space.make_field();
  space.multiply(plan, views_of(fields));
  return fields;
}

Spectra magnetic_transfers(const Configuration& configuration, const State& state,
                           const Vector& acceleration, const Vector& induction,
                           const Vector& lorentz) {
  const Vector v = state.velocity();
  const Vector a = state.potential();
  Spectra spectra{plain_spectrum("mtransfer", dot(laplacian(a), induction, -1))};
  if (!configuration.solver.has(Solver::sparse_output)) {
    spectra.push_back(plain_spectrum("jtransfer", dot(v, lorentz)));
  }
  if (configuration.solver.has(Solver::cross_spectra)) {
    spectra.push_back(plain_spectrum("kcrostran", dot(curl(a), acceleration)));
    spectra.push_back(plain_spectrum("mcrostran", dot(v, curl(induction))));
  }
  return spectra;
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

Spectra solver_spectra(const Configuration& configuration, const State& state) {
  const Solver& solver = configuration.solver;
  std::vector<Binning> kinds = binnings(solver.has(Solver::anisotropic_spectra));
  if (solver.has(Solver::stratified_output)) kinds.push_back(Binning::plane);
  const Vector v = state.velocity();
  Spectra spectra;
  for (const Binning binning : kinds) {
    spectra.push_back(energy_spectrum("k", binning, v));
    spectra.push_back(helicity_spectrum("k", binning, v));
    if (solver.has(Solver::scalar))
      spectra.push_back(scalar_spectrum("s", binning, state.scalar()));
    if (!solver.has(Solver::magnetic)) continue;
    spectra.push_back(energy_spectrum("m", binning, curl(state.potential())));
    spectra.push_back(helicity_spectrum("m", binning, state.potential()));
    if (configuration.output.generalized_spectra) {
      spectra.push_back(
          helicity_spectrum("g", binning, state.potential() + configuration.equations.hall * v));
    }
  }
  if (solver.has(Solver::cross_spectra)) {
    spectra.push_back(plain_spectrum("cspectrum", dot(v, curl(state.potential()))));
  }
  return spectra;
}

void write_solver_transfers(const Configuration& configuration, Space& space, const State& state,
                            const std::string& label) {
  const Solver& solver = configuration.solver;
  Terms terms = make_terms(configuration.equations, space.grid(), state.fields);
  if (solver.has(Solver::magnetic)) {  // j x b on its own comes last
    const Vector b = magnetic_field(configuration.equations, state.potential());
    for (int axis = 0; axis < 3; ++axis) {
      terms.plan.products.push_back(cross(terms.plan.curl(b), terms.plan.values(b), axis));
    }
  }
  const std::vector<Field> products = products_of(space, terms.plan);
  auto next = products.begin();
  Expressions rates = terms.couplings;
  for (std::vector<Expression>& components : rates) {
    for (Expression& rate : components) rate = rate + *next++;
  }

  const Vector v = state.velocity();
  const Vector acceleration = solenoidal(vector_of(rates[Unknown::velocity]));
  Spectra spectra;
  for (const Binning binning : binnings(solver.has(Solver::anisotropic_transfers))) {
    spectra.push_back(transfer_spectrum("k", binning, dot(v, acceleration)));
    if (solver.has(Solver::helicity_transfer)) {
      spectra.push_back(transfer_spectrum("hk", binning, dot(curl(v), acceleration)));
    }
    if (solver.has(Solver::scalar)) {
      spectra.push_back(
          transfer_spectrum("s", binning, product(state.scalar(), rates[Unknown::scalar][0])));
    }
  }
  if (solver.has(Solver::magnetic)) {
    spectra = spectra + magnetic_transfers(configuration, state, acceleration,
                                           solenoidal(vector_of(rates[Unknown::potential])),
                                           {next[0], next[1], next[2]});
  }
  const Output& output = configuration.output;
  write_spectra(space, Bins(space.grid(), space.precision(), output.shell_width), spectra,
                output.text_directory, output.field_directory, label);
}

}  // namespace wraith
