#include "io/run_files.hpp"

#include <cmath>
#include <fstream>
#include <memory>
#include <regex>

#include "io/namelist.hpp"
#include "io/netcdf_fields.hpp"
#include "io/raw_files.hpp"
#include "io/raw_plausibility.hpp"
#include "support/text.hpp"

namespace wraith {

Table Table::read(const Path& path) {
  // Columns may touch, and a three-digit exponent displaces the E.
  const std::regex number(R"([-+]?\d*\.(\d*)([ED][-+]\d+|[-+]\d{3}(?![.\d]))?|NaN|Inf|\*+)",
                          std::regex::icase);
  Table table;
  for (const std::string& line : split(read_file(path), "\n")) {
    Index column = 0;
    for (std::sregex_iterator match(line.begin(), line.end(), number), end; match != end;
         ++match, ++column) {
      if (column == length(table.columns)) {
        table.columns.emplace_back();
        table.resolutions.push_back(std::pow(10.0, 1 - match->length(1)));
      }
      table.columns[column].push_back(parse_real(match->str()).value_or(std::nan("")));
    }
  }
  return table;
}

RealArray read_particle_values(const Path& path) {
  const std::string bytes = read_file(path);
  float count = 0;
  bytes.copy(reinterpret_cast<char*>(&count), sizeof count);
  const Index values = length(bytes) / 4 - 2;
  const bool is_single =
      count == static_cast<float>(values) || count == static_cast<float>(divide_up(values, 3));
  RealArray numbers(length(bytes) / (is_single ? 4 : 8),
                    is_single ? Precision::float32 : Precision::float64);
  bytes.copy(static_cast<char*>(numbers.data()), numbers.bytes().size());
  return numbers;
}

StoredValues::StoredValues(const Path& folder, const std::string& name, const std::string& label) {
  const RawName raw{folder, name, label};
  if (!raw.is_stored()) {
    const auto file = std::make_shared<NetcdfFile>(NetcdfFile::open(netcdf_name(folder, label)));
    const std::vector<Index> shape = file->field_shape(name);
    real_bytes_ = bytes_per_real(file->precision(name));
    const Index plane = shape.at(2) * shape.at(3) * real_bytes_;
    bytes_ = shape[1] * plane;
    read_bytes_ = [=](Range bytes, char* data) {
      const Index first = bytes.first / plane;
      std::string planes((divide_up(bytes.end(), plane) - first) * plane, '\0');
      file->read_planes(name, {first, length(planes) / plane}, planes.data());
      planes.copy(data, bytes.count, bytes.first - first * plane);
    };
    return;
  }
  bytes_ = stored_bytes(raw);
  read_bytes_ = [raw](Range bytes, char* data) { read_raw_bytes(raw, bytes, data); };
  RealArray middle(std::min<Index>(bytes_ / 8, 1 << 16), Precision::float64);
  read_bytes_({(bytes_ / 8 - middle.size()) / 2 * 8, middle.size() * 8},
              static_cast<char*>(middle.data()));
  if (bytes_ % 8 != 0 || are_pairs_of_singles(middle)) real_bytes_ = 4;
}

std::vector<double> StoredValues::read(Range values) const {
  RealArray stored(values.count, real_bytes_ == 4 ? Precision::float32 : Precision::float64);
  read_bytes_({values.first * real_bytes_, values.count * real_bytes_},
              static_cast<char*>(stored.data()));
  std::vector<double> numbers(values.count);
  for (Index i = 0; i < values.count; ++i) numbers[i] = stored[i];
  return numbers;
}

}  // namespace wraith
