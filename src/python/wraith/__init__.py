"""Wraith's solver, driven from Python, with a reader of runs and their pictures.

>>> with wraith.Simulation("parameter.inp", solver="HD") as simulation:
...     simulation["vx"] = numpy.sin(simulation.z)[:, None, None]
...     simulation.step(100)
...     print(simulation.quantity("velocity_square"))
"""

import importlib
from typing import Any

from wraith.errors import DivergedError, Error, InputError, OutputError, ResourceError, Stopped
from wraith.simulation import Particles, Simulation, State

__all__ = [
    "DivergedError",
    "Error",
    "InputError",
    "OutputError",
    "Particles",
    "ResourceError",
    "Simulation",
    "State",
    "Stopped",
    "open_run",
    "plot",
]


def __getattr__(name: str) -> Any:
    """These two need xarray and Matplotlib, which a simulation does not."""
    if name == "open_run":
        return importlib.import_module("wraith.fields").open_run
    if name == "plot":
        return importlib.import_module("wraith.plot")
    raise AttributeError(f"module 'wraith' has no attribute {name!r}")
