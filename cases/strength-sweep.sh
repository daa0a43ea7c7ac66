#!/usr/bin/env bash
# Runs fracture.toml at the paper's five strengths, into out/fracture-30kPa and so on. STRENGTHS="3 5" names others,
# in kPa. Any arguments go on to `nilas run`.
set -euo pipefail
cases=$(dirname "${BASH_SOURCE[0]}")
for strength in ${STRENGTHS:-30 50 70 90 110}; do
    "$cases/../nilas" run "$cases/fracture.toml" --set "dem.bonds.tensile_strength=$strength kPa" \
        --out "out/fracture-${strength}kPa" "$@"
done
