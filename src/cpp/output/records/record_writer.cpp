#include "output/records/record_writer.hpp"

#include <numeric>

#include "problem/problem.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

/// Flushes that nothing has asked for are this many times as far apart as they take.
constexpr double flush_spacing = 50;

Attributes named(const std::string& description) {
  return {{"long_name", description}, {"units", "1"}};
}

}  // namespace

RecordWriter::RecordWriter(const Record& record, const Problem& problem, Path path,
                           Communicator communicator, const Console& console,
                           const std::string& flow, Past past)
    : record_(record),
      problem_(problem),
      path_(std::move(path)),
      communicator_(std::move(communicator)),
      console_(console),
      flow_(record.averages_time ? flow : ""),
      variables_(record.variables(problem.grid)) {
  std::vector<double> found(3);  // whether there is an instant, its time, and its samples
  communicator_.on_root([&] {
    take_up(past);
    if (!file_ || file_->records() == 0) return;
    const Index last = file_->records() - 1;
    found = {1, file_->time(last),
             record_.averages_time ? file_->read("samples", last, {0, 1})[0] : 0};
  });
  communicator_.sum(found);
  if (found[0] > 0) last_time_ = found[1];
  samples_ = stored_samples_ = static_cast<Index>(found[2]);
}

RecordWriter::~RecordWriter() {
  try {
    if (file_) file_->flush();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the first failure is the one to report
  }
}

std::string RecordWriter::signature() const { return fingerprint(record_.signature + flow_); }

void RecordWriter::take_up(Past past) {
  if (!is_present(path_)) return;
  Index kept = 0;
  try {
    if (!RecordFile::can_open(path_) ||
        NetcdfFile::open(path_).attribute("signature") != signature())
      return start_anew(record_.averages_time ? "is of another record or another flow"
                                              : "is of another record");
    const RecordFile old(path_, false);
    kept = past.latest == -HUGE_VAL
               ? 0
               : old.records_before(past.latest + 2e-12 * std::abs(past.latest));
    if (kept == 0 && old.records() > 0 && past.keeps_future)
      return start_anew("is of an earlier run");
  } catch (const Error& error) {
    if (error.status() != Status::input) throw;
    return start_anew("is damaged");
  }
  if (const std::optional<Path> copy =
          past.keeps_future ? end_records_with_copy(path_, kept) : std::nullopt)
    console_.warning(fmt::format("{} went on past this time; its old future is in {}",
                                 path_.string(), copy->string()));
  file_.emplace(path_, true);
  file_->truncate(kept);
}

void RecordWriter::start_anew(const std::string& reason) {
  file_.reset();
  console_.warning(
      fmt::format("{} {}, so it is now {}", path_.string(), reason, set_aside(path_).string()));
}

void RecordWriter::set_flow(const std::string& flow) {
  if (!record_.averages_time || flow == flow_) return;
  flush();
  communicator_.on_root([&] {
    if (file_) start_anew("is of another flow");
  });
  flow_ = flow;
  means_.clear();
  samples_ = stored_samples_ = 0;
}

void RecordWriter::create() {
  const Grid& grid = problem_.grid;
  RecordFile::create(path_, "Wraith record", problem_.input_text, [&](NetcdfFile& file) {
    constexpr std::array kinds{"values", "spectrum", "histogram", "structure"};
    file.set_attribute("kind", kinds.at(static_cast<int>(record_.kind)));
    file.set_attribute("signature", signature());
    std::map<std::string, std::vector<double>> fixed;
    for (const Record::Variable& variable : variables_) {
      std::vector<std::string> names{"time"};
      for (const Record::Dimension& dimension : variable.dimensions) {
        names.push_back(dimension.name);
        if (!fixed.emplace(dimension.name, dimension.values).second) continue;
        const auto axis = std::string_view("xyz").find(dimension.name);
        file.add_dimension(dimension.name, length(dimension.values));
        file.add_variable(
            dimension.name, {dimension.name},
            axis < 3 ? axis_attributes(static_cast<int>(axis)) : named(dimension.description));
      }
      Attributes attributes = named(variable.description);
      if (record_.averages_time) attributes["cell_methods"] = "time: mean";
      if (record_.positions.are_paired)
        attributes["coordinates"] = grid.is_planar ? "y x" : "z y x";
      file.add_variable(variable.name, names, attributes);
    }
    for (int axis = 0; axis < 3 && record_.positions.are_paired; ++axis) {
      if (grid.is_planar && axis == y_axis) continue;
      file.add_variable(axis_name(grid, axis), {"probe"}, named(axis_name(grid, axis)));
      (fixed[axis_name(grid, axis)] = record_.positions.along[axis])
          .resize(record_.positions.along[x_axis].size());
    }
    if (record_.averages_time)
      file.add_variable("samples", {"time"}, named("instants in the mean up to this time"));
    file.end_definitions();
    for (const auto& [name, values] : fixed) file.write(name, values);
  });
  file_.emplace(path_, true);
}

void RecordWriter::write(Index variable, const Piece& piece) {
  const auto put = [&](Index first, const std::vector<double>& values) {
    communicator_.on_root([&] {
      if (!file_) create();
      file_->write(variables_[variable].name, first, values);
    });
  };
  put(piece.first, piece.values);
  if (!piece.is_spread) return;
  // The root takes one rank's share at a time.
  const std::vector<Index> firsts = communicator_.gather(piece.first);
  for (int rank = 1; rank < communicator_.size(); ++rank) {
    std::vector<std::vector<double>> parcels(communicator_.size());
    if (rank == communicator_.rank()) parcels[0] = piece.values;
    put(firsts[rank], communicator_.exchange(std::move(parcels), 1)[rank]);
  }
}

void RecordWriter::add_to_mean(Index variable, const Piece& piece) {
  if (variable == length(means_)) {
    Piece& mean = means_.emplace_back(piece);
    communicator_.together([&] {
      if (samples_ == 0 || piece.values.empty()) return;
      const RecordFile stored(path_, false);
      mean.values = stored.read(variables_[variable].name, stored.records() - 1,
                                {piece.first, length(piece.values)});
    });
  }
  std::vector<double>& mean = means_[variable].values;
  for (Index i = 0; i < length(mean); ++i)
    mean[i] += (piece.values[i] - mean[i]) / static_cast<double>(samples_ + 1);
}

void RecordWriter::add(FormulaValues& values, double time,
                       const std::function<void()>& check_fields) {
  if (record_.averages_time) check_fields();  // since a mean could not forget them
  Index variable = 0;
  Index undefined = -1;
  measure_record(record_, values, [&](const Piece& piece) {
    if (!is_finite(std::accumulate(piece.values.begin(), piece.values.end(), 0.0)))
      undefined = variable;
    record_.averages_time ? add_to_mean(variable, piece) : write(variable, piece);
    ++variable;
  });
  undefined = static_cast<Index>(communicator_.maximum(static_cast<double>(undefined)));
  if (undefined >= 0) check_fields();
  last_time_ = time;
  if (record_.averages_time) {
    ++samples_;
  } else {
    communicator_.on_root([&] { file_->append(time); });
  }
  if (undefined >= 0 && !std::exchange(has_warned_, true))
    console_.warning(
        fmt::format("{}: at t = {:g} the record {} has values of {} ({}) that are not finite; keep "
                    "them finite, with max or where",
                    record_.origin, time, record_.name, variables_[undefined].name,
                    variables_[undefined].description));
}

void RecordWriter::flush() {
  const bool has_news = std::exchange(stored_samples_, samples_) != samples_;
  for (Index i = 0; i < length(means_) && has_news; ++i) write(i, means_[i]);
  communicator_.on_root([&] {
    if (has_news) {
      file_->write("samples", 0, {static_cast<double>(samples_)});
      file_->append(*last_time_);
    }
    if (file_) file_->flush();
  });
}

void RecordWriter::flush_in_time() {
  if (!file_ || file_->is_flushed() || since_flush_.seconds() < flush_spacing * flush_seconds_)
    return;
  const Stopwatch watch;
  file_->flush();
  flush_seconds_ = watch.seconds();
  since_flush_ = {};
}

}  // namespace wraith
