#include "io/netcdf_file.hpp"

#include <netcdf.h>
#include <netcdf_meta.h>
#if NC_HAS_PARALLEL4
#include <netcdf_par.h>
#endif

#include <array>
#include <numeric>
#include <utility>

#include "support/error.hpp"
#include "support/version.hpp"

namespace wraith {
namespace {

constexpr const char* version_attribute = "wraith_format_version";

/// Attributes must be UTF-8. Text that is not, such as an old input file, is taken as Latin-1.
std::string as_utf8(const std::string& text) {
  int awaited = 0;
  bool valid = true;
  std::string converted;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool continues = byte >> 6 == 2;
    valid = valid && continues == (awaited > 0) && byte < 0xf5;
    awaited = continues ? awaited - 1 : byte >= 0xf0 ? 3 : byte >= 0xe0 ? 2 : byte >= 0xc0 ? 1 : 0;
    if (byte >= 0x80) converted += static_cast<char>(0xc0 | byte >> 6);
    converted += static_cast<char>(byte >= 0x80 ? byte & 0xbf : byte);
  }
  return valid && awaited == 0 ? text : converted;
}

/// The library takes some relative paths for URLs.
std::string local_name(const Path& path) { return std::filesystem::absolute(path).string(); }

}  // namespace

/// The quantities have no dimensions. CF gives an `axis` only to a longitude, a latitude or a date,
/// and ParaView would bend the box round a globe.
Attributes axis_attributes(int axis) { return {{"long_name", {"xyz"[axis]}}, {"units", "1"}}; }

/// A time axis, which ParaView needs, must have a date for CF. UDUNITS ignores the case of "since".
/// xarray does not, and so leaves the run's own numbers as they are.
Attributes time_attributes() {
  return {{"axis", "T"},
          {"standard_name", "time"},
          {"long_name", "time"},
          {"units", "seconds SINCE 1970-01-01"},
          {"comment", "One second stands for one unit of the run's time."}};
}

bool NetcdfFile::is_parallel() { return NC_HAS_PARALLEL4 != 0; }

NetcdfFile NetcdfFile::open(const Path& path) {
  NetcdfFile file(path, false);
  file.check(nc_open(local_name(path).c_str(), NC_NOWRITE, &file.id_));
  int version = 0;
  std::size_t count = 0;
  if (nc_inq_attlen(file.id_, NC_GLOBAL, version_attribute, &count) == NC_NOERR && count == 1) {
    file.check(nc_get_att_int(file.id_, NC_GLOBAL, version_attribute, &version));
  }
  if (version > format_version) {
    refuse("{} has format version {}, and this Wraith reads up to {}; use a newer Wraith",
           path.string(), version, format_version);
  }
  return file;
}

NetcdfFile NetcdfFile::create(const Path& path, const std::string& title, const std::string& input,
                              const Communicator* ranks) {
  NetcdfFile file(path, true);
  file.is_shared_ = ranks != nullptr;
  file.reserve(32768 + 2 * length(input));
  if (!file.is_shared_) {
    file.check(nc_create(local_name(path).c_str(), NC_NETCDF4 | NC_CLOBBER, &file.id_));
  } else {
#if NC_HAS_PARALLEL4
    file.check(nc_create_par(local_name(path).c_str(), NC_NETCDF4 | NC_CLOBBER, ranks->handle(),
                             MPI_INFO_NULL, &file.id_));
#endif
  }
  file.describe(title, input);
  return file;
}

NetcdfFile NetcdfFile::create_classic(const Path& path, const std::string& title,
                                      const std::string& input) {
  NetcdfFile file(path, true);
  file.check(nc_create(local_name(path).c_str(), NC_64BIT_OFFSET | NC_CLOBBER, &file.id_));
  file.describe(title, input);
  return file;
}

void NetcdfFile::end_definitions() { check(nc_enddef(id_)); }

/// HDF5 cannot close a file after a failed write, and then crashes when the program ends. So the
/// room is checked first.
void NetcdfFile::reserve(Index bytes) { require_room(path_, reserved_ += bytes); }

void NetcdfFile::describe(const std::string& title, const std::string& input) {
  int old_mode = 0;
  check(nc_set_fill(id_, NC_NOFILL, &old_mode));
  set_attribute("Conventions", "CF-1.8");
  set_attribute("title", title);
  set_attribute("source", fmt::format("Wraith {}", version));
  set_attribute("wraith_version", version);
  check(nc_put_att_int(id_, NC_GLOBAL, version_attribute, NC_INT, 1, &format_version));
  set_attribute("input", input);
  set_attribute("history", fmt::format("written by Wraith {}", version));
}

NetcdfFile::NetcdfFile(NetcdfFile&& other) noexcept
    : path_(std::move(other.path_)),
      is_written_(other.is_written_),
      is_shared_(other.is_shared_),
      id_(std::exchange(other.id_, -1)),
      reserved_(other.reserved_) {}

NetcdfFile::~NetcdfFile() {
  // Closing a shared file is collective. One that is still open here was left by a failure, which
  // the other ranks may not have had.
  if (id_ >= 0 && !is_shared_) nc_close(id_);
}

void NetcdfFile::close() { check(nc_close(std::exchange(id_, -1))); }

void NetcdfFile::check(int status, const std::string& subject) const {
  if (status == NC_NOERR) return;
  if (is_written_) {
    fail(Status::output, "cannot write {}: {}; check the folder's permissions, space and quota",
         path_.string(), nc_strerror(status));
  }
  refuse("cannot read {}{}{}: {}", subject, subject.empty() ? "" : " in ", path_.string(),
         nc_strerror(status));
}

int NetcdfFile::variable(const std::string& name) const {
  int id = 0;
  check(nc_inq_varid(id_, name.c_str(), &id), name);
  return id;
}

void NetcdfFile::add_dimension(const std::string& name, Index size) {
  int id = 0;
  check(nc_def_dim(id_, name.c_str(), size, &id));
}

void NetcdfFile::add_variable(const std::string& name, const std::vector<std::string>& dimensions,
                              const Attributes& attributes, Precision precision) {
  Index bytes = bytes_per_real(precision);
  std::vector<int> ids(dimensions.size());
  std::vector<std::size_t> chunk(dimensions.size(), 1);
  for (Index i = 0; i < length(ids); ++i) {
    check(nc_inq_dimid(id_, dimensions[i].c_str(), &ids[i]));
    std::size_t size = 0;
    check(nc_inq_dimlen(id_, ids[i], &size));
    if (i >= 2) chunk[i] = size;
    bytes *= std::max<Index>(1, static_cast<Index>(size));
  }
  reserve(bytes + bytes / 50 + 4096);
  int id = 0;
  check(nc_def_var(id_, name.c_str(), precision == Precision::float32 ? NC_FLOAT : NC_DOUBLE,
                   static_cast<int>(ids.size()), ids.data(), &id));
  // Fields are written, and mostly read, by planes.
  int format = 0;
  check(nc_inq_format(id_, &format));
  if (ids.size() == 4 && format != NC_FORMAT_64BIT_OFFSET)
    check(nc_def_var_chunking(id_, id, NC_CHUNKED, chunk.data()));
  for (const auto& [key, text] : attributes) {
    check(nc_put_att_text(id_, id, key.c_str(), text.size(), text.c_str()));
  }
#if NC_HAS_PARALLEL4
  // Only collective writes may extend an unlimited dimension.
  if (is_shared_) check(nc_var_par_access(id_, id, NC_COLLECTIVE));
#endif
}

void NetcdfFile::add_coordinate(const std::string& name, const std::vector<double>& values,
                                const Attributes& attributes, bool unlimited) {
  add_dimension(name, unlimited ? 0 : length(values));
  add_variable(name, {name}, attributes);
  const std::size_t start = 0;
  const std::size_t count = values.size();
  check(nc_put_vara_double(id_, variable(name), &start, &count, values.data()));
}

void NetcdfFile::set_attribute(const std::string& name, const std::string& text) {
  const std::string encoded = as_utf8(text);
  check(nc_put_att_text(id_, NC_GLOBAL, name.c_str(), encoded.size(), encoded.c_str()));
}

void NetcdfFile::write(const std::string& name, const std::vector<double>& values) {
  check(nc_put_var_double(id_, variable(name), values.data()));
}

std::vector<double> NetcdfFile::read(const std::string& name) const {
  const std::vector<Index> sizes = shape(name);
  std::vector<double> values(
      std::accumulate(sizes.begin(), sizes.end(), Index{1}, std::multiplies<>()));
  check(nc_get_var_double(id_, variable(name), values.data()), name);
  return values;
}

std::vector<double> NetcdfFile::read_block(const std::string& name,
                                           const std::vector<Range>& ranges) const {
  std::vector<std::size_t> starts;
  std::vector<std::size_t> counts;
  for (const Range& range : ranges) {
    starts.push_back(range.first);
    counts.push_back(range.count);
  }
  std::vector<double> values(
      std::accumulate(counts.begin(), counts.end(), std::size_t{1}, std::multiplies<>()));
  check(nc_get_vara_double(id_, variable(name), starts.data(), counts.data(), values.data()), name);
  return values;
}

std::vector<Index> NetcdfFile::field_shape(const std::string& name) const {
  std::vector<Index> sizes = shape(name);
  if (sizes.size() == 4 && sizes[1] == 1) std::swap(sizes[1], sizes[2]);
  return sizes;
}

std::array<std::array<std::size_t, 4>, 2> NetcdfFile::plane_block(const std::string& name,
                                                                  Range planes) const {
  const std::vector<Index> sizes = shape(name);
  std::array<std::size_t, 4> starts{};
  std::array<std::size_t, 4> counts{1};
  std::copy(sizes.begin() + 1, sizes.end(), counts.begin() + 1);
  const int along = sizes.at(1) == 1 ? 2 : 1;
  starts[along] = planes.count > 0 ? planes.first : 0;
  counts[along] = planes.count;
  return {starts, counts};
}

void NetcdfFile::write_planes(const std::string& name, Range planes, const void* data) {
  const auto [starts, counts] = plane_block(name, planes);
  check(nc_put_vara(id_, variable(name), starts.data(), counts.data(), data));
}

void NetcdfFile::read_planes(const std::string& name, Range planes, void* data) const {
  const auto [starts, counts] = plane_block(name, planes);
  if (planes.count > 0)
    check(nc_get_vara(id_, variable(name), starts.data(), counts.data(), data), name);
}

std::vector<std::string> NetcdfFile::variables() const {
  int count = 0;
  check(nc_inq_nvars(id_, &count));
  std::vector<std::string> names;
  for (int id = 0; id < count; ++id) {
    std::array<char, NC_MAX_NAME + 1> name{};
    check(nc_inq_varname(id_, id, name.data()));
    names.emplace_back(name.data());
  }
  return names;
}

std::vector<Index> NetcdfFile::shape(const std::string& name) const {
  int count = 0;
  check(nc_inq_varndims(id_, variable(name), &count));
  std::vector<int> ids(count);
  check(nc_inq_vardimid(id_, variable(name), ids.data()));
  std::vector<Index> sizes;
  for (const int id : ids) {
    std::size_t size = 0;
    check(nc_inq_dimlen(id_, id, &size));
    sizes.push_back(static_cast<Index>(size));
  }
  return sizes;
}

Precision NetcdfFile::precision(const std::string& name) const {
  nc_type type = NC_NAT;
  check(nc_inq_vartype(id_, variable(name), &type));
  if (type != NC_FLOAT && type != NC_DOUBLE) {
    refuse("{} in {} is neither float nor double", name, path_.string());
  }
  return type == NC_FLOAT ? Precision::float32 : Precision::float64;
}

std::string NetcdfFile::attribute(const std::string& name) const {
  std::size_t size = 0;
  if (nc_inq_attlen(id_, NC_GLOBAL, name.c_str(), &size) != NC_NOERR) return {};
  std::string text(size, ' ');
  return nc_get_att_text(id_, NC_GLOBAL, name.c_str(), text.data()) == NC_NOERR ? text : "";
}

}  // namespace wraith
