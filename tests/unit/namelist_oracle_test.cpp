#include <gtest/gtest.h>

#include <array>
#include <random>

#include "compat/input.hpp"
#include "support/text.hpp"

extern "C" int read_with_fortran(const char* text, int bytes, double* reals, int* whole,
                                 char* word);

namespace wraith {
namespace {

class RandomFile {
 public:
  explicit RandomFile(unsigned seed) : generator_(seed) {}

  std::string text() {
    std::string text = pick({"", "! &sample nu = 1 /\n", "notes, it's said\n", "&other nu=3 /\n"});
    text += pick({"&sample", "&SAMPLE", " $Sample"}) + pick({" ", "\n", "\t", " ! why\n"});
    for (auto entries = generator_() % 7; entries > 0; --entries) text += entry();
    return text + pick({"/", " /\n", "\n&end\n", "\n$END\n", "/ nu = 9\n"});
  }

 private:
  std::string pick(const std::vector<std::string>& choices) {
    return choices[generator_() % choices.size()];
  }

  std::string real() {
    std::string text = pick({"", "", "-", "+"});
    text += pick({"5", "5.", ".0", "0.125", "12.75", ".3", "007"});
    return text + pick({"", "", "e-3", "D-3", "E+2", "d0", "-2"});
  }

  std::string entry() {
    const auto kind = generator_() % 4;
    std::string text = kind < 2    ? pick({"nu", "NU", "dt", "Dt"})
                       : kind == 2 ? pick({"step", "STEP"})
                                   : "odir";
    text += pick({"=", " = ", "\t=\t", "= "});
    if (generator_() % 8 == 0) return text + ", ";
    text += kind < 2    ? real()
            : kind == 2 ? pick({"2", "-40", "+1001"})
                        : pick({"'../out'", "\"a b\"", "'it''s'", "\"x!y/&z\"", "'a=\"1\", b'"});
    return text + pick({",", " ", ", ", "\n", "\r\n", "!note, nu=4 /\n", " ! caf\xe9\n", ",\n\n"});
  }

  std::mt19937 generator_;
};

TEST(Namelist, AgreesWithTheFortranCompilersReader) {
  for (unsigned seed = 0; seed < 2000; ++seed) {
    const std::string text = RandomFile(seed).text();
    SCOPED_TRACE(text);
    std::array<double, 2> reals{};
    int whole = 0;
    std::string word(100, ' ');
    ASSERT_EQ(read_with_fortran(text.data(), static_cast<int>(text.size()), reals.data(), &whole,
                                word.data()),
              0);
    // The last entry of a key counts.
    std::map<std::string, Setting> input;
    for (const NamelistGroup& group : parse_namelist(decode_text(text), "file")) {
      for (const NamelistEntry& entry : group.entries) {
        if (group.name == "sample" && !entry.is_null) input[entry.key] = Setting(entry);
      }
    }
    ASSERT_EQ(input["nu"].real(-7), reals[0]);
    ASSERT_EQ(input["dt"].real(-7), reals[1]);
    ASSERT_EQ(input["step"].integer(-7), whole);
    ASSERT_EQ(input["odir"].text("unset"), trimmed(word));
  }
}

}  // namespace
}  // namespace wraith
