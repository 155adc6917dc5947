// The C interface, on a shear wave whose decay is known.

#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <memory>

#include "wraith.h"

namespace {

using Handle = std::unique_ptr<wraith_simulation, decltype(&wraith_destroy)>;

Handle create(const std::string& text, MPI_Comm communicator, int expected = WRAITH_SUCCESS) {
  wraith_simulation* simulation = nullptr;
  EXPECT_EQ(wraith_create_from_text(("&parameter dt=0.01 step=1 /\n" + text).c_str(),
                                    "--solver HD --nx 8 --ny 4 --nz 10 --precision double --ord 4",
                                    communicator, &simulation),
            expected)
      << wraith_message(simulation);
  return {simulation, wraith_destroy};
}

/// This rank's part of sin(2z).
std::vector<double> wave(const Handle& simulation, double amplitude) {
  std::array<int64_t, 3> points{};
  std::array<double, 3> lengths{};
  int64_t first = 0;
  int64_t planes = 0;
  wraith_grid(simulation.get(), points.data(), lengths.data());
  wraith_slab(simulation.get(), &first, &planes);
  std::vector<double> values;
  for (int64_t plane = first; plane < first + planes; ++plane) {
    const double z = lengths[2] * static_cast<double>(plane) / static_cast<double>(points[2]);
    values.insert(values.end(), points[0] * points[1], amplitude * std::sin(2 * z));
  }
  return values;
}

void set_wave(const Handle& simulation, const char* name, double amplitude) {
  const std::vector<double> values = wave(simulation, amplitude);
  ASSERT_EQ(wraith_set_field(simulation.get(), name, values.data(), values.size()), WRAITH_SUCCESS);
}

void expect_wave(const Handle& simulation, const char* name, double amplitude) {
  std::vector<double> found = wave(simulation, 0);
  ASSERT_EQ(wraith_get_field(simulation.get(), name, found.data(), found.size()), WRAITH_SUCCESS);
  EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-10), wave(simulation, amplitude)));
}

TEST(Interface, TwoSimulationsLiveSideBySide) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
  const Handle decaying = create("&velocity nu=0.1 /", MPI_COMM_WORLD);
  const Handle forced = create("&velocity nu=0.25 /", half);
  MPI_Comm_free(&half);

  set_wave(decaying, "vx", 1);
  set_wave(forced, "fy", 3);
  for (int turn = 0; turn < 5; ++turn) {
    ASSERT_EQ(wraith_step(decaying.get(), 10), WRAITH_SUCCESS);
    ASSERT_EQ(wraith_step(forced.get(), 2), WRAITH_SUCCESS);
  }
  expect_wave(decaying, "vx", std::exp(-0.2));
  expect_wave(forced, "vy", 3 * (1 - std::exp(-0.1)));
  expect_wave(forced, "fy", 3);

  double time = 0;
  double energy = 0;
  wraith_time(decaying.get(), &time);
  wraith_quantity(decaying.get(), "velocity_square", &energy);
  EXPECT_DOUBLE_EQ(time, 0.5);
  EXPECT_NEAR(energy, std::exp(-0.4) / 2, 1e-10);
}

TEST(Interface, FailuresComeBackAsAStatusAndAMessage) {
  const Handle broken = create("&velocity mu=1 /", MPI_COMM_WORLD, WRAITH_INPUT_ERROR);
  EXPECT_THAT(wraith_message(broken.get()), testing::HasSubstr("mu"));
  EXPECT_EQ(wraith_step(broken.get(), 1), WRAITH_INPUT_ERROR);

  const Handle simulation = create("&velocity nu=1e6 /", MPI_COMM_WORLD);
  double value = 0;
  EXPECT_EQ(wraith_quantity(simulation.get(), "energy", &value), WRAITH_INPUT_ERROR);
  EXPECT_THAT(wraith_message(simulation.get()), testing::HasSubstr("velocity_square"));
  EXPECT_EQ(wraith_get_field(simulation.get(), "vx", &value, 1), WRAITH_INPUT_ERROR);
  set_wave(simulation, "vx", 1);
  EXPECT_EQ(wraith_step(simulation.get(), 1000), WRAITH_DIVERGED);
}

}  // namespace
