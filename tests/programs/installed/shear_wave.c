/* Prints the mean square of a shear wave, vx = sin z, after half a unit of time. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <wraith.h>

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  wraith_simulation* simulation = NULL;
  int64_t points[3];
  double lengths[3];
  int64_t first = 0;
  int64_t planes = 0;
  if (wraith_create_from_file("parameter.inp", "--precision double --ord 4", MPI_COMM_WORLD,
                              &simulation) ||
      wraith_grid(simulation, points, lengths) || wraith_slab(simulation, &first, &planes)) {
    fprintf(stderr, "%s\n", wraith_message(simulation));
    return 1;
  }

  const int64_t plane = points[0] * points[1];
  double* values = malloc(sizeof(double) * (size_t)(plane * planes + 1));
  for (int64_t i = 0; i < plane * planes; ++i)
    values[i] = sin(lengths[2] * (double)(first + i / plane) / (double)points[2]);
  double energy = 0;
  const int failed =
      wraith_set_field(simulation, "vx", values, plane * planes) || wraith_step(simulation, 50) ||
      wraith_quantity(simulation, "velocity_square", &energy) || wraith_write_output(simulation);
  int components = 0;
  if (wraith_evaluate(simulation, "mean(dz(vx)**2)", values, plane * planes, &components) ||
      fabs(values[0] - energy) > 1e-14)
    return 1;
  if (failed) fprintf(stderr, "%s\n", wraith_message(simulation));
  if (first == 0) printf("energy = %.15g\n", energy);
  free(values);
  wraith_destroy(simulation);
  MPI_Finalize();
  return failed;
}
