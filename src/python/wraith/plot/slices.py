"""A plane of a field, still or moving."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import xarray
from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.figure import Figure

from wraith.fields import is_even
from wraith.plot.style import label_of
from wraith.run import Run, RunError


def usual_field(run: Run, fields: xarray.Dataset) -> str:
    if "th" in fields and run.conducting_slope():
        return "temperature"
    curls = ("jz", "wz", "ps") if run.is_planar() else ("jy", "wy")
    return next(str(name) for name in ("rho", "th", *curls, "vx", *fields) if name in fields)


def cut(run: Run, fields: xarray.Dataset, name: str, plane: str) -> xarray.DataArray:
    """`plane` is an axis, for the middle of the box, or has a position too, as in "z=0.05"."""
    stored = "th" if name == "temperature" else name
    if stored not in fields:
        raise RunError(f"there is no field {name}; the choice is {', '.join(map(str, fields))}")
    axis, _, position = plane.partition("=")
    try:
        where = float(position or fields[axis][fields.sizes[axis] // 2])
        values = fields[stored].sel({axis: where}, method="nearest").load()
    except (KeyError, ValueError):
        raise RunError(f"--plane {plane}: give x, y or z, or a position as in z=0.05") from None
    if name == "temperature":
        values = values - run.conducting_slope() * (float(fields.z[-1]) / 2 - values.z)
    # As upstream's, the files of the current and of a stream function's vorticity hold minus those.
    if name in ("jx", "jy", "jz") or (name == "wz" and "ps" in fields):
        values = -values
    return values.rename(name)


def on_even_points(values: xarray.DataArray) -> xarray.DataArray:
    """An image needs evenly spaced rows, so Chebyshev points are interpolated."""
    if "z" not in values.dims or is_even(z := values.z.values):
        return values
    even = np.linspace(z[0], z[-1], min(4 * len(z), 1024))
    position = np.interp(even, z, np.arange(len(z)))
    below = np.minimum(position.astype(int), len(z) - 2)
    lower, upper = (values.isel(z=rows).assign_coords(z=even) for rows in (below, below + 1))
    weight = xarray.DataArray(position - below, dims="z")
    return (lower + (upper - lower) * weight).rename(values.name)


def _colours(values: xarray.DataArray) -> dict[str, Any]:
    """Diverging about zero for signed data, and sequential for the rest."""
    low, high = np.nanpercentile(values, [0.5, 99.5])
    if min(-low, high) > 0.1 * max(-low, high):
        return {"cmap": "RdBu_r", "vmin": -max(-low, high), "vmax": max(-low, high)}
    return {"cmap": "viridis", "vmin": low, "vmax": high}


class Slice:
    """Shows the last time of `values`, on a colour scale that suits them all."""

    def __init__(self, values: xarray.DataArray) -> None:
        self.values = values = on_even_points(values)
        up, across = (values[name] for name in values.dims[1:])
        aspect = np.ptp(up.values) / np.ptp(across.values) if min(values.shape[1:]) > 1 else 1
        height = min(max(7.2 * aspect, 1.5), 6)
        self.figure = Figure(
            figsize=(min(9, height / aspect + 2), height + 1), layout="constrained"
        )
        self.axes = self.figure.add_subplot(xlabel=f"${across.name}$", ylabel=f"${up.name}$")
        self.image = self.axes.imshow(
            values[-1],
            origin="lower",
            extent=(float(across[0]), float(across[-1]), float(up[0]), float(up[-1])),
            interpolation="bicubic",
            aspect="equal" if aspect > 0.15 else "auto",
            **_colours(values),
        )
        self.figure.colorbar(self.image, label=label_of(values), shrink=0.85, pad=0.02)
        self.show(-1)

    def show(self, frame: int) -> list[Any]:
        now = self.values[frame]
        self.image.set_data(now.values)
        places = [
            f"${axis} = {float(now[axis]):.3g}$"
            for axis in "xyz"
            if axis in now.coords and axis not in now.dims
        ]
        self.axes.set_title(",  ".join([*places, f"$t = {float(now.time):.4g}$"]))
        return [self.image]

    def animate(self, path: Path) -> None:
        animation = FuncAnimation(self.figure, self.show, len(self.values))
        animation.save(str(path), PillowWriter(fps=6 if len(self.values) < 40 else 15), dpi=80)
