#include "io/stored_fields.hpp"

#include <algorithm>
#include <tuple>

#include "io/netcdf_fields.hpp"
#include "io/stored_basis.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {

StoredFields::StoredFields(SlabLayout layout, Path folder, Index number, ReadOptions options,
                           const Console& console)
    : layout_(std::move(layout)),
      folder_(std::move(folder)),
      number_(number),
      options_(options),
      console_(console) {}

StoredFields::Place StoredFields::find(const std::string& name) const {
  const Path found = layout_.communicator.from_root([&] {
    const RawName raw = find_raw(folder_, name, number_);
    for (const std::string& label : possible_labels(number_)) {
      if (!raw.is_stored() && is_present(netcdf_name(folder_, label))) return label + ".nc";
    }
    return raw.label + ".out";
  });
  return {found.stem().string(), found.extension() == ".nc"};
}

void StoredFields::check(const std::string& name) const {
  layout_.communicator.on_root([&] { refuse_cut_short(folder_, number_); });
  const Place place = find(name);
  if (place.is_netcdf) {
    SlabLayout nothing = layout_;
    nothing.planes = {};
    read_netcdf_field(nothing, netcdf_name(folder_, place.label), name);
  } else {
    layout_.communicator.on_root([&] { check_raw(layout_, {folder_, name, place.label}); });
  }
  layout_.communicator.on_root([&] { check_basis(place); });
}

void StoredFields::check_basis(const Place& place) const {
  std::optional<StoredBasis> basis;
  if (place.is_netcdf) {
    const Path path = netcdf_name(folder_, place.label);
    const NetcdfFile file = NetcdfFile::open(path);
    if (contains(file.variables(), "z")) basis = {are_chebyshev_points(file.read("z")), path};
  } else {
    basis = find_stored_basis(folder_, number_, layout_.points[z_axis]);
  }
  if (!basis || basis->is_chebyshev == layout_.is_chebyshev) return;
  refuse_other_basis(folder_, number_, basis->is_chebyshev,
                     fmt::format("as {} says{}", basis->witness.lexically_normal().string(),
                                 place.is_netcdf ? "" : " (remove it if you have replaced them)"));
}

RealArray StoredFields::read(const std::string& name) {
  check(name);
  const Place place = find(name);
  label_digits_ = length(place.label);
  if (!place.is_netcdf)
    return read_raw(layout_, RawName{folder_, name, place.label}, options_, console_);
  const Path path = netcdf_name(folder_, place.label);
  RealArray slab = read_netcdf_field(layout_, path, name);
  check_finite_values(layout_, slab, path);
  return in_precision(std::move(slab), layout_.precision, path, console_);
}

std::optional<FieldFileName> parse_field_file_name(const Path& path) {
  const std::vector<std::string> parts = split(path.filename().string(), ".");
  const bool is_netcdf = parts.size() == 3 && parts[0] == "fields" && parts[2] == "nc";
  const bool is_raw =
      (parts.size() == 3 || parts.size() == 4) && parts.back() == "out" &&
      parts[0].find("2D") == std::string::npos && !ends_with(parts[0], "_kx") &&
      !ends_with(parts[0], "_ky") &&
      !ends_with(parts[0], "_kz");  // plane spectra and planes of modes are named alike
  if (!is_netcdf && !is_raw) return std::nullopt;
  const std::string& label = parts[parts.size() - 2];
  if (label.size() > 12 || label.find_first_not_of("0123456789") != std::string::npos)
    return std::nullopt;
  return FieldFileName{parts[0], label, std::stoll(label), is_netcdf};
}

std::vector<FieldFileName> list_field_files(const Path& folder) {
  std::map<std::tuple<Index, std::string, std::string>, FieldFileName> found;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
    if (const auto file = parse_field_file_name(entry.path())) {
      found[{file->number, file->label, file->name}] = *file;
    }
  }
  std::vector<FieldFileName> files;
  files.reserve(found.size());
  for (const auto& [key, file] : found) files.push_back(file);
  return files;
}

}  // namespace wraith
