#!/usr/bin/env bash
# One rank for each GPU of several nodes, for as many turns in the queue as the run needs:
#     NILAS_HOME=~/nilas sbatch --nodes=8 ~/nilas/cluster/many-nodes.sbatch CASE.toml OUT [more options for nilas run]
# Load your MPI's module first. If plain srun does not start MPI programs on your cluster, set SLURM_MPI_TYPE, such as to pmix.
#SBATCH --job-name=nilas
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --mem=64G
#SBATCH --time=12:00:00
#SBATCH --signal=TERM@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${NILAS_HOME:?set it to the folder that holds Nilas}/cluster/run-and-requeue" "$@"
