#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "io/raw_files.hpp"
#include "io/shared_file.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

constexpr Index marker_bytes = 4;  // on either side of a Fortran record

Precision other_than(Precision precision) {
  return precision == Precision::single ? Precision::twice : Precision::single;
}

/// The grid of a file of unexpected size, as far as it can be told.
std::string guess_grid(const SlabLayout& layout, const Path& path, Index bytes) {
  for (const Precision precision : {layout.precision, other_than(layout.precision)}) {
    const Index values = bytes / bytes_per_real(precision);
    std::vector<std::array<Index, 3>> guesses;
    for (const Path& folder : {path.parent_path(), path.parent_path() / "..", Path(".")}) {
      if (const auto axes = read_coordinates(folder)) {
        guesses.push_back({length((*axes)[0]), length((*axes)[1]), length((*axes)[2])});
      }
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
  for (const Precision precision : {Precision::single, Precision::twice}) {
    if (bytes == x * y * z * bytes_per_real(precision)) return precision;
  }
  refuse(
      "{} has {} bytes, which {}; this run's {} x {} x {} physical points need {} bytes. "
      "Give the grid that wrote it, or move it to this grid with wraith regrid",
      path.string(), bytes, guess_grid(layout, path, bytes), x, y, z, layout.plane_bytes() * z);
}

void swap_bytes(RealArray& values) {
  const Index size = bytes_per_real(values.precision());
  char* bytes = static_cast<char*>(values.data());
  for (Index i = 0; i < values.size(); ++i) std::reverse(bytes + i * size, bytes + (i + 1) * size);
}

/// The largest magnitude on any rank; infinite if any value is not finite.
double largest(const SlabLayout& layout, const RealArray& values) {
  double found = 0;
  for (Index i = 0; i < values.size(); ++i) {
    found = std::isnan(values[i]) ? HUGE_VAL : std::max(found, std::abs(values[i]));
  }
  return layout.communicator.maximum(found);
}

void read_parts(const RawName& name, Range wanted, char* data) {
  Index start = 0;
  for (int part = 0; start < wanted.end(); ++part) {
    const Index bytes = file_bytes(name.part(part)) - 2 * marker_bytes;
    const Index first = std::max(start, wanted.first);
    const Index count = std::min(start + bytes, wanted.end()) - first;
    std::ifstream file(name.part(part), std::ios::binary);
    if (count > 0)
      file.seekg(marker_bytes + first - start).read(data + first - wanted.first, count);
    if (!file) refuse("cannot read {}", name.part(part).string());
    start += bytes;
  }
}

/// `parts` is null for a single file.
RealArray read_stored(const SlabLayout& layout, const Path& path, const RawName* parts,
                      ReadOptions options, const Console& console) {
  Precision precision = layout.precision;
  layout.communicator.together([&] {
    precision =
        stored_precision(layout, path, parts != nullptr ? stored_bytes(*parts) : file_bytes(path));
  });
  RealArray stored(layout.plane_points() * layout.planes.count, precision);
  const Index plane_bytes = layout.plane_points() * bytes_per_real(precision);
  const Range bytes{layout.planes.first * plane_bytes, layout.planes.count * plane_bytes};
  if (parts != nullptr) {
    layout.communicator.together(
        [&] { read_parts(*parts, bytes, static_cast<char*>(stored.data())); });
  } else {
    SharedFile(layout.communicator, path, SharedFile::Mode::read)
        .read(bytes.first, stored.data(), bytes.count);
  }
  if (options.swapped) swap_bytes(stored);
  if (options.checks_values) check_values(layout, stored, path);
  return in_precision(std::move(stored), layout.precision, path, console);
}

}  // namespace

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
  for (const int digits : {4, 5, 6, 3}) {
    RawName candidate{folder, name, fmt::format("{:0{}d}", number, digits)};
    if (candidate.is_stored()) return candidate;
  }
  return {folder, name, file_label(number)};
}

Index stored_bytes(const RawName& name) {
  if (is_present(name.whole()) || !is_present(name.part(0))) return file_bytes(name.whole());
  Index bytes = 0;
  for (int part = 0; is_present(name.part(part)); ++part) {
    bytes += file_bytes(name.part(part)) - 2 * marker_bytes;
  }
  return bytes;
}

void check_raw(const SlabLayout& layout, const RawName& name) {
  const bool in_parts = !is_present(name.whole()) && name.is_stored();
  stored_precision(layout, in_parts ? name.part(0) : name.whole(), stored_bytes(name));
}

void check_values(const SlabLayout& layout, const RealArray& slab, const Path& path) {
  // Swapping bytes scatters the exponents over their whole range, or makes round numbers subnormal.
  const auto is_sane = [](double size) { return size == 0 || (size > 1e-37 && size < 1e25); };
  const double size = largest(layout, slab);
  if (is_sane(size)) return;
  RealArray swapped = slab;
  swap_bytes(swapped);
  if (is_sane(largest(layout, swapped))) {
    refuse("{} seems to be byte-swapped; turn iswap in &status from 0 to 1, or back",
           path.string());
  }
  if (!std::isfinite(size)) {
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
  return coordinates;
}

}  // namespace wraith
