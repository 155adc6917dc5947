"""Wraith's solver, driven from Python.

>>> with wraith.Simulation("parameter.inp", solver="HD") as simulation:
...     simulation["vx"] = numpy.sin(simulation.z)[:, None, None]
...     simulation.step(100)
...     print(simulation.quantity("velocity_square"))
"""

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
]
