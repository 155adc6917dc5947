"""A run's field files as one xarray dataset, read only as far as it is indexed."""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xarray
from xarray.core import indexing

from wraith import analysis  # noqa: F401  # gives datasets their attribute `wraith`
from wraith.run import Array, Run, RunError, read_table

RAW_NAME = re.compile(r"(?P<name>[a-z]\w*?)(?P<rank>\.\d{3})?\.(?P<number>\d+)\.out")
Shape = tuple[int, ...]
Reader = Callable[[tuple[Any, ...]], Any]


class _Snapshots(xarray.backends.BackendArray):
    """One field at all times; NaN where a file is missing."""

    def __init__(self, readers: list[Reader | None], shape: Shape) -> None:
        self.readers = readers
        self.shape = (len(readers), *shape)
        self.dtype = np.dtype(np.float64)

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        support = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> Array:
        missing = np.broadcast_to(np.nan, self.shape[1:])[key[1:]]
        chosen = np.arange(len(self.readers))[key[0]]
        readers = [self.readers[i] for i in np.atleast_1d(chosen)]
        parts = [read(key[1:]) if read else missing for read in readers]
        return np.array(parts, np.float64).reshape(np.shape(chosen) + np.shape(missing))


def _read_raw(paths: list[Path], shape: Shape, key: tuple[Any, ...]) -> Any:
    data: Any = np.memmap(paths[0], np.uint8, "r")
    if paths[0].name.count(".") == 3:  # one Fortran record a rank
        data = np.concatenate([np.fromfile(path, np.uint8)[4:-4] for path in paths])
    real_bytes = data.size / np.prod(shape)
    if real_bytes not in (4, 8):
        raise RunError(f"{paths[0]} does not hold {shape[::-1]} points; give them with --grid")
    values = data.view(f"f{real_bytes:.0f}")
    swapped = values.view(values.dtype.newbyteorder())
    is_foreign = not _is_sane(values) and _is_sane(swapped)  # a restart file read with iswap = 1
    return (swapped if is_foreign else values).reshape(shape)[key]


def _is_sane(values: Any) -> bool:
    """Swapping bytes scatters the exponents, or makes round numbers subnormal."""
    with np.errstate(invalid="ignore"):
        size = np.abs(values[len(values) // 2 :][:4096]).max()
    return bool(size == 0 or 1e-37 < size < 1e25)


def _read_netcdf(path: Path, name: str, key: tuple[Any, ...]) -> Any:
    with xarray.open_dataset(path) as file:
        return file[name].transpose("time", "z", "y", "x")[(0, *key)].values


def _coordinates(run: Run, raw: Path, points: Shape | None) -> list[Array]:
    """In z, y and x: from x.txt and its like, or else of a periodic box of side 2 pi."""
    folder = run.field_folder if (run.field_folder / "z.txt").exists() else run.text_folder
    paths = [folder / f"{axis}.txt" for axis in "zyx"]
    if all(path.exists() for path in paths):
        found = [read_table(path)[:, 0] for path in paths]
        if points is None or tuple(map(len, found)) == points[::-1]:
            return found
    for real_bytes in (4, 8):
        side = round((raw.stat().st_size / real_bytes) ** (1 / (2 if run.is_planar() else 3)))
        if points is None and run.is_planar() and side**2 * real_bytes == raw.stat().st_size:
            points = (side, side, 1)
        if points is None and side**3 * real_bytes == raw.stat().st_size:
            points = (side,) * 3
    if points is None:
        raise RunError(f"cannot tell the grid of {raw}; give its points with --grid NX NY NZ")
    return [2 * np.pi * np.arange(count, dtype=np.float64) / count for count in points[::-1]]


def is_even(points: Array) -> bool:
    """Whether the points are evenly spaced."""
    return len(points) < 3 or bool(np.allclose(np.diff(points), points[1] - points[0], rtol=1e-2))


def _leave_out(times: dict[int, float], numbers: set[int], reason: str) -> None:
    if left := sorted(numbers & times.keys()):
        warnings.warn(f"leaving out the fields numbered {left}, which {reason}", stacklevel=3)
        for number in left:
            del times[number]


def open_run(directory: Path | str = ".", points: Shape | None = None) -> xarray.Dataset:
    """The raw and NetCDF fields of a run, with the dimensions (time, z, y, x).

    `points` gives (nx, ny, nz) where neither the files nor x.txt, y.txt and z.txt do. The times are
    those that the run logged. For upstream's runs they follow from dt and tstep, or count outputs.
    Its attribute `wraith` has the run's records and statistics, and evaluates formulas.
    """
    run = Run(directory)
    readers: dict[str, dict[int, Reader]] = defaultdict(dict)
    times: dict[int, float] = {}
    axes: list[Array] = []
    for path in sorted(run.field_folder.glob("fields.*.nc")):
        number = int(path.name.split(".")[1])
        with xarray.open_dataset(path) as file:
            axes = [file[axis].values for axis in "zyx"]
            times[number] = float(file.time[0])
            for name in map(str, file.data_vars):
                readers[name][number] = partial(_read_netcdf, path, name)

    raw: dict[tuple[str, int], list[Path]] = defaultdict(list)
    for path in sorted(run.field_folder.glob("*.out")):
        match = RAW_NAME.fullmatch(path.name)
        if match and int(match["number"]) > 0:  # number 0 is a copy of a restart's input
            raw[match["name"], int(match["number"])].append(path)
    for (name, number), paths in raw.items():
        axes = axes or _coordinates(run, paths[0], points)
        readers[name][number] = partial(_read_raw, paths, tuple(map(len, axes)))
        time = run.time_of("fields", number)
        times.setdefault(number, number - 1 if time is None else time)
    _leave_out(times, run.log.abandoned, "an earlier run wrote")
    if axes:
        chebyshev = run.log.on_chebyshev_points
        foreign = chebyshev if is_even(axes[0]) else run.log.times["fields"].keys() - chebyshev
        _leave_out(times, foreign, "are on another basis than z.txt describes")
    if not times:
        return xarray.Dataset(attrs={"directory": str(run.directory.absolute())})

    numbers = sorted(times)
    variables = {}
    for name, by_number in readers.items():
        snapshots = _Snapshots([by_number.get(n) for n in numbers], tuple(map(len, axes)))
        lazy = indexing.LazilyIndexedArray(snapshots)
        variables[name] = xarray.Variable(("time", "z", "y", "x"), lazy)
    coordinates = {"time": [times[n] for n in numbers], "number": ("time", numbers)}
    attributes = {"directory": str(run.directory.absolute()), "points": list(map(len, axes))}
    return xarray.Dataset(
        variables, {**coordinates, "z": axes[0], "y": axes[1], "x": axes[2]}, attributes
    )
