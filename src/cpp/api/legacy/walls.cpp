#include "api/legacy/context.hpp"
#include "compat/input.hpp"
#include "problem/state.hpp"

namespace wraith {
namespace {

VanishingPair vanishing(Context context, const int* kinds) {
  if (!context->space().grid().walled()) refuse("with Cz = 0 there are no walls to solve for");
  for (int side = 0; side < 2; ++side) {
    if (kinds[side] < 0 || kinds[side] > 2)
      refuse("a wall condition of a projection must be 0, 1 or 2");
  }
  return {static_cast<Vanishing>(kinds[0]), static_cast<Vanishing>(kinds[1])};
}

template <class Real>
void reconstruct(Context context, std::complex<Real>* mixed, int side, int derivative,
                 const double* robin) {
  const Grid& grid = context->space().grid();
  const std::vector<double> exact = wall_weights(grid.wall_order, derivative);
  const std::vector<Real> weights(exact.begin(), exact.end());
  const double power = std::pow(grid.spacing(z_axis), derivative);
  const Index wall = side * (grid.planes() - 1);
  for (Index column = 0; column < context->slab().count * grid.ny; ++column) {
    std::complex<Real>* line = mixed + column * grid.nz;
    const double own_weight = exact[0] + (robin != nullptr ? robin[column] * power : 0);
    line[wall] =
        reconstructed_value(line, wall, 1 - 2 * side, weights.data(), grid.wall_order,
                            static_cast<Real>(power) * line[wall], static_cast<Real>(own_weight));
  }
}

std::vector<std::string> kind_names(Unknown::Kind unknown) {
  switch (unknown) {
    case Unknown::Kind::velocity: return VelocityWall::kind_names();
    case Unknown::Kind::scalar: return ScalarWall::kind_names();
    case Unknown::Kind::potential: return MagneticWall::kind_names();
  }
  unknown_case();
}

/// A driver counts its stages down to 1, and that of number o has the length dt/o.
double slip_ratio(int stage, int stages) {
  return static_cast<double>(stage == stages ? 1 : stage + 1) / stage;
}

}  // namespace
}  // namespace wraith

using namespace wraith;  // NOLINT(google-build-using-namespace)

int wraith_legacy_wall_kind(int unknown, const char* name) {
  return or_exit([&] {
    const std::vector<std::string> kinds = kind_names(static_cast<Unknown::Kind>(unknown));
    return static_cast<int>(loose_setting("the kind of wall", name, "setup_bc").choice(kinds));
  });
}

void wraith_legacy_constrain(Context context, int unknown, const int* kinds, Operand field,
                             void* potential, const double* wall_velocities, int stage,
                             int stages) {
  or_exit([&] {
    const VectorView views = context->views(field);
    const FieldView mixed = context->view(potential, Domain::mixed);
    if (!context->space().grid().walled()) {
      if (field->count == 1) return;
      const Vector projected = solenoidal(vector_of(views));
      return context->space().assign({views.begin(), views.end()},
                                     {projected.begin(), projected.end()});
    }
    switch (static_cast<Unknown::Kind>(unknown)) {
      case Unknown::Kind::scalar:
        return context->engine->constrain_scalar(views[0], legacy_walls<ScalarWalls>(kinds));
      case Unknown::Kind::potential:
        return context->engine->constrain_potential(views, mixed,
                                                    legacy_walls<MagneticWalls>(kinds));
      case Unknown::Kind::velocity:
        if (stage < 1) refuse("v_imposebc_and_project needs the Runge-Kutta stage; pass it as rki");
        auto walls = legacy_walls<VelocityWalls>(kinds);
        walls[0].velocity = {wall_velocities[0], wall_velocities[1]};
        walls[1].velocity = {wall_velocities[2], wall_velocities[3]};
        context->engine->constrain_velocity(views, mixed, walls, slip_ratio(stage, stages));
    }
  });
}

void wraith_legacy_project(Context context, Operand vector, void* potential, const int* kinds) {
  or_exit([&] {
    context->engine->project(context->views(vector), context->view(potential, Domain::mixed),
                             vanishing(context, kinds));
  });
}

void wraith_legacy_solve_laplace(Context context, void* value, void* slope, const int* kinds) {
  or_exit([&] {
    context->engine->solve_laplace(context->view(value), context->view(slope),
                                   vanishing(context, kinds));
  });
}

void wraith_legacy_reconstruct(Context context, void* mixed, int side, int derivative,
                               const double* robin) {
  or_exit([&] {
    if (side < 0 || side > 1 || derivative < 1 || derivative > 2 ||
        !context->space().grid().walled()) {
      refuse(
          "a wall value is reconstructed at wall 5 (bottom) or 6 (top), from a derivative of order "
          "1 or 2");
    }
    if (context->settings.real_bytes == 4) {
      reconstruct(context, static_cast<std::complex<float>*>(mixed), side, derivative, robin);
    } else {
      reconstruct(context, static_cast<std::complex<double>*>(mixed), side, derivative, robin);
    }
  });
}

void wraith_legacy_continuation(Context context, double* matrix) {
  const Continuation& continuation = context->space().settings().continuation;
  for (Index j = 0; j < continuation.order; ++j) {
    for (Index i = 0; i < continuation.points; ++i) *matrix++ = continuation(i, j);
  }
}

void wraith_legacy_reconstruction_weights(int order, int derivative, double spacing,
                                          double* weights) {
  or_exit([&] {
    const std::vector<double> result = reconstruction_weights(order, derivative, spacing);
    std::copy(result.begin(), result.end(), weights);
  });
}
