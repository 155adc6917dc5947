// Particles: GHOST's &plagpart and its companions, or the groups of its newest version.

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

/// The older groups have 0 and 1 where the newest have logical values.
bool is_on(const Setting& setting) {
  const std::optional<bool> logical = parse_logical(setting.written());
  return logical ? *logical : setting && setting.between(0, 1).integer() == 1;
}

}  // namespace

/// One population for each value of tau. Those after the first have folders of their own.
std::vector<ParticleSettings> Reader::read_populations(const ParticleSettings& first,
                                                       const std::string& group) {
  const Index count = std::max<Index>(1, length(input_.list(group, "tau")));
  std::vector<ParticleSettings> populations(count, first);
  for (Index i = 0; i < count; ++i) {
    read_inertia(populations[i], group, i, count);
    for (Path* folder : {&populations[i].input_directory, &populations[i].output_directory}) {
      if (i > 0) *folder /= fmt::format("population-{}", i + 1);
    }
  }
  return populations;
}

void Reader::read_inertia(ParticleSettings& particles, const std::string& group, Index population,
                          Index count) {
  const auto own_key = [&](const char* key) {
    return input_.element(group, key, population, count);
  };
  const bool is_newest = group == "inerpart";
  const Setting light = input_(group, "dolightp");
  const Setting tau = own_key("tau");
  particles.response_time = (tau.is_required() ? needed(tau, group, "tau") : tau).real();
  particles.gravity = own_key("grav").real();
  const Setting restitution = own_key("restitution");
  restitution.require(restitution.real() <= 1,
                      "it must be from 0, where a particle keeps none of its normal speed, to 1");
  restitution.require(result_.grid.walled() || result_.equations.has_obstacle,
                      "this box has nothing to rebound from; remove the key");
  particles.restitution = restitution.real();
  if (is_newest && !is_on(input_(group, "dograv")) && std::exchange(particles.gravity, 0) != 0)
    find_or_add(result_.notices, "as in GHOST, grav has no effect without dograv");
  particles.density_ratio = input_(group, "gamma").real();
  particles.is_light = is_on(light);
  const Setting drag = input_(group, "donldrag");
  particles.has_nonlinear_drag = is_on(drag) && (particles.is_light || is_newest);
  particles.has_form_drag = is_newest;
  if (is_on(drag) && !particles.has_nonlinear_drag)
    find_or_add(result_.warnings, "as in GHOST, donldrag has no effect without dolightp = 1");
  drag.require(!particles.has_nonlinear_drag || result_.equations.viscosity() > 0,
               "it needs a viscosity above 0");
  light.require(!particles.is_light || result_.grid.basis() != Basis::continuation ||
                    !result_.discretisation.has_true_order(),
                "with continuation, light particles need upstream's scheme; remove scheme from "
                "&wraith, or set basis = \"chebyshev\"");
  if (particles.is_light) result_.prunes = false;  // they sample all the modes of v.grad v
}

void Reader::read_charge(ParticleSettings& particles, const std::string& group) {
  const Setting gyrof = input_(group, "gyrof");
  particles.gyrofrequency = (gyrof.is_required() ? needed(gyrof, group, "gyrof") : gyrof).real();
  particles.thermal_speed =
      (input_(group, "vtherm") | (group == "testpart" ? input_("thermal_v", "vtherm") : Setting()))
          .real();
  particles.inertial_length = input_(group, "dii").real();
  particles.follows_electrons = is_on(input_(group, "dokinelv"));
  const Setting pressure = input_(group, "dokinelp");
  const bool is_compressible = result_.equations.density() != nullptr;
  particles.feels_pressure = is_on(pressure);
  pressure.require(!particles.feels_pressure || is_compressible,
                   "the electrons' pressure needs a compressible solver; switch it off");
  particles.velocities = ParticleSettings::Velocities::thermal;
  if (is_compressible && (particles.feels_pressure || particles.follows_electrons))
    result_.prunes = false;
}

/// The newest version lists where the positions and the velocities come from.
void Reader::read_particle_start(ParticleSettings& particles) {
  const Setting list = input_("part_initial_conditions", "iclist");
  const std::vector<std::string> positions{"random_x", "user_x", "read_x"};
  const std::vector<std::string> velocities{"fluid_v", "null_v", "thermal_v", "read_v"};
  for (const std::string& name : split(lower_case(list.text()), ";,")) {
    const auto place = [&](const std::vector<std::string>& names) {
      return std::find(names.begin(), names.end(), name) - names.begin();
    };
    list.require(contains(positions, name) || contains(velocities, name),
                 fmt::format("{} is unknown; the choice is {}, {}", name, join(positions),
                             join(velocities)));
    list.require(!starts_with(name, "read_") || result_.schedule.restart > 0,
                 name + " reads the files of stat, which must then be 1 or more");
    if (contains(positions, name))
      particles.positions = static_cast<ParticleSettings::Positions>(place(positions));
    if (contains(velocities, name))
      particles.velocities = static_cast<ParticleSettings::Velocities>(place(velocities));
    if (name == "thermal_v")
      particles.thermal_speed = input_("thermal_v", "vtherm").real(particles.thermal_speed);
  }
  particles.is_injected = particles.positions != ParticleSettings::Positions::restart;
}

void Reader::read_particles(const Setting& named_kind) {
  const bool is_newest = input_.mentions("particles");
  const Setting newest_kind =
      is_newest ? input_("particles", "psolver") | input_("particles", "solver") : Setting();
  const Setting choice = named_kind | newest_kind;
  const Index number = named_kind    ? named_kind.choice({"no", "lag", "iner", "test", "pic"})
                       : newest_kind ? 1 + newest_kind.choice({"lagpart", "inerpart", "testpart"})
                                     : 0;
  choice.require(number < 4,
                 "wraith run has no particles in cells; build GHOST's PIC solvers with wraith-fc");
  if (number == 0) return;
  const std::string group = is_newest ? "pstatus" : "plagpart";
  const auto key = [&](const char* name) { return input_(group, name); };
  if (key("dolag").integer() == 0) return input_.skip(group);

  const Unknown* velocity = result_.equations.find(result_.equations.has("s") ? "s" : "v");
  choice.require(
      velocity != nullptr && velocity->is_stepped && velocity->size() == 3,
      "particles need a solver that steps a three-dimensional velocity; give --particles no");
  choice.require(number < 3 || result_.equations.has("a"),
                 "charged particles need a solver with a magnetic field");
  ParticleSettings particles;
  particles.kind = static_cast<Kind>(number - 1);
  particles.count = key("maxparts").integer();
  const bool has_older_seeds = !is_present(result_.directory / "user_seed_file.dat") &&
                               is_present(result_.directory / "gplag.dat");
  particles.seed_file =
      result_.directory /
      trimmed(key("lgseedfile")
                  .text(is_newest && !has_older_seeds ? "user_seed_file.dat" : "gplag.dat"));
  particles.writes_text = is_on(key("ilgouttype"));
  particles.in_box_units = is_on(key("ilgwrtunit"));
  particles.keeps_history =
      key("dopacc").integer(is_newest ? 0 : 1) == 1 && particles.kind == Kind::tracer;
  for (const char* name : {"ilgintrptype", "intorder"}) key(name);  // which have one value each
  for (const char* name : {"ilgexchtype", "ilgcoll", "blgfpfilecoll"})
    is_on(key(name));  // which change no result

  const std::string own = std::array{"lagpart", "inerpart", "testpart"}.at(number - 1);
  const auto folder = [&](const char* name, const Path& usual) {
    return is_newest && input_(own, name)
               ? (result_.directory / trimmed(input_(own, name).text())).lexically_normal()
               : usual;
  };
  particles.input_directory = folder("pidir", result_.output.input_directory);
  particles.output_directory = folder("podir", result_.output.field_directory);
  particles.writes_strain =
      (is_newest && input_(own, "partlod").integer() > 1) || particles.kind == Kind::tracer;
  if (particles.kind == Kind::charged) read_charge(particles, is_newest ? own : "ptestpart");

  Schedule& schedule = result_.schedule;
  particles.positions = static_cast<ParticleSettings::Positions>(key("ilginittype").integer());
  particles.is_injected = is_on(key("injtp"));
  const bool resets = is_on(key("cresetp"));
  if (schedule.restart > 0 && particles.is_injected) schedule.resets_counters |= resets;
  if (schedule.restart > 0 && !particles.is_injected) {
    particles.positions = ParticleSettings::Positions::restart;
    particles.velocities = ParticleSettings::Velocities::restart;
  }
  if (is_newest) read_particle_start(particles);

  const Index multiple = key("lgmult").integer();
  key("lgmult").require(schedule.field_interval % multiple == 0, "it must divide tstep");
  schedule.particle_interval = schedule.field_interval / multiple;
  result_.particles = particles.kind == Kind::inertial
                          ? read_populations(particles, is_newest ? own : "pinerpart")
                          : std::vector{particles};
  if (result_.output.benchmark == 0) {
    Cadence& cadence = result_.cadences["particles"];
    cadence.interval = schedule.particle_interval;
    cadence.counts_from_restart = cadence.visits_planes = true;
    cadence.approach = particles.keeps_history ? 2 : 0;
  }

  ParticleSettings probes = particles;
  probes.kind = Kind::probe;
  probes.positions = ParticleSettings::Positions::seed_file;
  probes.seed_file = result_.directory / trimmed(key("slgfpfile").text());
  probes.writes_text = is_on(key("ilgfpfiletype"));
  probes.in_box_units = probes.writes_strain = false;
  probes.is_injected = true;
  if (is_on(key("blgdofp"))) result_.particles.push_back(probes);
}

}  // namespace wraith
