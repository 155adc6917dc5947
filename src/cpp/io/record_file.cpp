#include "io/record_file.hpp"

#include <fcntl.h>
#include <unistd.h>
#include <cerrno>
#include <cmath>
#include <cstring>

#include "io/shared_file.hpp"

namespace wraith {

namespace {

constexpr std::string_view classic_magic = "CDF\x02";
constexpr Index count_offset = 4;

/// Every number of the file is big-endian.
std::uint64_t from_big_endian(std::string_view bytes) {
  std::uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

void append_big_endian(std::string& bytes, std::uint64_t value, int width) {
  for (int shift = 8 * (width - 1); shift >= 0; shift -= 8)
    bytes += static_cast<char>(value >> shift);
}

}  // namespace

bool is_same_time(double a, double b) { return std::abs(a - b) <= 2e-7 * std::abs(a); }

void RecordFile::create(const Path& path, const std::string& title, const std::string& input,
                        const std::function<void(NetcdfFile&)>& define) {
  NetcdfFile file = NetcdfFile::create_classic(partial_name(path), title, input);
  file.add_dimension("time", 0);
  file.add_variable("time", {"time"}, time_attributes());
  define(file);
  file.close();
  publish_file(partial_name(path), path);
}

bool RecordFile::can_open(const Path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string start(classic_magic.size(), ' ');
  return file && ::read(file.get(), start.data(), start.size()) == length(start) &&
         start == classic_magic;
}

RecordFile::RecordFile(const Path& path, bool is_written)
    : path_(path), file_(::open(path.c_str(), (is_written ? O_RDWR : O_RDONLY) | O_CLOEXEC)) {
  if (!file_ && is_written) fail_to_write(path, errno);
  read_header();
}

/// The library does not tell where a variable lies, so this walks the lists of the dimensions, the
/// attributes and the variables, as the NetCDF User's Guide specifies them.
void RecordFile::read_header() {
  Index at = count_offset;
  const auto number = [&](Index width = 4) {
    return static_cast<Index>(from_big_endian(read_bytes(std::exchange(at, at + width), width)));
  };
  const auto skip = [&](Index bytes) { return std::exchange(at, at + 4 * divide_up(bytes, 4)); };
  const auto name = [&] {
    const Index letters = number();
    return read_bytes(skip(letters), std::min<Index>(letters, 256));
  };
  const auto for_each_item = [&](const auto& read_item) {
    number();  // the list's tag
    for (Index left = number(); left > 0; --left) read_item(name());
  };
  const auto skip_attribute = [&](const std::string&) {
    constexpr std::array<Index, 7> bytes_by_type{0, 1, 1, 2, 4, 4, 8};
    const Index width = bytes_by_type.at(number());
    skip(width * number());
  };

  records_ = number();
  std::vector<Index> sizes;
  for_each_item([&](const std::string&) { sizes.push_back(number()); });
  for_each_item(skip_attribute);
  for_each_item([&](const std::string& variable) {
    bool has_records = false;
    for (Index left = number(); left > 0; --left)
      has_records = sizes.at(number()) == 0 || has_records;
    for_each_item(skip_attribute);
    number();  // its type
    const Index bytes = number();
    const Index offset = number(8);
    if (!has_records) return;
    places_[variable] = {offset, bytes};
    record_bytes_ += bytes;
  });
}

std::string RecordFile::read_bytes(Index offset, Index count) const {
  std::string bytes(count, '\0');
  for (Index done = 0; done < count;) {
    const auto got = ::pread(file_.get(), &bytes[done], count - done, offset + done);
    if (got == 0 || (got < 0 && errno != EINTR))
      refuse("cannot read {}: {}; move it away", path_.string(),
             got == 0 ? "it is cut short" : std::strerror(errno));
    done += std::max<Index>(0, got);
  }
  return bytes;
}

void RecordFile::write_bytes(Index offset, std::string_view bytes) {
  for (Index done = 0; done < length(bytes);) {
    const auto put = ::pwrite(file_.get(), &bytes[done], bytes.size() - done, offset + done);
    if (put < 0 && errno != EINTR) fail_to_write(path_, errno);
    done += std::max<Index>(0, put);
  }
}

Index RecordFile::size(const std::string& name) const {
  return places_.count(name) > 0 ? places_.at(name).bytes / 8 : 0;
}

std::vector<double> RecordFile::read(const std::string& name, Index record, Range values) const {
  const std::string bytes = read_bytes(
      places_.at(name).offset + record * record_bytes_ + 8 * values.first, 8 * values.count);
  std::vector<double> numbers(values.count);
  for (Index i = 0; i < values.count; ++i) {
    const std::uint64_t bits = from_big_endian(std::string_view(bytes).substr(8 * i, 8));
    std::memcpy(&numbers[i], &bits, sizeof bits);
  }
  return numbers;
}

Index RecordFile::records_before(double time) const {
  Range open{0, records_};  // the times rise, so bisection will do
  while (open.count > 0) {
    const Index middle = open.first + open.count / 2;
    open = this->time(middle) < time - 1e-12 * std::abs(time)
               ? Range{middle + 1, open.end() - middle - 1}
               : Range{open.first, open.count / 2};
  }
  return open.first;
}

void RecordFile::write(const std::string& name, Index first, const std::vector<double>& values) {
  std::string bytes(8 * values.size(), '\0');
  char* next = bytes.data();
  for (const double value : values) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    for (int i = 0; i < 8; ++i) *next++ = static_cast<char>(bits >> (56 - 8 * i));
  }
  write_bytes(places_.at(name).offset + (records_ + pending_) * record_bytes_ + 8 * first, bytes);
}

void RecordFile::append(double time) {
  write("time", 0, {time});
  ++pending_;
}

void RecordFile::flush() {
  if (is_flushed()) return;
  if (::fsync(file_.get()) != 0) fail_to_write(path_, errno);
  set_count(records_ + pending_);
}

void RecordFile::truncate(Index records) {
  set_count(records);
  if (::fsync(file_.get()) != 0 ||
      ::ftruncate(file_.get(), places_.at("time").offset + records * record_bytes_) != 0)
    fail_to_write(path_, errno);
}

void RecordFile::set_count(Index records) {
  std::string bytes;
  append_big_endian(bytes, records, 4);
  write_bytes(count_offset, bytes);
  records_ = records;
  pending_ = 0;
}

std::optional<Path> end_records_with_copy(const Path& path, Index records) {
  RecordFile file(path, true);
  if (records >= file.records()) return std::nullopt;
  const Path copy = superseded_name(path);
  std::filesystem::copy_file(path, partial_name(copy),
                             std::filesystem::copy_options::overwrite_existing);
  publish_file(partial_name(copy), copy);
  file.truncate(records);
  return copy;
}

}  // namespace wraith
