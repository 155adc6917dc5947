#pragma once

#include <complex>
#include <functional>
#include <vector>

#include "algebra/expression.hpp"
#include "algebra/plane_plan.hpp"
#include "grid/continuation.hpp"
#include "grid/decomposition.hpp"
#include "support/communicator.hpp"
#include "sweeps/bin_rule.hpp"
#include "sweeps/point_grid.hpp"
#include "sweeps/point_rule.hpp"
#include "sweeps/profile.hpp"

namespace wraith {

using Complex = std::complex<double>;

enum class Device { cpu, cuda };

struct SpaceSettings {
  Grid grid;
  Continuation continuation;
  Precision precision = Precision::float64;
  Sharing sharing = Sharing::balanced;
  Device device = Device::cpu;
  int threads = 1;
};

/// The mean of a sum of products over some region.
struct Mean {
  enum class Region {
    volume,    ///< all physical points; their weights are equal where their distances are
    integral,  ///< the same with the weights of the basis's quadrature
    bottom,
    top,
    period,  ///< the stored modes as they stand, which needs no transform
  };

  /// Of the whole fields, of their means over planes, or of the departures from those.
  enum class Columns { all, mean, others };

  Sum<Expression> sum;
  Region region = Region::volume;
  Columns columns = Columns::all;
};

/// What a projection makes vanish at a wall.
enum class Vanishing {
  flux,   ///< the normal component of the projected field
  value,  ///< the potential
  robin,  ///< the potential's outward derivative plus kh times itself
};
using VanishingPair = std::array<Vanishing, 2>;

/// A column shown to host code, on one of `threads` workers.
struct Column {
  Index kx_index;
  Index ky_index;
  int worker;
};

/// Of the indices of a point in x, y and z.
using PointFunction = std::function<double(const std::array<Index, 3>&)>;

/// Fields on a distributed grid, and everything that can be done to them without physics. This
/// interface hides the precision and the device. Operations that transform in x and y, or that
/// return a number, are collective. Outputs may be inputs too. Expressions may be
/// nonlinear, except those of fields in mixed space.
class Space {
 public:
  /// Gets the values of each expression along one column: modes(), or the planes if mixed.
  using ColumnVisitor = std::function<void(const Column&, const std::vector<const Complex*>&)>;
  /// Is given zeros, and returns whether it wrote anything.
  using ColumnSource = std::function<bool(const Column&, Complex*)>;
  /// Gets the nx values of each operand along one row of a plane. Workers may share a plane.
  using RowVisitor =
      std::function<void(Index plane, Index row, int worker, const std::vector<const double*>&)>;

  static constexpr Index highest_power = 4;

  virtual ~Space() = default;
  Space(const Space&) = delete;
  Space& operator=(const Space&) = delete;

  const SpaceSettings& settings() const { return settings_; }
  const Grid& grid() const { return settings_.grid; }
  Precision precision() const { return settings_.precision; }
  const Communicator& communicator() const { return communicator_; }
  const Decomposition& decomposition() const { return decomposition_; }
  /// This rank's slab of real space.
  Range planes() const { return decomposition_.planes_of(communicator_.rank()); }
  /// The rank of each plane.
  std::vector<int> plane_owners() const {
    std::vector<int> owners;
    for (int rank = 0; rank < communicator_.size(); ++rank)
      owners.resize(length(owners) + decomposition_.planes_of(rank).count, rank);
    return owners;
  }
  Index column_length(Domain domain) const {
    return domain == Domain::mixed ? grid().planes() : decomposition_.modes();
  }
  /// How many are stored along an axis: the kx from 0, every ky, or the modes of a column.
  Index amplitudes(int axis) const {
    return std::array{decomposition_.strips().back().end(), grid().ny,
                      decomposition_.modes()}[axis];
  }
  RealArray make_slab() const { return {grid().nx * grid().ny * planes().count, precision()}; }
  RealArray tabulate(const PointFunction& function) const {
    RealArray slab = make_slab();
    const Index nx = grid().nx;
    const Index ny = grid().ny;
    for (Index i = 0; i < slab.size(); ++i)
      slab.set(i, function({i % nx, i / nx % ny, planes().first + i / (nx * ny)}));
    return slab;
  }
  Profile& profile() { return profile_; }

  /// A field of zeros.
  virtual Field make_field() = 0;
  /// From now on, fields and tables leave their memory to later ones. That is for work that makes
  /// some again and again, since new pages cost more than a transform.
  virtual void reuse_memory() = 0;
  void assign(const std::vector<FieldView>& targets, const std::vector<Expression>& values) {
    assign_with_powers(targets, values, {});
  }
  /// The same trip through real space also finds the mean over each plane of the powers of some
  /// expressions, from the first to `highest_power`. Gives [expression][plane, power].
  virtual std::vector<std::vector<double>> assign_with_powers(
      const std::vector<FieldView>& targets, const std::vector<Expression>& values,
      const std::vector<Expression>& powered) = 0;
  /// Multiplies half of the modes by `factor` and their opposites by its conjugate, so that the
  /// field stays real. The half is kx > 0, then kz > 0, then ky > 0.
  virtual void shift_phase(FieldView field, Complex factor) = 0;
  /// Transforms along z, continuing first on the way to spectral space.
  virtual void transform_z(FieldView source, FieldView target, Domain target_domain) = 0;
  /// On Chebyshev points: the function whose gradient a projection takes from a vector that has
  /// this divergence, and at the walls this `flux` too much.
  virtual void find_potential(const Expression& divergence, const Expression& flux,
                              VanishingPair kinds, FieldView target) = 0;

  /// `domain` is that of the fields.
  virtual void to_real(const Expression& expression, RealView target, Domain domain) = 0;
  virtual void from_real(RealView source, FieldView target, Domain domain) = 0;
  /// Keeps a real field on the planes, with all its modes, for use in pointwise terms.
  virtual Field make_point_table(RealView source) = 0;
  virtual Field make_point_table() = 0;  ///< for a trip to fill
  /// The largest magnitude of each vector on the grid.
  virtual std::vector<double> peaks(const std::vector<Vector>& vectors) = 0;

  virtual std::vector<double> means(const std::vector<Mean>& requests) = 0;
  double mean(const Sum<Expression>& sum) { return means({{sum}})[0]; }
  /// Gives [tally][bin], from spectral expressions that are transformed to `domain`.
  virtual std::vector<std::vector<double>> bin_sums(const std::vector<Tally>& tallies,
                                                    Domain domain,
                                                    const WavenumberSquares& squares) = 0;

  /// Sums the amplitudes of a spectral expression along one axis, with each row of `factors`, which
  /// has one for each of them. Gives every rank [row][later axis][earlier axis].
  virtual std::vector<Complex> sum_along(const Expression& expression, int axis,
                                         const std::vector<Complex>& factors) = 0;

  /// Puts the values on this rank's planes into `points`, whose memory is used again if it has any.
  virtual void find_points(const Expression& expression, PointValues& points) = 0;
  /// The same for values of the host's, which have no other ranks. Not collective.
  virtual PointValues keep_points(const std::vector<double>& values,
                                  const PointValues::Counts& counts) = 0;
  /// Of this rank's values alone.
  virtual std::vector<double> reduce(const PointValues& points, const PointRule& rule) = 0;

  /// Fills values[point][spline], in this space's memory, for the points of all the lists in turn.
  /// The coefficients of the splines are linear expressions. Any rank may ask for any point.
  virtual void sample_splines(const std::vector<Expression>& coefficients,
                              const std::vector<PointList>& points, double* values) = 0;

  // The memory of the back end, as a Buffer uses it. All spaces of a run can read it.

  virtual std::shared_ptr<void> allocate(Index bytes) const = 0;
  virtual void upload(void* target, const void* source, Index bytes) const = 0;
  virtual void download(void* target, const void* source, Index bytes) const = 0;

  // For host code off the fast path. Callbacks run on several threads at once.

  /// Shows spectral expressions, transformed to `domain`.
  virtual void visit_columns(const std::vector<Expression>& expressions, Domain domain,
                             const ColumnVisitor& visitor) = 0;
  /// Adds values given in `domain` to a spectral field.
  virtual void add_columns(FieldView target, Domain domain, const ColumnSource& source) = 0;
  virtual void visit_rows(const PlanePlan& plan, const RowVisitor& visitor) = 0;
  /// Adds up totals that visitors kept apart, in equal blocks, for each worker. Collective.
  void sum_over_workers(std::vector<double>& totals) const {
    const Index size = length(totals) / settings().threads;
    for (Index i = size; i < length(totals); ++i) totals[i % size] += totals[i];
    totals.resize(size);
    communicator().sum(totals);
  }

 protected:
  Space(const SpaceSettings& settings, const Communicator& communicator, Index lanes)
      : settings_(settings),
        communicator_(communicator),
        decomposition_(settings.grid, settings.precision, lanes, settings.sharing,
                       communicator.size()) {}

 private:
  SpaceSettings settings_;
  Communicator communicator_;
  Decomposition decomposition_;
  Profile profile_;
};

}  // namespace wraith
