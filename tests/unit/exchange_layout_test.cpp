#include "sweeps/exchange_layout.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace wraith {
namespace {

/// Plays one exchange on integers. Each pack carries its field, plane and pencil as a number.
class Rehearsal {
 public:
  Rehearsal(const Decomposition& split, int ranks, int group_size, ExchangeLayout::Shape shape)
      : split_(split), group_size_(group_size), fields_(shape.fields) {
    for (int rank = 0; rank < ranks; ++rank) {
      std::vector<Index> group;
      for (int other = 0; other < ranks; ++other) {
        if (other / group_size == rank / group_size) group.push_back(other);
      }
      memory_of(rank).resize(layouts_.emplace_back(split, ranks, rank, group, shape).size, -1);
    }
  }

  void write_columns(int rank) {
    const Range pencils = split_.pencils_of(rank);
    for (Index plane = 0; plane < length(layouts_[rank].columns); ++plane) {
      const auto [offset, field_stride] = layouts_[rank].columns[plane];
      for (Index i = 0; i < fields_ * pencils.count; ++i) {
        Index& pack = memory_of(rank).at(offset + i % fields_ * field_stride + i / fields_);
        ASSERT_EQ(pack, -1);
        pack = label(i % fields_, plane, pencils.first + i / fields_);
      }
    }
  }

  void send(int rank, Index round) {
    for (const ExchangeLayout::Message& sent : layouts_[rank].rounds[round].column_messages) {
      const auto& awaited = layouts_[sent.rank].rounds[round].plane_messages;
      const auto match = std::find_if(awaited.begin(), awaited.end(),
                                      [&](const auto& message) { return message.rank == rank; });
      ASSERT_NE(match, awaited.end());
      ASSERT_EQ(match->place.field_stride, sent.place.field_stride);
      std::copy_n(&memory_of(rank)[sent.place.offset], fields_ * sent.place.field_stride,
                  &memory_of(sent.rank)[match->place.offset]);
    }
  }

  /// Gives the number of pencils that it found in all of the round's planes.
  Index check_planes(int rank, Index number) {
    const ExchangeLayout::Round& round = layouts_[rank].rounds[number];
    Index found = 0;
    for (const auto& [pencils, place, stride] : round.segments) {
      for (Index plane = round.planes.first; plane < round.planes.end(); ++plane) {
        for (Index i = 0; i < fields_ * pencils.count; ++i) {
          const Index at =
              place.offset + plane * stride + i % fields_ * place.field_stride + i / fields_;
          EXPECT_EQ(memory_of(rank).at(at), label(i % fields_, split_.planes_of(rank).first + plane,
                                                  pencils.first + i / fields_));
        }
        found += pencils.count;
      }
    }
    return found;
  }

 private:
  static Index label(Index field, Index plane, Index pencil) {
    return (pencil * 100 + plane) * 10 + field;
  }
  std::vector<Index>& memory_of(int rank) { return memories_[rank / group_size_]; }

  const Decomposition& split_;
  int group_size_;
  Index fields_;
  std::vector<ExchangeLayout> layouts_;
  std::map<int, std::vector<Index>> memories_;
};

TEST(ExchangeLayout, BringsEveryPackToItsPlaneInOneRound) {
  std::mt19937 generator(5);  // NOLINT(cert-msc*)
  const auto up_to = [&](int most) { return 1 + static_cast<int>(generator() % most); };
  for (int trial = 0; trial < 100; ++trial) {
    SCOPED_TRACE(trial);
    const Grid grid{Index{2} * up_to(8), trial % 5 == 0 ? 1 : 2 * up_to(5), Index{2} * up_to(15)};
    const int ranks = up_to(9);
    const Decomposition split(grid, Precision::float64, 2, static_cast<Sharing>(trial % 3), ranks);
    const ExchangeLayout::Shape shape{up_to(3), up_to(4), up_to(3)};
    Rehearsal rehearsal(split, ranks, up_to(ranks), shape);
    for (int rank = 0; rank < ranks; ++rank) rehearsal.write_columns(rank);
    Index found = 0;
    for (Index round = 0; round < shape.rounds; ++round) {
      for (int rank = 0; rank < ranks; ++rank) rehearsal.send(rank, round);
      for (int rank = 0; rank < ranks; ++rank) found += rehearsal.check_planes(rank, round);
    }
    ASSERT_EQ(found, grid.nz * length(split.pencils()));
  }
}

}  // namespace
}  // namespace wraith
