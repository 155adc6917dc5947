#include "compat/named_unknown.hpp"

namespace wraith {
namespace {

std::vector<std::string> with_axes(const std::string& stem) {
  return {stem + "x", stem + "y", stem + "z"};
}

NamedUnknown solenoidal_unknown(const std::string& name, const std::string& force,
                                const std::string& averaged) {
  NamedUnknown unknown;
  unknown.name = name;
  unknown.components = with_axes(name);
  unknown.forces = unknown.blends = with_axes(force);
  unknown.time_means = with_axes("mean_" + averaged);
  unknown.is_solenoidal = true;
  return unknown;
}

}  // namespace

NamedUnknown velocity_unknown() {
  NamedUnknown v = solenoidal_unknown("v", "f", "v");
  v.kind = Unknown::Kind::velocity;
  v.first_mean_array = 1;
  v.input.group = "velocity";
  v.input.amplitude = "u0";
  v.input.force_amplitude = "f0";
  v.input.harmonics = "vparam";
  v.input.fragment = "initialv";
  v.input.force_fragment = "initialfv";
  v.input.suffixes = {"v"};
  v.phase_rule = Unknown::PhaseRule::mechanical;
  v.multiplier = "pr";
  v.walls = VelocityWalls();
  v.damping = {"nu", "hek", "hnu", "hok"};
  return v;
}

NamedUnknown potential_unknown() {
  NamedUnknown a = solenoidal_unknown("a", "m", "b");
  a.kind = Unknown::Kind::potential;
  a.first_mean_array = 4;
  a.input.group = "magfield";
  a.input.amplitude = "a0";
  a.input.force_amplitude = "m0";
  a.input.band_prefix = "m";
  a.input.harmonics = "aparam";
  a.input.fragment = "initialb";
  a.input.force_fragment = "initialfb";
  a.input.suffixes = {"b"};
  a.input.injection_group = "dynamo";
  a.input.injection_key = "dyna";
  a.phase_rule = Unknown::PhaseRule::correlated;
  a.multiplier = "ph";
  a.walls = MagneticWalls();
  a.damping = {"mu", "hem", "hmu", "hom"};
  a.random_stream = 2;
  return a;
}

NamedUnknown scalar_unknown(const std::string& name, const std::string& group,
                            const std::string& suffix) {
  NamedUnknown scalar;
  scalar.name = name;
  scalar.input.group = group;
  scalar.input.suffixes = {suffix};
  scalar.components = {name};
  scalar.forces = {"f" + name};
  scalar.time_means = {"mean_" + name};
  scalar.spectrum_letter = "s";
  scalar.file_tag = "_" + name;
  scalar.damping = {"kappa", "hes", "hkappa", "hos"};
  scalar.random_stream = 1;
  return scalar;
}

NamedUnknown theta_unknown() {
  NamedUnknown theta = scalar_unknown("th", "scalar", "s");
  theta.forces = {"fs"};
  theta.file_tag = "";
  theta.first_mean_array = 7;
  theta.input.amplitude = "c0";
  theta.input.force_amplitude = "s0";
  theta.input.band_prefix = "s";
  theta.input.harmonics = "cparam";
  theta.input.fragment = "initials";
  theta.input.force_fragment = "initialfs";
  theta.input.suffixes = {"as", "s"};
  theta.input.injection_group = "inject";
  theta.input.injection_key = "injt";
  return theta;
}

}  // namespace wraith
