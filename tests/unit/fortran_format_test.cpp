#include "io/fortran_format.hpp"

#include <gtest/gtest.h>

namespace wraith {
namespace {

TEST(FortranFormat, WritesTheEDescriptor) {
  const Format plain{13, 6, false};
  EXPECT_EQ(plain(0), " 0.000000E+00");
  EXPECT_EQ(plain(-12.5), "-0.125000E+02");
  EXPECT_EQ(plain(0.99999999), " 0.100000E+01");
  EXPECT_EQ(plain(1.2e-101), " 0.120000-100");
}

TEST(FortranFormat, WritesTheScaledDescriptor) {
  const Format scaled{13, 6, true};
  EXPECT_EQ(scaled(12.5), " 1.250000E+01");
  EXPECT_EQ(scaled(-3e-120), "-3.000000-120");
}

}  // namespace
}  // namespace wraith
