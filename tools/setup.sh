#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing, then builds Wraith in build/.
# With --command-only it leaves out all but the wraith command. Other arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(g++ gfortran cmake make ninja-build pkg-config git
  libopenmpi-dev openmpi-bin libfftw3-dev libnetcdf-dev zlib1g-dev libfmt-dev libcli11-dev libboost-dev
  python3-numpy python3-matplotlib python3-xarray python3-netcdf4)
if [[ ${1:-} == --command-only ]]; then
  shift
  target=wraith_command
else
  packages+=(libgtest-dev libgmock-dev python3-pytest python3-scipy python3-skimage)
  target=all
fi

tools/install-packages.sh "${packages[@]}"
cmake --preset default "$@"
cmake --build --preset default --parallel "$(nproc)" --target $target
