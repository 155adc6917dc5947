#include "io/shared_file.hpp"

#include <array>

#include "support/error.hpp"

namespace wraith {

SharedFile::SharedFile(Communicator communicator, Path path, Mode mode)
    : communicator_(std::move(communicator)), path_(std::move(path)), mode_(mode) {
  if (mode == Mode::create) {
    communicator_.on_root([&] {  // MPI has no mode that truncates
      std::error_code ignored;
      std::filesystem::remove(path_, ignored);
      append_to_file(path_, "");
    });
  }
  std::string name = path_.string();
#ifdef MPICH
  if (name.find(':') != std::string::npos) name = "ufs:" + name;  // else ROMIO sees a driver's name
#endif
  const int access = mode == Mode::read ? MPI_MODE_RDONLY : MPI_MODE_WRONLY | MPI_MODE_CREATE;
  communicator_.together([&] {
    MPI_File file = MPI_FILE_NULL;
    check(MPI_File_open(MPI_COMM_SELF, name.c_str(), access, MPI_INFO_NULL, &file));
    *file_ = file;
  });
}

SharedFile::~SharedFile() {
  file_.reset();
  std::error_code ignored;
  if (mode_ == Mode::create && !finished_ && communicator_.is_root()) {
    std::filesystem::remove(path_, ignored);
  }
}

void SharedFile::Closer::operator()(MPI_File* file) const {
  if (*file != MPI_FILE_NULL) MPI_File_close(file);
  delete file;
}

/// By default MPI returns errors on files, where elsewhere it aborts.
void SharedFile::check(int code) const {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int size = 0;
  MPI_Error_class(code, &code);
  if (code == MPI_ERR_NO_MEM) throw std::bad_alloc();
  MPI_Error_string(code, text.data(), &size);
  if (mode_ == Mode::read) refuse("cannot read {}: {}", path_.string(), text.data());
  fail(Status::output, "cannot write {}: {}; check the folder's permissions, space and quota",
       path_.string(), text.data());
}

template <class Transfer>
void SharedFile::in_chunks(Index bytes, const Transfer& transfer) {
  constexpr Index chunk = Index{1} << 28;  // MPI counts in int
  communicator_.together([&] {
    for (Index done = 0; done < bytes; done += chunk) {
      const auto wanted = static_cast<int>(std::min(chunk, bytes - done));
      MPI_Status status;
      check(transfer(done, wanted, &status));
      int moved = 0;
      MPI_Get_count(&status, MPI_BYTE, &moved);
      if (moved != wanted) check(MPI_ERR_IO);
    }
  });
}

void SharedFile::read(Index offset, void* data, Index bytes) {
  in_chunks(bytes, [&](Index done, int count, MPI_Status* status) {
    return MPI_File_read_at(*file_, offset + done, static_cast<char*>(data) + done, count, MPI_BYTE,
                            status);
  });
}

void SharedFile::write(Index offset, const void* data, Index bytes) {
  in_chunks(bytes, [&](Index done, int count, MPI_Status* status) {
    return MPI_File_write_at(*file_, offset + done, static_cast<const char*>(data) + done, count,
                             MPI_BYTE, status);
  });
}

void SharedFile::finish(Index bytes) {
  const int flushed = MPI_File_sync(*file_);
  const int closed = MPI_File_close(file_.get());
  communicator_.together([&] { check(flushed != MPI_SUCCESS ? flushed : closed); });
  communicator_.on_root([&] {
    if (reopened_file_bytes(path_) != bytes) check(MPI_ERR_IO);
  });
  finished_ = true;
}

}  // namespace wraith
