#include "io/namelist.hpp"

#include <gmock/gmock.h>

#include "compat/input.hpp"
#include "compat/makefile.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

using testing::HasSubstr;

/// As "group.key=value group.key=value".
std::string flattened(std::string_view bytes) {
  std::string text;
  for (const NamelistGroup& group : parse_namelist(decode_text(bytes), "file")) {
    if (!group.fault.empty()) return group.fault;
    for (const NamelistEntry& entry : group.entries) {
      if (entry.is_null) continue;
      text += (text.empty() ? "" : " ") + group.name + "." + entry.key + "=" + entry.value;
    }
  }
  return text;
}

TEST(Namelist, ReadsFilesAsPeopleWriteThem) {
  EXPECT_EQ(flattened("notes\n&Status\tSTAT=2!comment\n odir='a b', idir=\"c\"/"),
            "status.stat=2 status.odir=a b status.idir=c");
  EXPECT_EQ(flattened("$a x=1 $end\r\ntext\r\n&b y=, z=2\r\n&END\r\n"), "a.x=1 b.z=2");
  EXPECT_EQ(flattened("&a x='it''s' ! caf\xe9\n/"), "a.x=it's");
}

TEST(Namelist, ReadsListsRepeatsAndSubscripts) {
  const auto values = [](const std::string& assignment) {
    Input input("&passive " + assignment + " /", "file");
    const auto value = [&](Index i) { return input.element("passive", "kappa", i, 3).real(); };
    return std::vector{value(0), value(1), value(2)};
  };
  using testing::ElementsAre;
  EXPECT_THAT(values("kappa = 1, +2 ! why\n .5, other = 4"), ElementsAre(1, 2, 0.5));
  EXPECT_THAT(values("kappa = 2*7 3"), ElementsAre(7, 7, 3));
  EXPECT_THAT(values("kappa = 1,,3 kappa(2) = 5"), ElementsAre(1, 5, 3));
  EXPECT_THAT(values("kappa = 4"), ElementsAre(4, 4, 4));
  EXPECT_THROW(values("kappa = 1, 2"), Error);
  EXPECT_THROW(values("kappa = 4*1"), Error);
}

TEST(Namelist, DecodesByteOrderMarks) {
  EXPECT_EQ(flattened("\xef\xbb\xbf&a x=1/"), "a.x=1");
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char letter : std::string("&a x=1/")) {
    little += {letter, 0};
    big += {0, letter};
  }
  EXPECT_EQ(flattened(little), "a.x=1");
  EXPECT_EQ(flattened(big), "a.x=1");
}

TEST(Namelist, ReadsFortranNumbers) {
  for (const char* text : {"5.e-3", ".005", "5D-3", "+0.5d-02", "5-3"})
    EXPECT_EQ(parse_real(text), 5e-3) << text;
  for (const char* text : {"", ".", "1e", "1e999", "nan", "0x10", "1.2.3"})
    EXPECT_EQ(parse_real(text), std::nullopt) << text;
}

TEST(Namelist, NamesTheCauseOfCommonMistakes) {
  EXPECT_THAT(
      [] { Input("&velocity\n\nnu = 0,5\n/", "file")("velocity", "nu"); },
      testing::ThrowsMessage<Error>(testing::AllOf(HasSubstr("decimal"), HasSubstr("file:3"))));
  EXPECT_THAT(flattened("&a\nodir = ../out\n/"), HasSubstr("quote"));
  EXPECT_THAT(flattened("&a\nodir = /scratch/out\n/"), HasSubstr("quote"));
}

TEST(Makefile, ExpandsReferencesAndSkipsComments) {
  const auto variables = parse_makefile("N = 64 # size\n#NX = 1\nNX := $(N)\nNY=${NX}\n", "file");
  EXPECT_EQ(variables.at("NY").value, "64");
  EXPECT_EQ(variables.at("NX").origin, "file:3");
}

TEST(Makefile, SurvivesReferencesThatNeverEnd) {
  std::string text = "A = $(A)$(A)$(B)\nB = $(A)\nC = xx\n";
  for (int i = 0; i < 100; ++i) text += "C := $(C)$(C)\n";
  EXPECT_EQ(parse_makefile(text + "NX = 8\n", "file").at("NX").value, "8");
}

}  // namespace
}  // namespace wraith
