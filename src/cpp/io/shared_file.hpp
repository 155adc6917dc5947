#pragma once

#include <mpi.h>

#include "support/communicator.hpp"
#include "support/files.hpp"

namespace wraith {

/// A file that all ranks read or write at once through MPI-IO. Every call is collective, and fails
/// on all ranks if it fails on any. Each rank opens the file on its own, because closing a common
/// handle is collective, and a rank that fails alone would wait for ever in the destructor.
class SharedFile {
 public:
  enum class Mode { read, create };

  SharedFile(Communicator communicator, Path path, Mode mode);
  ~SharedFile();
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  const Path& path() const { return path_; }
  void read(Index offset, void* data, Index bytes);
  void write(Index offset, const void* data, Index bytes);

  /// Flushes and closes a created file, and checks its size. Without this it is removed.
  void finish(Index bytes);

 private:
  struct Closer {
    void operator()(MPI_File* file) const;
  };

  void check(int code) const;
  template <class Transfer>
  void in_chunks(Index bytes, const Transfer& transfer);

  Communicator communicator_;
  Path path_;
  Mode mode_;
  std::unique_ptr<MPI_File, Closer> file_{new MPI_File(MPI_FILE_NULL)};
  bool finished_ = false;
};

/// The name under which a file is written until it is whole.
inline Path partial_name(const Path& path) { return path.string() + ".partial"; }

}  // namespace wraith
