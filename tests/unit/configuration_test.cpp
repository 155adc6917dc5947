#include "compat/configuration.hpp"

#include <gmock/gmock.h>

#include "support/error.hpp"

namespace wraith {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

Configuration configure(const std::string& text, const std::string& solver = "") {
  Request request;
  request.input_text = text;
  if (!solver.empty())
    request.flags = {{"solver", solver}, {"nx", "8"}, {"ny", "4"}, {"nz", "48"}, {"cz", "25"}};
  return read_configuration(request, Communicator(MPI_COMM_WORLD));
}

std::string refusal(const std::string& text) {
  try {
    configure(text, "HD");
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

const std::string timing = "&parameter dt=1e-3 step=10 /\n";

TEST(Configuration, ReadsTheReleaseOf2020) {
  const Configuration read = configure(
      timing + "&velocity nu=1, vxtop=2 /\n&scalar kappa=1, thbot=3 /\n&boussinesq gama=2 /",
      "RAYBEN");
  EXPECT_EQ(read.build.solver_name, "BOUSS");
  EXPECT_EQ(read.equations.walls<VelocityWalls>("v")[1].velocity[0], 2);
  EXPECT_EQ(read.equations.walls<ScalarWalls>("th")[0].value, 3);
}

TEST(Configuration, ReadsTheNewerFiles) {
  const Configuration read = configure(
      "&grid nx=8 ny=4 nz=48 Cz=25 oz=5 /\n&pdes solver='HD' /\n&stepper norder=3 /\n&HD nu=.5 /\n"
      "&status dt=1e-3 step=10 mult=2 /\n&forcing forces='uniform_fv,constant_fv' /\n"
      "&uniform_fv f0=4 /");
  EXPECT_EQ(read.build.dialect, Dialect::specter);
  EXPECT_EQ(read.build.stages, 3);
  EXPECT_EQ(read.equations.viscosity(), 0.5);
  EXPECT_EQ(read.schedule.dt, 5e-4);
  EXPECT_EQ(read.schedule.last_step, 20);
  EXPECT_EQ(read.forces.at("v").at(0).amplitude, 4);
}

TEST(Configuration, FlagsOverrideTheFile) {
  EXPECT_EQ(configure(timing + "&grid nx=64 /\n&velocity nu=1 /", "HD").grid.nx, 8);
}

TEST(Configuration, SkipsGroupsThatTheSolverDoesNotUse) {
  const Configuration read =
      configure(timing + "&velocity nu=1 /\n&magfield anything=0,5 /\n&fork x=1 /", "HD");
  EXPECT_THAT(read.notices, Contains(HasSubstr("fork")).Times(1));
}

TEST(Configuration, NamesTheLineAndTheNearestKey) {
  EXPECT_THAT(refusal(timing + "&velocity nu=1\nkdown=2 /"),
              AllOf(HasSubstr(":3"), HasSubstr("kdown"), HasSubstr("kdn")));
}

TEST(Configuration, NamesEveryMissingKeyAtOnce) {
  EXPECT_THAT(refusal("&parameter step=1 /"),
              AllOf(HasSubstr("dt in &parameter"), HasSubstr("nu in &velocity")));
}

TEST(Configuration, WarnsOfAnAmplitudeWithoutAField) {
  const Configuration read =
      configure(timing + "&grid nx=8 ny=8 nz=8 /\n&pdes solver='HD' /\n&velocity nu=1 u0=1 /");
  EXPECT_THAT(read.warnings, Contains(HasSubstr("u0 = 1 has no effect")));
}

}  // namespace
}  // namespace wraith
