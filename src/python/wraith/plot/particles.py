"""Particles: their paths, their dispersion and the distribution of their accelerations."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wraith.plot.style import panels
from wraith.run import Array, Run, read_table

MOST_PARTICLES = 20000  # enough for the statistics, and little memory
MOST_PATHS = 30


@dataclass
class Trajectories:
    """The arrays are indexed [time, particle, axis]. Positions are not wrapped into the box."""

    times: Array
    positions: Array
    velocities: Array
    unit: str = ""


def read_netcdf(path: Path) -> Trajectories:
    with xarray.open_dataset(path) as file:
        some = file.isel(trajectory=slice(MOST_PARTICLES))

        def vector(letter: str) -> Array:
            return np.stack([some[letter + axis].values for axis in "xyz"], axis=-1)

        return Trajectories(some.time.values, vector(""), vector("q" if "qx" in some else "u"))


def read_instant(path: Path) -> tuple[float, Array]:
    """One of GHOST's files, which hold the count, the time and then the vectors."""
    if path.suffix == ".txt":
        time = float(path.read_text().split(maxsplit=2)[1])
        return time, np.loadtxt(path, skiprows=2, ndmin=2, max_rows=MOST_PARTICLES)
    count = np.fromfile(path, np.float32, 1)[0]
    is_single = path.stat().st_size == 4 * (2 + 3 * float(count))
    values = np.fromfile(path, np.float32 if is_single else np.float64, 2 + 3 * MOST_PARTICLES)
    return float(values[1]), values[2:].reshape(-1, 3).astype(np.float64)


def read_series(run: Run) -> Trajectories | None:
    def series(name: str) -> list[tuple[float, Array]]:
        return [read_instant(path) for path in sorted(run.particle_folder.glob(f"{name}.[0-9]*"))]

    places = series("xlg")
    speeds = series("vip") or series("vtp") or series("vlg")
    if not places or len(speeds) != len(places):
        return None
    positions = np.array([values for _, values in places])
    in_cells = run.setting("ilgwrtunit").lower().lstrip(".")[:1] not in ("1", "t")
    for axis, letter in enumerate("xyz"):
        grid = run.text_folder / f"{letter}.txt"
        has_walls = letter == "z" and (run.text_folder / "noslip_diagnostic.txt").exists()
        if grid.exists() and not has_walls and len(points := read_table(grid)[:, 0]) > 1:
            period = len(points) * (1 if in_cells else points[1] - points[0])
            positions[..., axis] = np.unwrap(positions[..., axis], axis=0, period=period)
    return Trajectories(
        np.array([time for time, _ in places]),
        positions,
        np.array([values for _, values in speeds]),
        " in cells" if in_cells else "",
    )


def draw_accelerations(panel: Axes, paths: Trajectories) -> None:
    """They are differences between outputs, so these must be close in time."""
    rates = np.diff(paths.velocities, axis=0) / np.diff(paths.times)[:, None, None]
    rates -= rates.mean(axis=(0, 1))
    panel.set(xlabel=r"$a / a_{rms}$", ylabel="probability density", yscale="log")
    if rates.std() == 0:
        return
    density, edges = np.histogram(rates / rates.std(), bins=80, density=True)
    panel.plot((edges[1:] + edges[:-1]) / 2, density, ".", label="particles")
    bulk = np.linspace(-4, 4)
    panel.plot(bulk, np.exp(-(bulk**2) / 2) / np.sqrt(2 * np.pi), "k--", label="Gaussian")
    panel.legend()


def draw_particles(run: Run) -> Figure | None:
    stored = run.particle_folder / "trajectories.nc"
    paths = read_netcdf(stored) if stored.exists() else read_series(run)
    if paths is None or len(paths.times) < 2:
        return None
    figure, (side, spread, accelerations) = panels(3)
    side.plot(paths.positions[:, :MOST_PATHS, 0], paths.positions[:, :MOST_PATHS, 2], linewidth=1)
    side.set(xlabel=f"$x${paths.unit}", ylabel=f"$z${paths.unit}")
    squares = ((paths.positions[1:] - paths.positions[0]) ** 2).mean(axis=1)
    for letter, values in zip("xyz", squares.T, strict=True):
        spread.loglog(paths.times[1:] - paths.times[0], values, label=f"${letter}$")
    spread.set(xlabel="$t - t_0$", ylabel=f"mean square displacement{paths.unit}")
    spread.legend()
    draw_accelerations(accelerations, paths)
    return figure
