#!/usr/bin/env bash
# One GPU, for as many turns in the queue as the run needs:
#     NILAS_HOME=~/nilas sbatch ~/nilas/cluster/one-gpu.sbatch CASE.toml OUT [more options for nilas run]
#SBATCH --job-name=nilas
#SBATCH --ntasks=1
#SBATCH --gpus-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --mem=32G
#SBATCH --time=12:00:00
#SBATCH --signal=TERM@600
#SBATCH --requeue
#SBATCH --open-mode=append

exec "${NILAS_HOME:?set it to the folder that holds Nilas}/cluster/run-and-requeue" "$@"
