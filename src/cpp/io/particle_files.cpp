#include "io/particle_files.hpp"

#include <fstream>
#include <numeric>

#include "algebra/field.hpp"
#include "io/fortran_format.hpp"
#include "io/namelist.hpp"
#include "io/shared_file.hpp"
#include "support/error.hpp"
#include "support/finite.hpp"
#include "support/text.hpp"

namespace wraith {
namespace {

using Parcels = std::vector<std::vector<double>>;

Range own_share(const Communicator& communicator, Index count) {
  return share(count, communicator.size(), communicator.rank());
}

/// The numbers of a text file, line by line.
class NumberLines {
 public:
  explicit NumberLines(const Path& path) : path_(path), file_(path) {
    if (!file_)
      refuse(
          "cannot read the particles in {}; check lgseedfile, or idir and stat, or seed them at "
          "random with ilginittype = 0",
          path.string());
  }

  /// Those of the next line that has any; none at the end.
  std::vector<double> next() {
    std::vector<double> numbers;
    for (std::string line; numbers.empty() && std::getline(file_, line);) {
      if (++line_ == 1 && starts_with(line, "\xEF\xBB\xBF")) line.erase(0, 3);
      for (const std::string& word : split(line, " \t,\r")) {
        const std::optional<double> number = parse_real(word);
        if (!number || !is_finite(*number))
          complain(
              fmt::format("\"{}\" is not a finite number; mend or remove it", word.substr(0, 40)));
        numbers.push_back(*number);
      }
    }
    return numbers;
  }

  [[noreturn]] void complain(const std::string& reason) const {
    refuse("{}:{}: {}", path_.string(), line_, reason);
  }

 private:
  Path path_;
  std::ifstream file_;
  Index line_ = 0;
};

}  // namespace

ParticleTable ParticleTable::gather(const Communicator& communicator, Index count, Index width,
                                    const std::vector<double>& rows) {
  std::vector<double> ends(communicator.size());
  for (int rank = 0; rank < communicator.size(); ++rank)
    ends[rank] = static_cast<double>(share(count, communicator.size(), rank).end());
  Parcels parcels(communicator.size());
  for (auto row = rows.begin(); row != rows.end(); row += width + 1) {
    std::vector<double>& parcel =
        parcels.at(std::upper_bound(ends.begin(), ends.end(), *row) - ends.begin());
    parcel.insert(parcel.end(), row, row + width + 1);
  }
  const Range own = own_share(communicator, count);
  ParticleTable table{count, width, std::vector<double>(own.count * width)};
  for (const std::vector<double>& parcel : communicator.exchange(std::move(parcels), width + 1)) {
    for (auto row = parcel.begin(); row != parcel.end(); row += width + 1)
      std::copy_n(row + 1, width, &table.values[(static_cast<Index>(*row) - own.first) * width]);
  }
  return table;
}

ParticleTable ParticleTable::columns(Range range) const {
  ParticleTable part{count, range.count, {}};
  for (auto row = values.begin(); row != values.end(); row += width)
    part.values.insert(part.values.end(), row + range.first, row + range.end());
  return part;
}

ParticleTable read_particle_text(const Communicator& communicator, const Path& path, Index count,
                                 const RowCheck& check) {
  std::optional<NumberLines> lines;
  communicator.on_root([&] {
    const std::vector<double> first = lines.emplace(path).next();
    if (first.empty() || first[0] != static_cast<double>(count))
      lines->complain(fmt::format(
          "the file must start with the count of particles, and maxparts is {}; make the two agree",
          count));
    if (length(first) > 1 || length(lines->next()) != 1)
      lines->complain("the count and the time must each have a line of their own");
  });
  // The root reads one rank's share at a time.
  ParticleTable table{count, 3, {}};
  for (int rank = 0; rank < communicator.size(); ++rank) {
    Parcels parcels(communicator.size());
    communicator.on_root([&] {
      const Range range = share(count, communicator.size(), rank);
      for (Index n = range.first; n < range.end(); ++n) {
        const std::vector<double> row = lines->next();
        if (row.empty())
          lines->complain(fmt::format(
              "the file ends after {} of its {} particles; add the rest, or lower both counts", n,
              count));
        if (length(row) != 3) lines->complain("a particle needs x, y and z on one line");
        if (const std::string reason = check(row.data()); !reason.empty()) lines->complain(reason);
        parcels[rank].insert(parcels[rank].end(), row.begin(), row.end());
      }
      if (rank + 1 == communicator.size() && !lines->next().empty())
        lines->complain(fmt::format(
            "the file goes on after its {} particles; remove the rest, or raise both counts",
            count));
    });
    parcels = communicator.exchange(std::move(parcels), 3);
    if (rank == communicator.rank()) table.values = std::move(parcels[0]);
  }
  return table;
}

ParticleTable read_particle_reals(const Communicator& communicator, const Path& path, Index count,
                                  const RowCheck& check) {
  const Index bytes = communicator.gather(file_bytes(path))[0];
  const Index reals = 2 + 3 * count;
  if (bytes < 0)
    refuse("{} is missing; check idir, stat and lgmult, or make new particles with injtp = 1",
           path.string());
  if (bytes != 4 * reals && bytes != 8 * reals)
    refuse("{} has {} bytes, which is not the size for {} particles; check maxparts", path.string(),
           bytes, count);
  const Range own = own_share(communicator, count);
  RealArray stored(3 * own.count, bytes == 4 * reals ? Precision::float32 : Precision::float64);
  SharedFile(communicator, path, SharedFile::Mode::read)
      .read((2 + 3 * own.first) * (bytes / reals), stored.data(), length(stored.bytes()));
  ParticleTable table{count, 3, std::vector<double>(stored.size())};
  for (Index i = 0; i < stored.size(); ++i) table.values[i] = stored[i];
  communicator.together([&] {
    for (Index n = 0; n < own.count; ++n) {
      const double* row = &table.values[3 * n];
      const std::string reason = is_finite(row[0] + row[1] + row[2])
                                     ? check(row)
                                     : "a value is not finite; restart from an earlier set";
      if (!reason.empty()) refuse("{}, particle {}: {}", path.string(), own.first + n + 1, reason);
    }
  });
  return table;
}

std::optional<double> particle_file_time(const Path& path, Index count) {
  std::ifstream file(path, std::ios::binary);
  if (path.extension() == ".txt") {
    std::string word;
    return file >> word >> word ? parse_real(word) : std::nullopt;
  }
  RealArray head(2,
                 file_bytes(path) == 4 * (2 + 3 * count) ? Precision::float32 : Precision::float64);
  if (!file.read(static_cast<char*>(head.data()), length(head.bytes()))) return std::nullopt;
  return head[1];
}

void write_particle_file(const Communicator& communicator, const Path& path,
                         const ParticleTable& table, double time,
                         std::optional<Precision> precision) {
  constexpr Format format{23, 15};
  std::string head;
  std::string body;
  if (precision) {
    head = RealArray({static_cast<double>(table.count), time}, *precision).bytes();
    body = RealArray(table.values, *precision).bytes();
  } else {
    head = fmt::format("{:12}\n{}\n", table.count, Format{25, 16, true}(time));
    for (Index i = 0; i < length(table.values); ++i)
      body += format(table.values[i]) + ((i + 1) % table.width == 0 ? '\n' : ' ');
  }
  const Index row_bytes = table.width * (precision ? bytes_per_real(*precision) : format.width + 1);
  SharedFile file(communicator, path, SharedFile::Mode::create);
  file.write(0, head.data(), communicator.is_root() ? length(head) : 0);
  file.write(length(head) + own_share(communicator, table.count).first * row_bytes, body.data(),
             length(body));
  file.finish(length(head) + table.count * row_bytes);
}

}  // namespace wraith
