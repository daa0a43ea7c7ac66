#!/usr/bin/env bash
# Tries Nilas with the real parts of a cluster that need no GPU: Slurm, several hosts, and other makers' compilers and drivers.
# It needs root, Debian, micromamba and the packages of .ci/run. Arguments go on to Maven, such as -Dtest=SlurmValidation.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends clang-15 iproute2 rocm-device-libs slurm-wlm
for part in nvrtc:cuda-nvrtc=13 intel:intel-opencl-rt pocl:pocl-cpu; do
    prefix=$PWD/target/drivers/${part%%:*}
    [[ -d $prefix ]] || micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "${part#*:}"
done
mvn --batch-mode --no-transfer-progress test -Dnilas.requireAll -Dtest='*Validation' "$@"
