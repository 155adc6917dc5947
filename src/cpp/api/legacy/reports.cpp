// The text files and spectra that drivers ask for, one at a time.

#include "api/legacy/context.hpp"
#include "compat/files/rows.hpp"
#include "compat/files/stratification.hpp"
#include "support/error.hpp"

namespace wraith {
namespace {

void append(Context context, const Rows& rows, double time) {
  append_rows(context->space().communicator(), measure(context->space(), rows),
              time_format(context->dialect()), ".", time);
}

Spectrum measured(Context context, const Spectrum& spectrum) {
  return measure(context->space(), context->bins(), {spectrum})[0];
}

}  // namespace
}  // namespace wraith

using namespace wraith;  // NOLINT(google-build-using-namespace)

void wraith_legacy_write_balance(Context context, Operand v, Operand force, double time,
                                 int helicity, int divergence) {
  or_exit([&] {
    const RowChoice choice{helicity == 1, false, divergence == 1};
    append(
        context,
        hydrodynamic_rows(context->dialect(), context->vector(v), context->vector(force), choice),
        time);
  });
}

void wraith_legacy_write_magnetic(Context context, Operand v, Operand a, double time, int helicity,
                                  int cross, int divergence, double hall) {
  or_exit([&] {
    const RowChoice choice{helicity == 1, cross >= 1, divergence == 1,
                           cross == 2 ? std::optional(hall) : std::nullopt};
    append(context,
           magnetic_rows(context->dialect(), context->vector(v), context->vector(a), choice), time);
  });
}

void wraith_legacy_write_scalars(Context context, Operand scalars, Operand sources, double time) {
  or_exit([&] {
    const Sum<Expression> pairs = context->product(scalars, sources);
    append(context,
           {scalars->count > 1 ? multiscalar_row(pairs)
                               : scalar_row(context->dialect(), pairs[0].left, pairs[0].right)},
           time);
  });
}

void wraith_legacy_write_walls(Context context, int unknown, const int* kinds, Operand field,
                               double time) {
  or_exit([&] {
    if (!context->space().grid().walled()) return;
    switch (static_cast<Unknown::Kind>(unknown)) {
      case Unknown::Kind::velocity:
        return append(context, {velocity_wall_row(context->vector(field))}, time);
      case Unknown::Kind::scalar:
        return append(context, {scalar_wall_row(context->expressions(field)[0])}, time);
      case Unknown::Kind::potential:
        return append(
            context, magnetic_wall_rows(context->vector(field), legacy_walls<MagneticWalls>(kinds)),
            time);
    }
  });
}

void wraith_legacy_write_stratified(Context context, Operand v, Operand theta, double time,
                                    double rotation, double frequency) {
  or_exit([&] {
    append(context,
           stratified_rows(stratified_profiles(
               context->space(),
               {context->vector(v), context->expressions(theta)[0], rotation, frequency})),
           time);
  });
}

void wraith_legacy_stratified_profile(Context context, Operand v, Operand theta, double rotation,
                                      double frequency, int which, double* values,
                                      const char* path) {
  or_exit([&] {
    if (which < 0 || which > 10) refuse("havgcomp knows the profiles 0 to 10, and not {}", which);
    const std::vector<double> profile = stratified_profiles(
        context->space(),
        {context->vector(v), context->expressions(theta)[0], rotation, frequency})[which];
    if (values != nullptr) std::copy(profile.begin(), profile.end(), values);
    if (path != nullptr) write_profiles(context->space(), z_axis, {profile}, path);
  });
}

void wraith_legacy_write_profiles(Context context, Operand pair, int axis, const char* path) {
  or_exit([&] {
    Space& space = context->space();
    const Grid& grid = space.grid();
    PlanePlan plan;
    const Index first = plan.value(context->expressions(pair)[0]);
    const Index second = plan.value(context->expressions(pair)[1]);
    const Index points = grid.points(axis);
    const double weight = static_cast<double>(points) / static_cast<double>(grid.points());
    std::vector<double> sums(3 * points * space.settings().threads);
    space.visit_rows(plan,
                     [&](Index plane, Index, int worker, const std::vector<const double*>& rows) {
                       for (Index x = 0; x < grid.nx; ++x) {
                         double* sum = &sums[3 * (worker * points + (axis == x_axis ? x : plane))];
                         sum[0] += rows[first][x];
                         sum[1] += rows[second][x];
                         sum[2] += rows[first][x] * rows[second][x];
                       }
                     });
    space.sum_over_workers(sums);
    std::vector<std::vector<double>> profiles(3, std::vector<double>(points));
    for (Index i = 0; i < length(sums); ++i) profiles[i % 3][i / 3] = weight * sums[i];
    write_profiles(space, axis, profiles, path);
  });
}

void wraith_legacy_write_mode_planes(Context context, Operand field, const char* stem,
                                     const char* label) {
  or_exit(
      [&] { write_mode_planes(context->space(), context->expressions(field)[0], stem, label); });
}

void wraith_legacy_write_spectra(Context context, Operand field, int binning, const char* letter,
                                 int energy, int helicity, const char* folder, const char* label) {
  or_exit([&] {
    const auto kind = static_cast<Binning>(binning);
    Spectra spectra;
    if (field->count == 1) {
      spectra.push_back(scalar_spectrum(letter, kind, context->expressions(field)[0]));
    } else {
      const Vector vector = context->vector(field);
      if (energy != 0)
        spectra.push_back(energy_spectrum(letter, kind, *letter == 'm' ? curl(vector) : vector));
      if (helicity != 0) spectra.push_back(helicity_spectrum(letter, kind, vector));
    }
    if (kind == Binning::plane)
      context->space().communicator().on_root([&] { make_directory(folder); });
    write_spectra(context->space(), context->bins(), spectra, ".", folder, label);
  });
}

void wraith_legacy_write_transfer(Context context, Operand left, Operand right, int binning,
                                  const char* letter, const char* label) {
  or_exit([&] {
    write_spectra(
        context->space(), context->bins(),
        {transfer_spectrum(letter, static_cast<Binning>(binning), context->product(left, right))},
        ".", ".", label);
  });
}

void wraith_legacy_write_spectrum(Context context, Operand left, Operand right, int binning,
                                  const char* path, int rows) {
  or_exit([&] {
    const Spectrum spectrum =
        measured(context, {"", static_cast<Binning>(binning), {{context->product(left, right)}}});
    context->space().communicator().on_root(
        [&] { replace_file(path, spectrum_text(context->bins(), spectrum, rows)); });
  });
}

void wraith_legacy_bin_sums(Context context, Operand left, Operand right, int binning, double shift,
                            int only_flat_modes, double* sums) {
  or_exit([&] {
    const Spectrum spectrum =
        measured(context, {"",
                           static_cast<Binning>(binning),
                           {{context->product(left, right), only_flat_modes != 0}},
                           shift});
    std::copy(spectrum.sums[0].begin(), spectrum.sums[0].end(), sums);
  });
}
