#!/usr/bin/env bash
# Sets up, runs a small convection case in build/demo, and draws it.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh --command-only
mkdir -p build/demo
cp legacy_inputs/convection-2d/parameter.inp build/demo
OMP_NUM_THREADS=1 build/bin/wraith run build/demo --resume
build/bin/wraith plot build/demo
echo "The picture is $PWD/build/demo/plots/temperature.png"
