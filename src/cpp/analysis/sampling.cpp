// Plane means by Parseval's theorem, from columns in mixed space.

#include "analysis/statistics.hpp"

namespace wraith {
namespace {

double inner(Complex a, Complex b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// Where each sum lies in one flat array, so that a thread and a message take them all at once.
class SumLayout {
 public:
  explicit SumLayout(Index planes) : planes_(planes) {}

  Index add(const std::string& name, Index rows = 1) {
    places_[name] = {size_, rows * planes_};
    return std::exchange(size_, size_ + rows * planes_);
  }
  Index size() const { return size_; }

  NamedNumbers named(const std::vector<double>& flat) const {
    NamedNumbers numbers;
    for (const auto& [name, place] : places_) {
      numbers[name].assign(flat.begin() + place.first, flat.begin() + place.end());
    }
    return numbers;
  }

 private:
  Index planes_;
  Index size_ = 0;
  std::map<std::string, Range> places_;
};

struct FieldPlaces {
  Index mean, slope, gradient_square, by_kx, by_ky;
};

struct PairPlace {
  Index first, second, place;
};

}  // namespace

std::vector<Unknown> sampled_unknowns(const Configuration& configuration) {
  std::vector<Unknown> unknowns;
  for (const Unknown& unknown : configuration.equations.stepped()) {
    if (unknown.kind != Unknown::Kind::potential) unknowns.push_back(unknown);
  }
  return unknowns;
}

std::vector<std::string> sampled_fields(const Configuration& configuration) {
  std::vector<std::string> names;
  for (const Unknown& unknown : sampled_unknowns(configuration))
    names.insert(names.end(), unknown.components.begin(), unknown.components.end());
  return names;
}

NamedNumbers take_sample(const Configuration& configuration, Space& space, const State& state) {
  const Grid& grid = space.grid();
  const Index planes = grid.planes();
  const std::vector<std::string> names = sampled_fields(configuration);
  SumLayout layout(planes);
  std::vector<Expression> expressions;
  for (const Unknown& unknown : sampled_unknowns(configuration)) {
    for (const Field& field : state.fields.at(unknown.name))
      expressions.insert(expressions.end(), {field, derivative(field, z_axis)});
  }
  std::vector<FieldPlaces> fields;
  std::vector<PairPlace> pairs;
  for (Index i = 0; i < length(names); ++i) {
    const std::string& name = names[i];
    fields.push_back({layout.add(name), layout.add(name + "_slope"),
                      layout.add(name + "_gradient_square"),
                      layout.add(name + "_by_kx", grid.stored_kx()),
                      layout.add(name + "_by_ky", grid.ny / 2 + 1)});
    // The velocity's components go with each other, and a scalar with vz.
    for (Index j = i < 3 ? 0 : z_axis; j < std::min<Index>(i, 3); ++j)
      pairs.push_back({j, i, layout.add(names[j] + "_" + name)});
  }

  std::vector<double> totals(layout.size() * space.settings().threads);
  space.visit_columns(expressions, Domain::mixed, [&](const Column& column, const auto& values) {
    double* sums = &totals[column.worker * layout.size()];
    const double weight = column.kx_index == 0 || 2 * column.kx_index == grid.nx ? 1 : 2;
    const double kx = grid.wavenumber(x_axis, column.kx_index);
    const double ky = grid.wavenumber(y_axis, column.ky_index);
    for (Index i = 0; i < length(fields); ++i) {
      const Complex* value = values[2 * i];
      const Complex* slope = values[2 * i + 1];
      double* by_kx = sums + fields[i].by_kx + column.kx_index * planes;
      double* by_ky =
          sums + fields[i].by_ky + std::abs(signed_mode(column.ky_index, grid.ny)) * planes;
      double* gradient_square = sums + fields[i].gradient_square;
#pragma omp simd
      for (Index z = 0; z < planes; ++z) {
        const double power = weight * inner(value[z], value[z]);
        by_kx[z] += power;
        by_ky[z] += power;
        gradient_square[z] += (kx * kx + ky * ky) * power + weight * inner(slope[z], slope[z]);
      }
      for (Index z = 0; z < planes && column.kx_index == 0 && column.ky_index == 0; ++z) {
        sums[fields[i].mean + z] = value[z].real();
        sums[fields[i].slope + z] = slope[z].real();
      }
    }
    for (const PairPlace& pair : pairs) {
      const Complex* first = values[2 * pair.first];
      const Complex* second = values[2 * pair.second];
      double* products = sums + pair.place;
#pragma omp simd
      for (Index z = 0; z < planes; ++z) products[z] += weight * inner(first[z], second[z]);
    }
  });
  space.sum_over_workers(totals);
  return layout.named(totals);
}

}  // namespace wraith
