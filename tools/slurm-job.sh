#!/usr/bin/env bash
# One link of a chain of jobs: the first starts afresh and each later one goes on from the
# checkpoint. Copy it into the run's directory and submit as many as the run needs:
#   for link in 1 2 3; do sbatch slurm-job.sh; done
#
#SBATCH --job-name=channel
#SBATCH --dependency=singleton
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=16
#SBATCH --cpus-per-task=4
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
set -euo pipefail

export OMP_NUM_THREADS=$SLURM_CPUS_PER_TASK OMP_PLACES=cores OMP_PROC_BIND=close
# The signal ends the run with a checkpoint; the periodic ones are for nodes that fail.
# Without --mpi=pmix, Open MPI may start each task as a job of its own.
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" wraith run --resume --set wraith.checkpoint=5000
