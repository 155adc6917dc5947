// Time stepping, output, and Wraith's own keys.

#include <cmath>

#include "compat/reader.hpp"
#include "problem/typed/names.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

/// Seconds, or Slurm's "[days-]hours:minutes:seconds".
double read_duration(const Setting& setting) {
  if (setting.written().find(':') == std::string::npos) return setting.not_negative().real();
  const std::vector<std::string> parts = split(setting.written(), "-:");
  const Index expected = setting.written().find('-') == std::string::npos ? 3 : 4;
  constexpr std::array<double, 4> units{86400, 3600, 60, 1};
  const std::string rule =
      "give seconds, \"hours:minutes:seconds\" or \"days-hours:minutes:seconds\"";
  setting.require(length(parts) == expected, rule);
  double seconds = 0;
  for (Index i = 0; i < expected; ++i) {
    const std::optional<double> part = parse_real(parts[i]);
    setting.require(part.has_value(), rule);
    seconds += part.value_or(0) * units[4 - expected + i];
  }
  return seconds;
}

}  // namespace

Setting Reader::shared(const std::string& group, const std::string& key,
                       std::optional<double> fallback) {
  Setting setting = settable(key, input_(group, key));
  result_.legacy_values[key] = fallback ? setting.real(*fallback) : setting.real();
  return setting;
}

Setting Reader::timing(const std::string& key) {
  const Setting newer = input_("status", key);
  Setting setting = settable(key, input_("parameter", key) | newer);
  result_.legacy_values[key] = setting.real();
  return setting;
}

Setting Reader::needed(const Setting& setting, const std::string& group, const std::string& key) {
  if (setting) return setting;
  const bool has_default = has(Solver::newest_format) && result_.parameters.count(key) > 0;
  if (has_default) {
    find_or_add(result_.notices,
                fmt::format("{} is not given, so as in GHOST it is {:g}", key, setting.real()));
  } else {
    find_or_add(missing_, fmt::format("{} in &{}", key, group));
  }
  return setting;
}

void Reader::refuse_missing_keys() const {
  if (missing_.empty()) return;
  refuse("{}: {}'s {} solver needs {}; add {}", input_.file_name(),
         dialect_name(result_.build.dialect), result_.solver.name, join(missing_),
         missing_.size() == 1 ? "it" : "them");
}

void Reader::read_schedule() {
  Schedule& schedule = result_.schedule;
  auto& values = result_.legacy_values;
  const Index refinement = shared("status", "mult").integer();
  schedule.refinement = refinement;
  const auto steps = [&](const Setting& setting, const std::string& key) {
    const Index count = setting.integer() * refinement;
    values[key] = static_cast<double>(count);
    return count;
  };
  const Precision precision = result_.precision;
  const double dt = needed(timing("dt"), "parameter", "dt").real(1);
  values["dt"] = schedule.dt = dt / static_cast<double>(refinement);
  schedule.last_step = steps(timing("step"), "step");
  schedule.has_last_step = static_cast<bool>(timing("step"));
  schedule.field_interval = steps(timing("tstep"), "tstep");
  schedule.series_interval = steps(timing("cstep"), "cstep");
  schedule.spectrum_interval = steps(timing("sstep"), "sstep");
  result_.seed = timing("seed").integer();

  const Setting restart = shared("status", "stat");
  schedule.restart = restart.real();
  restart.require(schedule.restart == 0 || (schedule.restart >= 1 && schedule.restart < 1e9),
                  "it must be 0 for a fresh start, or the number of the field files to go on from");
  restart.require(schedule.restart <= 1 || schedule.field_interval > 0,
                  "a restart finds its step from tstep, which must then be above 0");
  restart.require((schedule.restart - 1) * static_cast<double>(schedule.field_interval) < 1e15,
                  "with this tstep that is beyond any step that can be counted");

  const Setting newer = input_("forcing", "cort");
  const Setting correlation_time = is_ghost() ? timing("cort") | newer : newer;
  const double step = rounded(rounded(dt, precision) / static_cast<double>(refinement), precision);
  const double ratio = rounded(correlation_time.real(), precision) / step;
  values["fstep"] = std::floor(std::fmin(rounded(ratio, precision), INT32_MAX));
  schedule.forcing_interval = static_cast<Index>(values["fstep"]);
}

void Reader::read_output() {
  OutputSettings& output = result_.output;
  const auto folder = [&](const Setting& setting) {
    return (result_.directory / trimmed(setting.text())).lexically_normal();
  };
  output.input_directory = folder(own("fidir") | input_("status", "idir"));
  output.field_directory = folder(own("fodir") | input_("status", "odir"));
  output.text_directory = folder(own("todir"));
  output.level = shared("status", "outs").integer();
  output.benchmark = shared("status", "bench").integer();
  output.swapped_input = shared("status", "iswap").integer() == 1;
  if (!is_ghost()) {
    output.table_directory = folder(input_("status", "tdir"));
    return;
  }
  output.spectral_detail = own("spectlod").integer();
  output.mean_fields = shared("status", "mean").integer() == 1;
  output.transfers = shared("status", "trans").integer() == 1 ||
                     (has(Solver::transfers_by_difference) && own("dotrans").logical());
}

void Reader::read_own_keys() {
  Schedule& schedule = result_.schedule;
  const Index refinement = schedule.refinement;
  result_.output.netcdf = input_("wraith", "netcdf").logical();

  schedule.walltime = read_duration(input_("wraith", "walltime"));

  const Setting checkpoint = input_("wraith", "checkpoint");
  if (const std::optional<bool> with_fields = parse_logical(checkpoint.written())) {
    const Index usual = schedule.field_interval > 0 ? schedule.field_interval : schedule.last_step;
    schedule.checkpoint_interval = *with_fields ? usual : 0;
  } else {
    schedule.checkpoint_interval = checkpoint.not_negative().integer() * refinement;
  }

  const Setting start = input_("wraith", "stats_start");
  const Setting interval = input_("wraith", "stats_step");
  const Setting budgets = input_("wraith", "budgets");
  result_.keeps_budgets = budgets.logical();
  budgets.require(!result_.keeps_budgets || has_pressure(result_),
                  "budgets are those of an incompressible velocity v without a filter; remove the "
                  "key, and use &record");
  schedule.statistics_start = start.real();
  schedule.statistics_interval = interval                         ? interval.integer() * refinement
                                 : start || result_.keeps_budgets ? schedule.series_interval
                                 : result_.output.netcdf          ? schedule.field_interval
                                                                  : 0;

  budgets.require(!result_.keeps_budgets || schedule.statistics_interval > 0 || interval,
                  "they are sampled with the statistics; set stats_step or cstep above 0");
  if (!result_.has_statistics()) {
    (start | interval)
        .require(
            false,
            "statistics need a solver that steps a three-dimensional velocity; remove the key");
    schedule.statistics_interval = 0;
  }

  const Setting flow_rate = input_("wraith", "flowrate");
  const bool has_no_mean = is_ghost() && flow_rate.real() == 0;
  flow_rate.require(result_.grid.walled() || has_no_mean,
                    "a flow rate is held only between walls; remove the key");
  flow_rate.require(
      result_.equations.has("v") || has_no_mean,
      "a flow rate is that of a solenoidal unknown named v; add one, or remove the key");
  if (flow_rate && result_.grid.walled()) result_.equations.flow_rate = flow_rate.real();

  const Setting digits = input_("wraith", "digits");
  result_.build.label_digits = digits.integer(result_.build.label_digits);
  result_.has_own_digits = static_cast<bool>(digits);
  result_.prunes = input_("wraith", "prune").logical() && !has(Solver::unmasked_terms) &&
                   (!result_.grid.walled() || result_.grid.is_dealiased) &&
                   result_.output.spectral_detail < 4;  // which has the whole spectrum of a product
  warn_of_idle_keys();
  schedule_outputs();
}

/// Upstream's outputs, as presets.
void Reader::schedule_outputs() {
  const Schedule& schedule = result_.schedule;
  Cadences& cadences = result_.cadences;
  Cadence& statistics = cadences["statistics"];
  statistics.interval = schedule.statistics_interval;
  statistics.start = schedule.statistics_start;
  statistics.repeats_restart = true;
  statistics.visits_planes = result_.keeps_budgets || !result_.grid.walled();
  if (result_.output.benchmark > 0) return;

  Cadence& fields = cadences["fields"];
  fields.interval = schedule.field_interval;
  fields.counts_from_restart = fields.needs_multipliers = fields.visits_planes = true;
  // GHOST's series have maxima on the grid, and its spectra may have nonlinear terms.
  cadences["series"].interval = schedule.series_interval;
  cadences["series"].visits_planes = is_ghost();
  cadences["time means"].interval = result_.output.mean_fields ? schedule.series_interval : 0;
  cadences["checkpoint"].interval = schedule.checkpoint_interval;
  cadences["checkpoint"].repeats_restart = true;
  if (!is_ghost()) return;
  cadences["spectra"].interval = schedule.spectrum_interval;
  cadences["spectra"].visits_planes = true;
  if (!result_.output.transfers) return;
  cadences["transfers"] = cadences["spectra"];
  cadences["transfers"].repeats_restart = true;
}

/// Keys that ask for an output which another key leaves no occasion for.
void Reader::warn_of_idle_keys() {
  const Schedule& schedule = result_.schedule;
  const OutputSettings& output = result_.output;
  const auto warn_if = [&](bool is_idle, const std::string& key, const char* cure) {
    if (is_idle) result_.warnings.push_back(fmt::format("{} has no effect; {}", key, cure));
  };
  const Setting start = input_("wraith", "stats_start");
  const Setting interval = input_("wraith", "stats_step");
  warn_if(start && !interval && schedule.series_interval == 0, "stats_start",
          "set stats_step or cstep above 0");
  warn_if(output.netcdf && schedule.field_interval == 0, "netcdf", "set tstep above 0");
  warn_if(output.mean_fields && schedule.series_interval == 0, "mean = 1", "set cstep above 0");
  const std::vector<NamedUnknown>& unknowns = result_.unknowns;
  warn_if(output.mean_fields &&
              std::all_of(unknowns.begin(), unknowns.end(),
                          [](const NamedUnknown& unknown) { return unknown.time_means.empty(); }),
          "mean = 1", "this solver has no time means");
  warn_if(output.transfers && schedule.spectrum_interval == 0, "trans = 1", "set sstep above 0");
  if (output.benchmark > 0 &&
      (schedule.checkpoint_interval > 0 || schedule.statistics_interval > 0)) {
    result_.notices.emplace_back("with bench above 0 no checkpoint or statistics are written");
  }
  if (!is_ghost() && schedule.spectrum_interval > 0) {
    result_.notices.emplace_back(
        "SPECTER's solvers write no spectra at sstep; stats_start in &wraith gathers them");
  }
  if (result_.build.is_ghost_1 && schedule.spectrum_interval > 0) {
    result_.warnings.emplace_back(
        "spectra are written as later versions of GHOST write them, with the wavenumber first "
        "and a factor 1/2 in the energy; see docs/moving-from-ghost.md");
  }
}

}  // namespace wraith
