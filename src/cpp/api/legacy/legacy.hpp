/* The C interface under the Fortran bridge; common/bindings.f90 is its mirror image. It is not
 * public: the bridge is always compiled from the sources that came with the library.
 *
 * Arrays are upstream's, in its layout and scaling. Nothing returns a status, since old programs
 * would not look: a failure prints its message and ends all ranks with a nonzero status. */

#pragma once

#include <cstdint>

namespace wraith {
class LegacyContext;
}

// NOLINTBEGIN(modernize-avoid-c-arrays, readability-identifier-naming): these are C declarations
extern "C" {

struct wraith_legacy_settings {
  double box[3];
  double shell_width;
  std::int32_t sizes[3];
  std::int32_t continuation, wall_order;
  std::int32_t bounds[4]; /* ista, iend, ksta, kend */
  std::int32_t dialect, real_bytes, device;
  std::int32_t communicator; /* a Fortran handle */
  std::int32_t quiet;
  char tables[256];
};

/* factor times an operation on one array or three. A null array stands for zeros. */
struct wraith_legacy_operand {
  enum : std::int32_t {
    itself,
    curl,
    double_curl,
    laplacian,
    gradient,
    divergence,
    filter,
    solenoidal,
    potential /* the periodic solution of lap p = div v */
  };

  void* arrays[3];
  double factor;
  std::int32_t count;
  std::int32_t operation;
  std::int32_t component; /* from 1, to pick one of the result's; else 0 */
};

struct wraith_legacy_file {
  std::int32_t sizes[3];
  std::int32_t first_plane, last_plane; /* from 1 */
  std::int32_t real_bytes, swapped, posix;
};

using Context = wraith::LegacyContext*;
using Operand = const wraith_legacy_operand*;

/* Contexts, and what needs none. */

/* Made at the first use of these settings, which is collective. */
Context wraith_legacy_context(const wraith_legacy_settings* settings);
void wraith_legacy_release();
/* Since the last call: transforms, transposition, exchange, continuation, and their sum. */
void wraith_legacy_take_seconds(Context context, double* seconds);
void wraith_legacy_fail(const char* message);
void wraith_legacy_share(int first, int last, int parts, int part, int* low, int* high);
double wraith_legacy_uniform(std::int32_t* seed, int real_bytes);
double wraith_legacy_normal(std::int32_t* seed, int real_bytes);
void wraith_legacy_complex_normal(std::int32_t* seed, int real_bytes, double* parts);
/* With an empty label, the file is folder/name. */
void wraith_legacy_read(const wraith_legacy_file* file, const char* folder, const char* name,
                        const char* label, void* values);
void wraith_legacy_write(const wraith_legacy_file* file, const char* folder, const char* name,
                         const char* label, const void* values);

/* Transforms, none of which divides by the size, and operators. */

void wraith_legacy_forward(Context context, void* real, void* columns, int stops_mixed);
void wraith_legacy_backward(Context context, void* columns, void* real, int starts_mixed);
void wraith_legacy_transform_z(Context context, void* columns, int to_mixed);
/* target = first + second, which may be null. Both are of one component. */
void wraith_legacy_assign(Context context, void* target, Operand first, Operand second);
void wraith_legacy_cross(Context context, Operand left, Operand right, Operand target);
/* target = velocity . grad carried */
void wraith_legacy_advect(Context context, Operand velocity, Operand carried, Operand target);
/* `region` is 0 for the volume, 1 for the bottom wall and 2 for the top. */
/* `region` is 0 for the volume, 1 for the bottom and 2 for the top. */
double wraith_legacy_mean(Context context, Operand left, Operand right, int region);
double wraith_legacy_maximum(Context context, Operand vector);
void wraith_legacy_shift_phase(Context context, void* columns, double real, double imaginary);

/* Walls. `unknown` is 0 for v, 1 for theta and 2 for a, and `kinds` are the two walls'. */

int wraith_legacy_wall_kind(int unknown, const char* name);
void wraith_legacy_constrain(Context context, int unknown, const int* kinds, Operand field,
                             void* potential, const double* wall_velocities, int stage, int stages);
/* Here a kind is 0 for the flux, 1 for the value and 2 for the Robin combination. */
void wraith_legacy_project(Context context, Operand vector, void* potential, const int* kinds);
void wraith_legacy_solve_laplace(Context context, void* value, void* slope, const int* kinds);
/* The wall point holds the wanted outward derivative, plus `robin` (if given) times the value. */
void wraith_legacy_reconstruct(Context context, void* mixed, int side, int derivative,
                               const double* robin);
/* Upstream's forms: the matrix by columns, and weights that end with the derivative's. */
void wraith_legacy_continuation(Context context, double* matrix);
void wraith_legacy_reconstruction_weights(int order, int derivative, double spacing,
                                          double* weights);

/* Text files and spectra. `binning` counts as wraith::Binning does. */

void wraith_legacy_write_balance(Context context, Operand v, Operand force, double time,
                                 int helicity, int divergence);
void wraith_legacy_write_magnetic(Context context, Operand v, Operand a, double time, int helicity,
                                  int cross, int divergence, double hall);
void wraith_legacy_write_scalars(Context context, Operand scalars, Operand sources, double time);
void wraith_legacy_write_walls(Context context, int unknown, const int* kinds, Operand field,
                               double time);
void wraith_legacy_write_stratified(Context context, Operand v, Operand theta, double time,
                                    double rotation, double frequency);
/* Gives one profile in `values`, and writes it to `path`, wherever those are not null. */
void wraith_legacy_stratified_profile(Context context, Operand v, Operand theta, double rotation,
                                      double frequency, int which, double* values,
                                      const char* path);
void wraith_legacy_write_profiles(Context context, Operand pair, int axis, const char* path);
void wraith_legacy_write_mode_planes(Context context, Operand field, const char* stem,
                                     const char* label);

/* Of one array: its spectrum. Of three: those that `energy` and `helicity` ask for. */
void wraith_legacy_write_spectra(Context context, Operand field, int binning, const char* letter,
                                 int energy, int helicity, const char* folder, const char* label);
void wraith_legacy_write_transfer(Context context, Operand left, Operand right, int binning,
                                  const char* letter, const char* label);
void wraith_legacy_write_spectrum(Context context, Operand left, Operand right, int binning,
                                  const char* path, int rows);
void wraith_legacy_bin_sums(Context context, Operand left, Operand right, int binning, double shift,
                            int only_flat_modes, double* sums);
}
// NOLINTEND(modernize-avoid-c-arrays, readability-identifier-naming)
