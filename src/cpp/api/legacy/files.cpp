#include <cstring>

#include "api/legacy/context.hpp"
#include "io/raw_files.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

/// A driver's slab may reach past the physical planes, which alone are stored.
SlabLayout layout_of(const wraith_legacy_file& file) {
  const Index first = std::min(file.first_plane - 1, file.sizes[2]);
  return {legacy_world(),
          {file.sizes[0], file.sizes[1], file.sizes[2]},
          {first, std::max<Index>(0, std::min(file.last_plane, file.sizes[2]) - first)},
          file.real_bytes == 4 ? Precision::float32 : Precision::float64};
}

}  // namespace
}  // namespace wraith

using namespace wraith;  // NOLINT(google-build-using-namespace)

void wraith_legacy_read(const wraith_legacy_file* file, const char* folder, const char* name,
                        const char* label, void* values) {
  or_exit([&] {
    const SlabLayout layout = layout_of(*file);
    const Console console(layout.communicator);
    // A program may store any array this way, so its values need not look like a field.
    const ReadOptions options{file->swapped != 0 ? ByteOrder::swapped : ByteOrder::native, false,
                              false};
    const RealArray slab = *label == '\0'
                               ? read_raw(layout, Path(folder) / name, options, console)
                               : read_raw(layout, RawName{folder, name, label}, options, console);
    std::memset(values, 0, (file->last_plane - file->first_plane + 1) * layout.plane_bytes());
    std::copy_n(static_cast<const char*>(slab.data()), layout.planes.count * layout.plane_bytes(),
                static_cast<char*>(values));
  });
}

void wraith_legacy_write(const wraith_legacy_file* file, const char* folder, const char* name,
                         const char* label, const void* values) {
  or_exit([&] {
    const SlabLayout layout = layout_of(*file);
    RealArray slab = layout.make_slab();
    std::copy_n(static_cast<const char*>(values), layout.planes.count * layout.plane_bytes(),
                static_cast<char*>(slab.data()));
    if (std::strchr(label, '*') != nullptr)
      refuse("the file number has outgrown fmtext; give ext and fmtext more digits");
    FileSet set(layout.communicator, *folder == '\0' ? "." : folder, label);
    if (*label == '\0') {
      set.write(layout, Path(folder) / name, slab);
    } else {
      set.write(layout, name, slab, file->posix != 0);
    }
    set.publish();
  });
}
