#include "config/unknown.hpp"

namespace wraith {
namespace {

std::vector<std::string> with_axes(const std::string& stem) {
  return {stem + "x", stem + "y", stem + "z"};
}

Unknown solenoidal_unknown(const std::string& name, const std::string& force,
                           const std::string& averaged) {
  Unknown unknown;
  unknown.name = name;
  unknown.components = with_axes(name);
  unknown.forces = unknown.blends = with_axes(force);
  unknown.time_means = with_axes("mean_" + averaged);
  unknown.is_solenoidal = true;
  return unknown;
}

}  // namespace

Unknown velocity_unknown() {
  Unknown v = solenoidal_unknown("v", "f", "v");
  v.kind = Unknown::Kind::velocity;
  v.first_mean_array = 1;
  v.input = {"velocity", "u0", "f0", "", "vparam", "initialv", "initialfv", {"v"}};
  v.phase_rule = Unknown::PhaseRule::mechanical;
  v.potential = "pr";
  v.walls = VelocityWalls();
  v.damping = {"nu", "hek", "hnu", "hok"};
  return v;
}

Unknown potential_unknown() {
  Unknown a = solenoidal_unknown("a", "m", "b");
  a.kind = Unknown::Kind::potential;
  a.first_mean_array = 4;
  a.input = {"magfield",  "a0",  "m0", "m", "aparam", "initialb",
             "initialfb", {"b"}, 0,    1,   "dynamo", "dyna"};
  a.phase_rule = Unknown::PhaseRule::correlated;
  a.potential = "ph";
  a.walls = MagneticWalls();
  a.damping = {"mu", "hem", "hmu", "hom"};
  a.random_stream = 2;
  return a;
}

Unknown scalar_unknown(const std::string& name) {
  Unknown scalar;
  scalar.name = name;
  scalar.components = {name};
  scalar.forces = {"f" + name};
  scalar.time_means = {"mean_" + name};
  scalar.spectrum_letter = "s";
  scalar.file_tag = "_" + name;
  scalar.damping = {"kappa", "hes", "hkappa", "hos"};
  scalar.random_stream = 1;
  return scalar;
}

Unknown theta_unknown() {
  Unknown theta = scalar_unknown("th");
  theta.forces = {"fs"};
  theta.file_tag = "";
  theta.first_mean_array = 7;
  theta.input = {"scalar",    "c0",        "s0", "s", "cparam", "initials",
                 "initialfs", {"as", "s"}, 0,    1,   "inject", "injt"};
  return theta;
}

}  // namespace wraith
