#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "io/raw_files.hpp"
#include "io/raw_plausibility.hpp"
#include "io/shared_file.hpp"
#include "support/error.hpp"
#include "support/finite.hpp"

namespace wraith {
namespace {

constexpr Index marker_bytes = 4;  // on either side of a Fortran record

Precision other_than(Precision precision) {
  return precision == Precision::float32 ? Precision::float64 : Precision::float32;
}

/// Where the coordinate files of a field may lie, the nearest first.
std::vector<Path> folders_around(const Path& path) {
  const Path folder = path.has_parent_path() ? path.parent_path() : ".";
  return {folder, folder / "..", "."};
}

std::optional<std::array<Index, 3>> points_in(const Path& folder) {
  const std::optional<Coordinates> axes = read_coordinates(folder);
  if (!axes) return std::nullopt;
  return std::array{length((*axes)[0]), length((*axes)[1]), length((*axes)[2])};
}

/// Refuses a file that fits the run's grid only by chance, since the coordinates of the run that
/// wrote it are of another with as many bytes.
void check_coordinates(const SlabLayout& layout, const Path& path, Index bytes) {
  for (const Path& folder : folders_around(path)) {
    const auto points = points_in(folder);
    if (!points) continue;
    const auto [x, y, z] = *points;
    if (*points == layout.points || (4 * x * y * z != bytes && 8 * x * y * z != bytes)) return;
    refuse(
        "{} is of {} x {} x {} points, by x.txt, y.txt and z.txt in {}, and this run has {} x {} x "
        "{}. Give the grid that wrote it, or move it with wraith regrid; if those three files are "
        "of another run, remove them",
        path.string(), x, y, z, folder.lexically_normal().string(), layout.points[0],
        layout.points[1], layout.points[2]);
  }
}

/// The grid of a file of unexpected size, as far as it can be told.
std::string guess_grid(const SlabLayout& layout, const Path& path, Index bytes) {
  for (const Precision precision : {layout.precision, other_than(layout.precision)}) {
    const Index values = bytes / bytes_per_real(precision);
    std::vector<std::array<Index, 3>> guesses;
    for (const Path& folder : folders_around(path)) {
      if (const auto points = points_in(folder)) guesses.push_back(*points);
    }
    const Index side = std::llround(std::cbrt(values));
    guesses.push_back({side, side, side});
    guesses.push_back({layout.points[0], layout.points[1], values / layout.plane_points()});
    for (const auto& [x, y, z] : guesses) {
      if (bytes > 0 && x * y * z * bytes_per_real(precision) == bytes) {
        return fmt::format("fits {} x {} x {} points in {} precision", x, y, z,
                           precision_name(precision));
      }
    }
  }
  return "fits no grid that could be guessed, so it may be cut short";
}

Precision stored_precision(const SlabLayout& layout, const Path& path, Index bytes) {
  if (bytes < 0) {
    refuse("{} is missing; check idir and stat, or set stat = 0 for a fresh start", path.string());
  }
  const auto [x, y, z] = layout.points;
  for (const Precision precision : {Precision::float32, Precision::float64}) {
    if (bytes != x * y * z * bytes_per_real(precision)) continue;
    check_coordinates(layout, path, bytes);
    return precision;
  }
  refuse(
      "{} has {} bytes, which {}; this run's {} x {} x {} physical points need {} bytes. "
      "Give the grid that wrote it, or move it to this grid with wraith regrid",
      path.string(), bytes, guess_grid(layout, path, bytes), x, y, z, layout.plane_bytes() * z);
}

/// The largest magnitude on any rank; infinite if any value is not finite.
double largest(const SlabLayout& layout, const RealArray& values) {
  double found = 0;
  for (Index i = 0; i < values.size(); ++i) {
    found = is_nan(values[i]) ? HUGE_VAL : std::max(found, std::abs(values[i]));
  }
  // A program that is linked with fast math takes subnormal numbers for zero.
  if (found == 0 && values.bytes().find_first_not_of({"\0\x80", 2}) != std::string_view::npos)
    found = 1e-300;
  return layout.communicator.maximum(found);
}

void read_stretch(const Path& path, Range bytes, char* data) {
  if (!std::ifstream(path, std::ios::binary).seekg(bytes.first).read(data, bytes.count))
    refuse("cannot read {}", path.string());
}

void read_parts(const RawName& name, Range wanted, char* data) {
  Index start = 0;
  for (int part = 0; start < wanted.end(); ++part) {
    const Index bytes = file_bytes(name.part(part)) - 2 * marker_bytes;
    const Index first = std::max(start, wanted.first);
    const Index count = std::min(start + bytes, wanted.end()) - first;
    if (bytes < 0) refuse("cannot read {}", name.part(part).string());
    if (count > 0)
      read_stretch(name.part(part), {marker_bytes + first - start, count},
                   data + first - wanted.first);
    start += bytes;
  }
}

/// Swapping bytes scatters the exponents over their whole range, or makes round numbers subnormal.
bool is_sane(double size) { return size == 0 || (size > 1e-37 && size < 1e25); }

/// Brings the values into this machine's order, and says whether that took a swap.
bool put_in_order(const SlabLayout& layout, RealArray& values, ByteOrder order, const Path& path) {
  const bool expects_swap = order == ByteOrder::swapped || order == ByteOrder::likelier_swapped;
  if (expects_swap) swap_bytes(values);
  if (is_sane(largest(layout, values))) return expects_swap;
  swap_bytes(values);
  if (!is_sane(largest(layout, values))) {
    swap_bytes(values);
    return expects_swap;
  }
  if (order == ByteOrder::native || order == ByteOrder::swapped) {
    refuse("{} seems to be {}; set iswap = {} in &status", path.string(),
           expects_swap ? "in this machine's byte order, and not byte-swapped" : "byte-swapped",
           expects_swap ? 0 : 1);
  }
  return !expects_swap;
}

/// Coordinates beside the file vouch for it. Not collective.
void check_excerpt(const SlabLayout& layout, const Path& path, const RawName* parts,
                   Precision precision, bool is_swapped) {
  if (points_in(folders_around(path)[0]) == layout.points) return;
  const Range range = Excerpt::range_for(layout.points);
  Excerpt excerpt{{range.count, precision}, range.first};
  const Range bytes{range.first * bytes_per_real(precision),
                    range.count * bytes_per_real(precision)};
  char* data = static_cast<char*>(excerpt.values.data());
  parts != nullptr ? read_parts(*parts, bytes, data) : read_stretch(path, bytes, data);
  if (is_swapped) swap_bytes(excerpt.values);
  const std::string misfit = describe_misfit(excerpt, layout.points);
  if (misfit.empty()) return;
  refuse(
      "{} is no field on this run's {} x {} x {} points: its values {}. Give the grid that wrote "
      "it, or move it with wraith regrid. If this grid is right, say so with x.txt, y.txt and "
      "z.txt beside the file",
      path.string(), layout.points[0], layout.points[1], layout.points[2], misfit);
}

/// `parts` is null for a single file.
RealArray read_stored(const SlabLayout& layout, const Path& path, const RawName* parts,
                      ReadOptions options, const Console& console) {
  const Communicator& communicator = layout.communicator;
  const Precision precision = static_cast<Precision>(std::stoi(communicator.from_root([&] {
    const Index bytes = parts != nullptr ? stored_bytes(*parts) : file_bytes(path);
    return std::to_string(static_cast<int>(stored_precision(layout, path, bytes)));
  })));
  RealArray stored(0, precision);
  communicator.together([&] { stored = {layout.plane_points() * layout.planes.count, precision}; });
  const Index plane_bytes = layout.plane_points() * bytes_per_real(precision);
  const Range bytes{layout.planes.first * plane_bytes, layout.planes.count * plane_bytes};
  if (parts != nullptr) {
    communicator.together([&] { read_parts(*parts, bytes, static_cast<char*>(stored.data())); });
  } else {
    SharedFile(communicator, path, SharedFile::Mode::read)
        .read(bytes.first, stored.data(), bytes.count);
  }
  const bool is_swapped = put_in_order(layout, stored, options.order, path);
  const bool is_blown_up = options.allows_blown_up && !(largest(layout, stored) < 1e18);
  if (options.is_field && !is_blown_up)
    communicator.on_root([&] { check_excerpt(layout, path, parts, precision, is_swapped); });
  if (!options.allows_blown_up) check_finite_values(layout, stored, path);
  return in_precision(std::move(stored), layout.precision, path, console);
}

}  // namespace

void swap_bytes(RealArray& values) {
  const Index size = bytes_per_real(values.precision());
  char* bytes = static_cast<char*>(values.data());
  for (Index i = 0; i < values.size(); ++i) std::reverse(bytes + i * size, bytes + (i + 1) * size);
}

RealArray in_precision(RealArray slab, Precision precision, const Path& path,
                       const Console& console) {
  if (slab.precision() == precision) return slab;
  console.notice(fmt::format("converting {} from {} to {} precision", path.string(),
                             precision_name(slab.precision()), precision_name(precision)));
  RealArray converted(slab.size(), precision);
  for (Index i = 0; i < slab.size(); ++i) converted.set(i, slab[i]);
  return converted;
}

RawName find_raw(const Path& folder, const std::string& name, Index number) {
  for (const std::string& label : possible_labels(number)) {
    RawName candidate{folder, name, label};
    if (candidate.is_stored()) return candidate;
  }
  return {folder, name, possible_labels(number)[0]};
}

Index stored_bytes(const RawName& name) {
  if (is_present(name.whole()) || !is_present(name.part(0))) return file_bytes(name.whole());
  Index bytes = 0;
  for (int part = 0; is_present(name.part(part)); ++part) {
    bytes += file_bytes(name.part(part)) - 2 * marker_bytes;
  }
  return bytes;
}

void read_raw_bytes(const RawName& name, Range bytes, char* data) {
  is_present(name.whole()) ? read_stretch(name.whole(), bytes, data)
                           : read_parts(name, bytes, data);
}

void check_raw(const SlabLayout& layout, const RawName& name) {
  const bool in_parts = !is_present(name.whole()) && name.is_stored();
  stored_precision(layout, in_parts ? name.part(0) : name.whole(), stored_bytes(name));
}

void check_finite_values(const SlabLayout& layout, const RealArray& slab, const Path& path) {
  if (!is_finite(largest(layout, slab))) {
    refuse("{} holds values that are not finite; go on from an earlier number", path.string());
  }
}

RealArray read_raw(const SlabLayout& layout, const RawName& name, ReadOptions options,
                   const Console& console) {
  const bool in_parts = layout.communicator.any(!is_present(name.whole()) && name.is_stored());
  return read_stored(layout, in_parts ? name.part(0) : name.whole(), in_parts ? &name : nullptr,
                     options, console);
}

RealArray read_raw(const SlabLayout& layout, const Path& path, ReadOptions options,
                   const Console& console) {
  return read_stored(layout, path, nullptr, options, console);
}

std::optional<Coordinates> read_coordinates(const Path& folder) {
  Coordinates coordinates;
  for (int axis = 0; axis < 3; ++axis) {
    std::ifstream file(folder / fmt::format("{}.txt", "xyz"[axis]));
    for (double value = 0; file >> value;) coordinates[axis].push_back(value);
    if (coordinates[axis].empty()) return std::nullopt;
  }
  if (has_planar_coordinates(folder)) std::swap(coordinates[y_axis], coordinates[z_axis]);
  return coordinates;
}

bool has_planar_coordinates(const Path& folder) {
  std::ifstream file(folder / "z.txt");
  double value = 0;
  return file >> value && !(file >> value);
}

}  // namespace wraith
