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

/* The same numbers as the exit statuses of the commands. */
enum {
  WRAITH_SUCCESS = 0,
  WRAITH_INTERNAL_ERROR = 1,
  WRAITH_INPUT_ERROR = 2,
  WRAITH_OUTPUT_ERROR = 3,
  WRAITH_DIVERGED = 4,
  WRAITH_RESOURCE_ERROR = 5
};

const char* wraith_version(void); /* NOLINT(modernize-redundant-void-arg) */

/* `options` holds arguments of `wraith run`, such as "run1 --solver HD --nx 64", or is NULL.
 * Folders named in the input are relative to the directory among them, by default the present one.
 * Even after a failure, *simulation can give its message and must be destroyed. */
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

/* Local. */
int wraith_time(wraith_simulation* simulation, double* time);
/* Local. The physical points in x, y and z, and the lengths of the box. The y of
 * the 2D code is given as z, since that is the axis which the ranks share. */
int wraith_grid(wraith_simulation* simulation, int64_t points[3], double lengths[3]);
/* Local. This rank's planes in z, counted from 0. There may be none. */
int wraith_slab(wraith_simulation* simulation, int64_t* first_plane, int64_t* planes);

/* `values` holds this rank's planes, x fastest and z slowest, and `count` is how many that makes.
 * The fields are vx vy vz, th, ax ay az, and the forces on them fx fy fz, fs, mx my mz. Those
 * that can only be got are wx wy wz, bx by bz, jx jy jz, pr and ph, as in the field files.
 * A field is taken as given: the next step projects it and applies the walls or the 2/3 rule. */
int wraith_get_field(wraith_simulation* simulation, const char* name, double* values,
                     int64_t count);
int wraith_set_field(wraith_simulation* simulation, const char* name, const double* values,
                     int64_t count);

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

/* Writes the fields under the next number, and a row of each time series. */
int wraith_write_output(wraith_simulation* simulation);

#ifdef __cplusplus
}
#endif

#endif
