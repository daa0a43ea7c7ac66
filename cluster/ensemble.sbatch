#!/usr/bin/env bash
# One GPU for each member of an ensemble, for as many turns in the queue as each needs. `nilas ensemble --list` counts the members.
#     NILAS_HOME=~/nilas sbatch --array=1-8 ~/nilas/cluster/ensemble.sbatch CASE.toml OUT --vary seed=1..8 [more options]
#SBATCH --job-name=nilas
#SBATCH --ntasks=1
#SBATCH --gpus-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=32G
#SBATCH --time=12:00:00
#SBATCH --signal=TERM@600
#SBATCH --requeue
#SBATCH --open-mode=append

export NILAS_MEMBER=${SLURM_ARRAY_TASK_ID:?give sbatch the members, as --array=1-8}
exec "${NILAS_HOME:?set it to the folder that holds Nilas}/cluster/run-and-requeue" "$@"
