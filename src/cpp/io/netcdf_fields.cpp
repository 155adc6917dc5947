#include "io/netcdf_fields.hpp"

#include <exception>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

std::string long_name(const std::string& name) {
  if (starts_with(name, "mean_")) return "time mean of the " + long_name(name.substr(5));
  const Attributes scalars{{"th", "scalar"},
                           {"pr", "pressure"},
                           {"ph", "electric potential"},
                           {"rho", "density"},
                           {"ps", "stream function"},
                           {"phi_re", "real part of the wavefunction"},
                           {"phi_im", "imaginary part of the wavefunction"}};
  if (const auto found = scalars.find(name); found != scalars.end()) return found->second;
  const Attributes vectors{{"v", "velocity"},
                           {"w", "vorticity"},
                           {"s", "momentum"},
                           {"a", "vector potential"},
                           {"b", "magnetic field, without its uniform part"},
                           {"j", "Laplacian of the vector potential (minus the current)"}};
  const auto found = vectors.find(name.substr(0, 1));
  if (found == vectors.end() || name.size() != 2 || name[1] < 'x') return name;
  return fmt::format("{} component of the {}", name[1], found->second);
}

}  // namespace

NetcdfFieldWriter::NetcdfFieldWriter(SlabLayout layout, const Path& path,
                                     const FieldDescription& description)
    : layout_(std::move(layout)),
      parallel_(NetcdfFile::is_parallel() && layout_.communicator.size() > 1) {
  layout_.communicator.together([&] {
    if (!parallel_ && !layout_.communicator.is_root()) return;
    NetcdfFile& file = file_.emplace(NetcdfFile::create(
        path, "Wraith fields", description.input, parallel_ ? &layout_.communicator : nullptr));
    for (const auto& [name, text] : description.attributes) file.set_attribute(name, text);
    file.add_coordinate("time", {description.time}, time_attributes(), true);
    for (int axis = 2; axis >= 0; --axis) {
      const int stored = description.is_planar && axis != x_axis ? 3 - axis : axis;
      file.add_coordinate({"xyz"[axis]}, description.coordinates[stored], axis_attributes(axis));
    }
  });
}

void NetcdfFieldWriter::write(const std::string& name, const RealArray& slab) {
  layout_.communicator.together([&] {
    if (!file_) return;
    file_->add_variable(name, {"time", "z", "y", "x"},
                        {{"long_name", long_name(name)}, {"units", "1"}}, slab.precision());
    file_->write_planes(name, layout_.planes, slab.data());
  });
  if (!parallel_) stream(name, slab);
}

void NetcdfFieldWriter::stream(const std::string& name, const RealArray& slab) {
  const Communicator& communicator = layout_.communicator;
  const std::vector<Index> counts = communicator.gather(layout_.planes.count);
  const Index real_bytes = bytes_per_real(slab.precision());
  const Datatype row(layout_.points[0], real_bytes);
  const auto rows = static_cast<int>(layout_.points[1]);
  RealArray plane(0, slab.precision());
  communicator.on_root([&] { plane = {layout_.plane_points(), slab.precision()}; });
  communicator.together([&] {
    if (!communicator.is_root()) {
      for (Index z = 0; z < layout_.planes.count; ++z) {
        const char* plane =
            static_cast<const char*>(slab.data()) + z * layout_.plane_points() * real_bytes;
        MPI_Ssend(plane, rows, row.handle(), 0, 0, communicator.handle());
      }
      return;
    }
    std::exception_ptr failure;
    Index z = counts[0];
    for (int rank = 1; rank < communicator.size(); ++rank) {
      for (const Index end = z + counts[rank]; z < end; ++z) {
        MPI_Recv(plane.data(), rows, row.handle(), rank, 0, communicator.handle(),
                 MPI_STATUS_IGNORE);
        try {
          if (!failure) file_->write_planes(name, {z, 1}, plane.data());
        } catch (...) {  // the senders must not be left waiting
          failure = std::current_exception();
        }
      }
    }
    if (failure) std::rethrow_exception(failure);
  });
}

void NetcdfFieldWriter::close() {
  layout_.communicator.together([&] {
    if (file_) file_->close();
  });
}

RealArray read_netcdf_field(const SlabLayout& layout, const Path& path, const std::string& name) {
  RealArray slab(0, layout.precision);
  layout.communicator.together([&] {
    const NetcdfFile file = NetcdfFile::open(path);
    const std::vector<Index> shape = file.field_shape(name);
    const auto [x, y, z] = layout.points;
    if (shape.size() != 4 || shape[0] != 1) {
      refuse("{} in {} must have the dimensions (time, z, y, x), with one time", name,
             path.string());
    }
    if (shape != std::vector<Index>{1, z, y, x}) {
      refuse(
          "{} in {} has {} x {} x {} points, and this run {} x {} x {}; give the grid that wrote "
          "it, or move it with wraith convert and wraith regrid",
          name, path.string(), shape[3], shape[2], shape[1], x, y, z);
    }
    slab = {layout.plane_points() * layout.planes.count, file.precision(name)};
    file.read_planes(name, layout.planes, slab.data());
  });
  return slab;
}

}  // namespace wraith
