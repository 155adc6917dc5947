"""Surfaces on which a formula has one value, in three dimensions and without a display."""

from __future__ import annotations

import itertools

import numpy as np
import xarray
from matplotlib import colormaps
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from wraith.fields import is_even
from wraith.run import Array, Run, RunError

Q_CRITERION = "-trace(dot(grad(v), grad(v)))/2"
USUAL_SHARE = 0.025  # of the points, that the surfaces enclose
MOST_POINTS = 6e6  # that are refined for smoother surfaces
AZIMUTH, ELEVATION = np.radians(-55), np.radians(28)
TOWARDS_EYE = np.array(
    [np.cos(ELEVATION) * np.cos(AZIMUTH), np.cos(ELEVATION) * np.sin(AZIMUTH), np.sin(ELEVATION)]
)
RIGHT = np.array([-np.sin(AZIMUTH), np.cos(AZIMUTH), 0])
VIEW = np.array([RIGHT, np.cross(TOWARDS_EYE, RIGHT), TOWARDS_EYE])
LIGHT = np.array([-0.35, 0.55, 0.76]) @ VIEW


def _refined(values: Array, points: Array, axis: int) -> tuple[Array, Array]:
    """Twice the points along a periodic axis, by Fourier interpolation."""
    count = 2 * len(points)
    finer: Array = 2 * np.fft.irfft(np.fft.rfft(values, axis=axis), count, axis)
    return finer, np.arange(count) * (points[1] / 2)


def _triangles(values: Array, axes: list[Array], level: float) -> Array:
    """As [triangle, corner, axis], with the axes in the order x, y, z."""
    try:
        from skimage.measure import marching_cubes
    except ImportError:
        raise RunError(
            "--surface needs scikit-image; install it with pip, or as python3-skimage"
        ) from None
    if not values.min() < level < values.max():
        ends = f"{values.min():.3g} and {values.max():.3g}"
        raise RunError(f"the values lie between {ends}; give a --level between those")
    indices, corners, _, _ = marching_cubes(values, level, allow_degenerate=False)
    places = [np.interp(indices[:, i], np.arange(len(axes[i])), axes[i]) for i in (2, 1, 0)]
    triangles: Array = np.stack(places, axis=1)[corners]
    return triangles


def _shaded(triangles: Array, top: float) -> Array:
    """Colours by height, under one light."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    normals *= np.where(normals @ TOWARDS_EYE < 0, -1, 1)[:, None]
    lit = np.clip(normals @ LIGHT, 0, 1)[:, None]
    colours = colormaps["turbo"](0.08 + 0.85 * triangles[:, :, 2].mean(axis=1) / top)[:, :3]
    shaded: Array = np.clip(colours * (0.35 + 0.65 * lit) + 0.3 * lit**20, 0, 1)
    return shaded


def draw_surface(
    run: Run, fields: xarray.Dataset, formula: str, level: float | None, below: float | None
) -> Figure:
    """`fields` is of one time. Unless the input defines q, it stands for the Q criterion."""
    if min(fields.sizes[axis] for axis in "xyz") < 2:
        raise RunError("--surface needs a run in three dimensions; draw a slice of this one")
    is_criterion = formula.lower() == "q" and "q" not in run.record.get("let", {})
    found = fields.wraith.evaluate(Q_CRITERION if is_criterion else formula).squeeze("time")
    if found.ndim > 3:
        raise RunError(f"--surface {formula}: give a scalar, such as a component or a dot product")
    found = found.sel(z=slice(None, below))
    if found.sizes["z"] < 2:
        raise RunError(f"--below {below}: that leaves no room above the bottom; raise it")
    values, axes = found.values, [found[axis].values for axis in "zyx"]
    if level is None:
        planes = np.searchsorted(axes[0], np.linspace(0, axes[0][-1], len(axes[0])))
        level = float(np.quantile(values if is_even(axes[0]) else values[planes], 1 - USUAL_SHARE))
    for axis in (1, 2) if 4 * values.size <= MOST_POINTS else ():
        values, axes[axis] = _refined(values, axes[axis], axis)
    triangles = _triangles(values, axes, level)
    triangles = triangles[np.argsort(triangles.mean(axis=1) @ TOWARDS_EYE)]  # the farthest first

    corners = np.array(list(itertools.product(*((0, points[-1]) for points in axes[::-1]))))
    edges = np.array(
        [
            pair
            for pair in itertools.combinations(corners, 2)
            if np.count_nonzero(pair[0] - pair[1]) == 1
        ]
    )
    width, height = np.ptp(corners @ VIEW.T, axis=0)[:2]
    figure = Figure(
        figsize=(min(10, 8 * width / height), min(8, 10 * height / width) + 0.5),
        layout="constrained",
    )
    panel = figure.add_subplot(aspect="equal")
    panel.add_collection(
        LineCollection(list((edges @ VIEW.T)[..., :2]), colors="grey", linewidths=0.6, zorder=0)
    )
    colours = _shaded(triangles, axes[0][-1])
    panel.add_collection(
        PolyCollection(
            (triangles @ VIEW.T)[..., :2], facecolors=colours, edgecolors=colours, linewidths=0.15
        )
    )
    panel.autoscale()
    panel.margins(0.01)
    panel.set_axis_off()
    name = "$Q$" if is_criterion else formula
    panel.set_title(f"{name} = {level:.3g} at $t = {float(found.time):.4g}$, coloured by height")
    return figure
