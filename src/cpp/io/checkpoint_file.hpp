#pragma once

// The container that checkpoints are kept in; docs/output.md gives its layout. All collective.

#include <map>
#include <string>
#include <vector>

#include "io/shared_file.hpp"
#include "sweeps/redistribution.hpp"

namespace wraith {

using NamedNumbers = std::map<std::string, std::vector<double>>;
/// Each gives this rank's columns of a field, when its turn comes.
using ColumnSources = std::map<std::string, std::function<ColumnList()>>;

/// Sections whose names start so hold particles, as columns of seven values in double precision.
inline constexpr std::string_view particle_prefix = "particles";

/// Writes the file whole and flushes it. The caller gives it its real name.
void write_checkpoint_file(const Path& path, const Space& space, const ColumnSources& fields,
                           NamedNumbers numbers);

/// What a simulation can be started from.
class StoredState {
 public:
  StoredState() = default;
  StoredState(const StoredState&) = delete;
  StoredState& operator=(const StoredState&) = delete;
  virtual ~StoredState() = default;

  /// For messages.
  virtual std::string name() const = 0;
  virtual const NamedNumbers& numbers() const = 0;
  double number(const std::string& name) const { return numbers().at(name).at(0); }
  virtual bool has_field(const std::string& name) const = 0;
  /// This rank's share, which need not be the columns that it stores.
  virtual ColumnList read_field(const std::string& name) = 0;
};

/// Fails with a Damaged error on anything that a checksum or the file's size gives away.
class CheckpointReader final : public StoredState {
 public:
  static constexpr std::uint32_t format_version = 2;

  /// Tells a file that is spoilt from one that is whole but does not suit the run.
  struct Damaged {
    std::string reason;
  };

  CheckpointReader(const Path& path, const Communicator& communicator);

  const Path& path() const { return file_.path(); }
  std::string name() const override { return path().string(); }
  const NamedNumbers& numbers() const override { return numbers_; }
  bool has_field(const std::string& name) const override;
  /// Checks every field, so that a fall-back can be chosen before anything is set up.
  void verify();
  ColumnList read_field(const std::string& name) override;

 private:
  RealArray read_share(const std::string& key);

  Communicator communicator_;
  Index bytes_;
  SharedFile file_;
  NamedNumbers numbers_;
};

}  // namespace wraith
