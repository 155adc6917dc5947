/* Wraith's C interface: the engine of `wraith run`, called step by step.
 *
 *     wraith_simulation* simulation;
 *     if (wraith_create_from_file("parameter.inp", "--solver HD", MPI_COMM_WORLD, &simulation) ||
 *         wraith_step(simulation, 100)) {
 *       fprintf(stderr, "%s\n", wraith_message(simulation));
 *     }
 *     wraith_destroy(simulation);
 *
 * The caller initialises MPI, with MPI_THREAD_FUNNELED or more, and calls from one thread. Calls
 * that return a status are collective over the simulation's communicator unless marked local, and
 * give every rank the same status. Simulations are independent of each other. */

#ifndef WRAITH_H
#define WRAITH_H

#include <mpi.h>
#include <stdint.h> /* NOLINT(modernize-deprecated-headers) */

#ifdef __cplusplus
extern "C" {
#endif

typedef struct wraith_simulation wraith_simulation; /* NOLINT(modernize-use-using) */

typedef struct wraith_state wraith_state; /* NOLINT(modernize-use-using) */
/* NOLINTNEXTLINE(modernize-use-using) */
typedef int (*wraith_callback)(wraith_simulation* simulation, void* data);

/* The same numbers as the exit statuses of the commands. */
enum {
  WRAITH_SUCCESS = 0,
  WRAITH_INTERNAL_ERROR = 1,
  WRAITH_INPUT_ERROR = 2,
  WRAITH_OUTPUT_ERROR = 3,
  WRAITH_DIVERGED = 4,
  WRAITH_RESOURCE_ERROR = 5,
  WRAITH_INTERRUPTED = 7
};

const char* wraith_version(void); /* NOLINT(modernize-redundant-void-arg) */

/* For languages that have no MPI of their own. Starts MPI unless it is running, and gives the
 * Fortran handle of all ranks. Returns 1 if it started it, and the caller should then finish it. */
int wraith_start_mpi(MPI_Fint* world);
void wraith_finish_mpi(void); /* NOLINT(modernize-redundant-void-arg) */

/* Collective over that communicator. Gives 1 if all its ranks pass the same token, which must not
 * be negative. A binding can ask this before each call, so that a rank which has left or makes
 * another call is an error and not a hang. */
int wraith_ranks_agree(MPI_Fint communicator, int token);

/* `options` holds arguments of `wraith run`, such as "run1 --solver HD --nx 64", or is NULL.
 * Folders named in the input are relative to the directory among them, by default the present one.
 * "--set 'terms.v=-0.1*v'" adds a formula. With --resume, the simulation starts from the checkpoint
 * if there is one. Even after a failure, *simulation can give its message and must be destroyed. */
int wraith_create_from_file(const char* path, const char* options, MPI_Comm communicator,
                            wraith_simulation** simulation);
int wraith_create_from_text(const char* text, const char* options, MPI_Comm communicator,
                            wraith_simulation** simulation);
/* Either of those, for a communicator that comes from Fortran. */
int wraith_create_from_fortran(const char* input, int is_text, const char* options,
                               MPI_Fint communicator, wraith_simulation** simulation);

/* Accepts NULL, and may follow MPI_Finalize. */
void wraith_destroy(wraith_simulation* simulation);

/* Why the last call failed, or "". Valid until the next call on this simulation. */
const char* wraith_message(const wraith_simulation* simulation);

/* Advances by `steps` times dt, and writes nothing. */
int wraith_step(wraith_simulation* simulation, int64_t steps);
/* The same up to any later time, with a last step that is cut to fit. */
int wraith_step_to(wraith_simulation* simulation, double time);
/* Goes on to the input's last step, and writes all that the input asks for, as `wraith run` does.
 * If the walltime or an interrupt ends it early, it leaves a checkpoint and is WRAITH_INTERRUPTED.
 */
int wraith_run(wraith_simulation* simulation);

/* The same, with a call of `callback` after every `every` steps of dt, at their nominal times and
 * before their outputs. It may make any call but those that step or restore. A result other than 0
 * ends the run. */
int wraith_run_with(wraith_simulation* simulation, int64_t every, wraith_callback callback,
                    void* data);

/* The callback is called before every Runge-Kutta stage. In it, the time, the fields and the
 * quantities are those of that stage, and wraith_set_field replaces forces, which then stay until
 * they are set again. Calls that change anything else are refused. A result other than 0 fails
 * the step, and leaves all as it was before that step. A step that is taken again calls it again.
 * NULL removes the callback. */
int wraith_set_force_callback(wraith_simulation* simulation, wraith_callback callback, void* data);
/* The callback is asked after every step, and must make no collective call. If it gives other than
 * 0 on any rank, stepping ends at a whole number of dt, with WRAITH_INTERRUPTED. */
int wraith_set_interrupt(wraith_simulation* simulation, wraith_callback callback, void* data);

/* All that a checkpoint holds, in memory. It can be restored any number of times, in any simulation
 * of the same grid, solver and ranks. That leaves the files as they are, and their numbers go on.
 */
int wraith_save_state(wraith_simulation* simulation, wraith_state** state);
int wraith_restore_state(wraith_simulation* simulation, wraith_state* state);
/* Accepts NULL. */
void wraith_destroy_state(wraith_state* state);

/* Local. */
int wraith_time(wraith_simulation* simulation, double* time);
/* Changes the clock. The count of steps, by which outputs fall due, stays. */
int wraith_set_time(wraith_simulation* simulation, double time);
/* Coefficients have the names of the input file, such as "nu" and "dt". Setting one does what that
 * value would do in the input, from now on. Getting one is local. */
int wraith_get_coefficient(wraith_simulation* simulation, const char* name, double* value);
int wraith_set_coefficient(wraith_simulation* simulation, const char* name, double value);

/* Local. The names of the "fields", "forces", "quantities", "spectra" or "coefficients", with
 * blanks between them. Valid until this function is called again. */
int wraith_names(wraith_simulation* simulation, const char* kind, const char** names);

/* Local. The physical points in x, y and z, and the lengths of the box. The y of
 * the 2D code is given as z, since that is the axis which the ranks share. */
int wraith_grid(wraith_simulation* simulation, int64_t points[3], double lengths[3]);
/* Local. 2 for the 2D code, and else 3. */
int wraith_dimensions(wraith_simulation* simulation, int* dimensions);
/* Local. The positions of all points along axis 0, 1 or 2 of wraith_grid. */
int wraith_coordinates(wraith_simulation* simulation, int axis, double* values);
/* Local. This rank's planes in z, counted from 0. There may be none. */
int wraith_slab(wraith_simulation* simulation, int64_t* first_plane, int64_t* planes);

/* `values` holds this rank's planes, x fastest and z slowest, and `count` is how many that makes.
 * The fields are vx vy vz, th, ax ay az, and the forces on them fx fy fz, fs, mx my mz. Those
 * that can only be got are wx wy wz, bx by bz, jx jy jz, pr and ph, as in the field files.
 * A field is taken as given: the next step projects it and applies the walls or the 2/3 rule.
 * A force acts in the same way, and the other components stay as they are. Both keep their means.
 */
int wraith_get_field(wraith_simulation* simulation, const char* name, double* values,
                     int64_t count);
int wraith_set_field(wraith_simulation* simulation, const char* name, const double* values,
                     int64_t count);

/* The value of a formula, such as "curl(v)", for the present fields. It may name all that the
 * input's formulas may, and the pressure p. `components` gets 1, 3 or 9, and `values` this rank's
 * planes of each in turn, which must make `count` numbers. With a `count` of -1 it gives only the
 * components, and `values` may be NULL. */
int wraith_evaluate(wraith_simulation* simulation, const char* formula, double* values,
                    int64_t count, int* components);

/* Local. Makes the next three calls refer to that population, counted from 1 in the order of tau.
 * At first they refer to the first. */
int wraith_choose_population(wraith_simulation* simulation, int64_t number);
/* Local. How many particles this rank holds, which changes from step to step, and how many there
 * are in all. */
int wraith_particle_count(wraith_simulation* simulation, int64_t* own, int64_t* all);
/* This rank's `count` particles: their numbers, from 0 in the order of the seed file, and for each
 * x, y, z and the velocity. Positions are in the units of the box and are not wrapped into it. A
 * tracer has the fluid's velocity. */
int wraith_get_particles(wraith_simulation* simulation, int64_t* numbers, double* positions,
                         double* velocities, int64_t count);
/* Replaces all particles. Any rank may give any of them, but each number must be given once.
 * Tracers ignore `velocities`, which may be NULL for rest. */
int wraith_set_particles(wraith_simulation* simulation, const int64_t* numbers,
                         const double* positions, const double* velocities, int64_t count);

/* A column of the solver's time series, such as "velocity_square". The message for an unknown
 * name lists them all. */
int wraith_quantity(wraith_simulation* simulation, const char* name, double* value);
/* A spectrum of a periodic run, by the name of its file, such as "kspectrum". `values` gets
 * shape[0] columns of shape[1] numbers, of which the first are the wavenumbers. NULL gives only the
 * shape. */
int wraith_spectrum(wraith_simulation* simulation, const char* name, double* values,
                    int64_t shape[2]);
/* Replaces each value by its sum over the ranks. */
int wraith_sum(wraith_simulation* simulation, double* values, int64_t count);

/* Writes the fields under the next number, and a row of each time series. */
int wraith_write_output(wraith_simulation* simulation);
/* For --resume, here or in `wraith run`. */
int wraith_write_checkpoint(wraith_simulation* simulation);

#ifdef __cplusplus
}
#endif

#endif
