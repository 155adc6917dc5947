#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing, then builds Wraith in build/.
# Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/install-packages.sh g++ gfortran cmake make ninja-build pkg-config git \
  libopenmpi-dev openmpi-bin libfftw3-dev libnetcdf-dev zlib1g-dev libfmt-dev libcli11-dev \
  libboost-dev libgtest-dev libgmock-dev \
  python3-numpy python3-matplotlib python3-xarray python3-netcdf4 python3-pytest python3-scipy
cmake --preset default "$@"
cmake --build --preset default --parallel "$(nproc)"
