#include "commands/archive.hpp"

#include <cmath>

#include "compat/run_record.hpp"
#include "compat/sources.hpp"
#include "io/stored_basis.hpp"
#include "io/stored_fields.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

std::vector<Path> places_around(const Path& place) { return {place, place / ".."}; }

std::optional<Path> find_input(const Path& place, const Request& request) {
  if (!request.input.empty()) return request.input;
  if (is_present(place / record_file)) return place / record_file;
  for (const Path& folder : places_around(place)) {
    if (is_present(usual_input(folder))) return usual_input(folder);
  }
  return std::nullopt;
}

std::string input_text_of(const Path& place, const Request& request) {
  const std::optional<Path> path = find_input(place, request);
  return path ? decode_text(read_file(*path, largest_input)) : "";
}

Input input_of(const Path& place, const Request& request) {
  const std::string text = input_text_of(place, request);
  return {text.empty() ? "&status /" : text, find_input(place, request).value_or("").string()};
}

std::optional<Index> side_of_cube(const Path& folder, int dimensions) {
  for (const FieldFileName& file : list_field_files(folder)) {
    const Index bytes = stored_bytes({folder, file.name, file.label});
    for (const Index real_bytes : {4, 8}) {
      const Index side = std::llround(std::pow(bytes / real_bytes, 1.0 / dimensions));
      if (bytes > 0 && side * side * (dimensions == 3 ? side : 1) * real_bytes == bytes)
        return side;
    }
  }
  return std::nullopt;
}

}  // namespace

SlabLayout Archive::layout(const Communicator& communicator, Precision precision) const {
  return {communicator, points, share(points[2], communicator.size(), communicator.rank()),
          precision};
}

Coordinates Archive::coordinates_at(Index number) const {
  const std::optional<StoredBasis> basis = find_stored_basis(folder, number, points[z_axis]);
  const std::vector<double>& heights = coordinates[z_axis];
  if (!basis || basis->is_chebyshev == are_chebyshev_points(heights)) return coordinates;
  const Index added = basis->is_chebyshev ? 0 : 1;
  Grid grid{1, 1, points[z_axis] + added, added, 0, {1, 1, heights.back()}};
  grid.is_chebyshev = basis->is_chebyshev;
  return {coordinates[x_axis], coordinates[y_axis], coordinates_of(grid)[z_axis]};
}

ByteOrder Archive::byte_order(Index number) const {
  if (!has_swapped_files) return ByteOrder::native;
  return number <= restart ? ByteOrder::likelier_swapped : ByteOrder::likelier_native;
}

Precision Archive::precision_of(Index bytes) const {
  return bytes == 4 * points[0] * points[1] * points[2] ? Precision::float32 : Precision::float64;
}

RunFolders folders_of(const Path& place, const Request& request) {
  Input input = input_of(place, request);
  const auto folder = [&](const std::string& name) {
    return (place / trimmed(name)).lexically_normal();
  };
  if (input.mentions("run", "field_folder")) {
    return {folder(input.written("run", "field_folder")),
            folder(input.written("run", "text_folder")),
            folder(input.written("run", "particle_folder"))};
  }
  const auto first = [&](const std::vector<std::string>& names) {
    return folder(*std::find_if(names.begin(), names.end(),
                                [](const std::string& name) { return !name.empty(); }));
  };
  const Path fields = first({input.written("", "fodir"), input.written("status", "odir"), "out"});
  return {fields, first({input.written("", "todir"), "."}),
          input.written("", "podir").empty() ? fields : folder(input.written("", "podir"))};
}

Path field_folder_of(const Path& place, const Request& request) {
  if (!list_field_files(place).empty()) return place;
  return folders_of(place, request).fields;
}

bool holds_planar_fields(const Path& place, const Request& request) {
  if (const std::string dimensions = input_of(place, request).written("run", "dimensions");
      !dimensions.empty())
    return dimensions == "2";
  for (const Path& folder : places_around(place)) {
    if (is_present(folder / "z.txt")) return has_planar_coordinates(folder);
  }
  // GHOST 1 has the same input file, but never a stream function or a 2D velocity.
  std::vector<std::string> names;
  for (const FieldFileName& file : list_field_files(field_folder_of(place, request)))
    find_or_add(names, file.name);
  const std::optional<Path> input = find_input(place, request);
  return contains(names, "ps") || (input && input->filename() == "parameter.txt" &&
                                   contains(names, "vy") && !contains(names, "vz"));
}

Archive describe_archive(const Path& place, const Request& request) {
  Archive archive;
  archive.folder = field_folder_of(place, request);
  archive.input_text = input_text_of(place, request);
  Input input = input_of(place, request);
  const auto timing = [&](const char* key) {
    return (input("parameter", key) | input("status", key)).real(1);
  };
  archive.time_per_number = timing("dt") * timing("tstep");
  archive.has_swapped_files = input("status", "iswap").integer() == 1;
  archive.restart = static_cast<Index>(input("status", "stat").real());

  const Makefile makefile = read_makefile(request.makefile);
  const Sources sources(request, &input, makefile);
  Grid grid{sources.grid("nx").integer(), sources.grid("ny").integer(),
            sources.grid("nz").integer(), sources.grid("cz").integer()};
  if (sources.basis().choice({"continuation", "chebyshev"}) == 1) {
    grid = {grid.nx, grid.ny, grid.planes()};
    grid.is_chebyshev = true;
  }
  archive.is_planar = holds_planar_fields(place, request);
  if (archive.is_planar) grid = {grid.nx, 1, grid.nx};
  const bool is_given = grid.nx > 0 && grid.ny > 0 && grid.planes() > 1;
  std::optional<Coordinates> found;
  for (const Path& folder : {place, folders_of(place, request).text, place / ".."}) {
    if (!found) found = read_coordinates(folder);
  }
  if (found) archive.points = {length((*found)[0]), length((*found)[1]), length((*found)[2])};
  if (found && (!is_given || archive.points == std::array{grid.nx, grid.ny, grid.planes()})) {
    archive.coordinates = *found;
    return archive;
  }

  if (!is_given) {
    const std::optional<Index> side = side_of_cube(archive.folder, archive.is_planar ? 2 : 3);
    if (!side || input.mentions("status", "tdir")) {
      refuse(
          "cannot tell the grid of the fields in {}; give --nx, --ny, --nz and --cz, or --makefile",
          archive.folder.string());
    }
    grid = {*side, archive.is_planar ? 1 : *side, *side};
  }
  if (grid.walled() || sources.grid("cz") || sources.flag("arbsize") ||
      sources.make("arbsize").text() == "yes") {
    for (int axis = 0; axis < 3; ++axis)
      grid.box[axis] = input("boxparams", fmt::format("l{}", "xyz"[axis])).real(1);
  }
  archive.points = {grid.nx, grid.ny, grid.planes()};
  archive.coordinates = coordinates_of(grid);
  return archive;
}

}  // namespace wraith
