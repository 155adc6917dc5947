#include "run/statistics_keeper.hpp"

#include "compat/run_record.hpp"
#include "io/netcdf_file.hpp"
#include "support/text.hpp"

namespace wraith {

namespace {

constexpr std::string_view sum_prefix = "statistics:";
constexpr std::string_view flow_prefix = "statistics.flow:";

std::string other_flow(const std::string& then, const std::string& now) {
  const std::vector<std::string> names = differences_between(then, now);
  return names.empty() ? "" : "is of a flow with another " + join(names);
}

}  // namespace

StatisticsKeeper::StatisticsKeeper(Simulation& simulation, const Console& console)
    : simulation_(simulation),
      console_(console),
      statistics_(simulation.configuration()),
      flow_(describe_physics(simulation.configuration())) {}

std::string StatisticsKeeper::mismatch(const Path& file) const {
  if (!Statistics(simulation_.configuration()).continue_from(Statistics::read_sums(file)))
    return "is of another grid or solver";
  const std::string flow = NetcdfFile::open(file).attribute("flow");
  if (flow.empty() && !statistics_.has_numbers_of(file))
    return "is of a flow with another viscosity, diffusivity or buoyancy";
  return other_flow(flow, flow_);
}

void StatisticsKeeper::start_anew(const std::string& reason) {
  simulation_.communicator().on_root([&] {
    if (is_present(path()))
      console_.warning(fmt::format("{} {}, so it is now {}, and the sums start anew",
                                   path().string(), reason, set_aside(path()).string()));
  });
  statistics_.clear();
  samples_written_ = 0;
}

void StatisticsKeeper::begin() {
  const Configuration& configuration = simulation_.configuration();
  const Schedule& schedule = configuration.schedule;
  if (schedule.statistics_interval == 0) return;
  if (schedule.restart == 0 || schedule.resets_counters) return start_anew("is of an earlier run");
  const Communicator& communicator = simulation_.communicator();
  for (const Path& file : {path(), configuration.output.input_directory / path().filename()}) {
    if (!communicator.any(is_present(file))) continue;
    const std::string reason = communicator.from_root([&] { return mismatch(file); });
    if (reason.empty()) {
      communicator.together([&] { statistics_.continue_from(Statistics::read_sums(file)); });
      return console_.notice(
          fmt::format("adding to the {} samples in {}", statistics_.samples(), file.string()));
    }
    if (file == path()) {
      start_anew(reason);
    } else {
      console_.notice(fmt::format("{} {}, so its sums do not carry on", file.string(), reason));
    }
  }
}

void StatisticsKeeper::resume(const NamedNumbers& numbers) {
  NamedNumbers sums;
  std::optional<std::string> flow;
  for (const auto& [name, values] : numbers) {
    if (starts_with(name, sum_prefix)) sums[name.substr(sum_prefix.size())] = values;
    if (starts_with(name, flow_prefix)) flow = name.substr(flow_prefix.size());
  }
  statistics_.continue_from(sums);
  // Without sums or without their flow, the file alone can tell whether it is of this one.
  const bool asks_file =
      (sums.empty() || !flow) && simulation_.configuration().schedule.statistics_interval > 0;
  const std::string reason = simulation_.communicator().from_root(
      [&] { return asks_file && is_present(path()) ? mismatch(path()) : ""; });
  if (!reason.empty()) start_anew(reason);
  if (flow && !sums.empty()) flow_ = *flow;
}

void StatisticsKeeper::take_over(const StatisticsKeeper& other) {
  statistics_.continue_from(other.statistics_.sums());
  flow_ = other.flow_;
  samples_written_ = other.samples_written_;
}

void StatisticsKeeper::save(NamedNumbers& numbers) const {
  for (const auto& [name, values] : statistics_.sums())
    numbers[std::string(sum_prefix) + name] = values;
  numbers[std::string(flow_prefix) + flow_] = {};
}

void StatisticsKeeper::add_sample() {
  const std::string flow = describe_physics(simulation_.configuration());
  if (const std::string reason = other_flow(flow_, flow);
      !reason.empty() && statistics_.samples() > 0) {
    // A resumed run has the sums, but not the coefficients, from which the file was written.
    if (!simulation_.communicator().any(is_present(path()))) write();
    start_anew(reason);
  }
  flow_ = flow;
  statistics_.add_sample(simulation_.view().engine(), simulation_.view().flow());
}

void StatisticsKeeper::write() {
  const Configuration& configuration = simulation_.configuration();
  const bool is_outdated = !other_flow(flow_, describe_physics(configuration)).empty() &&
                           simulation_.communicator().any(is_present(path()));
  if (configuration.output.benchmark > 0 || is_outdated ||
      samples_written_ == statistics_.samples())
    return;
  simulation_.communicator().on_root([&] { statistics_.write(path(), flow_); });
  samples_written_ = statistics_.samples();
}

}  // namespace wraith
