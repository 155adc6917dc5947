// &record

#include "compat/reader.hpp"
#include "problem/flow.hpp"
#include "problem/typed/names.hpp"

namespace wraith {
namespace {

/// The classic NetCDF layout counts the bytes of a variable at one time in 32 bits.
constexpr Index most_values = (Index{1} << 29) - 1;

/// Reads one group, and refuses the keys that its kind of record could not heed.
class RecordReader {
 public:
  RecordReader(Input& input, const Configuration& configuration)
      : input_(input), configuration_(configuration), grid_(configuration.grid) {}

  Record read() {
    record_.origin = input_.file_name();
    for (const Key& declared : all_keys()) {
      if (declared.group != "record") continue;
      for (const std::string& name : split(declared.names, " ")) input_.list("record", name);
    }
    input_.refuse_unknown_keys();
    read_name();
    record_.kind = static_cast<Record::Kind>(
        key("kind").choice({"values", "spectrum", "histogram", "structure"}));
    read_clock();
    read_positions();
    read_averages();
    read_details();
    read_fields();
    if (record_.variables(grid_)[0].size() > most_values)
      refuse(
          "{}: the record {} would have more than 4 GB of one field at each time; give it a "
          "stride, or use tstep",
          record_.origin, record_.name);
    const ResolvedKeys keys = input_.resolved();
    for (const auto& [name, value] : keys.at("record")) {
      if (!contains({"every", "until", "name"}, name) && (name != "from" || record_.averages_time))
        record_.signature += name + value;
    }
    record_.signature += fmt::format("{} {} {} {} {}", grid_.nx, grid_.ny, grid_.planes(),
                                     grid_.is_chebyshev, fmt::join(grid_.box, " "));
    return record_;
  }

 private:
  Setting key(const std::string& name) { return input_("record", name); }
  bool is(Record::Kind kind) const { return record_.kind == kind; }

  /// The grid's axis that a letter stands for, or -1.
  int axis_of(char letter) const {
    for (int axis = 0; axis < 3; ++axis) {
      if (axis_name(grid_, axis)[0] == letter) return axis;
    }
    return -1;
  }

  void read_name() {
    const Setting name = key("name");
    if (!name)
      refuse("{}: &record needs a name, which is that of its file; add it", record_.origin);
    record_.name = trimmed(name.text());
    const auto is_plain = [](char letter) {
      return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
             letter == '_' || letter == '-';
    };
    const std::string lower = lower_case(record_.name);
    name.require(!lower.empty() && length(lower) <= 100 && lower[0] != '-' &&
                     std::all_of(lower.begin(), lower.end(), is_plain),
                 "it names a file in odir, so give it only letters, digits, _ and -");
    name.require(!contains({"statistics", "trajectories"}, lower),
                 "another output has that file; choose another name");
    for (const Record& other : configuration_.records)
      name.require(lower_case(other.name) != lower,
                   fmt::format("the record at {} has that name; choose another", other.origin));
  }

  void read_clock() {
    const Schedule& schedule = configuration_.schedule;
    Clock& clock = record_.clock;
    clock = {key("every").real(schedule.dt * static_cast<double>(schedule.series_interval)),
             key("from").real(0), key("until").real(HUGE_VAL)};
    key("every").require(clock.every == 0 || clock.every > 1e-6 * schedule.dt,
                         "that is under a millionth of dt; give 0 for every step");
    key("until").require(clock.until >= clock.from,
                         "that is before its first instant; raise it, or lower from");
  }

  void read_positions() {
    Positions& positions = record_.positions;
    for (int axis = 0; axis < 3; ++axis) {
      const double side = grid_.side(axis);
      for (const Setting& given : input_.list("record", axis_name(grid_, axis))) {
        given.require(!grid_.is_planar || axis != y_axis,
                      "the 2D code has only x and y; remove it");
        given.require(
            grid_.periodic(axis) || (given.real() >= 0 && given.real() <= side * (1 + 1e-7)),
            fmt::format("that is outside the walls, which stand at 0 and {:g}; move it", side));
        // Along an axis of one point, every position is that point.
        if (grid_.size(axis) > 1)
          positions.along[axis].push_back(grid_.periodic(axis) ? given.real()
                                                               : std::min(given.real(), side));
      }
    }
    const Setting paired = key("paired");
    positions.are_paired = paired.logical();
    if (!positions.are_paired) return;
    paired.require(is(Record::Kind::values), "single probes have only values; remove it, or kind");
    for (int axis = 0; axis < 3; ++axis)
      paired.require(
          grid_.size(axis) == 1 || (!positions.along[axis].empty() &&
                                    positions.along[axis].size() == positions.along[x_axis].size()),
          "each probe needs all its coordinates; give lists of one length");
  }

  void read_averages() {
    const Setting average = key("average");
    for (const char letter : lower_case(average.text())) {
      if (letter == ' ' || letter == ',') continue;
      average.require(letter == 't' || axis_of(letter) >= 0,
                      "write it with the letters x, y, z and t, as in \"xy\"");
      average.require(letter == 't' || !record_.positions.are_paired,
                      "paired probes can be averaged only in t");
      (letter == 't' ? record_.averages_time : record_.averages.at(axis_of(letter))) = true;
    }
    record_.stride = key("stride").integer();
    bool has_points = false;
    for (int axis = 0; axis < 3; ++axis)
      has_points |= record_.keeps(grid_, axis) && record_.positions.along[axis].empty();
    key("stride").require(record_.stride == 1 || has_points,
                          "this record keeps no points of the grid; remove it");
  }

  void read_details() {
    const Setting along = key("along");
    along.require(is(Record::Kind::spectrum) || is(Record::Kind::structure),
                  "only spectra and structure functions have an axis; remove it, or set kind");
    if (along) record_.along = axis_of("xyz"[along.choice({"x", "y", "z"})]);
    const int axis = record_.along.value_or(x_axis);
    const auto& positions = record_.positions.along;
    if (along || is(Record::Kind::structure)) {
      (along | key("kind"))
          .require(grid_.periodic(axis) && grid_.size(axis) > 1 && positions.at(axis).empty(),
                   fmt::format("it needs all of a periodic axis, which {} is not here; choose "
                               "another with along",
                               axis_name(grid_, axis)));
    }
    along.require(!is(Record::Kind::structure) || axis != z_axis,
                  "increments cannot be taken along the axis that the ranks share; choose x");
    key("kind").require(
        !is(Record::Kind::spectrum) || (positions[x_axis].empty() && positions[y_axis].empty()),
        fmt::format("a spectrum takes whole planes; give it positions only in {}",
                    axis_name(grid_, z_axis)));

    key("order").require(is(Record::Kind::structure),
                         "only structure functions have an order; remove it, or set kind");
    record_.order = key("order").integer();
    const std::vector<Setting> range = input_.list("record", "range");
    (range.empty() ? key("bins") : range[0])
        .require(is(Record::Kind::histogram), "only a histogram has bins; remove it, or set kind");
    record_.bins = key("bins").integer();
    if (range.empty()) return;
    range[0].require(length(range) == 2 && range[0].real() < range[1].real(),
                     "give a lower end and an upper one, as in range = -3, 3");
    record_.range = {range[0].real(), range[1].real()};
  }

  void read_fields() {
    FieldStore placeholders;
    Interpreter interpreter(placeholder_vocabulary(configuration_, placeholders));
    std::vector<std::string> taken{"time", "x", "y", "z", "samples", "probe"};
    if (!is(Record::Kind::values)) taken.insert(taken.end(), {"k", "r", "order", "bin"});
    std::map<std::string, Graph::Id> given;
    for (const Setting& field : input_.list("record", "fields")) {
      const Formula formula(field.origin(), "record", "fields", field.text());
      const Tensor parts = interpreter.interpret(formula);
      const std::string text = lower_case(trimmed(formula.text()));
      const std::string stem =
          is_name(text) ? text : fmt::format("field_{}", length(record_.quantities) + 1);
      std::vector<std::string>& names =
          record_.quantities.emplace_back(Record::Quantity{formula, {}}).names;
      for (Index i = 0; i < length(parts); ++i) {
        std::string name = stem;
        if (length(parts) == 9) name += "xyz"[i / 3];
        if (length(parts) > 1) name += "xyz"[i % 3];
        const auto [known, is_new] = given.emplace(name, parts[i]);
        if (!is_new && known->second == parts[i]) name.clear();
        while (!name.empty() && !claim(name, taken)) name += '_';
        names.push_back(name);
      }
    }
    if (record_.quantities.empty())
      refuse("{}: the record {} needs fields, such as fields = \"vx\"; add them", record_.origin,
             record_.name);
    const auto& definitions = configuration_.formulas.definitions;
    for (const std::string& name : interpreter.used_names()) {
      if (definitions.count(name) > 0) record_.signature += name + definitions.at(name).text();
    }
  }

  /// Takes the names of a field's variables, if they are all free.
  bool claim(const std::string& name, std::vector<std::string>& taken) const {
    std::vector<std::string> wanted{name};
    if (is(Record::Kind::histogram))
      wanted = {name, name + "_outside", name + "_bin", name + "_mean", name + "_rms"};
    if (std::find_first_of(taken.begin(), taken.end(), wanted.begin(), wanted.end()) != taken.end())
      return false;
    taken.insert(taken.end(), wanted.begin(), wanted.end());
    return true;
  }

  Input& input_;
  const Configuration& configuration_;
  const Grid& grid_;
  Record record_;
};

}  // namespace

void Reader::read_record(Input& group) {
  const Record& record = result_.records.emplace_back(RecordReader(group, result_).read());
  const Schedule& schedule = result_.schedule;
  if (result_.output.benchmark > 0)
    find_or_add(result_.notices, "with bench above 0 no records are written");
  const double end = schedule.dt * static_cast<double>(schedule.last_step);
  if (schedule.has_last_step && record.clock.from > end + schedule.dt / 2)
    result_.warnings.push_back(
        fmt::format("{}: the record {} starts at t = {:g}, after the run ends at {:g}; lower from, "
                    "or raise step",
                    record.origin, record.name, record.clock.from, end));
}

}  // namespace wraith
