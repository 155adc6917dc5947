"""The Simulation class."""

from __future__ import annotations

import contextlib
import ctypes
import operator
import os
import weakref
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, NoReturn, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wraith._handle import Handle
from wraith._library import library, world
from wraith._options import command_line
from wraith._turns import turns
from wraith.errors import InputError

if TYPE_CHECKING:
    import xarray

Array = NDArray[np.float64]


class Communicator(Protocol):
    """One of mpi4py's."""

    def py2f(self) -> int: ...


class Particles(NamedTuple):
    """Their numbers, from 0 in the order of the seed file, and two arrays indexed [particle, axis].
    Positions are not wrapped into the box."""

    numbers: NDArray[np.int64]
    positions: Array
    velocities: Array


class State:
    """All that a checkpoint holds, in memory. `Simulation.save` makes one."""

    def __init__(self, address: ctypes.c_void_p) -> None:
        self._address = address
        weakref.finalize(self, turns.free, library().wraith_destroy_state, address).atexit = False

    def __copy__(self) -> State:
        """A state never changes, so it is its own copy."""
        return self

    def __deepcopy__(self, _memo: object) -> State:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a State lives in the engine's memory; store it with write_checkpoint")


def real_array(values: ArrayLike) -> Array:
    if np.iscomplexobj(values):
        raise InputError("the values must be real; give a wavefunction's two parts as two fields")
    return np.asarray(values, dtype=np.float64)


class Simulation:
    """A run, made from an input file at `path` or from its `text`.

    The keywords are the flags of `wraith run`, such as `solver="HD"`, `nx=64` and `resume=True`.
    `set={"velocity.nu": 0.01}` overrides keys of the input, and `terms={"v": "-0.1*v"}` gives
    formulas, as do `let`, `unknowns`, `start`, `bottom`, `top` and `solid`. `directory` is the
    run's folder, by default that of the file.
    `communicator` is one of mpi4py's, by default all ranks.

    Under MPI every rank makes the same calls, and its arrays hold its own planes. The attributes
    `x`, `y` and `z` are the coordinates of those arrays, `shape` is their shape, and `global_shape`
    is that of the whole grid. `slab` is their place in it, so `whole[simulation.slab]` is this
    rank's part.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        text: str | None = None,
        communicator: Communicator | None = None,
        **options: object,
    ) -> None:
        if (path is None) == (text is None):
            raise InputError("give either the path of an input file or its text")
        source = (text or "").encode()
        if path is not None:
            file = Path(path).absolute()
            if file.is_dir():
                names = [
                    name for name in ("parameter.inp", "parameter.txt") if (file / name).exists()
                ]
                file /= names[0] if names else "parameter.inp"
            options.setdefault("directory", file.parent)
            source = os.fsencode(file)
        options["directory"] = Path(str(options.get("directory", "."))).absolute()
        with turns.take():
            ranks = world() if communicator is None else communicator.py2f()
        self._handle = Handle(source, path is None, os.fsencode(command_line(options)), ranks)
        self._read_grid()

    def _read_grid(self) -> None:
        points, sides = np.empty(3, np.int64), np.empty(3)
        first, planes, dimensions = ctypes.c_int64(), ctypes.c_int64(), ctypes.c_int()
        self._handle.call("grid", points.ctypes.data, sides.ctypes.data)
        self._handle.call("slab", ctypes.byref(first), ctypes.byref(planes))
        self._handle.call("dimensions", ctypes.byref(dimensions))
        axes = [np.empty(count) for count in points]
        for axis, values in enumerate(axes):
            self._handle.call("coordinates", axis, values.ctypes.data)
        own, whole = slice(first.value, first.value + planes.value), slice(None)
        is_planar = dimensions.value == 2  # the engine has the 2D code's y along z
        self._axes = (axes[1], axes[2], axes[0]) if is_planar else (axes[2], axes[1], axes[0])
        self.slab = (whole, own, whole) if is_planar else (own, whole, whole)
        self.z, self.y, self.x = (a[part] for a, part in zip(self._axes, self.slab, strict=True))
        self.shape = (len(self.z), len(self.y), len(self.x))
        self.global_shape = tuple(len(values) for values in self._axes)

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            "a Simulation cannot be copied or pickled; restore its saved state in a new one"
        )

    def __enter__(self) -> Simulation:
        return self

    def __exit__(self, *_failure: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the memory. Nothing is written."""
        self._handle.close()

    def step(self, steps: int = 1) -> None:
        """Advances by that many times dt, and writes nothing. Ctrl-C stops it after a step."""
        self._handle.step("step", operator.index(steps))

    def step_to(self, time: float) -> None:
        """The same up to any later time."""
        self._handle.step("step_to", time)

    def run(self, callback: Callable[[Simulation], object] | None = None, every: int = 1) -> None:
        """Goes on to the input's last step and writes its outputs, as `wraith run` does. It calls
        `callback(simulation)` after every so many steps of dt."""
        if callback is None:
            self._handle.step("run")
        else:
            entry = self._handle.entry_point(lambda: callback(self))
            self._handle.step("run_with", operator.index(every), entry, None)

    def set_force_callback(self, callback: Callable[[Simulation], object] | None) -> None:
        """Calls `callback(simulation)` before every Runge-Kutta stage. It sees the time and the
        fields of that stage, and may set forces such as `simulation["fx"]`. None removes it."""
        owner = weakref.proxy(self)
        self._handle.set_force_callback(None if callback is None else lambda: callback(owner))

    @property
    def time(self) -> float:
        """Setting it changes the clock, and not the count of steps."""
        return self._handle.number("time")

    @time.setter
    def time(self, time: float) -> None:
        self._handle.call("set_time", time)

    def names(self, kind: str) -> list[str]:
        """Those of the "fields", "forces", "quantities", "spectra" or "coefficients"."""
        names = ctypes.c_char_p()
        with turns.take():  # the text lasts only until the next such call
            self._handle.call("names", kind.encode(), ctypes.byref(names))
            return (names.value or b"").decode().split()

    def coefficient(self, name: str) -> float:
        return self._handle.number("get_coefficient", name.encode())

    def set_coefficient(self, name: str, value: float) -> None:
        """Does from now on what that value of a key such as "nu" or "dt" would do in the input."""
        self._handle.call("set_coefficient", name.encode(), value)

    def __getitem__(self, name: str) -> Array:
        """A copy of this rank's planes of a field or a force, indexed [z, y, x]."""
        values = np.empty(self.shape)
        self._handle.call("get_field", name.encode(), values.ctypes.data, values.size)
        return values

    def __setitem__(self, name: str, values: ArrayLike) -> None:
        """The values may be of this rank's planes or of the whole grid, or broadcast to either."""
        array = real_array(values)
        own = None
        for shape, part in ((self.global_shape, self.slab), (self.shape, ...)):
            with contextlib.suppress(ValueError):
                own = np.broadcast_to(array, shape)[part]
        if self._handle.sum(own is None) or own is None:
            raise InputError(
                f"{name} needs the shape {self.shape}, but the values have {array.shape}"
            )
        own = np.ascontiguousarray(own)
        self._handle.call("set_field", name.encode(), own.ctypes.data, own.size)

    def evaluate(self, formula: str) -> Array:
        """This rank's planes of a formula such as "curl(v)". The indices of a vector or a tensor
        come before [z, y, x]."""
        text, count = formula.encode(), ctypes.c_int()
        self._handle.call("evaluate", text, None, -1, ctypes.byref(count))
        values = np.empty({1: (), 3: (3,), 9: (3, 3)}[count.value] + self.shape)
        self._handle.call("evaluate", text, values.ctypes.data, values.size, ctypes.byref(count))
        return values

    def sum(self, values: ArrayLike) -> Array:
        """The sum of an array over the ranks."""
        sums = real_array(values).copy()
        self._handle.call("sum", sums.ctypes.data, sums.size)
        return sums

    def gather(self, name: str) -> Array:
        """The whole field, on every rank."""
        whole = np.zeros(self.global_shape)
        whole[self.slab] = self[name]
        return self.sum(whole)

    def to_xarray(self, names: Iterable[str] | None = None) -> xarray.Dataset:
        """Whole fields with their coordinates, by default the unknowns."""
        import xarray

        axes = ("z", "y", "x")
        chosen = self.names("fields") if names is None else names
        return xarray.Dataset(
            {name: (axes, self.gather(name)) for name in chosen},
            {**dict(zip(axes, self._axes, strict=True)), "time": self.time},
        )

    def quantity(self, name: str) -> float:
        """A column of the time series, such as "velocity_square"."""
        return self._handle.number("quantity", name.encode())

    def spectrum(self, name: str = "kspectrum") -> Array:
        """The columns of that file of a periodic run: `k, energy = simulation.spectrum()`."""
        shape = np.zeros(2, np.int64)
        self._handle.call("spectrum", name.encode(), None, shape.ctypes.data)
        columns = np.empty(tuple(shape))
        self._handle.call("spectrum", name.encode(), columns.ctypes.data, shape.ctypes.data)
        return columns

    def choose_population(self, number: int) -> None:
        """Makes `particles` refer to that population, counted from 1 in the order of tau."""
        self._handle.call("choose_population", number)

    @property
    def particles(self) -> Particles:
        """A copy of this rank's, in order. Setting replaces all; each is given by just one rank."""
        own, total = ctypes.c_int64(), ctypes.c_int64()
        with turns.take():
            self._handle.call("particle_count", ctypes.byref(own), ctypes.byref(total))
            count = own.value
            found = Particles(np.empty(count, np.int64), np.empty((count, 3)), np.empty((count, 3)))
            self._handle.call("get_particles", *(array.ctypes.data for array in found), count)
        order = np.argsort(found.numbers)
        return Particles(found.numbers[order], found.positions[order], found.velocities[order])

    @particles.setter
    def particles(self, given: Particles) -> None:
        numbers = np.ascontiguousarray(given[0], np.int64)
        vectors = [np.ascontiguousarray(real_array(array)) for array in (given[1], given[2])]
        if self._handle.sum(any(array.shape != (numbers.size, 3) for array in vectors)):
            raise InputError("positions and velocities need a row of three for each number")
        addresses = [array.ctypes.data for array in (numbers, *vectors)]
        self._handle.call("set_particles", *addresses, numbers.size)

    def save(self) -> State:
        address = ctypes.c_void_p()
        self._handle.call("save_state", ctypes.byref(address))
        return State(address)

    def restore(self, state: State) -> None:
        """Goes back to a saved state, bit for bit. Files stay, and their numbers go on."""
        self._handle.call("restore_state", state._address)

    def write_output(self) -> None:
        """Writes the fields under the next number, and a row of each time series."""
        self._handle.call("write_output")

    def write_checkpoint(self) -> None:
        """For `resume=True`, or `wraith run --resume`."""
        self._handle.call("write_checkpoint")
