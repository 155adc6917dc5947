#include "compat/source_tree.hpp"

#include <gmock/gmock.h>

namespace wraith {
namespace {

TEST(SourceTree, AChecksumSeesOnlyTheCode) {
  const auto checksum = [](const std::string& text) {
    return source_checksum(Dialect::ghost, "a.f90", text);
  };
  const std::string plain = checksum("x = f(1, 'a!b')");
  EXPECT_EQ(checksum("! a note\r\n  X=F(1, & ! more\r\n & 'a!b')\r\n\r\n"), plain);
  EXPECT_NE(checksum("x = f(2, 'a!b')"), plain);
  EXPECT_NE(checksum("x = f(1, 'a!c')"), plain);
}

TEST(SourceTree, TheMakefilesConditionalsAreFollowed) {
  const Makefile makefile = parse_makefile(
      "SIZE = big\n"
      "ifeq ($(SIZE),small)\n NX = 8\n ifdef SIZE\n NY = 8\n endif\n"
      "else ifneq \"$(SIZE)\" \"huge\"\n NX = 16\nelse\n NX = 32\nendif\n"
      "ifndef NY\n NY = 4\nendif\n"
      "ifeq ($(UNSET),)\n NZ = 2\nendif\n",
      "Makefile.in");
  EXPECT_EQ(makefile.at("NX").value, "16");
  EXPECT_EQ(makefile.at("NY").value, "4");
  EXPECT_EQ(makefile.at("NZ").value, "2");
  EXPECT_THAT(unheeded_options(makefile, false), testing::IsEmpty());
}

}  // namespace
}  // namespace wraith
