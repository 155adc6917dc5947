#include <limits>

#include "io/fortran_format.hpp"
#include "io/raw_files.hpp"
#include "io/shared_file.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

Path marker_of(const Path& folder, const std::string& label) {
  return folder / ("incomplete." + label);
}

}  // namespace

std::string file_label(Index number, Index digits) {
  return fmt::format("{:0{}d}", number, digits);
}

std::vector<std::string> possible_labels(Index number) {
  std::vector<std::string> labels;
  for (const Index digits : {4, 5, 6, 3, 7, 8, 9, 2, 1})
    find_or_add(labels, file_label(number, digits));
  return labels;
}

Path RawName::part(int rank) const {
  return folder / fmt::format("{}.{:03d}.{}.out", name, rank, label);
}

FileSet::FileSet(Communicator communicator, Path folder, std::string label)
    : communicator_(std::move(communicator)), folder_(std::move(folder)), label_(std::move(label)) {
  communicator_.on_root([&] { make_directory(folder_); });
}

FileSet::~FileSet() {
  std::error_code ignored;
  for (const Path& path : pending_) std::filesystem::remove(partial_name(path), ignored);
}

Path FileSet::adopt(const Path& path) {
  if (communicator_.is_root()) pending_.push_back(path);
  return partial_name(path);
}

void FileSet::write(const SlabLayout& layout, const Path& path, const RealArray& slab) {
  SharedFile file(communicator_, adopt(path), SharedFile::Mode::create);
  file.write(layout.planes.first * layout.plane_bytes(), slab.data(),
             layout.planes.count * layout.plane_bytes());
  file.finish(layout.points[2] * layout.plane_bytes());
}

void FileSet::write(const SlabLayout& layout, const std::string& name, const RealArray& slab,
                    bool posix) {
  const RawName raw{folder_, name, label_};
  if (!posix) return write(layout, raw.whole(), slab);
  communicator_.together([&] {
    const Index bytes = layout.planes.count * layout.plane_bytes();
    if (bytes > std::numeric_limits<std::int32_t>::max()) {
      fail(Status::output,
           "a slab of over 2 GiB does not fit in one record of the posix layout; "
           "use more ranks, or IOLIB = mpiio");
    }
    pending_.push_back(raw.part(communicator_.rank()));
    replace_file(partial_name(pending_.back()), sequential_record(slab.bytes()));
  });
  communicator_.on_root([&] {  // an earlier run on more ranks must not leave parts of its own
    std::error_code ignored;
    for (int rank = communicator_.size(); std::filesystem::remove(raw.part(rank), ignored);) ++rank;
  });
}

void FileSet::publish() {
  const Path marker = marker_of(folder_, label_);
  const bool several = communicator_.sum(static_cast<double>(pending_.size())) > 1;
  if (several) {
    communicator_.on_root(
        [&] { replace_file(marker, "The files of this number may come from different runs.\n"); });
  }
  communicator_.together([&] {
    for (const Path& path : pending_) publish_file(partial_name(path), path);
  });
  pending_.clear();
  if (several) communicator_.on_root([&] { std::filesystem::remove(marker); });
}

void refuse_cut_short(const Path& folder, Index number) {
  for (const std::string& label : possible_labels(number)) {
    const Path marker = marker_of(folder, label);
    if (!is_present(marker)) continue;
    refuse(
        "the fields numbered {} were cut short while being written, as {} shows; go on from an "
        "earlier number, or from a checkpoint with --resume",
        number, marker.string());
  }
}

void write_coordinates(const Path& folder, const Coordinates& coordinates, bool is_planar) {
  for (int axis = 0; axis < 3; ++axis) {
    std::string text;
    for (const double value : coordinates[axis]) text += Format{23, 15, true}(value) + "\n";
    replace_file(folder / fmt::format("{}.txt", (is_planar ? "xzy" : "xyz")[axis]), text);
  }
}

}  // namespace wraith
