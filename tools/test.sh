#!/usr/bin/env bash
# Sets up and runs the default tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh "$@"
ctest --preset default --parallel "$(nproc)" --no-tests=error
