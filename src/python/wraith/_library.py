"""Finds the engine, and declares the functions of wraith.h."""

from __future__ import annotations

import atexit
import ctypes
import functools
import sys
from ctypes import c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path

from wraith.errors import ResourceError

Callback = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)

# The arguments that follow the simulation, in the functions that return a status.
ARGUMENTS: dict[str, list[type]] = {
    "step": [c_int64],
    "step_to": [c_double],
    "run": [],
    "run_with": [c_int64, c_void_p, c_void_p],
    "set_force_callback": [c_void_p, c_void_p],
    "set_interrupt": [c_void_p, c_void_p],
    "save_state": [c_void_p],
    "restore_state": [c_void_p],
    "time": [c_void_p],
    "set_time": [c_double],
    "get_coefficient": [c_char_p, c_void_p],
    "set_coefficient": [c_char_p, c_double],
    "names": [c_char_p, c_void_p],
    "grid": [c_void_p, c_void_p],
    "dimensions": [c_void_p],
    "coordinates": [c_int, c_void_p],
    "slab": [c_void_p, c_void_p],
    "get_field": [c_char_p, c_void_p, c_int64],
    "set_field": [c_char_p, c_void_p, c_int64],
    "evaluate": [c_char_p, c_void_p, c_int64, c_void_p],
    "choose_population": [c_int64],
    "particle_count": [c_void_p, c_void_p],
    "get_particles": [c_void_p, c_void_p, c_void_p, c_int64],
    "set_particles": [c_void_p, c_void_p, c_void_p, c_int64],
    "quantity": [c_char_p, c_void_p],
    "spectrum": [c_char_p, c_void_p, c_void_p],
    "sum": [c_void_p, c_int64],
    "write_output": [],
    "write_checkpoint": [],
}


# Those that need no other rank.
LOCAL = {
    "time",
    "set_time",
    "get_coefficient",
    "names",
    "grid",
    "dimensions",
    "coordinates",
    "slab",
    "choose_population",
    "particle_count",
    "set_force_callback",
    "set_interrupt",
}


def prefix() -> Path:
    """A wheel has the engine inside the package. CMake puts the package in share/wraith/python."""
    package = Path(__file__).absolute().parent
    return package / "_engine" if (package / "_engine").is_dir() else package.parents[3]


def load() -> ctypes.CDLL:
    patterns = ("lib*/libwraith.so", "lib*/libwraith.dylib", "lib/*/libwraith.so")
    paths = [path for pattern in patterns for path in prefix().glob(pattern)]
    if not paths:
        raise ResourceError(f"Wraith's library is not in {prefix()}; install it with pip install .")
    try:
        return ctypes.CDLL(str(paths[0]))
    except OSError as error:
        raise ResourceError(
            f"{error}. Load the modules that Wraith was built with, or install MPI, FFTW and "
            "netCDF (on Debian and Ubuntu: mpi-default-dev, libfftw3-dev and libnetcdf-dev)"
        ) from error


@functools.cache
def library() -> ctypes.CDLL:
    engine = load()
    for name, arguments in ARGUMENTS.items():
        getattr(engine, f"wraith_{name}").argtypes = [c_void_p, *arguments]
    engine.wraith_create_from_fortran.argtypes = [c_char_p, c_int, c_char_p, c_int, c_void_p]
    engine.wraith_ranks_agree.argtypes = [c_int, c_int]
    engine.wraith_message.restype = c_char_p
    for function in (engine.wraith_message, engine.wraith_destroy, engine.wraith_destroy_state):
        function.argtypes = [c_void_p]
    return engine


def finish_mpi() -> None:
    """After an uncaught exception the other ranks may be waiting, and finishing would hang. A rank
    that leaves without it makes the launcher end the job."""
    if not hasattr(sys, "last_value"):
        library().wraith_finish_mpi()


@functools.cache
def world() -> int:
    """The Fortran handle of all ranks. MPI is started here unless mpi4py has done that."""
    handle = c_int()
    if library().wraith_start_mpi(ctypes.byref(handle)):
        atexit.register(finish_mpi)
    return handle.value
