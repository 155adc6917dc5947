#include "output/records/measurement.hpp"

namespace wraith {
namespace {

/// The bins of a standardised histogram reach this many times the rms to either side.
constexpr double standard_reach = 10;

class Measurement {
 public:
  Measurement(const Record& record, FormulaValues& values, const std::function<void(Piece)>& take)
      : record_(record),
        values_(values),
        space_(values.space()),
        grid_(space_.grid()),
        take_(take),
        is_spread_(record.positions.empty()) {}

  void measure(Graph::Id id) {
    if (record_.kind == Record::Kind::spectrum)
      return take_(on_root(spectrum(dealiased(values_.in_columns(id)))));
    const PointRule rule = record_.rule(grid_);
    if (is_spread_) {
      space_.find_points(values_.on_planes(id), points_);
    } else {
      std::vector<double> found = values_.at(id, record_.positions);
      if (record_.kind == Record::Kind::values && rule.strides == std::array<Index, 3>{1, 1, 1})
        return take_({std::move(found)});
      if (is_root()) points_ = space_.keep_points(found, record_.positions.counts(grid_));
    }
    if (record_.kind == Record::Kind::histogram) return measure_histogram(rule);
    take_(reduce(rule));
  }

 private:
  bool is_root() const { return space_.communicator().is_root(); }
  bool has_points() const { return is_spread_ || is_root(); }
  Piece on_root(std::vector<double> values) const {
    return {is_root() ? std::move(values) : std::vector<double>()};
  }

  Piece reduce(const PointRule& rule) const {
    if (!has_points()) return {};
    std::vector<double> totals = space_.reduce(points_, rule);
    if (!is_spread_) return {totals};
    if (rule.strides[z_axis] == 0) {
      space_.communicator().sum(totals);
      return on_root(totals);
    }
    const Range planes = rule.kept(z_axis, space_.planes());
    const Index first = planes.count > 0 ? planes.first * (length(totals) / planes.count) : 0;
    return {std::move(totals), first, true};
  }

  /// The mean and the rms about it. Every rank that has points gets them.
  std::array<double, 2> mean_and_rms() const {
    std::vector<double> powers{0, 0};
    if (has_points()) powers = space_.reduce(points_, {PointRule::Kind::powers, {}, 2});
    if (is_spread_) space_.communicator().sum(powers);
    return {powers[0], std::sqrt(std::max(0.0, powers[1] - powers[0] * powers[0]))};
  }

  /// Of a range that just holds all values.
  std::array<double, 2> ends() const {
    std::vector<double> largest{-HUGE_VAL, -HUGE_VAL};  // of the values' opposites, and of them
    const std::vector<double> rows =
        has_points() ? space_.reduce(points_, {PointRule::Kind::extremes, {0, 1, 1}})
                     : std::vector<double>();
    for (Index i = 0; i < length(rows); ++i)
      largest[i % 2] = std::max(largest[i % 2], i % 2 == 0 ? -rows[i] : rows[i]);
    if (is_spread_) space_.communicator().maximum(largest);
    const double span = largest[0] + largest[1];
    const double margin = span > 1e-6 * std::abs(largest[1])
                              ? 1e-9 * span
                              : 0.5 * std::max(1.0, std::abs(largest[1]));
    return {-largest[0] - margin, largest[1] + margin};
  }

  void measure_histogram(PointRule rule) {
    const auto [mean, rms] = mean_and_rms();
    const bool is_standardised = record_.is_standardised();
    const double origin = is_standardised ? mean : 0;
    const double unit = is_standardised && rms > 0 ? rms : 1;
    const auto [lowest, highest] = is_standardised ? std::array{-standard_reach, standard_reach}
                                   : record_.range ? *record_.range
                                                   : ends();
    const double width = (highest - lowest) / static_cast<double>(rule.bins);
    rule.lowest = origin + unit * lowest;
    rule.width = unit * width;

    // Only positions are kept, so the root has all the shares.
    const std::vector<double> shares = reduce(rule).values;
    Piece density;
    Piece outside;
    for (Index i = 0; i < length(shares); ++i) {
      const bool is_outside = i % rule.items() == rule.bins;
      (is_outside ? outside : density).values.push_back(is_outside ? shares[i] : shares[i] / width);
    }
    std::vector<double> centres(rule.bins);
    for (Index i = 0; i < rule.bins; ++i)
      centres[i] = lowest + width * (static_cast<double>(i) + 0.5);
    for (const Piece& piece : {density, outside, on_root(centres), on_root({mean}), on_root({rms})})
      take_(piece);
  }

  /// As [height][wavenumber].
  std::vector<double> spectrum(const Expression& field) const {
    const Shells shells = record_.shells(grid_);
    const std::vector<double>& heights = record_.positions.along[z_axis];
    std::vector<std::vector<double>> rows;
    std::vector<double> weights;
    if (!heights.empty()) {
      for (const double height : heights)
        rows.push_back(bin_plane(shells, amplitudes_at(space_, field, height)));
      weights.assign(heights.size(), 1 / static_cast<double>(heights.size()));
    } else {
      rows = bin_volume(shells, field);
      weights = grid_.walled() ? grid_.quadrature() : std::vector{1.0};
    }
    const bool keeps_heights = record_.keeps(grid_, z_axis);
    const Index stride = keeps_heights && heights.empty() ? record_.stride : 1;
    std::vector<double> result(shells.count() *
                               (keeps_heights ? divide_up(length(rows), stride) : 1));
    for (Index z = 0; z < length(rows); z += stride) {
      for (Index k = 0; k < shells.count(); ++k)
        result[(keeps_heights ? z / stride * shells.count() : 0) + k] +=
            (keeps_heights ? 1 : weights[z]) * rows[z][k] / shells.width;
    }
    return result;
  }

  /// A row for each plane between walls, and one for a whole box.
  std::vector<std::vector<double>> bin_volume(const Shells& shells, const Expression& field) const {
    BinRule rule = shells.rule;
    const Index planes = grid_.walled() ? grid_.planes() : 1;
    if (grid_.walled()) {
      rule.level = BinRule::Level::plane;
      rule.levels = planes;
    }
    const std::vector<double> sums =
        space_.bin_sums({{square(field), rule}}, grid_.walled() ? Domain::mixed : Domain::spectral,
                        wavenumber_squares(grid_))[0];
    std::vector<std::vector<double>> rows(planes);
    for (Index i = 0; i < length(sums); ++i) rows[i % planes].push_back(sums[i]);
    return rows;
  }

  std::vector<double> bin_plane(const Shells& shells,
                                const std::vector<Complex>& amplitudes) const {
    const WavenumberSquares squares = wavenumber_squares(grid_);
    const Index row = space_.amplitudes(x_axis);
    std::vector<double> sums(shells.count());
    for (Index i = 0; i < length(amplitudes); ++i) {
      const Index kx = i % row;
      const ColumnBins bins(shells.rule, {{squares[0].data(), squares[1].data(), nullptr}}, kx,
                            i / row, std::abs(grid_.mode(y_axis, i / row)));
      if (bins.has_key(bins.key))
        sums[bins.key] += (kx == 0 || 2 * kx == grid_.nx ? 1 : 2) * std::norm(amplitudes[i]);
    }
    return sums;
  }

  const Record& record_;
  FormulaValues& values_;
  Space& space_;
  const Grid& grid_;
  const std::function<void(Piece)>& take_;
  bool is_spread_;  // over the ranks' slabs; otherwise the root has the points
  PointValues points_;
};

}  // namespace

void measure_record(const Record& record, FormulaValues& values,
                    const std::function<void(Piece)>& take) {
  Measurement measurement(record, values, take);
  for (const Record::Quantity& quantity : record.quantities) {
    const Tensor parts = values.interpreter().interpret(quantity.formula);
    for (Index i = 0; i < length(parts); ++i) {
      if (!quantity.names[i].empty()) measurement.measure(parts[i]);
    }
  }
}

}  // namespace wraith
