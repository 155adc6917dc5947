// Whatever a caller does, it must not be able to tell whether the run is pruned.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "support/text.hpp"
#include "wraith.h"

namespace {

/// The same simulation twice: pruned, and whole.
class Twins {
 public:
  Twins(const std::string& input, const std::string& options, double tolerance)
      : tolerance_(tolerance) {
    for (int i = 0; i < 2; ++i) {
      const std::string text = input + (i == 0 ? "" : "&wraith prune = .false. /");
      EXPECT_EQ(wraith_create_from_text(text.c_str(), options.c_str(), MPI_COMM_WORLD, &twins_[i]),
                0)
          << wraith_message(twins_[i]);
    }
    std::array<double, 3> lengths{};
    wraith_grid(twins_[0], points_.data(), lengths.data());
    wraith_slab(twins_[0], &first_plane_, &planes_);
  }
  ~Twins() { std::for_each(twins_.begin(), twins_.end(), wraith_destroy); }
  Twins(const Twins&) = delete;
  Twins& operator=(const Twins&) = delete;

  void step(int64_t steps) {
    for (wraith_simulation* twin : twins_) ASSERT_EQ(wraith_step(twin, steps), 0);
  }

  /// White noise, which has energy in every mode, and must come back as it was given.
  void set(const std::string& name, double amplitude, std::mt19937& random) {
    std::vector<double> all(points_[0] * points_[1] * points_[2]);
    for (double& value : all) value = std::normal_distribution(0.0, amplitude)(random);
    const auto first = all.begin() + first_plane_ * points_[0] * points_[1];
    const std::vector<double> own(first, first + count());
    for (wraith_simulation* twin : twins_) {
      ASSERT_EQ(wraith_set_field(twin, name.c_str(), own.data(), count()), 0);
      EXPECT_THAT(get(twin, name),
                  testing::Pointwise(testing::DoubleNear(amplitude * tolerance_), own));
    }
  }

  void compare(const std::string& name) {
    EXPECT_THAT(get(twins_[0], name),
                testing::Pointwise(testing::DoubleNear(tolerance_), get(twins_[1], name)))
        << name;
  }

 private:
  int64_t count() const { return points_[0] * points_[1] * planes_; }

  std::vector<double> get(wraith_simulation* twin, const std::string& name) const {
    std::vector<double> values(count());
    EXPECT_EQ(wraith_get_field(twin, name.c_str(), values.data(), count()), 0)
        << wraith_message(twin);
    return values;
  }

  double tolerance_;
  std::array<wraith_simulation*, 2> twins_{};
  std::array<int64_t, 3> points_{};
  int64_t first_plane_ = 0;
  int64_t planes_ = 0;
};

TEST(Pruning, NoSequenceOfCallsCanTell) {
  const std::vector<std::string> names =
      wraith::split("vx vy vz th ax ay az fx fy fz fs mx my mz", " ");
  std::mt19937 random(12);
  const auto pick = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 24; ++trial) {
    const bool is_single = trial % 4 == 3;
    const std::array sizes{6 + 2 * pick(9), 6 + 2 * pick(9), 6 + 2 * pick(9)};
    const std::string options =
        fmt::format("--solver ROTBOUMHDB --nx {} --ny {} --nz {} --ord {} --precision {}", sizes[0],
                    sizes[1], sizes[2], 1 + pick(3), is_single ? "single" : "double");
    SCOPED_TRACE(options);
    Twins twins(fmt::format("&parameter dt=0.01 step=1 rand={} cort=0.031 seed=5 /", trial % 3) +
                    "&velocity nu=0.01 f0=1 kdn=1 kup=2 / &scalar kappa=0.01 / &magfield mu=0.01 /"
                    "&boussinesq bvfreq=1 / &rotation omegaz=1 / &forcing forces='random_fv' /",
                options, is_single ? 3e-5 : 1e-13);
    for (int turn = 0; turn < 6; ++turn) {
      twins.set(names[pick(14)], turn % 3 == 2 ? 1e-25 : 0.2, random);
      twins.set(names[7 + pick(7)], 0.2, random);
      twins.step(turn == 3 ? 11 : pick(3));
    }
    for (const std::string& name : names) twins.compare(name);
    if (trial % 3 == 2) twins.compare("fxold");
  }
}

}  // namespace
