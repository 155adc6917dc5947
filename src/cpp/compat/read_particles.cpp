// Particles: GHOST's &plagpart and its companions, or the groups of its newest version.

#include "compat/reader.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Kind = ParticleSettings::Kind;

/// The older groups have 0 and 1 where the newest have logical values.
bool is_on(const Setting& setting) {
  const std::optional<bool> logical = parse_logical(setting.written());
  return logical ? *logical : setting.between(0, 1).integer() == 1;
}

}  // namespace

void Reader::read_inertia(ParticleSettings& particles, const std::string& group) {
  const bool is_newest = group == "inerpart";
  const Setting light = input_(group, "dolightp");
  particles.response_time = needed(input_(group, "tau"), group, "tau").positive().real(1);
  particles.gravity = input_(group, "grav").real();
  if (is_newest && !is_on(input_(group, "dograv"))) particles.gravity = 0;
  particles.density_ratio = input_(group, "gamma").not_negative().real();
  particles.is_light = is_on(light);
  const Setting drag = input_(group, "donldrag");
  particles.has_nonlinear_drag = is_on(drag) && (particles.is_light || is_newest);
  if (is_on(drag) && !particles.has_nonlinear_drag)
    result_.warnings.emplace_back("as in GHOST, donldrag has no effect without dolightp = 1");
  drag.require(!particles.has_nonlinear_drag || result_.equations.viscosity() > 0,
               "it needs a viscosity above 0");
  light.require(
      !particles.is_light || !result_.grid.walled() || !result_.discretisation.has_true_order(),
      "between walls light particles need upstream's scheme; remove scheme from &wraith");
  if (particles.is_light) result_.prunes = false;  // they sample all the modes of v.grad v
}

void Reader::read_charge(ParticleSettings& particles, const std::string& group) {
  particles.gyrofrequency = needed(input_(group, "gyrof"), group, "gyrof").real();
  particles.thermal_speed =
      (input_(group, "vtherm") | (group == "testpart" ? input_("thermal_v", "vtherm") : Setting()))
          .not_negative()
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
      particles.thermal_speed =
          input_("thermal_v", "vtherm").not_negative().real(particles.thermal_speed);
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
  if (key("dolag").between(0, 1).integer(1) == 0) return input_.skip(group);

  const Unknown* velocity = result_.equations.find(result_.equations.has("s") ? "s" : "v");
  choice.require(
      velocity != nullptr && velocity->is_stepped && velocity->size() == 3,
      "particles need a solver that steps a three-dimensional velocity; give --particles no");
  choice.require(number < 3 || result_.equations.has("a"),
                 "charged particles need a solver with a magnetic field");
  ParticleSettings particles;
  particles.kind = static_cast<Kind>(number - 1);
  particles.count = key("maxparts").between(1, INT32_MAX).integer(1000);
  particles.seed_file = result_.directory / trimmed(key("lgseedfile").text("gplag.dat"));
  particles.writes_text = is_on(key("ilgouttype"));
  particles.in_box_units = is_on(key("ilgwrtunit"));
  particles.keeps_history =
      key("dopacc").between(0, 1).integer(is_newest ? 0 : 1) == 1 && particles.kind == Kind::tracer;
  key("ilgintrptype")
      .require(key("ilgintrptype").integer() == 0, "the only interpolation is 0, cubic splines");
  for (const char* name : {"ilgexchtype", "ilgcoll", "blgfpfilecoll"})
    is_on(key(name));  // which change no result

  const std::string own = std::array{"lagpart", "inerpart", "testpart"}.at(number - 1);
  if (is_newest) input_(own, "partlod");
  if (particles.kind == Kind::inertial) read_inertia(particles, is_newest ? own : "pinerpart");
  if (particles.kind == Kind::charged) read_charge(particles, is_newest ? own : "ptestpart");

  Schedule& schedule = result_.schedule;
  particles.positions =
      static_cast<ParticleSettings::Positions>(key("ilginittype").between(0, 1).integer());
  particles.is_injected = is_on(key("injtp"));
  const bool resets = is_on(key("cresetp"));
  if (schedule.restart > 0 && particles.is_injected) schedule.resets_counters |= resets;
  if (schedule.restart > 0 && !particles.is_injected) {
    particles.positions = ParticleSettings::Positions::restart;
    particles.velocities = ParticleSettings::Velocities::restart;
  }
  if (is_newest) read_particle_start(particles);

  const Index multiple = key("lgmult").between(1, INT32_MAX).integer(1);
  key("lgmult").require(schedule.field_interval % multiple == 0, "it must divide tstep");
  schedule.particle_interval = schedule.field_interval / multiple;
  result_.particles.push_back(particles);

  ParticleSettings probes = particles;
  probes.kind = Kind::probe;
  probes.positions = ParticleSettings::Positions::seed_file;
  probes.seed_file = result_.directory / trimmed(key("slgfpfile").text("xlgInitRndSeed.000.txt"));
  probes.writes_text = is_on(key("ilgfpfiletype"));
  probes.in_box_units = false;
  probes.is_injected = true;
  if (is_on(key("blgdofp"))) result_.particles.push_back(probes);
}

}  // namespace wraith
