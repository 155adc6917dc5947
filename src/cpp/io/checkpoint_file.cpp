#include "io/checkpoint_file.hpp"

#include <zlib.h>

#include <cstring>
#include <numeric>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

constexpr std::array<char, 8> magic{'W', 'R', 'A', 'I', 'T', 'H', 'C', 'K'};
constexpr std::string_view field_prefix = "field:";

struct Preamble {
  std::array<char, 8> magic{};
  std::uint32_t version = 0;
  std::uint32_t table_checksum = 0;
  Index table_offset = 0;
  Index table_bytes = 0;
  std::uint64_t checksum = 0;  // of the bytes before it
};

/// Where a field's records are. The table holds these as numbers like any other.
struct Section {
  Index offset, records, modes, real_bytes, checksum;

  Index record_bytes() const { return 2 * (modes + 1) * real_bytes; }
  Precision precision() const { return real_bytes == 4 ? Precision::float32 : Precision::float64; }

  std::vector<double> numbers() const {
    const std::array all{offset, records, modes, real_bytes, checksum};
    return {all.begin(), all.end()};
  }
  static Section of(const std::vector<double>& numbers) {
    const auto at = [&](int i) { return static_cast<Index>(numbers.at(i)); };
    return {at(0), at(1), at(2), at(3), at(4)};
  }
};

std::uint32_t checksum_of(const void* data, Index bytes) {
  return static_cast<std::uint32_t>(crc32_z(0, static_cast<const Bytef*>(data), bytes));
}

/// The CRC-32 of all ranks' bytes in a row, however they are shared out.
Index joint_checksum(const Communicator& communicator, const void* data, Index bytes) {
  const std::vector<Index> checksums = communicator.gather(checksum_of(data, bytes));
  const std::vector<Index> sizes = communicator.gather(bytes);
  uLong joint = 0;
  for (int rank = 0; rank < communicator.size(); ++rank) {
    joint = crc32_combine(joint, checksums[rank], sizes[rank]);
  }
  return static_cast<Index>(joint);
}

/// For each entry: its name, a zero byte, an int64 count and that many float64.
std::string encode(const NamedNumbers& numbers) {
  std::string table;
  for (const auto& [name, values] : numbers) {
    const Index count = length(values);
    table.append(name.c_str(), name.size() + 1);
    table.append(reinterpret_cast<const char*>(&count), sizeof count);
    table.append(reinterpret_cast<const char*>(values.data()), count * sizeof(double));
  }
  return table;
}

NamedNumbers decode(std::string_view table) {
  const auto take = [&](void* target, Index bytes) {
    if (bytes < 0 || bytes > length(table))
      throw CheckpointReader::Damaged{"its table is cut short"};
    std::copy_n(table.data(), bytes, static_cast<char*>(target));
    table.remove_prefix(bytes);
  };
  NamedNumbers numbers;
  while (!table.empty()) {
    std::string name(std::min(table.find('\0'), table.size()) + 1, '\0');
    take(name.data(), length(name));
    name.pop_back();
    Index count = 0;
    take(&count, sizeof count);
    std::vector<double>& values = numbers[name];
    values.resize(std::clamp<Index>(count, 0, length(table)));
    take(values.data(), length(values) * static_cast<Index>(sizeof(double)));
  }
  return numbers;
}

/// Format version 1 kept these by their positions, and its first files lack the last two.
void name_old_numbers(NamedNumbers& numbers) {
  const std::vector<double> old = numbers.at("stepping");
  numbers["fields.last_dt"] = {old.at(0)};
  numbers["holding_force"] = {old.at(1)};
  numbers["draws"] = {old.at(2)};
  numbers["fields.are_pruned"] = {old.at(3)};
  numbers["fields.steps_before_pruning"] = {old.size() > 5 ? old[5] : 0};
  numbers["fields.last_stage_length"] = {old.size() > 6 ? old[6] : old[0]};
}

}  // namespace

void write_checkpoint_file(const Path& path, const Space& space, const ColumnSources& fields,
                           NamedNumbers numbers) {
  const Communicator& communicator = space.communicator();
  SharedFile file(communicator, path, SharedFile::Mode::create);
  Index end = sizeof(Preamble);
  for (const auto& [name, source] : fields) {
    const ColumnList columns = source();
    const Precision precision =
        starts_with(name, particle_prefix) ? Precision::float64 : space.precision();
    RealArray reals(0, precision);
    communicator.together([&] {  // this is where a run is likeliest to run out of memory
      reals = {2 * length(columns.records), precision};
      for (Index i = 0; i < length(columns.records); ++i) {
        reals.set(2 * i, columns.records[i].real());
        reals.set(2 * i + 1, columns.records[i].imag());
      }
    });
    const std::vector<Index> counts = communicator.gather(columns.size());
    const Index before =
        std::accumulate(counts.begin(), counts.begin() + communicator.rank(), Index{0});
    Section section{end, std::accumulate(counts.begin(), counts.end(), Index{0}), columns.points(),
                    bytes_per_real(precision), 0};
    const Index bytes = columns.size() * section.record_bytes();
    section.checksum = joint_checksum(communicator, reals.data(), bytes);
    file.write(end + before * section.record_bytes(), reals.data(), bytes);
    end += section.records * section.record_bytes();
    numbers[std::string(field_prefix) + name] = section.numbers();
  }

  const std::string table = communicator.from_root([&] { return encode(numbers); });
  Preamble preamble{magic, CheckpointReader::format_version,
                    checksum_of(table.data(), length(table)), end, length(table)};
  preamble.checksum = checksum_of(&preamble, offsetof(Preamble, checksum));
  file.write(end, table.data(), communicator.is_root() ? length(table) : 0);
  file.write(0, &preamble, communicator.is_root() ? sizeof preamble : 0);
  file.finish(end + length(table));
}

CheckpointReader::CheckpointReader(const Path& path, const Communicator& communicator)
    : communicator_(communicator),
      bytes_(communicator.gather(reopened_file_bytes(path))[0]),
      file_(communicator, path, SharedFile::Mode::read) {
  Preamble preamble;
  if (bytes_ < static_cast<Index>(sizeof preamble)) throw Damaged{"it is cut short"};
  // The root's view decides, so that all ranks give the same verdict.
  file_.read(0, &preamble, communicator.is_root() ? sizeof preamble : 0);
  MPI_Bcast(&preamble, sizeof preamble, MPI_BYTE, 0, communicator.handle());
  if (preamble.magic != magic ||
      preamble.checksum != checksum_of(&preamble, offsetof(Preamble, checksum))) {
    throw Damaged{"its first bytes are not a checkpoint's"};
  }
  if (preamble.version > format_version) {
    refuse("{} has format version {}, and this Wraith reads up to {}; use a newer Wraith",
           path.string(), preamble.version, format_version);
  }
  if (preamble.table_offset + preamble.table_bytes != bytes_) throw Damaged{"its size is wrong"};
  std::string table(preamble.table_bytes, '\0');
  file_.read(preamble.table_offset, table.data(), communicator.is_root() ? length(table) : 0);
  communicator.broadcast(table);
  if (checksum_of(table.data(), length(table)) != preamble.table_checksum) {
    throw Damaged{"its table fails its checksum"};
  }
  numbers_ = decode(table);
  if (preamble.version == 1) name_old_numbers(numbers_);
}

bool CheckpointReader::has_field(const std::string& name) const {
  return numbers_.count(std::string(field_prefix) + name) > 0;
}

RealArray CheckpointReader::read_share(const std::string& key) {
  const Section section = Section::of(numbers_.at(key));
  const Range records = share(section.records, communicator_.size(), communicator_.rank());
  RealArray reals(2 * (section.modes + 1) * records.count, section.precision());
  const Index bytes = records.count * section.record_bytes();
  file_.read(section.offset + records.first * section.record_bytes(), reals.data(), bytes);
  if (joint_checksum(communicator_, reals.data(), bytes) != section.checksum) {
    throw Damaged{key.substr(field_prefix.size()) + " fails its checksum"};
  }
  return reals;
}

void CheckpointReader::verify() {
  for (const auto& [key, values] : numbers_) {
    if (starts_with(key, field_prefix)) read_share(key);
  }
}

ColumnList CheckpointReader::read_field(const std::string& name) {
  const std::string key = std::string(field_prefix) + name;
  ColumnList columns(Section::of(numbers_.at(key)).modes);
  const RealArray reals = read_share(key);
  columns.records.resize(reals.size() / 2);
  for (Index i = 0; i < length(columns.records); ++i)
    columns.records[i] = {reals[2 * i], reals[2 * i + 1]};
  return columns;
}

}  // namespace wraith
