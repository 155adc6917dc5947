/* Steps two simulations of the same input in turn, and prints the energy of each. */

#include <stdio.h>
#include <wraith.h>

int main(void) {
  wraith_simulation* twins[2];
  int provided, rank, status = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  for (int i = 0; i < 2; ++i) {
    status |= wraith_create_from_file("parameter.inp", "--precision double --user .",
                                      MPI_COMM_WORLD, &twins[i]);
  }
  for (int turn = 0; turn < 8; ++turn) status |= wraith_step(twins[turn % 2], 1);
  for (int i = 0; i < 2; ++i) {
    double energy = 0;
    status |= wraith_quantity(twins[i], "velocity_square", &energy);
    if (rank == 0) printf("%.15g\n", energy);
    wraith_destroy(twins[i]);
  }
  MPI_Finalize();
  return status;
}
