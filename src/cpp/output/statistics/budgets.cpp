#include "output/statistics/budgets.hpp"

#include "problem/typed/terms.hpp"
#include "stepping/pruning.hpp"
#include "stepping/stage_plan.hpp"

namespace wraith {
namespace {

constexpr Index highest_power = Space::highest_power;

std::string slope_of(const std::string& name, int axis) {
  return fmt::format("d{}_{}", "xyz"[axis], name);
}
// The sums' names end in a mark, since those of the plain statistics are told by their endings.
std::string mean_key(const std::string& operand) { return "budget_mean_of_" + operand + "_"; }
std::string powers_key(const std::string& field) { return "budget_powers_of_" + field + "_"; }
std::string product_key(const std::string& covariance) { return "budget_" + covariance + "_"; }

/// A run may have switched the budgets on after its first samples, so they have their own count.
double budget_mean(const NamedNumbers& means, const std::string& key, Index index) {
  const auto found = means.find(key);
  return found == means.end() ? 0 : found->second.at(index) / means.at("budget_samples")[0];
}

bool is_zero(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == 0; });
}

}  // namespace

Budgets::Budgets(const Flow& flow, const RightSides& sides, const Expression& pressure)
    : planes_(flow.grid().planes()) {
  operands_ = {{"p", pressure}, {"dz_p", derivative(pressure, z_axis)}};
  covariances_["pressure"] = {{"p", "p"}};
  const Unknown& velocity = *flow.equations().find("v");
  std::array<Part, 3> v;
  for (int i = 0; i < 3; ++i) v[i] = add_part(flow, velocity, sides.of.at("v"), i);
  for (int i = 0; i < 3; ++i) {
    for (int j = i; j < 3; ++j)
      add_balance(fmt::format("stress_{}{}", "xyz"[i], "xyz"[j]), v[i], v[j]);
    const std::string first = slope_of(v[(i + 2) % 3].name, (i + 1) % 3);
    const std::string second = slope_of(v[(i + 1) % 3].name, (i + 2) % 3);
    covariances_[fmt::format("vorticity_{}", "xyz"[i])] = {
        {first, first}, {first, second, -2}, {second, second}};
  }
  for (const Unknown& unknown : sampled_unknowns(flow.problem)) {
    if (unknown.size() > 1) continue;
    const Part scalar = add_part(flow, unknown, sides.of.at(unknown.name), 0);
    add_balance(scalar.name + "_variance", scalar, scalar);
  }
}

Budgets::Part Budgets::add_part(const Flow& flow, const Unknown& unknown, const RightSide& side,
                                Index component) {
  const Expression& value = flow.fields.at(unknown.name)[component];
  const int axis = unknown.is_solenoidal ? static_cast<int>(component) : -1;
  Damping damping = plan_damping(flow, unknown, side);
  Part part{unknown.components[component], axis,
            damping.table ? 0 : std::exchange(damping.diffusivity, 0)};
  operands_[part.name] = value;
  for (int along = 0; along < 3; ++along)
    operands_[slope_of(part.name, along)] = derivative(value, along);
  operands_["dzz_" + part.name] = derivative(derivative(value, z_axis), z_axis);

  const auto add = [&](const std::string& name, const Expression& term) {
    find_or_add(part.terms, name);
    Expression& sum = operands_[name + "_on_" + part.name];
    sum = sum + term;
  };
  for (const NamedTerm& term : side.named_terms) {
    const Expression effect =
        term.components[component] - (axis < 0 ? Expression() : derivative(term.head, axis));
    if (!term.name.empty())
      add(term.name, dealiased(flow.grid().walled() ? filtered(effect) : effect));
  }
  // The stepper has taken a typed drag or wave among the linear terms.
  add(damping.table ? "damping" : "typed", damping_term(damping, value));
  if (side.linear.frequency) add("typed", side.linear.wave_terms[component]);
  add("force", side.is_forced && flow.forces.count(unknown.name) > 0
                   ? flow.forces.at(unknown.name)[component]
                   : Expression());
  return part;
}

void Budgets::add_balance(const std::string& name, const Part& a, const Part& b) {
  Balance& balance = balances_.emplace_back(Balance{name, a, b});
  covariances_[name] = {{a.name, b.name}};
  for (const Part* part : {&a, &b}) covariances_["flux_of_" + part->name] = {{part->name, "vz"}};
  // Adds what one of the two gains, and the same with the two exchanged.
  const auto add_row = [&](const std::string& row, const auto& half) {
    Sum<std::string> sum = half(a, b);
    if (a.name == b.name) {
      for (Product<std::string>& product : sum) product.factor *= 2;
    } else {
      sum = sum + half(b, a);
    }
    covariances_[name + "_" + row] = sum;
    balance.rows.push_back(row);
  };
  using Products = Sum<std::string>;
  for (const std::string& term : a.terms)
    add_row(term, [&](const Part& own, const Part& other) {
      return Products{{other.name, term + "_on_" + own.name}};
    });
  Products& dissipation = covariances_[name + "_dissipation"];
  for (int axis = 0; axis < 3; ++axis)
    dissipation.push_back({slope_of(a.name, axis), slope_of(b.name, axis), -2 * a.diffusivity});
  balance.rows.emplace_back("dissipation");
  add_row(a.axis < 0 ? "diffusive_transport" : "viscous_transport", [&](const Part& own,
                                                                        const Part& other) {
    return Products{{other.name, "dzz_" + own.name, own.diffusivity},
                    {slope_of(other.name, z_axis), slope_of(own.name, z_axis), own.diffusivity}};
  });
  if (a.axis < 0) return;
  add_row("pressure_strain", [&](const Part& own, const Part& other) {
    return Products{{"p", slope_of(other.name, own.axis)}};
  });
  add_row("pressure_transport", [&](const Part& own, const Part& other) {
    return own.axis == z_axis
               ? Products{{"p", slope_of(other.name, z_axis), -1}, {"dz_p", other.name, -1}}
               : Products();
  });
}

void Budgets::add_tallies(PlaneTallies& tallies) const {
  for (const auto& [name, operand] : operands_) {
    if (!operand.is_zero() && !starts_with(name, "dx_") && !starts_with(name, "dy_"))
      tallies.add_mean(mean_key(name), operand);
  }
  for (const auto& [name, products] : covariances_) {
    Sum<Expression> sum;
    for (const auto& [left, right, factor] : products) {
      if (!operands_.at(left).is_zero() && !operands_.at(right).is_zero())
        sum.push_back({operands_.at(left), operands_.at(right), factor});
    }
    if (!sum.empty()) tallies.add(product_key(name), sum);
  }
}

void Budgets::note_end(const NamedNumbers& sample, double time, NamedNumbers& ends) {
  for (const std::string end : {"first_", "last_"}) {
    if (end == "first_" && ends.count("first_time") > 0) continue;
    ends[end + "time"] = {time};
    for (const auto& [name, values] : sample) {
      if (starts_with(name, "budget_powers_") || contains({"vx_vy", "vx_vz", "vy_vz"}, name))
        ends[end + name] = values;
    }
  }
}

double Budgets::covariance(const NamedNumbers& means, const std::string& name, Index z) const {
  double value = budget_mean(means, product_key(name), z);
  for (const auto& [left, right, factor] : covariances_.at(name))
    value -=
        factor * budget_mean(means, mean_key(left), z) * budget_mean(means, mean_key(right), z);
  return value;
}

Results Budgets::rows_of(const Balance& balance, const NamedNumbers& means) const {
  const auto production = [&](Index z) {
    const auto half = [&](const Part& own, const Part& other) {
      return -covariance(means, "flux_of_" + own.name, z) *
             budget_mean(means, mean_key(slope_of(other.name, z_axis)), z);
    };
    return half(balance.a, balance.b) + half(balance.b, balance.a);
  };
  Results rows;
  for (const std::string& row : balance.rows) {
    const bool is_advection = row == "advection";
    if (is_advection) rows.push_back({"production", {}, {"z"}, tabulate(planes_, production)});
    rows.push_back(
        {is_advection ? "turbulent_transport" : row, {}, {"z"}, tabulate(planes_, [&](Index z) {
           return covariance(means, balance.name + "_" + row, z) -
                  (is_advection ? production(z) : 0);
         })});
  }
  return rows;
}

std::vector<double> Budgets::change_of(const Balance& balance, const NamedNumbers& means,
                                       const NamedNumbers& ends) const {
  const std::string& a = balance.a.name;
  const std::string& b = balance.b.name;
  const auto at = [&](const std::string& end, Index z) {
    const auto power = [&](const std::string& name, Index n) {
      return ends.at(end + powers_key(name))[z * highest_power + n - 1];
    };
    return (a == b ? power(a, 2) : ends.at(end + a + "_" + b)[z]) -
           power(a, 1) * budget_mean(means, mean_key(b), z) -
           power(b, 1) * budget_mean(means, mean_key(a), z);
  };
  const double span = ends.at("last_time")[0] - ends.at("first_time")[0];
  return tabulate(planes_, [&](Index z) { return (at("last_", z) - at("first_", z)) / span; });
}

Results Budgets::results(const NamedNumbers& means, const NamedNumbers& ends) const {
  Results results;
  // A term that the run lacks gets no row.
  const auto acts = [&](const std::string& name, const std::string& row) {
    return !contains({"coriolis", "force", "typed", "damping"}, row) ||
           std::any_of(balances_.begin(), balances_.end(), [&](const Balance& balance) {
             const auto sums = means.find(product_key(balance.name + "_" + row));
             return (balance.name == name || (name == "k" && balance.a.axis >= 0)) &&
                    sums != means.end() && !is_zero(sums->second);
           });
  };
  const auto add_rows = [&](const std::string& name, const std::string& subject,
                            const Results& rows) {
    for (const Result& row : rows) {
      if (acts(name, row.name))
        results.push_back(
            {row.name == "change" ? "change_of_" + name : name + "_" + row.name,
             row.name == "change"
                 ? "change of " + subject + " from the first sample to the last, in unit time"
                 : "term in the rate of change of " + subject,
             {"z"},
             row.values});
    }
  };
  Results energy;
  for (const Balance& balance : balances_) {
    Results rows = rows_of(balance, means);
    if (!ends.empty() && ends.at("last_time") != ends.at("first_time"))
      rows.push_back({"change", {}, {"z"}, change_of(balance, means, ends)});
    add_rows(balance.name,
             fmt::format("the covariance of {} and {}", balance.a.name, balance.b.name), rows);
    if (balance.a.axis < 0 || balance.a.axis != balance.b.axis) continue;
    for (Index i = 0; i < length(rows); ++i) {
      if (i == length(energy))
        energy.push_back({rows[i].name, {}, {}, std::vector<double>(planes_)});
      for (Index z = 0; z < planes_; ++z) energy[i].values[z] += rows[i].values[z] / 2;
    }
  }
  // The strain has no trace but for the method's error, which stays with the pressure.
  const auto strain = std::find_if(energy.begin(), energy.end(),
                                   [](const Result& row) { return row.name == "pressure_strain"; });
  for (Index z = 0; z < planes_; ++z) (strain + 1)->values[z] += strain->values[z];
  energy.erase(strain);
  add_rows("k", "the turbulent kinetic energy", energy);

  results.push_back(
      {"turbulent_energy", "k, half the variance of v", {"z"}, tabulate(planes_, [&](Index z) {
         return (covariance(means, "stress_xx", z) + covariance(means, "stress_yy", z) +
                 covariance(means, "stress_zz", z)) /
                2;
       })});
  for (const std::string name : {"pressure", "vorticity_x", "vorticity_y", "vorticity_z"})
    results.push_back({name + "_rms", "rms about the mean", {"z"}, tabulate(planes_, [&](Index z) {
                         return std::sqrt(std::max(0.0, covariance(means, name, z)));
                       })});
  return results;
}

void note_powers(const std::vector<std::string>& fields,
                 const std::vector<std::vector<double>>& powers, NamedNumbers& sample) {
  for (Index i = 0; i < length(fields); ++i) sample[powers_key(fields[i])] = powers[i];
  sample["budget_samples"] = {1};
}

Results budget_results(const Problem& problem, const NamedNumbers& means,
                       const NamedNumbers& ends) {
  if (means.count("budget_samples") == 0) return {};
  FieldStore placeholders;
  const Flow flow = placeholder_flow(problem, placeholders);
  Results results = Budgets(flow, right_sides_of(flow), {}).results(means, ends);
  for (const std::string& name : sampled_fields(problem)) {
    double scale = 0;
    for (Index z = 0; z < problem.grid.planes(); ++z)
      scale = std::max(scale, budget_mean(means, powers_key(name), z * highest_power + 1));
    const auto standardised = [&](Index order, Index z) {
      const auto power = [&](Index n) {
        return budget_mean(means, powers_key(name), z * highest_power + n - 1);
      };
      const double mean = power(1);
      const double variance = power(2) - mean * mean;
      const double moment = order == 3 ? power(3) - 3 * mean * variance - std::pow(mean, 3)
                                       : power(4) - 4 * mean * power(3) +
                                             6 * mean * mean * power(2) - 3 * std::pow(mean, 4);
      // Where nothing fluctuates, as on a wall, there is only round-off.
      const double floor =
          std::max(1e-7 * mean * mean, std::pow(round_off(problem.precision), 2) * scale);
      return variance > floor ? moment / std::pow(variance, static_cast<double>(order) / 2)
                              : std::nan("");
    };
    for (const Index order : {3, 4}) {
      const std::string word = order == 3 ? "skewness" : "flatness";
      results.push_back(
          {name + "_" + word,
           word + " of " + name,
           {"z"},
           tabulate(problem.grid.planes(), [&](Index z) { return standardised(order, z); })});
    }
  }
  return results;
}

}  // namespace wraith
