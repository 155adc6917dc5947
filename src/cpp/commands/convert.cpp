// wraith convert: between raw field files and NetCDF, with every bit kept.

#include "commands/archive.hpp"
#include "io/netcdf_fields.hpp"
#include "io/stored_basis.hpp"
#include "io/stored_fields.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

class Converter {
 public:
  Converter(const Request& request, const ConvertOptions& options, const Communicator& communicator)
      : request_(request), options_(options), communicator_(communicator), console_(communicator) {}

  /// `files` are in the folder of fields that `place` leads to.
  void convert(const Path& place, const Path& folder,
               const std::vector<FieldFileName>& files) const {
    const bool has_raw =
        std::any_of(files.begin(), files.end(), [](const auto& file) { return !file.is_netcdf; });
    const bool to_netcdf = options_.target.empty() ? has_raw : options_.target == "netcdf";
    std::map<std::string, std::vector<std::string>> sets;
    for (const FieldFileName& file : files) {
      if (file.is_netcdf != to_netcdf) sets[file.label].push_back(file.name);
    }
    if (sets.empty()) {
      refuse("{} holds no {} to convert", folder.string(),
             to_netcdf ? "name.NNNN.out files" : "fields.NNNN.nc files");
    }
    const Path output = options_.output.empty() ? folder : options_.output;
    Archive archive;
    if (to_netcdf) communicator_.together([&] { archive = describe_archive(place, request_); });
    for (const auto& [label, names] : sets) {
      if (to_netcdf) {
        write_netcdf(archive, label, names, output);
      } else {
        write_raw(netcdf_name(folder, label), label, output);
      }
    }
  }

 private:
  bool may_write(const Path& path) const {
    if (options_.overwrites || !communicator_.any(is_present(path))) return true;
    console_.notice(
        fmt::format("keeping {}, which exists; --force would replace it", path.string()));
    return false;
  }

  void write_netcdf(const Archive& archive, const std::string& label,
                    const std::vector<std::string>& names, const Path& output) const {
    const Path path = netcdf_name(output, label);
    if (!may_write(path)) return;
    const double time = archive.time_of(std::stoll(label));
    FileSet set(communicator_, output, label);
    NetcdfFieldWriter writer(archive.layout(communicator_, Precision::float64), set.adopt(path),
                             {archive.coordinates_at(std::stoll(label)),
                              time,
                              archive.input_text,
                              {},
                              archive.is_planar});
    for (const std::string& name : names) {
      const RawName raw{archive.folder, name, label};
      const SlabLayout layout =
          archive.layout(communicator_, archive.precision_of(stored_bytes(raw)));
      writer.write(name,
                   read_raw(layout, raw, {archive.byte_order(std::stoll(label)), true}, console_));
    }
    writer.close();
    set.publish();
    console_.print(fmt::format("wrote {} with {}", path.string(), join(names)));
  }

  void write_raw(const Path& path, const std::string& label, const Path& output) const {
    std::map<std::string, std::vector<Index>> shapes;
    std::optional<double> chebyshev_time;
    communicator_.together([&] {
      const NetcdfFile file = NetcdfFile::open(path);
      for (const std::string& name : file.variables()) {
        if (file.shape(name).size() == 4) shapes[name] = file.field_shape(name);
      }
      if (contains(file.variables(), "z") && contains(file.variables(), "time") &&
          are_chebyshev_points(file.read("z")))
        chebyshev_time = file.read("time").at(0);
      if (shapes.empty())
        refuse("{} has no variable of the dimensions (time, z, y, x)", path.string());
    });
    FileSet set(communicator_, output, label);
    std::vector<std::string> written;
    for (const auto& [name, shape] : shapes) {
      if (!may_write(RawName{output, name, label}.whole())) continue;
      Archive archive;
      archive.points = {shape[3], shape[2], shape[1]};
      const RealArray slab =
          read_netcdf_field(archive.layout(communicator_, Precision::float64), path, name);
      set.write(archive.layout(communicator_, slab.precision()), name, slab, false);
      written.push_back(name);
    }
    communicator_.on_root([&] {
      OutputLog log(output);
      const auto entry = log.find("fields", std::stoll(label));
      if (chebyshev_time && !written.empty() && !(entry && entry->is_chebyshev))
        log.add("fields", std::stoll(label), *chebyshev_time, *chebyshev_time, true);
    });
    set.publish();
    if (!written.empty())
      console_.print(
          fmt::format("wrote {} numbered {} to {}", join(written), label, output.string()));
  }

  const Request& request_;
  const ConvertOptions& options_;
  const Communicator& communicator_;
  Console console_;
};

}  // namespace

void convert(const Request& request, const ConvertOptions& options,
             const Communicator& communicator) {
  if (!options.target.empty() && options.target != "netcdf" && options.target != "raw") {
    refuse("--to {}: it must be netcdf or raw", options.target);
  }
  struct Job {
    Path folder;
    std::vector<FieldFileName> files;
  };
  std::map<Path, Job> jobs;  // by the place that tells of their grid
  communicator.together([&] {
    for (const Path& path : options.paths.empty() ? std::vector<Path>{"."} : options.paths) {
      if (!is_present(path)) refuse("{} does not exist", path.string());
      if (std::filesystem::is_directory(path)) {
        const Path folder = field_folder_of(path, request);
        jobs[path] = {folder, list_field_files(folder)};
        continue;
      }
      const std::optional<FieldFileName> file = parse_field_file_name(path);
      if (!file) refuse("{} is named neither name.NNNN.out nor fields.NNNN.nc", path.string());
      const Path folder = path.has_parent_path() ? path.parent_path() : ".";
      Job& job = jobs.emplace(folder, Job{folder, {}}).first->second;
      const auto is_same = [&](const auto& other) {
        return other.name == file->name && other.label == file->label;
      };
      if (std::none_of(job.files.begin(), job.files.end(), is_same)) job.files.push_back(*file);
    }
  });
  for (const auto& [place, job] : jobs)
    Converter(request, options, communicator).convert(place, job.folder, job.files);
}

}  // namespace wraith
