#include "output/statistics/blocks.hpp"

#include "support/finite.hpp"

namespace wraith::blocks {
namespace {

constexpr Index most = 16;
constexpr Index fewest = 4;
constexpr std::string_view suffix = "_by_block";  // of sums that are laid out as [block][value]
constexpr const char* counts_key = "samples_by_block";

void join_neighbours(std::vector<double>& sums) {
  const Index size = length(sums) / most;
  for (Index i = 0; i < length(sums); ++i) {
    const Index first = 2 * (i - i % size) + i % size;
    sums[i] = 2 * i < length(sums) ? sums[first] + sums[first + size] : 0;
  }
}

double error_of_mean(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  double mean = 0;
  double squares = 0;
  for (const double value : values) mean += value / count;
  for (const double value : values) squares += std::pow(value - mean, 2);
  return length(values) < fewest ? std::nan("") : std::sqrt(squares / (count * (count - 1)));
}

}  // namespace

bool owns(const std::string& name) { return ends_with(name, suffix); }

void add(const NamedNumbers& sample, NamedNumbers& sums) {
  std::vector<double>& counts = sums[counts_key];
  counts.resize(most);
  if (counts.back() > 0 && counts.back() == counts[0]) {
    for (auto& [name, values] : sums) {
      if (owns(name)) join_neighbours(values);
    }
  }
  const Index block = std::find_if(counts.begin(), counts.end(),
                                   [&](double count) { return count < std::max(1.0, counts[0]); }) -
                      counts.begin();
  ++counts[block];
  for (const auto& [name, values] : sample) {
    std::vector<double>& own = sums[name + std::string(suffix)];
    own.resize(most * length(values));
    for (Index i = 0; i < length(values); ++i) own[block * length(values) + i] += values[i];
  }
}

Results standard_errors(const NamedNumbers& sums, const Results& results,
                        const std::function<Results(const NamedNumbers&)>& derive) {
  if (sums.count(counts_key) == 0 || sums.at(counts_key)[fewest - 1] == 0) return {};
  const std::vector<double>& counts = sums.at(counts_key);
  std::map<std::string, std::vector<std::vector<double>>> found;  // by result, as [value][block]
  for (Index block = 0; block < most && counts[block] == counts[0]; ++block) {
    NamedNumbers means;
    for (const auto& pair : sums) {
      const Index size = length(pair.second) / most;
      if (owns(pair.first))
        means[pair.first.substr(0, pair.first.size() - suffix.size())] =
            tabulate(size, [&](Index i) { return pair.second[block * size + i] / counts[0]; });
    }
    for (const Result& result : derive(means)) {
      std::vector<std::vector<double>>& values = found[result.name];
      values.resize(result.values.size());
      for (Index i = 0; i < length(values); ++i) {
        if (is_finite(result.values[i])) values[i].push_back(result.values[i]);
      }
    }
  }
  Results errors;
  for (const Result& result : results) {
    if (found.count(result.name) == 0) continue;
    errors.push_back({"standard_error_of_" + result.name,
                      "from the scatter of blocks of the samples", result.dimensions,
                      tabulate(length(result.values),
                               [&](Index i) { return error_of_mean(found.at(result.name)[i]); })});
  }
  return errors;
}

}  // namespace wraith::blocks
