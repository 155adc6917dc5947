#pragma once

// The equations for the covariances about the mean over planes and time. For two components a and
// b, each term T of the tendency adds cov(a, T_b) + cov(b, T_a). Advection, diffusion and the
// pressure are split into the parts that the field knows them by.

#include "output/statistics/sample.hpp"
#include "problem/right_sides.hpp"

namespace wraith {

/// The covariances that the budgets of a flow are made of. Their operands have names, so that the
/// means of the samples can be read without the fields.
class Budgets {
 public:
  Budgets(const Flow& flow, const RightSides& sides, const Expression& pressure);

  void add_tallies(PlaneTallies& tallies) const;
  /// `ends` has the first and the last sample, from which the change of each covariance follows.
  Results results(const NamedNumbers& means, const NamedNumbers& ends) const;
  /// Notes a sample among the `ends`.
  static void note_end(const NamedNumbers& sample, double time, NamedNumbers& ends);

 private:
  /// A component of an unknown, and the names of the terms that it has.
  struct Part {
    std::string name;
    int axis = -1;  ///< of the velocity
    double diffusivity = 0;
    std::vector<std::string> terms{};
  };

  /// The equation of one covariance.
  struct Balance {
    std::string name;
    Part a, b;
    std::vector<std::string> rows{};
  };

  Part add_part(const Flow& flow, const Unknown& unknown, const RightSide& side, Index component);
  void add_balance(const std::string& name, const Part& a, const Part& b);
  double covariance(const NamedNumbers& means, const std::string& name, Index z) const;
  Results rows_of(const Balance& balance, const NamedNumbers& means) const;
  std::vector<double> change_of(const Balance& balance, const NamedNumbers& means,
                                const NamedNumbers& ends) const;

  Index planes_;
  std::map<std::string, Expression> operands_;
  std::map<std::string, Sum<std::string>> covariances_;
  std::vector<Balance> balances_;
};

/// Adds the powers of each sampled field to a sample, as Space::assign_with_powers gives them.
void note_powers(const std::vector<std::string>& fields,
                 const std::vector<std::vector<double>>& powers, NamedNumbers& sample);
/// The budgets, with the skewness and the flatness. Empty if no sample had them.
Results budget_results(const Problem& problem, const NamedNumbers& means, const NamedNumbers& ends);

}  // namespace wraith
